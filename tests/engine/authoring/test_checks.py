from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.engine.authoring.checks import edition_problems
from reliability.engine.authoring.warnings import edition_warnings
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import OwnQuestion
from reliability.engine.problems import Refusal
from reliability.engine.program.impact import EditionImpact
from reliability.engine.program.methods import METHODS
from tests.engine.program.strategies import factors, programs
from tests.helpers import edition_with, result_of


def found(problems):
    return {(problem.field, problem.code) for problem in problems}


def test_the_bundled_edition_raises_no_problem_and_no_warning():
    assert edition_problems(bundled_edition()) + edition_warnings(bundled_edition(), bundled_edition()) == []


@pytest.mark.parametrize(
    ("table", "key", "change", "problem"),
    [
        ("constant@2020", "exposure", {"retired": True}, ("constant@2020:exposure", "missing_row")),
        ("area.load", "mobile", {"retired": True}, ("area.load:mobile", "area_without_load")),
        ("area.density", "telecom", {"retired": True}, ("area.density@2019:telecom", "override_without_area")),
        ("organisation", "organic", {"value": 0.4}, ("organisation:organic", "out_of_range")),
        ("team", "senior", {"value": float("nan")}, ("team:senior", "out_of_range")),
        ("labour.stage", "B/draft", {"value": 0.21}, ("labour.stage:B", "shares_do_not_sum")),
        ("team", "senior", {"label_ru": " "}, ("team:senior", "missing_label")),
        ("team", "senior", {"source": ""}, ("team:senior", "missing_source")),
    ],
)
def test_what_would_break_the_engine(table, key, change, problem):
    assert found(edition_problems(edition_with(table, key, **change))) == {problem}


@pytest.mark.parametrize(
    ("table", "key", "change", "codes"),
    [
        ("area.density", "aviation", {"value": 0.00128, "source": "Ours"}, {"tenfold_change"}),
        ("area.density", "aviation", {"value": 0.1, "source": "Ours"}, set()),
        ("area.density", "aviation", {"value": 0.1}, {"source_unchanged"}),
        ("team", "senior", {"value": 1.4, "source": "Ours"}, {"out_of_order"}),
        ("size_band.high", "512000", {"value": 3, "source": "Ours"}, {"tenfold_change", "band_crossed"}),
        ("novelty", "C", {"key": "D"}, {"row_dropped", "no_category"}),
    ],
)
def test_what_is_suspicious(table, key, change, codes):
    assert {
        warning.code for warning in edition_warnings(edition_with(table, key, **change), bundled_edition())
    } == codes


@pytest.mark.parametrize("row", bundled_edition().rows, ids=lambda row: f"{row.table}:{row.key}")
def test_an_edition_that_passes_the_check_can_be_computed_with(row):
    edition = edition_with(row.table, row.key, retired=True)
    if edition_problems(edition):
        return
    for method in METHODS:
        for area in edition.table("area.density", method):
            assert result_of({"lines": 5000, "method": method, "area": area}, edition).rate > 0


past_projects = st.fixed_dictionaries({"program": programs(), "faults": st.integers(0, 999)}) | st.fixed_dictionaries(
    {"program": programs(), "failures": st.integers(0, 99), "hours": st.integers(1, 10**4)}
)
more_answers = st.fixed_dictionaries(
    {},
    optional={
        "testing": st.fixed_dictionaries({"hours": st.floats(0, 5000)}),
        "history": st.lists(past_projects, max_size=2),
        "base_density": st.floats(0.001, 0.1),
        "reference_product": st.fixed_dictionaries({"faults": factors, "lambda": factors}),
        "reuse": st.just({"low": 0.5, "value": 0.7, "high": 1}),
    },
)
FAMILIES = sorted({row.table for row in bundled_edition().rows} - {"complexity.trait_category", "labour.stage"})


@pytest.mark.slow
@settings(max_examples=300)
@given(programs(), more_answers, st.sets(st.sampled_from(FAMILIES)), st.randoms(use_true_random=False))
def test_the_previews_shortcut_agrees_with_evaluating_in_full(program, more, tables, chance):
    document = program | more
    rows = bundled_edition().rows
    edition = Edition(
        "", [replace(row, value=row.value * chance.uniform(0.7, 1)) if row.table in tables else row for row in rows]
    )

    in_full = result_of(document, edition).rate / result_of(document).rate

    assert EditionImpact(bundled_edition(), edition).ratio(document) == pytest.approx(in_full, rel=1e-9)


def test_a_finished_project_may_use_a_retired_row_but_an_answer_may_not():
    move = EditionImpact(bundled_edition(), edition_with("team", "student", retired=True))
    student = {"lines": 1000, "team": "student"}

    assert move.ratio({"lines": 1000, "history": [{"program": student, "faults": 5}]}) == 1
    for document in (student, {"lines": 1, "requirement": {"mttf": 5}, "ways": {"team": "student"}}):
        with pytest.raises(Refusal):
            move.ratio(document)


def test_warnings_about_rows_that_are_added_or_all_retired():
    bundled = bundled_edition()
    added = [
        replace(bundled.rows[0], table="size_band.low", key="300000", value=90),
        replace(bundled.rows[0], table="area.load@2019", key="nowhere", value=2),
    ]
    edition = Edition("odd", [*(replace(row, retired=row.table == "organisation") for row in bundled.rows), *added])

    assert {warning.code for warning in edition_warnings(edition, bundled)} == {
        "band_crossed",
        "load_without_area",
        "table_emptied",
    }


def test_a_question_that_is_the_same_in_both_languages_is_suspicious():
    question = OwnQuestion("process", "Process", "Process")
    answers = [
        Row(question.table, key, 1, "provisional", "Ours", english, russian)
        for key, english, russian in (("a", "Scrum", "Scrum"), ("b", "Никакой", "Никакой"), ("c", "Other", "Другой"))
    ]
    edition = Edition("Ours", [*bundled_edition().rows, *question.rows(), *answers])

    assert found(edition_warnings(edition, bundled_edition())) == {
        (f"{question.wording_table}:title", "same_labels"),
        (f"{question.table}:b", "same_labels"),
    }
