import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.engine.program.search import Lever, search
from reliability.wording.ways import way_chance
from tests.helpers import problems_of, result_of

PLAN = {"area": "telecom", "lines": 30_000, "team": "junior", "tools": "high-level/wan", "reuse": "under-20"}
EVERYTHING = dict.fromkeys(("team", "organisation", "tools", "reuse", "testing"), True)


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        ({"requirement": {"mttf": 4}}, "likely"),
        ({"requirement": {"mttf": 11}}, "open"),
        ({"requirement": {"mttf": 30}}, "unlikely"),
        ({"requirement": {"mttf": 0.001}, "mips": 500}, "cannot_tell"),
        ({"requirement": {"mttf": 4}, "testing": 1601}, "cannot_tell"),
        ({"requirement": {"availability": 0.999}, "mttr": 0}, "likely"),
    ],
)
def test_verdicts(answers, verdict):
    assert result_of({"lines": 9, **answers}).to_json()["requirement"]["verdict"] == verdict


def test_a_requirement_counts_outages_unless_it_says_all_failures():
    document = {"lines": 9, "critical_share": 0.01}

    assert result_of(document | {"requirement": {"mttf": 100}}).requirement.met
    assert not result_of(document | {"requirement": {"mttf": 100, "counts": "failures"}}).requirement.met


def test_the_hours_needed_buy_exactly_the_requirement():
    document = PLAN | {"requirement": {"mttf": 100}, "test_rigs": 4, "rig_hours": 8}
    needed = result_of(document).requirement

    bought = result_of(document | {"testing": {"hours": needed.test_hours_needed}})

    assert bought.mttf == pytest.approx(100)
    assert needed.test_days_needed == pytest.approx(needed.test_hours_needed / 32)


def test_labour_by_stage_with_reuse_on_the_working_stage_alone():
    result = result_of({"lines": 10_000, "novelty": "A-os", "reuse": "60-plus", "complexity": ["modelling"]})
    days = 0.105 * 10_000**0.915 * 1.44

    assert list(result.labour.stages.values()) == pytest.approx(
        [days * share for share in (0.12, 0.21, 0.32, 0.26 * 0.55, 0.09)]
    )
    assert not result.labour.extrapolated
    assert result_of({"lines": 50_001}).labour.extrapolated


@pytest.mark.parametrize(
    ("answers", "field", "code"),
    [
        ({"requirement": {}}, "requirement", "empty"),
        ({"requirement": {"hours": 8, "probability": 1}}, "requirement.probability", "out_of_range"),
        ({"requirement": {"hours": 8}}, "requirement.hours", "needs_field"),
        ({"requirement": {"availability": 0.9}}, "requirement.availability", "needs_field"),
        ({"requirement": {"mttf": 1, "counts": "outages"}}, "requirement.counts", "needs_field"),
        ({"testing": {"hours": 5, "effort": 1}}, "testing.effort", "excludes_field"),
        ({"ways": {"team": True}}, "ways", "needs_field"),
        ({"ways": {"area": True}, "requirement": {"mttf": 1}}, "ways.area", "unknown_field"),
        ({"size_parts": [{"lines": 4}, {"lines": 9}]}, "size_parts", "size_mismatch"),
    ],
)
def test_refusals(answers, field, code):
    assert {name: problem.code for name, problem in problems_of({"lines": 9, **answers}).items()} == {field: code}


def test_the_nearest_way_to_an_impossible_requirement_stays_within_the_evidence():
    ways = result_of(PLAN | {"requirement": {"mttf": 1e9}, "ways": EVERYTHING | {"testing": 1e6}}).ways

    assert ways.found == ()
    assert ways.nearest.changes == {
        "team": "senior",
        "organisation": "organic",
        "tools": "server-db/wan",
        "reuse": "60-plus",
        "testing": 1600,
    }


def test_case_tools_only_when_asked_and_levers_only_as_far_as_allowed():
    ways = {"tools": True, "case_tools": True, "team": "middle"}

    nearest = result_of(PLAN | {"requirement": {"mttf": 1e9}, "ways": ways}).ways.nearest

    assert nearest.changes == {"team": "middle", "tools": "design-tools/wan"}


