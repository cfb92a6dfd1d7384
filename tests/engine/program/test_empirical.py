"""The empirical method, and what every method gained with it. tests/cases/empirical.json has the reference figures."""

import math

import numpy as np
import pytest

from reliability.engine.editions.bundled import bundled_edition, bundled_editions
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.program.counts import count_quantile
from reliability.engine.program.impact import EditionImpact
from reliability.engine.sampling import Spread
from tests.helpers import edition_with, problems_of, result_of, without_model_error

PLAN = {"method": "empirical", "area": "management", "function_points": 420, "language": "java"}
SERVICE = PLAN | {"critical_share": 0.2, "mttr": 0.75}
LAST_YEAR = {
    "program": {"area": "management", "function_points": 420},
    "failures": 26,
    "hours": 8766,
    "counts": "outages",
}
# 420 points of 53 lines, at 0.004 faults a line and 0.00068 incidents an hour from each of the tenth that is left.
FAULTS = 89.04
RATE = FAULTS / 10 * 0.00068
POINTS = (0.05, 0.5, 0.95)


def codes(document):
    return [warning.code for warning in result_of(document).warnings]


def with_reviews(formal):
    return Edition(
        "own", [*bundled_edition().rows, Row("factor.reviews", "formal", formal, "measured", "Us", "F", "Ф")]
    )


@pytest.mark.parametrize(
    ("change", "field", "code"),
    [
        ({"lines": 9}, "function_points", "excludes_field"),
        ({"size_parts": [{"lines": 9}]}, "function_points", "excludes_field"),
        ({"function_points": None}, "lines", "required"),
        ({"language": "jawa"}, "language", "unknown_key"),
        ({"testing": {"length": 2, "hours": 9}}, "testing.hours", "excludes_field"),
        ({"testing": {"length": 2, "methods": "most"}}, "testing.methods", "excludes_field"),
        ({"testing": {"hours": 9}}, "testing.hours", "hours_unknown"),
        ({"method": "2021", "history": [LAST_YEAR]}, "history.0.counts", "needs_field"),
        ({"requirement": {"per_month": 1, "counts": "outages"}}, "requirement.counts", "needs_field"),
        ({"service": {"age": 18}}, "service.age", "age_needs_change"),
        ({"service": {"age": 18, "change": 0}}, "service.age", "age_needs_change"),
        ({"service": {"months": 37}}, "service.months", "out_of_range"),
        ({"service": {"half_life": 0}}, "service.half_life", "out_of_range"),
        ({"minute_cost": 5}, "minute_cost", "needs_field"),
        ({"miss_cost": 5}, "miss_cost", "miss_needs_goal"),
        ({"history": [{"program": {"lines": 9}, "faults": 2, "age": 3}]}, "history.0.age", "needs_field"),
        ({"history": [{"program": {"lines": 9}, "faults": 2, "escaped": 3}]}, "history.0.escaped", "more_than_found"),
        ({"reused_share": 30}, "reused_share", "out_of_range"),
        ({"reused_share": {"low": 0.1, "value": 0.2, "high": 0.3}}, "reused_share", "wrong_type"),
        ({"factors": {"rushed": 0}}, "factors.rushed", "out_of_range"),
        ({"factors": {"reviews": "0.9"}}, "factors.reviews", "no_own_table"),
        ({"factors": {"value": 2}}, "factors.value", "reserved_name"),
        ({"factors": {str(number): 1 for number in range(21)}}, "factors", "too_many"),
    ],
)
def test_bad_input_is_refused_at_its_field(change, field, code):
    assert {place: problem.code for place, problem in problems_of(PLAN | change).items()} == {field: code}


def test_points_that_make_too_many_lines_are_refused():
    problems = problems_of(PLAN | {"function_points": 1e7}, edition_with("language", "java", value=200))

    assert problems["function_points"].params["high"] == 5e6


def test_the_first_edition_refuses_what_it_lacks_and_names_the_one_that_has_it():
    problems = problems_of(PLAN, bundled_editions()[0])

    assert {field: (one.code, one.params["other"]) for field, one in problems.items()} == dict.fromkeys(
        ("method", "function_points"), ("edition_lacks", "relicast 2")
    )


@pytest.mark.parametrize("method", ["2021", "2020", "2019"])
def test_a_papers_result_is_the_same_in_both_editions_and_ignores_the_reused_share(method):
    document = {"method": method, "area": "management", "lines": 9000, "reuse": "60-plus", "reused_share": 0.9}
    first, second = (result_of(document, edition).to_json() | {"edition": None} for edition in bundled_editions())

    assert (first, first["S"]) == (second, 0.55)
    assert "empirical" not in [one["method"] for one in first["methods"]]


