import math

import pytest

from reliability.engine.comparison import compare
from tests.helpers import edition_with, problems_of, result_of


def comparison_of(*alternatives, **fields):
    return result_of({"kind": "comparison", "alternatives": list(alternatives), **fields}).to_json()


def test_the_ratio_splits_over_the_answers_that_differ():
    baseline = {"lines": 1000, "team": "junior", "novelty": "C"}
    first, second = comparison_of(baseline, baseline | {"team": "senior", "testing": 100, "lines": 2000})[
        "alternatives"
    ]

    assert (first["ratio"], first["differences"]) == (1, [])
    assert second["ratio"] == pytest.approx(0.7 / 1.3 / 2)
    assert {part["name"]: part["factor"] for part in second["differences"]} == pytest.approx(
        {"team": 0.7 / 1.3, "testing": 0.5, "lines": 1}
    )
    assert second["differences"][-1]["share"] == pytest.approx(math.log(0.5) / math.log(0.7 / 1.3 / 2))


def test_different_answers_with_one_value_still_show():
    second = comparison_of({"lines": 9, "novelty": "A"}, {"lines": 9, "novelty": "B-both"})["alternatives"][1]

    assert second["differences"] == [{"name": "novelty", "factor": 1, "share": None}]


def test_mixed_methods_are_flagged_and_explain_their_own_part():
    result = comparison_of({"lines": 9, "method": "2020"}, {"lines": 9})

    assert [warning["code"] for warning in result["warnings"]] == ["mixed_methods"]
    assert result["alternatives"][1]["differences"] == [
        {"name": "basis", "factor": pytest.approx(7.147, abs=1e-3), "share": 1}
    ]


def test_mixed_editions_are_flagged():
    document = {"lines": 9, "novelty": "C"}

    comparison = compare([result_of(document), result_of(document, edition_with("novelty", "C", value=1.26))])

    assert [warning.code for warning in comparison.warnings] == ["mixed_editions"]
    assert [(part.name, part.factor) for part in comparison.standings[1].differences] == [("novelty", pytest.approx(2))]


def test_the_comparisons_times_serve_alternatives_without_their_own():
    result = comparison_of({"lines": 9}, {"lines": 9, "hours": [2]}, hours=[5, 6])

    assert [alternative["hours"] for alternative in result["alternatives"]] == [[5, 6], [2]]


@pytest.mark.parametrize(
    ("alternatives", "expected"),
    [
        ([], {"alternatives": "empty"}),
        ([{"lines": 9}] * 51, {"alternatives": "too_many"}),
        ([{}, {"lines": 9}, 3], {"alternatives.0.lines": "required", "alternatives.2": "wrong_type"}),
        ([{"kind": "comparison"}], {"alternatives.0.kind": "unknown_key"}),
    ],
)
def test_refusals(alternatives, expected):
    problems = problems_of({"kind": "comparison", "alternatives": alternatives})

    assert {field: problem.code for field, problem in problems.items()} == expected
