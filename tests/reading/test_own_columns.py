"""Own questions and own factors as columns."""

import json

import pytest

from reliability.engine.editions.own_questions import OwnQuestion
from reliability.engine.problems import Refusal
from reliability.files.batch_files import outcome_of, write_results, write_template
from reliability.reading.observations import read_grouped
from reliability.reading.programs import read_programs
from reliability.wording.language import decimal_mark, use_language
from tests.own_questions import ANSWERS, OURS, RUSHED, asking

RANGE = {"low": 0.5, "value": 0.7, "high": 0.9}


def row_of(text, edition=OURS):
    return read_programs(text.encode(), "a.csv", edition, ".").rows[0]


def results(documents, file_type):
    rows = read_programs(json.dumps(documents).encode(), "a.json", OURS, ".").rows
    return write_results([outcome_of(row, OURS, False) for row in rows], OURS, file_type)


@pytest.mark.parametrize(
    "heading", ["rushed", "factors.rushed", "factor.rushed", "Is the date fixed?", "СРОК ЖЕСТКИЙ?"]
)
@pytest.mark.parametrize(
    ("cell", "answer"),
    [("yes", "yes"), ("Да", "yes"), ("1", "yes"), ("FALSE", "no"), ("можно сдвинуть", "no"), ("1.4", 1.4), ("×1", 1)],
)
def test_a_question_is_read_by_any_of_its_names(heading, cell, answer):
    assert row_of(f"lines,{heading}\n9,{cell}").document["factors"] == {"rushed": answer}
    past = read_grouped(f"lines,faults,{heading}\n9,1,{cell}", OURS, ".")[1][0]
    assert (past.project.program.factors, past.tags) == ({"rushed": answer}, {})


def test_a_range_stands_in_one_cell_or_in_three():
    assert row_of("lines,code_review\n9,0.5..0.7..0.9").document["factors"] == {"code_review": RANGE}
    assert row_of("lines,factors.CI,factors.CI.low,factors.CI.high\n9,.7,.5,.9").document["factors"] == {"CI": RANGE}


@pytest.mark.parametrize(
    ("heading", "cell", "code"),
    [
        ("code_review", "yes", "unknown_key"),
        ("factors.CI", "yes", "not_a_number"),
        ("factors.low", "2", "reserved_name"),
    ],
)
def test_a_bad_cell_is_named(heading, cell, code):
    assert [(one.code, one.params["column"]) for one in row_of(f"lines,{heading}\n9,{cell}").problems] == [(code, "B")]


def test_only_a_name_keeps_its_case():
    document = row_of("LINES,FACTORS.CI,REASONS.FACTORS.CI\n9,0.8,Our pilot").document

    assert document == {"lines": 9, "factors": {"CI": 0.8}, "reasons": {"factors.CI": "Our pilot"}}


def test_a_title_takes_no_built_in_heading():
    edition = asking({OwnQuestion("verdict", "Size", "Компания"): ANSWERS[RUSHED]})

    document = row_of("size,verdict,factors.verdict\n9,likely,no", edition).document
    past = read_grouped("size,faults,Компания\n9,1,Acme", edition, ".")[1][0]

    assert document == {"lines": 9, "factors": {"verdict": "no"}}
    assert (past.row.values["group"], past.project.program.factors) == ("Acme", {})
    assert "factors.verdict" in write_template(edition, "csv").decode()


@pytest.mark.parametrize(("language", "file_type"), [("en", "csv"), ("ru", "csv"), ("ru", "xlsx")])
def test_results_and_templates_read_back(language, file_type):
    documents = [
        {"lines": 9, "factors": {"code_review": "all", "rushed": 1, "CI": 0.8}, "reasons": {"factors.CI": "=1+1"}},
        {"lines": 9, "factors": {"ci": RANGE, "Code review": 0.9, "ИИ, v2.1": 1.25, "rushed": "yes"}},
        {"lines": 9},
    ]
    with use_language(language):
        read = read_programs(results(documents, file_type), "", OURS, decimal_mark())
        template = write_template(OURS, "csv").decode()

    assert [row.document for row in read.rows] == documents
    assert {"en": "Is code reviewed?", "ru": "Код рецензируют?"}[language] in template
    assert not row_of(template).problems


def test_too_many_names_for_one_table_are_refused():
    with pytest.raises(Refusal) as refusal:
        results([{"lines": 9, "factors": {f"f{place}": 2}} for place in range(201)], "csv")

    assert refusal.value.problems[0].code == "too_many_own_columns"