def test_it_has_no_test_hours_and_no_processor():
    result = result_of(PLAN | {"mips": 3000, "load": 9, "requirement": {"mttf": 200}, "test_rigs": 2}).to_json()

    assert result["lambda"] == pytest.approx(RATE)
    assert (result["test_hours"], result["test_days"], result["requirement"]["test_hours_needed"]) == (None,) * 3
    assert result["warnings"] == []


def test_labour_keeps_the_general_row_for_reuse():
    reused = PLAN | {"reuse": "60-plus", "reused_share": 0.9}

    assert result_of(reused).labour_days == result_of(reused | {"method": "2021"}).labour_days


@pytest.mark.parametrize(("counts", "share"), [("failures", 1), (None, 0.2)])
def test_a_requirement_may_be_a_number_a_month(counts, share):
    document = SERVICE | {"requirement": {"per_month": 3, "counts": counts}}

    asked = result_of(document, without_model_error()).requirement

    # A Poisson count with this mean has an even chance of being at most 3.
    assert asked.Q_needed == pytest.approx(RATE * 730.5 * 10 * share / 3.67206, rel=1e-3)


@pytest.mark.parametrize("low", [0.5, 0])
def test_a_range_of_lengths_gives_the_rates_at_its_ends(low):
    result = result_of(PLAN | {"testing": {"length": {"low": low, "value": 1, "high": 3}}}, without_model_error())
    Qs = [1 + 9 * length for length in (3, 1, low)]

    assert list(result.interval.rate) == pytest.approx([RATE * 10 / Q for Q in Qs], rel=2e-3)
    assert list(result.interval.faults_found) == pytest.approx(
        [FAULTS - FAULTS / Q for Q in Qs[::-1]], rel=2e-3, abs=0.05
    )
    assert [(one.low, one.high) for one in result.sensitivity if one.answered] == [
        pytest.approx((RATE * 10 / Qs[0], RATE * 10 / Qs[2]))
    ]


def test_every_band_matches_a_plain_simulation():
    length = {"low": 0.5, "value": 1, "high": 2}
    band = result_of(SERVICE | {"testing": {"length": length}}).interval
    generator = np.random.default_rng(1)
    density, further, doubt = generator.standard_normal((3, 400_000))
    faults, Q = FAULTS * 10 ** (0.5 * density), 1 + 9 * 2 ** (doubt / 1.644854)
    rate = faults / Q * 0.00068 * 10 ** (0.3 * further)
    up = 1 / (1 + rate * 0.2 * 0.75)

    for ours, draws in [
        (band.faults_found, faults - faults / Q),
        (band.faults_remaining, faults / Q),
        (band.monthly.failures, rate * 730.5),
        (band.monthly.outages, rate * 730.5 * 0.2),
        (band.monthly.downtime_minutes, (1 - up) * 730.5 * 60),
        ([1 - point for point in band.monthly.availability[::-1]], 1 - up),
    ]:
        assert list(ours) == pytest.approx(np.quantile(draws, POINTS), rel=0.02)
    for ours, share in [(band.monthly_failures, 1), (band.monthly_outages, 0.2)]:
        assert list(ours) == pytest.approx(np.quantile(generator.poisson(rate * 730.5 * share), POINTS), rel=0.03)


@pytest.mark.parametrize(
    ("mean", "points"), [(0.01, [0, 0, 0]), (1, [0, 1, 3]), (10, [5, 10, 15]), (100, [84, 100, 117])]
)
def test_a_count_with_a_certain_mean_is_poisson(mean, points):
    assert [count_quantile(share, mean, Spread(0.0, 0)) for share in POINTS] == points


def test_service_data_leaves_the_band_as_wide_and_shows_its_own_rate():
    result = result_of(SERVICE | {"history": [LAST_YEAR], "requirement": {"availability": 0.999}})
    own = result.calibration.service

    assert result.interval.rate[2] / result.rate == pytest.approx(10 ** (1.644854 * math.hypot(0.5, 0.3)), rel=1e-5)
    # 26 outages of 45 minutes are 0.22% of a year.
    assert (own.lambda_critical, own.counts, own.met) == (pytest.approx(26 / 8766), "outages", False)
    assert result.warnings == ()


