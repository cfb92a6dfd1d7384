"""A printed figure, typed back, meets the requirement that it was printed for."""

import re

import pytest

from reliability.wording import plans, system
from reliability.wording.warnings import warning_message
from tests.helpers import result_of

PROGRAM = {"method": "2021", "area": "management", "lines": 100_000, "test_rigs": 3, "rig_hours": 8}


def printed(pattern, text):
    return [float(figure.replace(",", "")) for figure in re.search(pattern, text).groups()]


@pytest.mark.parametrize("mttf", [37, 61, 100, 250, 777])
def test_the_printed_hours_days_and_q_meet_the_requirement(mttf):
    document = PROGRAM | {"requirement": {"mttf": mttf}}
    sentence = plans.testing_sentences(result_of(document))[1]

    Q, hours, days = printed(r"Q = (\S+)\). That is (\S+)\sh \((\S+) calendar", sentence)

    for testing, less in [(Q, Q / 1.01), *(({"hours": h}, {"hours": h / 1.01}) for h in (hours, days * 24))]:
        assert result_of(document | {"testing": testing}).requirement.met
        assert not result_of(document | {"testing": less}).requirement.met


@pytest.mark.parametrize("mttf", [37, 61, 100, 250, 777])
def test_a_blocks_printed_limit_meets_the_systems_requirement(mttf):
    def with_app(app):
        blocks = {"app": app, "disk": {"mttf": 7000}}
        asked = {"requirement": {"mttf": mttf}, "allocate": ["app"]}
        return result_of({"kind": "system", "blocks": blocks, "structure": {"series": ["app", "disk"]}, **asked})

    result = with_app({"mttf": 5})
    sentence = system.allocation(result, "app")

    rate, hours = printed(r"up to (\S+) per hour, an MTTF of (\S+) h", sentence)

    assert 0.99 < rate / (1 / mttf - 1 / 7000) <= 1
    assert 1 <= hours * (1 / mttf - 1 / 7000) < 1.01


def test_a_near_miss_is_not_rounded_up_to_the_requirement():
    document = {"kind": "system", "blocks": {"a": {"mttf": 99.97}}, "structure": "a", "requirement": {"mttf": 100}}

    assert "gives: MTTF 99.9 h" in system.against_requirement(result_of(document))


def test_a_planned_q_is_not_said_to_be_called_for():
    result = result_of({"method": "2021", "lines": 50_000, "testing": 2000, "requirement": {"mttf": 1}})

    (warning,) = [warning_message(one) for one in result.warnings if one.code == "beyond_evidence"]

    assert warning.startswith("A test effectiveness Q of 2,000 is beyond public data")
    assert "(Q = 4.61)" in plans.testing_sentences(result)[1]
