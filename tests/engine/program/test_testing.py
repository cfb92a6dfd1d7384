"""One law of testing: hours are length × H with H = ln(usual Q)·N0/λ0, and Q = 1 + (usual Q − 1)·length."""

import math

import pytest

from tests.helpers import result_of, without_model_error

TELECOM = {"area": "telecom", "lines": 120_000, "requirement": {"mttf": 60}}


def usual_hours(document, usual_Q=50):
    result = result_of(document)
    return math.log(usual_Q) * result.faults_initial / result.lambda_initial


@pytest.mark.parametrize(("method", "usual_Q"), [("2021", 50), ("2020", 1 / 0.14), ("2019", 50)])
@pytest.mark.parametrize("length", [0, 0.5, 1.8, 30])
def test_a_budget_and_a_length_are_the_same_testing(method, usual_Q, length):
    document = TELECOM | {"method": method, "lines": 1200, "reference_product": {"faults": 10, "lambda": 0.1}}
    hours = length * usual_hours(document, usual_Q)

    by_hours, by_length = (result_of(document | {"testing": plan}) for plan in ({"hours": hours}, {"length": length}))

    for result in (by_hours, by_length):
        assert (result.Q, result.test_hours) == pytest.approx((1 + (usual_Q - 1) * length, hours))
        assert result.test_length == pytest.approx(length)
    assert by_hours.warnings == by_length.warnings
    assert by_hours.interval.rate == pytest.approx(by_length.interval.rate)


def test_a_budget_of_under_twice_the_usual_misses_a_goal_that_needs_more():
    result = result_of(TELECOM | {"testing": {"hours": 1225}})

    assert result.mttf == pytest.approx(16.6, abs=0.05)
    assert not result.requirement.met


def test_the_hours_that_a_requirement_or_a_way_needs_are_its_length_times_the_usual():
    result = result_of(TELECOM | {"ways": {"testing": True}})

    needed, way = result.requirement, result.ways.found[0]
    assert needed.test_hours_needed == pytest.approx(needed.length_needed * usual_hours(TELECOM))
    assert way.test_hours == pytest.approx(way.length * usual_hours(TELECOM))


def test_the_band_and_the_swing_of_a_budget_follow_the_law():
    """λ only rises with the size here, so its 5% and 95% points are those of the size."""
    document = TELECOM | {"testing": {"hours": 1225}}
    ends = [result_of(document | {"lines": lines}) for lines in (60_000, 240_000)]

    result = result_of(document | {"lines": {"low": 60_000, "value": 120_000, "high": 240_000}}, without_model_error())

    expected = [end.lambda_initial / (1 + 49 * 1225 / usual_hours(TELECOM | {"lines": end.lines})) for end in ends]
    swing = next(one for one in result.sensitivity if one.name == "lines")
    assert [swing.low, swing.high] == pytest.approx(expected)
    assert list(result.interval.rate[::2]) == pytest.approx(expected, rel=2e-3)


def test_a_twin_in_service_with_the_same_budget_gives_its_observed_rate():
    program = {"lines": 50_000, "testing": {"hours": 500}}

    result = result_of(program | {"history": [{"program": program, "failures": 12, "hours": 8760}]})

    assert (result.rate, result.test_hours) == pytest.approx((12 / 8760, 500))
    assert result.warnings == ()