@pytest.mark.parametrize("likely", [False, True])
def test_each_way_meets_the_requirement_when_put_into_the_document(likely):
    document = PLAN | {"requirement": {"mttf": 60}}

    found = result_of(document | {"ways": EVERYTHING | {"likely": likely}}).ways.found

    assert 2 <= len(found) <= 6
    assert list(found[0].changes) == ["testing"]
    for way in found:
        changed = result_of(document | way.changes)
        assert changed.requirement.met
        assert (changed.requirement.verdict == "likely") >= likely
        assert (way.rate, way.labour_days) == (changed.rate, changed.labour_days)


multipliers = st.sampled_from([0.9, 0.75, 0.5, 0.3])
levers = st.lists(st.tuples(multipliers, multipliers | st.just(1)), max_size=3).map(
    lambda options: Lever([1, *(rate for rate, _ in options)], [1, *(labour for _, labour in options)])
)


@given(st.lists(levers, max_size=4), st.integers(1, 4), st.floats(0.01, 1.2))
def test_the_search_finds_what_trying_everything_finds(chosen, testing_options, allowed):
    testing = [0.6**step for step in range(testing_options)]

    def product(attribute, way):
        return math.prod(getattr(lever, attribute)[pick] for lever, pick in zip(chosen, way, strict=False))

    def cost(way):
        return sum(map(bool, way)), round(product("labours", way), 9), way[-1]

    every = itertools.product(*(range(len(lever.rates)) for lever in chosen), range(testing_options))
    meeting = [way for way in every if product("rates", way) * testing[way[-1]] <= allowed * (1 + 1e-12)]
    costs = set(map(cost, meeting))
    unbeaten = {
        one
        for one in costs
        if not any(other != one and all(a <= b for a, b in zip(other, one, strict=True)) for other in costs)
    }

    found = search(chosen, testing, allowed)

    assert set(found) <= set(meeting)
    assert set(map(cost, found)) == unbeaten


def test_a_way_has_the_verdict_of_its_own_result():
    lines = {"low": 80_000, "value": 100_000, "high": 150_000}
    document = {"area": "management", "lines": lines, "testing": {"hours": 700_000}, "requirement": {"mttf": 8000}}

    (way,) = result_of(document | {"ways": {"team": True, "reuse": True, "likely": True}}).ways.found

    assert way.verdict == result_of(document | way.changes).requirement.verdict == "cannot_tell"
    assert way_chance(way) == "cannot tell"


def test_more_testing_keeps_the_doubt_about_it():
    document = {"lines": 9, "testing": {"low": 10, "value": 50, "high": 250}, "requirement": {"mttf": 100}}

    (way,) = result_of(document | {"ways": {"testing": True}}).ways.found

    assert way.changes == {"testing": {"low": 100, "value": 500, "high": 2500}}
    assert way.chance == result_of(document | way.changes).requirement.chance


def test_a_way_that_aims_at_likely_gets_there_when_it_widens_the_band():
    """A budget takes up a faster processor's extra failures, and the Q that replaces it does not."""
    mips = {"low": 2, "value": 10, "high": 50}
    document = {"lines": 50_000, "mips": mips, "testing": {"hours": 600}, "requirement": {"mttf": 30}}

    (way,) = result_of(document | {"ways": {"testing": True, "likely": True}}).ways.found

    assert 0.8 <= result_of(document | way.changes).requirement.chance < 0.87


@pytest.mark.parametrize(
    ("answers", "is_offered"), [({}, False), ({"reuse": "none"}, True), ({"method": "2021"}, True)]
)
def test_reuse_is_no_way_where_the_size_is_of_new_code_alone(answers, is_offered):
    document = {"method": "empirical", "lines": 9000} | answers
    asked = {"requirement": {"lambda": result_of(document).rate * 0.9}, "ways": {"reuse": True}}

    assert [list(way.changes) for way in result_of(document | asked).ways.found] == [["reuse"]] * is_offered


@pytest.mark.parametrize("method", ["2021", "2020", "2019"])
def test_a_published_method_takes_a_reused_share_by_its_band(method):
    document = {"method": method, "lines": 9000}

    by_share, by_band = (result_of(document | answer) for answer in ({"reused_share": 0.7}, {"reuse": "60-plus"}))

    assert by_share.rate == pytest.approx(result_of(document).rate * 0.55)
    assert by_share == by_band
