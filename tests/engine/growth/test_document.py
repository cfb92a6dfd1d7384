import pytest

from reliability.engine.problems import Refusal
from reliability.wording.problems import problem_message
from tests.engine.growth.logs import GROWING, growth, periods


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, [("failures", "no_log")]),
        ({"failures": [1, -2, "3"]}, [("failures.1", "out_of_range"), ("failures.2", "wrong_type")]),
        (
            {"failures": [1, 30, 2, 11], "observed": 10},
            [("failures.1", "after_observation"), ("failures.3", "after_observation")],
        ),
        ({"failures": [0, 0]}, [("observed", "no_time_observed")]),
        ({"failures": [1], "periods": periods(1)}, [("periods", "excludes_field")]),
        (
            {"periods": periods(3, -1, 1.5)},
            [("periods.1.failures", "out_of_range"), ("periods.2.failures", "not_whole")],
        ),
        ({"periods": periods(1, 1) + periods(1, 1)[1:]}, [("periods.2.end", "period_out_of_order")]),
        ({"periods": periods(1, 1), "observed": 1.5}, [("periods.1.end", "after_observation")]),
        ({"periods": periods(10**9, 1)}, [("periods", "too_many_failures")]),
        ({"periods": periods(*[1] * 10_001)}, [("periods", "too_many")]),
        ({"failures": [1] * 100_001}, [("failures", "too_many")]),
        ({"failures": [1, 2], "since": 2}, [("since", "nothing_left")]),
        ({"failures": [1], "planned": 5}, [("planned", "needs_field")]),
        ({"failures": [1], "program": {"lines": 0}, "planned": 5}, [("program.lines", "out_of_range")]),
        ({"failures": [1], "start": "31.03.2026"}, [("start", "not_an_iso_date")]),
        ({"failures": [1], "start": "2026-03-31", "until": "2026-03-30"}, [("until", "ends_before_start")]),
        (
            {"failures": [1], "requirement": {"mttf": 5, "availability": 0.9}},
            [("requirement.availability", "service_only")],
        ),
    ],
)
def test_a_fault_is_named_by_its_row(fields, expected):
    with pytest.raises(Refusal) as refusal:
        growth(**fields)

    assert [(problem.field, problem.code) for problem in refusal.value.problems] == expected
    assert all(map(problem_message, refusal.value.problems))


def test_the_order_of_failures_means_nothing():
    assert growth(failures=GROWING[::-1]).to_json() == growth(failures=GROWING).to_json()


def test_time_after_the_last_period_is_quiet():
    stated = growth(periods=periods(9, 7, 4, 3, 1), observed=6)

    assert stated.to_json() == growth(periods=periods(9, 7, 4, 3, 1, 0)).to_json()


def test_early_data_that_is_left_out_changes_only_the_totals():
    late = growth(periods=periods(500, 0, 20, 14, 9, 7, 3), since=2.5)
    alone = growth(periods=periods(20, 14, 9, 7, 3))

    assert (late.failures, late.observed, late.left_out.until, late.left_out.failures) == (553, 7, 2, 500)
    assert (late.rate, late.forecast) == (alone.rate, alone.forecast)
    assert late.models["exponential"].parameters == alone.models["exponential"].parameters
    assert late.models["exponential"].curve.values[-1] == pytest.approx(
        alone.models["exponential"].curve.values[-1] + 500
    )
    assert late.fan.failures[0] == (553,) * 5
