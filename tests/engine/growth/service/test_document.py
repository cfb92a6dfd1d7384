import pytest

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import read_one
from reliability.engine.problems import Refusal
from tests.engine.growth.logs import periods

LOG = {"kind": "growth", "phase": "service", "unit": "months", "periods": periods(12, 9)}
UPTIME = {"requirement": {"availability": 0.999}}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"unit": "requests"}, [("unit", "not_calendar_time")]),
        ({"outages": [{"at": 1}, {"at": 1, "minutes": -5}]}, [("outages.1.minutes", "outage_ends_early")]),
        ({"outages": [{"at": 2.5}]}, [("outages.0.at", "after_observation")]),
        ({"outages": [{"minutes": 5}]}, [("outages.0.at", "required")]),
        (UPTIME | {"mttr": 1}, [("requirement.availability", "needs_outages")]),
        ({"requirement": {"per_month": 2, "counts": "outages"}}, [("requirement.counts", "needs_outages")]),
        (UPTIME | {"outages": [{"at": 1}]}, [("mttr", "needs_outage_length")]),
        ({"minute_cost": 5, "outages": []}, [("mttr", "needs_outage_length")]),
        ({"miss_cost": 5}, [("miss_cost", "miss_needs_goal")]),
        ({"hours_a_day": 8}, [("hours_a_day", "testing_only")]),
        ({"service": {"months": 37}}, [("service.months", "out_of_range")]),
        ({"service": {"pace": [1, -1]}}, [("service.pace.1", "out_of_range")]),
        ({"phase": None, "outages": []}, [("outages", "service_only")]),
        ({"phase": "testing", "requirement": {"per_month": 2}}, [("requirement.per_month", "service_only")]),
        ({"phase": "live", "outages": []}, [("phase", "unknown_key")]),
    ],
)
def test_a_problem_is_named_at_its_place(fields, expected):
    with pytest.raises(Refusal) as refusal:
        read_one(LOG | fields, bundled_edition())
    assert [(problem.field, problem.code) for problem in refusal.value.problems] == expected
