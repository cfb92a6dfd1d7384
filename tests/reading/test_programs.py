import io
import json

import pytest
from openpyxl import load_workbook

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.problems import Refusal
from reliability.engine.program.document import PlainProgram
from reliability.files.batch_files import outcome_of, write_results, write_template
from reliability.reading.past_projects import read_past_projects
from reliability.reading.program_columns import program_columns
from reliability.reading.programs import read_programs
from reliability.reading.table_writer import write_csv
from reliability.wording.language import decimal_mark, use_language
from tests.helpers import edition_with, result_of

EDITION = bundled_edition()
RANGE = {"low": 20, "value": 50, "high": 125}
DOCUMENTS = [
    {"name": "=1+1", "lines": 77231, "area": "aviation", "team": 1.125, "hours": [0.5, 8], "complexity": []},
    {
        "name": "Маршрутизатор; <b>",
        "lines": {"low": 80000, "value": 120000, "high": 1500000},
        "team": {"junior": 2, "senior": 1.5},
        "complexity": ["interactive", "remote-control"],
        "novelty": "C",
        "reuse": {"low": 0.5, "value": 0.625, "high": 1.125},
        "testing": RANGE,
        "critical_share": 0.1,
        "mttr": 0.5,
        "requirement": {"hours": 8, "probability": 0.9, "availability": 0.999, "counts": "failures"},
        "reasons": {"testing": "As last time"},
        "test_rigs": 3,
        "seed": 7,
    },
    {"lines": 900, "method": "2019", "reference_product": {"faults": 12, "lambda": 2e-5}, "testing": {"hours": 100}},
    {
        "function_points": RANGE,
        "language": "cpp",
        "method": "empirical",
        "reused_share": 0.3,
        "cost": 9,
        "fault_cost": 2,
    },
    {
        "function_points": 420,
        "language": "csharp",
        "testing": {"length": {"low": 0.5, "value": 1, "high": 2}},
        "requirement": {"per_month": 3},
    },
    {"lines": 900, "mips": 3000, "cpu_share": 0.5, "testing": {"methods": "most", "testers": RANGE | {"high": 60}}},
]


def row_of(edition=EDITION, **cells):
    cells = {"lines": "1000"} | {name.replace("__", "."): cell for name, cell in cells.items()}
    return read_programs(write_csv([list(cells), list(cells.values())]), "a.csv", edition, ".").rows[0]


def listed(documents):
    return read_programs(json.dumps(documents).encode(), "", EDITION, ".").rows


@pytest.mark.parametrize(
    ("cells", "fields"),
    [
        ({"lines": "80k..125k"}, {"lines": {"low": 80000, "value": 100000, "high": 125000}}),
        ({"testing": "50", "testing__low": "20", "testing__high": "125"}, {"testing": RANGE}),
        ({"testing__low": "20", "testing__high": "125"}, {"testing": RANGE}),
        ({"testing__value": "50"}, {"testing": 50}),
        ({"testing__hours": "2 days"}, {"testing": {"hours": 48}}),
        ({"team": "junior: 2; senior: 1"}, {"team": {"junior": 2, "senior": 1}}),
        ({"team": "2 junior + 1 Ведущий программист"}, {"team": {"junior": 2, "senior": 1}}),
        ({"team": '{"junior": 2, "senior": 1}'}, {"team": {"junior": 2, "senior": 1}}),
        ({"team__junior": "2", "team__senior": "1", "team__middle": ""}, {"team": {"junior": 2, "senior": 1}}),
        ({"team": "Senior developer"}, {"team": "senior"}),
        ({"team": "1,3"}, {"team": 1.3}),
        ({"team": "0.8 to 1.25"}, {"team": {"low": 0.8, "value": 1, "high": 1.25}}),
        ({"complexity": "1,2"}, {"complexity": 1.2}),
        ({"complexity": "interactive portability"}, {"complexity": ["interactive", "portability"]}),
        ({"complexity": '["interactive", "portability"]'}, {"complexity": ["interactive", "portability"]}),
        (
            {"complexity": "Telecommunication processing, control of remote objects, Переносимость"},
            {"complexity": ["remote-control", "portability"]},
        ),
        ({"reuse": "20–40", "novelty": "В", "method": "2020"}, {"reuse": "20-40", "novelty": "C", "method": "2020"}),
        ({"hours": "1,8,24"}, {"hours": [1, 8, 24]}),
        ({"hours": "0,5; 1 day"}, {"hours": [0.5, 24]}),
        (
            {"requirement__probability": "90%", "requirement__hours": "8"},
            {"requirement": {"hours": 8, "probability": 0.9}},
        ),
        ({"requirement__lambda": "200 FIT"}, {"requirement": {"lambda": 2e-7}}),
    ],
)
def test_cells_as_people_type_them(cells, fields):
    assert row_of(**cells).document == {"lines": 1000} | fields