def test_counted_outages_are_not_cut_by_the_share_a_second_time():
    document = {"lines": 9000, "critical_share": 0.05, "history": [LAST_YEAR | {"program": {"lines": 9000}}]}

    assert result_of(document).lambda_critical == pytest.approx(26 / 8766)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"base_density": 1e-6}, []),
        ({"testing": 50}, ["q_typed"]),
        ({"testing": {"length": 6}}, ["beyond_evidence"]),
        ({"area": "telecom"}, ["rate_borrowed"]),
        ({"tools": "high-level/wan"}, ["untested_tables"]),
        ({"history": [{"program": {"lines": 9, "testing": {"hours": 5}}, "faults": 1}]}, ["past_hours_passed_over"]),
    ],
)
def test_warnings(change, expected):
    assert codes(PLAN | change) == expected


def test_ways_propose_a_length_mark_tools_and_leave_a_stated_share_alone():
    asked = {"requirement": {"lambda": RATE / 1.7}, "ways": {"testing": True, "tools": True, "reuse": True}}

    ways = result_of(PLAN | {"reused_share": 0} | asked).ways.found

    # Q must reach 17, and 1 + 9 · 1.8 is the first round length that does.
    assert [(way.length, way.untested) for way in ways if way.changes == {"testing": {"length": 1.8}}] == [
        (pytest.approx(1.8), None)
    ]
    assert {way.untested for way in ways if "tools" in way.changes} == {True}
    for way in ways:
        assert "reuse" not in way.changes
        assert result_of(PLAN | way.changes).rate == way.rate <= RATE / 1.7


def test_it_is_not_ranked_against_a_papers_method():
    alternatives = [PLAN, PLAN | {"function_points": 840}, PLAN | {"method": "2021"}]

    result = result_of({"kind": "comparison", "alternatives": alternatives}).to_json()

    assert [(one["ratio"], one["chance_best"]) for one in result["alternatives"]] == [
        (1, None),
        (2, None),
        (None, None),
    ]
    assert [[part["name"] for part in one["differences"]] for one in result["alternatives"]] == [[], ["lines"], []]
    assert [warning["code"] for warning in result["warnings"]] == ["mixed_measures"]


def test_in_a_system_it_shares_no_processor_and_warns():
    blocks = {"a": {"program": PLAN}, "b": {"program": PLAN}}
    system = {"kind": "system", "blocks": blocks, "structure": {"series": ["a", "b"]}, "processors": [["a", "b"]]}

    mean_rate = RATE * math.log(1 + 12 / 5) / math.log(1 + 1 / 5) / 12
    assert result_of(system).mttf == pytest.approx(1 / (2 * mean_rate), rel=1e-5)
    assert codes(system) == ["empirical_program"]


def test_own_factors_reach_the_trace_the_bands_the_tornado_and_a_comparison():
    own = {"rushed": {"low": 1, "value": 2, "high": 4}, "reviews": "formal"}
    document = PLAN | {"factors": own, "reasons": {"factors.rushed": "A fixed date"}}
    result = result_of(document, with_reviews(0.8))
    compared = result_of({"kind": "comparison", "alternatives": [PLAN, document]}, with_reviews(0.8))

    assert [(one.name, one.symbol, one.origin) for one in result.factors_of("D")[2:]] == [
        ("factors.reviews", "k_1", "table"),
        ("factors.rushed", "k_2", "expert"),
    ]
    spread = math.hypot(1.644854 * 0.5 * math.log(10), math.log(2))
    assert result.interval.faults_initial[2] == pytest.approx(FAULTS * 1.6 * math.exp(spread), rel=0.01)
    assert [(one.low, one.high) for one in result.sensitivity if one.answered] == [
        pytest.approx((RATE * 0.8, RATE * 3.2))
    ]
    assert {one.name: one.factor for one in compared.standings[1].differences} == {
        "factors.reviews": 0.8,
        "factors.rushed": 2,
    }
    assert EditionImpact(with_reviews(0.8), with_reviews(0.4)).ratio(document) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("table", "key", "value"),
    [
        ("language", "java", 80),
        ("reuse@empirical", "20-40", 0.5),
        ("constant@empirical", "reused_weight", 0.5),
        ("constant@empirical", "testing", 20),
        ("constant@empirical", "rate_per_fault", 0.002),
    ],
)
@pytest.mark.parametrize(
    "document",
    [
        PLAN | {"reuse": "20-40", "testing": {"length": 2}},
        SERVICE | {"reuse": "20-40", "reused_share": 0.5, "history": [LAST_YEAR]},
        PLAN | {"method": "2021", "testing": {"hours": 90}},
    ],
)
def test_an_editions_impact_is_that_of_computing_twice(document, table, key, value):
    changed = edition_with(table, key, value=value)

    ratio = EditionImpact(bundled_edition(), changed).ratio(document)

    assert ratio == pytest.approx(result_of(document, changed).rate / result_of(document).rate)
