import pytest

from reliability.reading.table_stream import read_grid
from reliability.reading.table_totals import DOUBTED, totals_in
from tests.reading.test_tables import COLUMNS, places, read_table, workbook

WEEKS = "1;40;18\n2;40;15\n3;35;12\n4;40;11\n"


def notes(text, mark="."):
    return [(note.params["row"], note.code) for note in totals_in(read_grid(text, ";").filled_rows(), mark)]


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL:", "Итого за 4 недели", "Всего", "Grand total", "Sum", "Gesamt", "May total", "Σ", "合计"]
)
def test_a_total_is_known_by_its_words(label):
    assert notes(f"{WEEKS}{label};155;56") == [(5, "total_left_out")]


@pytest.mark.parametrize(
    "row", ["Итого;160;50", "Total (old);1;2", "Total;155 h;56", "Total;;", "Total;155;56;checked"]
)
def test_a_stale_or_untidy_total_is_still_one(row):
    assert notes(WEEKS + row) == [(5, "total_left_out")]


@pytest.mark.parametrize("row", [";155;56", ";;56", ";38.75;56", "-;155;56"])
def test_a_row_with_no_label_that_sums_the_others(row):
    assert notes(WEEKS + row) == [(5, "sum_left_out")]


def test_subtotals_then_a_total_then_a_footer():
    text = f"{WEEKS};155;56\n5;30;7\n6;40;7\n;70;14\n;225;70\nСоставил;Отдел испытаний\n\nApproved"

    assert notes(text) == [
        *((row, "sum_left_out") for row in (5, 8, 9)),
        *((row, "footer_left_out") for row in (10, 12)),
    ]


def test_a_table_of_figures_alone_may_end_in_their_sums():
    assert notes("40;18\n40;15\n35,5;12\n115,5;45", ",") == [(4, "sum_left_out")]


@pytest.mark.parametrize("row", ["Generated at noon by the tracker", "(4 rows)", "* Rig down", "Составил: отдел"])
def test_a_remark_under_the_table(row):
    assert notes(WEEKS + row) == [(5, "footer_left_out")]


@pytest.mark.parametrize(
    "text",
    [
        "1;1\n2;1\n3;2\n4;4\n5;8",
        "a;1000\nb;2000\nc;3000",
        "Core;10\nShell;20\nTotal Commander;35",
        "Core;10\nShell;20\nSum;35",
        "Core;10\nShell;20\n;35",
        "Core;10\nShell;20\nDriver",
        "Core;10\n;10",
        "Core;0\nShell;0\n;0",
        "Core\nShell: new",
    ],
)
def test_data_is_not_set_aside(text):
    assert {code for _row, code in notes(text)} <= {DOUBTED}


@pytest.mark.parametrize(
    "text", ["a;1\nb;2\nc;4\nd;7", "1000\n2000\n4000\n7000", "a;1;x\nb;2;x\nc;4;x\nTotal;9;ground"]
)
def test_a_row_that_may_be_either_is_kept_and_named(text):
    assert notes(text) == [(4, "sum_kept")]


def test_only_the_amounts_need_add_up():
    rows = read_grid("1;9;7\n2;8;7\n3;5;7\n;22;1", ";").filled_rows()

    assert [note.params for note in totals_in(rows, ".", amounts={1})] == [{"row": 4, "given": "22; 1"}]


@pytest.mark.parametrize(
    "source",
    [
        "No;name;factor\n1;a;1\n2;b;2\nИтого;;3\nСоставил: отдел",
        workbook(["No", "name", "factor"], [1, "a", 1], [2, "b", 2], ["Total", None, 3], ["Checked"]),
    ],
    ids=["text", "workbook"],
)
def test_an_import_leaves_them_out_and_says_so(source):
    table = read_table(source, COLUMNS, ignore_unknown=True)

    assert [row.values for row in table.rows] == [{"name": "a", "factor": 1}, {"name": "b", "factor": 2}]
    assert places(table.notes) == [(4, None, "total_left_out"), (5, None, "footer_left_out")]
