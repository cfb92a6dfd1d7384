import datetime
import io
import json
import tracemalloc

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from benchmarks.limit_inputs import workbook as from_xml
from reliability.engine import limits
from reliability.engine.problems import Refusal
from reliability.reading.progress import watching_files
from reliability.reading.table_cells import Key, Row, ambiguous_number
from reliability.reading.table_columns import LEFT_OUT, pack_columns
from reliability.reading.table_stream import read_grid, stream_sheets
from reliability.wording.language import use_language
from tests.reading.test_tables import COLUMNS, places, read_table, values, workbook

HEADINGS = Key({"week": ("weeks",), "count": (), "name": ()})


def cells(source, headings=HEADINGS):
    return [list(row.cells) for row in next(stream_sheets(source, headings)).rows]


def code_of(source):
    with pytest.raises(Refusal) as refused:
        cells(source)
    return refused.value.problems[0].code


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Time\n1,5\n2,25", ["2,25"]),
        ("Время, ч\n1,5\n2,25", ["2,25"]),
        ("1,5\n2\n2,25", ["2,25"]),
        ("a,b\n1,5\n2,25", ["2", "25"]),
        ("1,5\n2,25", ["2", "25"]),
        ("Mar 5, 2024\nMar 6, 2024", ["Mar 6, 2024"]),
        ("2024-03-05 14:30\n2024-03-06 14:30", ["2024-03-06 14:30"]),
        ("2024-03-05 9\n2024-03-06 12", ["2024-03-06", "12"]),
        ("2024-03-05,9\n2024-03-06,12", ["2024-03-06", "12"]),
        ("1,2024-03-05 14:30\n2,2024-03-06 14:30", ["2", "2024-03-06 14:30"]),
        ("Size\n120 000\n80 000", ["80 000"]),
        ("Day Found\n7 100\n14 120", ["14", "120"]),
        ("Weeks\n1\t9 40 1\n2\t12 40 1", ["2", "12", "40", "1"]),
        ("1\t120 000\n2\t80 000", ["2", "80 000"]),
        ("Sprint 1\t5\nSprint 2\t7", ["Sprint 2", "7"]),
        ("a;1,5\nb;2,5", ["b", "2,5"]),
        ("name\nCore, v2\nShell, v3", ["Shell, v3"]),
        ('name\n"Core,v2"\n"Shell,v3"', ["Shell,v3"]),
        ('"1,5"\n"2,25"', ["2,25"]),
        ("name,other\nCore,x", ["Core", "x"]),
    ],
)
def test_the_separator_is_found(text, last):
    assert cells(text)[-1] == last


def test_a_russian_means_fractions_by_bare_commas():
    with use_language("ru"):
        assert cells("1,5\n2,25") == [["1,5"], ["2,25"]]


@pytest.mark.parametrize(
    "text",
    [
        "Day\tFound bugs\n--------\n7\t9\n14\t12",
        "Day   Found bugs\n---   ----------\n  7            9\n 14           12",
        " Day | Found bugs\n-----+-----\n 7 | 9\n 14 | 12",
        'Day,Found bugs\n"7,""9"""\n14,12',
        '"Day,Found bugs"\n"7,9"\n"14,12"',
    ],
)
def test_rules_and_rows_quoted_whole(text):
    assert cells(text) == [["Day", "Found bugs"], ["7", "9"], ["14", "12"]]


def test_a_long_cell_matters_only_in_a_column_that_is_used():
    trace = '"' + 'at ""main""\n' * 20_000 + '"'
    table = read_table(f"name,trace,factor\na,{trace},2\n{trace},,3", COLUMNS, ignore_unknown=True)

    assert (table.rows[0].values, places(table.problems)) == ({"name": "a", "factor": 2}, [(3, "A", "too_long")])


def test_a_file_is_not_held_in_memory_and_reports_its_progress(tmp_path):
    path, reported = tmp_path / "wide.csv", []
    path.write_text("name," + "other," * 498 + "factor\n" + ("a," + "words to drop," * 498 + "2\n") * 1000)
    values("name\na")
    tracemalloc.start()
    with path.open("rb") as file, watching_files(lambda done, total: reported.append(done / total)):
        count = len(values(file, ignore_unknown=True))
        _now, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert not file.closed

    assert (count, reported) == (1000, sorted(reported))
    assert reported[-1] > 0.9
    assert peak < path.stat().st_size


@pytest.mark.parametrize(
    ("source", "code"),
    [
        (lambda: "a," * limits.MAX_COLUMNS + "a", "too_many_columns"),
        (lambda: 'a,b\n1,"' + "x" * limits.MAX_ROW_LENGTH, "row_too_long"),
        (lambda: '[{"a": 1}, {"a": 2}', "not_a_json_table"),
        (lambda: '[{"a": 1}, {"a": ', "not_a_json_table"),
        (lambda: '[{"a": 1}, 5]', "not_a_json_table"),
        (lambda: "[]\n", "no_rows"),
        (lambda: from_xml("<row><c><v>x</v></c></row>"), "not_a_workbook"),
    ],
)
def test_refusals(source, code):
    assert code_of(source()) == code


