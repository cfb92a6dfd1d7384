import json

import pytest

from tests.helpers import edition_with, problems_of, result_of


def codes(document):
    return {warning.code for warning in result_of(document).warnings}


@pytest.mark.parametrize(
    ("area", "observed"),
    [
        ("aviation", 0.08),
        ("monitoring", 0.0109),
        ("telecom", 0.108),
        ("process-control", 0.0076),
        ("management", 0.198),
        ("tools", 0.236),
    ],
)
def test_neutral_answers_reproduce_table_1_of_the_2021_paper(area, observed):
    assert 0.875 <= result_of({"area": area, "lines": 50_000}).rate / observed <= 1.015


def test_the_methods_stand_side_by_side_and_2019_only_for_analytics():
    ordinary = {other.method.name: other.rate for other in result_of({"lines": 5000}).methods}
    analytics = {other.method.name: other.rate for other in result_of({"lines": 5000, "analytics": 2}).methods}

    assert list(ordinary) == ["2021", "2020"]
    assert ordinary["2021"] / ordinary["2020"] == pytest.approx(7.15, abs=0.005)
    assert analytics["2019"] == pytest.approx(2.385e-5 * 0.0087 * 2 * 5000 / 50)


def test_the_trace_says_where_each_factor_came_from():
    factors = result_of({"lines": 9, "novelty": "B-os", "reuse": 0.5}).factors

    assert (factors["novelty"].symbol, factors["novelty"].value, factors["novelty"].origin) == ("K_нов", 0.81, "table")
    assert [(row.source, row.status) for row in factors["novelty"].rows] == [
        ("Decree 91 (2007), appendix 5", "second-hand")
    ]
    assert (factors["reuse"].origin, factors["reuse"].rows) == ("expert", ())
    assert (factors["tools"].origin, factors["tools"].value) == ("assumed", 1)
    assert (factors["area"].origin, factors["area"].value) == ("assumed", 0.0087)


def test_the_trace_follows_the_2021_paper_through_its_intermediate_figures():
    factors = result_of({"lines": 50_000, "area": "aviation"}).factors

    assert factors["instructions"].value == 500_000
    assert factors["peak_runs"].value == 20
    assert factors["exposure_in_area"].value == pytest.approx(1.246e-7, rel=2e-3)


@pytest.mark.parametrize(
    ("ticks", "expected"),
    [
        ([], 1),
        (["cryptography"], 1),
        (["cryptography", "cryptography"], 1),
        (["cryptography", "modelling"], 1.12),
        (["cryptography", "modelling", "portability", "interactive"], 1.24),
        (["cryptography", "modelling", "portability", "parallelism", "adaptable-io"], 1.26),
    ],
)
def test_complexity_adds_extras_and_one_increment_for_the_traits(ticks, expected):
    assert pytest.approx(expected) == result_of({"lines": 9, "complexity": ticks}).S


def test_the_critical_rate_appears_only_with_a_share():
    assert "lambda_critical" not in result_of({"lines": 9}).to_json()
    assert result_of({"lines": 9, "critical_share": 0.1}).lambda_critical == pytest.approx(0.009214832592)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({}, set()),
        ({"mips": 100}, set()),
        ({"mips": 10_000, "cpu_share": 0.0001}, set()),
        ({"mips": 101}, {"speed_extrapolated"}),
        ({"mips": 0.9}, {"speed_extrapolated"}),
        ({"mips": 3000, "method": "2019", "testing": 50}, set()),
        ({"method": "2019"}, {"provisional_coefficient"}),
        ({"testing": {"testers": "low/small"}}, {"provisional_coefficient"}),
        ({"base_density": 0.1}, set()),
        ({"base_density": 0.101}, {"density_outside_band"}),
        ({"base_density": 0.00024}, {"density_outside_band"}),
        ({"base_density": 0.9, "team": "student"}, {"density_outside_band", "density_impossible"}),
        ({"team": "student", "organisation": "embedded"}, set()),
        ({"testing": {"methods": 100}}, {"q_clipped"}),
    ],
)
def test_warnings(answers, expected):
    assert codes({"lines": 20_000, **answers}) == expected


def test_a_derived_q_is_clipped():
    assert result_of({"lines": 9, "testing": {"methods": 100}}).Q == 1


def test_overflow_gives_null():
    document = {"lines": 9, "method": "2019", "reference_product": {"faults": 1e-320, "lambda": 1e15}}

    result = json.loads(json.dumps(result_of(document).to_json(), allow_nan=False))

    assert result["lambda"] is None


@pytest.mark.parametrize(
    ("answers", "field", "code"),
    [
        ({"lines": None}, "lines", "required"),
        ({"lines": 0}, "lines", "out_of_range"),
        ({"lines": 10**400}, "lines", "out_of_range"),
        ({"lines": float("nan")}, "lines", "out_of_range"),
        ({"lines": True}, "lines", "wrong_type"),
        ({"lines": "9"}, "lines", "wrong_type"),
        ({"organisation": 2.1}, "organisation", "out_of_range"),
        ({"team": {"junior": -1}}, "team.junior", "out_of_range"),
        ({"team": {"intern": 1}}, "team.intern", "unknown_key"),
        ({"team": {"junior": 0}}, "team", "empty_team"),
        ({"complexity": ["interactive", "x"]}, "complexity.1", "unknown_key"),
        ({"testing": {"effort": []}}, "testing.effort", "wrong_type"),
        ({"cpu_share": 0.5}, "cpu_share", "needs_field"),
        ({"reference_product": {"faults": 0, "lambda": 1}}, "reference_product.faults", "out_of_range"),
        ({"reference_product": {"faults": 1}}, "reference_product.lambda", "required"),
        ({"hours": [1] * 1001}, "hours", "too_many"),
        ({"method": "2022"}, "method", "unknown_key"),
        ({"kind": []}, "kind", "unknown_key"),
        ({"format": 2}, "format", "newer_format"),
        ({"seed": 1.5}, "seed", "not_whole"),
        ({"name": "a\0"}, "name", "bad_character"),
        ({"reasons": {"teem": "x"}}, "reasons.teem", "unknown_field"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(answers, field, code):
    assert {name: problem.code for name, problem in problems_of({"lines": 9, **answers}).items()} == {field: code}


def test_a_refusal_has_every_problem_and_suggests_the_nearest_name():
    problems = problems_of({"line": 5, "area": "Telecoms", "cpu_share": 2})

    assert set(problems) == {"line", "lines", "area", "cpu_share"}
    assert problems["line"].params["nearest"] == "lines"
    assert problems["area"].params["nearest"] == "telecom"


def test_a_method_may_be_written_without_quotes():
    assert result_of({"lines": 9, "method": 2020}).method.name == "2020"


def test_a_retired_row_is_refused_as_such():
    edition = edition_with("team", "student", retired=True)

    assert problems_of({"lines": 9, "team": "student"}, edition)["team"].code == "retired_row"