@pytest.mark.parametrize(
    ("cells", "code", "column"),
    [
        ({"area": "telekom"}, "unknown_key", "B"),
        ({"reuse": "40-50"}, "band_or_range", "B"),
        ({"team": "junior: 2; senor: 1"}, "unknown_key", "B"),
        ({"team": "01.May"}, "became_date", "B"),
        ({"team": "junior: 0"}, "empty_team", "B"),
        ({"team__junior": "0"}, "empty_team", "B"),
        ({"team": "senior", "team__junior": "2"}, "excludes_field", "C"),
        ({"testing__hours": "5", "testing__effort": "over-40"}, "excludes_field", "C"),
        ({"testing__low": "2", "testing__high": "9", "testing__hours": "5"}, "excludes_field", "D"),
        ({"lines__low": "900"}, "needs_field", "B"),
        ({"lines__low": "2000", "lines__high": "3000"}, "outside_range", "B"),
        ({"tools": "4gl/pc", "tools__low": "1", "tools__high": "2"}, "ends_need_number", "C"),
        ({"cpu_share": "5%"}, "needs_field", "B"),
        ({"requirement__hours": "8"}, "needs_field", "B"),
        ({"kind": "system"}, "unknown_key", "B"),
    ],
)
def test_a_bad_row_names_its_cell(cells, code, column):
    [problem] = row_of(**cells).problems

    assert (problem.code, problem.params["row"], problem.params["column"]) == (code, 2, column)


def test_a_retired_answer_is_named_as_retired():
    [problem] = row_of(edition_with("team", "student", retired=True), team="Студент").problems

    assert problem.code == "retired_row"


def test_an_unknown_column_is_refused_unless_it_is_a_remark_or_skipping_is_asked_for():
    table = b"lines,Notes,requirment.mttf\n1000,ours,8"
    with pytest.raises(Refusal) as refusal:
        read_programs(table, "", EDITION, ".")

    assert [problem.params["nearest"] for problem in refusal.value.problems] == ["requirement.mttf"]
    assert read_programs(table, "", EDITION, ".", skip_unknown=True).ignored == ["Notes", "requirment.mttf"]


def test_every_plain_field_has_a_column():
    columns = {column.name.partition(".")[0] for column in program_columns(EDITION)}

    assert set(PlainProgram.field_names()) - columns == {"format", "size_parts", "size_like", "ways", "factors"}


def test_a_finished_project_is_read_by_the_same_columns():
    table = "lines;team;complexity;faults\n5k;2 junior, 1 senior;interactive + portability;40"
    expected = {"lines": 5000, "team": {"junior": 2, "senior": 1}, "complexity": ["interactive", "portability"]}

    assert read_past_projects(table, EDITION, ".")[1][0].entry == {"program": expected, "faults": 40}


@pytest.mark.parametrize("document", DOCUMENTS)
def test_a_row_has_the_figures_of_the_whole_result(document):
    whole, [row] = result_of(document).to_json(), listed([document])
    brief, point = (outcome_of(row, EDITION, intervals).result.to_json() for intervals in (True, False))

    assert brief == {field: whole[field] for field in brief}
    del brief["interval"]
    if "requirement" in document:
        brief["requirement"] |= {"chance": None, "verdict": None}
    assert point == brief


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_results_and_the_template_read_back(language, file_type):
    with use_language(language):
        content = write_results([outcome_of(row, EDITION, True) for row in listed(DOCUMENTS)], EDITION, file_type)
        rows = read_programs(content, "", EDITION, decimal_mark()).rows
        [example] = read_programs(write_template(EDITION, file_type), "", EDITION, decimal_mark()).rows

    assert [row.document for row in rows] == DOCUMENTS
    assert (example.document["lines"], example.document["team"]) == (120000, "senior")


def test_in_a_workbook_figures_are_numbers_and_names_are_text():
    content = write_results([outcome_of(row, EDITION, False) for row in listed(DOCUMENTS)], EDITION, "xlsx")
    header, first, *_rest = load_workbook(io.BytesIO(content)).active.iter_rows()
    cells = {heading.value: cell for heading, cell in zip(header, first, strict=True)}

    assert (cells["name"].value, cells["name"].data_type) == ("=1+1", "s")
    assert cells["lambda"].value == pytest.approx(0.08030066688 * 1.125)


def test_a_row_is_sized_in_lines_or_in_function_points():
    table = "lines;Function points;Язык\n9;;Ada\n;420 FP;C++\n;420;Python\n9;420;\n;;C\n;420;Ada\n".encode()

    rows = read_programs(table, "", EDITION, ".").rows

    assert [row.document for row in rows[:3]] == [
        {"lines": 9},
        {"function_points": 420, "language": "cpp"},
        {"function_points": 420, "language": "other"},
    ]
    assert [[(one.params["column"], one.code) for one in row.problems] for row in rows[3:]] == [
        [("B", "excludes_field")],
        [("A", "empty")],
        [("C", "unknown_key")],
    ]
    [unsized] = read_programs(b"name,function_points\nBilling,\n", "", EDITION, ".").rows
    assert [(one.params["column"], one.code) for one in unsized.problems] == [("B", "required")]


@pytest.mark.parametrize(("cell", "band"), [("0%", "none"), ("5 %", "under-20"), ("20%", "20-40"), ("100%", "60-plus")])
def test_a_percentage_under_reuse_is_a_share_of_the_code(cell, band):
    assert read_programs(f"lines;reuse\n9;{cell}\n".encode(), "", EDITION, ".").rows[0].document["reuse"] == band