def test_quotation_marks_past_mending_leave_the_row_whole():
    assert len(cells('""";b;\n"{"a":\nc')) == 2


def test_empty_columns_at_the_end_do_not_count():
    assert cells("week,count" + "," * 16_000 + "\n1,9" + "," * 16_000)[1][:3] == ["1", "9", ""]


ISSUES = [
    {"number": 1, "labels": [{"name": "bug"}, {"name": "ui"}], "user": {"login": "a"}, "closed": None},
    {"number": 2, "labels": [], "pull_request": {}, "weight": 1.125, "locked": False},
]
ONE, TWO = map(json.dumps, ISSUES)


@pytest.mark.parametrize(
    "source",
    [
        json.dumps(ISSUES, indent=2),
        json.dumps(ISSUES).encode("utf-16"),
        f"{ONE}\n{TWO}\n",
        f"[{ONE}][{TWO}][]",
        f"[[{ONE}],[{TWO}]]",
        f'{{"total_count": 2, "items": [{ONE}], "more": true}}{{"items": [{TWO}]}}',
    ],
    ids=lambda source: "",
)
def test_json_objects_are_rows(source):
    assert cells(source) == [
        ["number", "labels", "user.login", "closed", "pull_request", "weight", "locked"],
        ["1", "bug, ui", "a", "", "", "", ""],
        ["2", "", "", "", "{}", 1.125, "FALSE"],
    ]


def test_json_objects_of_any_length():
    lengths = [10, 700_000, *[3000] * 200]
    read = cells(json.dumps([{"body": "x" * length, "number": length} for length in lengths]))

    assert [int(number) for _body, number in read[1:]] == lengths


@pytest.mark.parametrize("edit", [lambda sheet: None, lambda sheet: setattr(sheet.parent, "epoch", MAC_EPOCH)])
def test_the_kinds_of_a_workbooks_cells(edit):
    moment = datetime.datetime(2024, 3, 5, 14, 30)
    row = [moment, moment.date(), moment.time(), datetime.timedelta(hours=26), True, 0, " a "]

    assert cells(workbook(row, edit=edit)) == [
        ["2024-03-05 14:30:00", "2024-03-05", "14:30:00", "1 day, 2:00:00", "TRUE", 0, "a"]
    ]


def test_a_text_in_runs_and_a_hidden_sheet():
    runs = '<row><c t="inlineStr"><is><r><t>Co</t></r><r><t>re</t></r><rPh><t>x</t></rPh></is></c></row>'

    def hide(sheet):
        (hidden := sheet.parent.create_sheet("Old", 0)).append(["old"])
        hidden.sheet_state, sheet.parent.active = "hidden", 1

    assert cells(from_xml(runs))[-1] == ["Core"]
    assert read_grid(io.BytesIO(workbook(["new"], edit=hide))).rows == [["new"]]


def test_the_long_texts_that_are_kept_have_a_limit():
    with pytest.raises(Refusal) as refused:
        pack_columns((Row(number, ["x" * 10_000]) for number in range(1001)), 2000, whole={0})

    assert refused.value.problems[0].code == "too_much_text"


def test_columns_are_packed_without_their_long_texts():
    rows = [Row(number, ["я", 0.0]) for number in range(1, 1200)] + [Row(1300, ["x" * 300, "", "y" * 300])]
    numbers, (first, second, third) = pack_columns(rows, 1200, whole={2})

    assert (numbers[-1], first.left_out, second.filled, third.sample) == (1300, 1, 1199, ["y" * 300])
    assert (first.cells(), third.cells()) == (["я"] * 1199 + [LEFT_OUT], [""] * 1199 + ["y" * 300])


@pytest.mark.parametrize(
    ("column", "asked"),
    [
        (["7", "1,250", "3,875"], "1,250"),
        (["1,250", "0,125"], ""),
        (["1,250", "1,250,000"], ""),
        (["1,250", "2.5"], ""),
    ],
)
def test_thousands_or_a_fraction_is_a_question_until_another_cell_settles_it(column, asked):
    assert ambiguous_number(column) == asked


def test_a_number_that_the_language_settled_is_shown_back():
    (note,) = read_table("name;factor\n1,250;2\nb;1,250", COLUMNS, decimal_mark=",").notes

    assert (places([note]), note.params["value"]) == ([(3, "B", "number_read_as")], 1.25)
    assert read_table("name;factor\na;0,5\nb;1,250", COLUMNS).notes == []
