import datetime
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import LINES
from reliability.reading.table_cells import Flag, Key, KeyOrNumber, Number
from reliability.reading.table_stream import read_grid
from reliability.reading.table_writer import write_csv, write_xlsx
from reliability.reading.tables import Column, read_table
from reliability.wording.language import use_language
from reliability.wording.table_problems import place_in_table

NOVELTY = Key(
    {"A": ["No analogue"], "B": [], "B-os": ["New OS", "Б: новая ОС"], "C": ["Familiar", "В: освоенная"]},
    decree_letters=True,
)
COLUMNS = [
    Column("name", "Name", "Название", required=True, aliases=("program",)),
    Column("factor", "Factor", "Коэффициент", Number(Quantity(Limits(0, 1e12)))),
    Column("novelty", "Novelty", "Новизна", NOVELTY),
]
ROWS = [{"name": "Шлюз, v2", "factor": 0.77, "novelty": "B-os"}, {"name": "Core", "factor": 1.4, "novelty": "C"}]
CLEAN = 'name,factor,novelty\n"Шлюз, v2",0.77,B-os\nCore,1.4,C\n'
RUSSIAN = "Название;Коэффициент;Новизна\r\nШлюз, v2;0,77;Б: новая ОС\r\nCore;1,4;В\r\n"


def workbook(*rows, edit=lambda sheet: None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def values(source, columns=COLUMNS, **options):
    table = read_table(source, columns, **options)
    assert table.problems == []
    return [row.values for row in table.rows]


def places(problems):
    return [(problem.params.get("row"), problem.params.get("column"), problem.code) for problem in problems]


def refusal(source, **options):
    with pytest.raises(Refusal) as refused:
        read_table(source, COLUMNS, **options)
    return places(refused.value.problems)


@pytest.mark.parametrize(
    "source",
    [
        CLEAN,
        *(RUSSIAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251")),
        RUSSIAN.replace(";", "\t"),
        "sep=;\r\n" + RUSSIAN,
        CLEAN.replace("\n", "\r"),
        f"```csv\n{CLEAN}```\n",
        CLEAN.replace("\n", "\r\r\n"),
        "Our programs, 2026, draft\n\n" + RUSSIAN,
        ";;;;\n;name;;factor;novelty\n\n;Шлюз, v2;;0,77;B-os\n;;;;\n;Core;;1,4;C\n;;;;\n",
        ' NOVELTY , Program: ,Factor*\n b OS , "Шлюз, v2", 0.77\nС,Core,1.4',
        'name,factor,novelty\n"Шлюз, v2","0,77",new os\nname,factor,novelty\n"=""Core""",1.4,familiar\n',
        workbook(
            ["Title"], [], [None, "Name", "Factor", "Novelty"], [None, *ROWS[0].values()], [None, "Core", "1,4", "в"]
        ),
    ],
    ids=lambda source: "",
)
def test_every_way_of_saving_gives_the_same_rows(source):
    assert values(source) == ROWS


@pytest.mark.parametrize(
    ("typed", "key"), [("А", "A"), ("Б", "B"), ("В", "C"), ("B", "B"), ("С", "C"), ("б-os", "B-os")]
)
def test_novelty_in_the_decrees_letters(typed, key):
    assert NOVELTY.read(typed) == key


def test_a_label_of_two_keys_names_neither():
    assert Key({"a": ["Same"], "b": ["same"]}).find("Same") is None


def test_every_bad_cell_is_reported_and_the_good_ones_are_kept():
    table = read_table("Title\nname;factor;novelty\na;x;D\n\n;01.май;A\nc;2;A\nd;1;A;5\n", COLUMNS)

    assert places(table.problems) == [
        (3, "B", "not_a_number"),
        (3, "C", "unknown_key"),
        (5, "A", "empty"),
        (5, "B", "became_date"),
        (7, "D", "split_cell"),
    ]
    assert [(row.number, row.values["name"]) for row in table.rows if not row.problems] == [(6, "c")]
    assert table.rows[0].texts["factor"] == "x"
    assert place_in_table(table.problems[0]) == "Row 3, column B (factor)"
    with use_language("ru"):
        assert place_in_table(table.problems[0]) == "Строка 3, столбец B (factor)"


@pytest.mark.parametrize("date", ["1-May", "01.05.2026", "2026-05-01", "янв.50", "5/1/26", datetime.date(2026, 5, 1)])
def test_a_number_that_became_a_date_is_named(date):
    table = read_table(workbook(["name", "factor"], ["a", date]), COLUMNS)

    assert places(table.problems) == [(2, "B", "became_date")]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+1"])
def test_a_formula_without_a_value_is_not_an_empty_cell(cell):
    table = read_table(workbook(["name", "factor"], ["a", cell]), COLUMNS)

    assert places(table.problems) == [(2, "B", "failed_formula")]


@pytest.mark.parametrize(
    ("other", "mark", "read"), [("0,5", ".", 1.25), ("0.5", ",", 1250), ("2", ",", 1.25), ("2", ".", 1250)]
)
def test_an_ambiguous_number_follows_the_other_cells_then_the_language(other, mark, read):
    assert values(f"name;factor\na;1,250\nb;{other}", decimal_mark=mark)[0]["factor"] == read


def test_a_workbooks_numbers_are_taken_as_numbers():
    table = read_table(workbook(["lines"], [1.125], [120000]), [Column("lines", "", "", Number(LINES))])

    assert (places(table.problems), table.rows[1].values) == ([(2, "A", "not_whole")], {"lines": 120000})
    assert values(workbook(["name", "factor"], [2000, 0.1 + 0.7])) == [{"name": "2000", "factor": 0.8}]


def test_the_table_is_found_on_any_sheet_and_merged_cells_fill_down():
    def edit(sheet):
        sheet.merge_cells("A2:A3")
        sheet.parent.create_sheet("Notes", 0).append(["Read me"])

    assert [row["name"] for row in values(workbook(["name", "factor"], ["a", 1], [None, 2], edit=edit))] == ["a", "a"]


def test_faults_of_the_header():
    assert refusal("factor,Коэффициент,novlety\n1,2,3") == [
        (1, "B", "repeated_column"),
        (1, "C", "unknown_column"),
        (1, None, "missing_column"),
    ]


def test_unknown_columns_are_ignored_on_request_but_a_split_cell_is_not():
    table = read_table("name,owner,factor\na,me,1\nb,me,0,5", COLUMNS, ignore_unknown=True)

    assert (table.ignored, table.rows[0].values) == (["owner"], {"name": "a", "factor": 1})
    assert places(table.problems) == [(3, "D", "split_cell")]


@pytest.mark.parametrize("text", ["Шлюз, v2\t0,77\tB-os\nCore\t1,4\tC", CLEAN])
def test_the_header_may_be_optional(text):
    assert values(text, header_optional=True) == ROWS


def test_a_cell_may_be_read_by_what_its_row_holds():
    either = KeyOrNumber(NOVELTY, Number(Quantity(limits.FACTOR)))
    columns = [COLUMNS[0], Column("value", "", "", lambda row: Flag() if row["name"] == "flag" else either)]

    assert [row["value"] for row in values("name;value\nflag;Да\na;В\nb;0,5", columns)] == [True, "C", 0.5]


def padded_workbook():
    content = io.BytesIO(workbook(["name"], ["a"]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 5_000_000)
    return content.getvalue()


@pytest.mark.parametrize(
    ("source", "code"),
    [
        (lambda: b" \n", "empty_file"),
        (lambda: "a,b\n1,2", "no_header"),
        (lambda: "name,factor\n", "no_rows"),
        (lambda: 'name,factor\n"a,1\nb,2', "open_quote"),
        (lambda: "name\n" + "a\n" * 10_001, "too_many_rows"),
        (lambda: b"a" * (limits.MAX_TABLE_BYTES + 1), "table_too_large"),
        (lambda: workbook(["name"], ["a"])[:-40], "not_a_workbook"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "not_a_workbook"),
        (padded_workbook, "unpacks_too_large"),
        (lambda: workbook(["name"], edit=lambda sheet: sheet.cell(3000, 2001, "x")), "too_many_columns"),
    ],
)
def test_what_is_not_a_table_is_refused(source, code):
    assert [found for _row, _column, found in refusal(source())] == [code]


@pytest.mark.parametrize(
    "text", ["0\t0,5\n0,25\t0", "0;0,5\n0,25;0", "0 0,5\n0,25  0\n", "0, 0.5\n0.25, 0", "0,0.5\n0.25,0"]
)
def test_a_pasted_matrix(text):
    grid, share = read_grid(text), Number(Quantity(Limits(0, 1)))

    assert [[share.read(cell, grid.decimal_mark()) for cell in row] for row in grid.rows] == [[0, 0.5], [0.25, 0]]


TRICKY = ["=1+1", "'=1+1", "-5", "@a", '="x"', "a;b", 'say "x"', "two\nlines", "_x000D_", "#N/A", "007", "1.05", "'tis"]
WRITERS = [write_csv, lambda rows: write_csv(rows, ","), lambda rows: write_xlsx({"a/b": rows})]


@pytest.mark.parametrize("write", WRITERS)
@given(factor=st.floats(1e-15, 1e12) | st.sampled_from([1.125, 1250, 0]), mark=st.sampled_from(".,"))
def test_what_is_written_reads_back_unchanged(write, factor, mark):
    content = write([["name", "factor"], *([name, factor] for name in TRICKY)])

    assert values(content, decimal_mark=mark) == [{"name": name, "factor": factor} for name in TRICKY]


def test_a_formula_stays_text_in_a_spreadsheet():
    cell = load_workbook(io.BytesIO(write_xlsx({"a": [["=1+1"]]}))).active["A1"]

    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert write_csv([["=1+1", -1.5]]).decode("utf-8-sig") == "'=1+1,-1.5\r\n"


@pytest.mark.parametrize(("other", "read"), [("0,5", 1200), ("0.5", 1.2), ("5", 1.2)])
def test_a_point_groups_thousands_only_among_decimal_commas(other, read):
    assert values(f"name;factor\na;1.200\nb;{other}", decimal_mark=",")[0]["factor"] == read


SHARE = [Column("share", "Share", "Доля", Number(Quantity(Limits(0, 1), is_share=True)))]


def shown_as(number_format):
    return lambda sheet: setattr(sheet["B2"], "number_format", number_format)


def repacked(content, *replacements):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for old, new in replacements:
                part = part.replace(old, new)
            target.writestr(name, part)
    return packed.getvalue()


STRICT = (
    (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"),
    (b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"),
)


@pytest.mark.parametrize("namespaces", [(), STRICT])
@pytest.mark.parametrize(("held", "number_format"), [(0.3, "0%"), (0.3, "0.0%;-0.0%"), (30, '0"%"'), (30, "0\\%")])
def test_a_cell_shown_as_a_percentage_acts_as_that_text(held, number_format, namespaces):
    def saved(heading):
        return repacked(workbook(["name", heading], ["Core", held], edit=shown_as(number_format)), *namespaces)

    assert values(saved("share"), COLUMNS + SHARE) == [{"name": "Core", "share": 0.3}]
    assert places(read_table(saved("factor"), COLUMNS).problems) == [(2, "B", "not_a_number")]
    assert read_table(saved("factor"), COLUMNS).problems == read_table("name,factor\nCore,30%", COLUMNS).problems


def test_a_strict_workbook_with_a_formula_that_gives_no_text_is_read():
    content = workbook(["name", "factor"], ["Core", '=""'])
    computed = (b'<c r="B2"><f>""</f>', b'<c r="B2" t="str"><f>""</f>')

    assert values(repacked(content, computed, *STRICT)) == [{"name": "Core"}]


@pytest.mark.parametrize("separator", ["\t", ";", ","])
@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"Орион" v2', '"Орион" v2'),
        ('"Орион" и "Вега"', '"Орион" и "Вега"'),
        ('ПО "Орион"', 'ПО "Орион"'),
        ('"""Орион"" v2"', '"Орион" v2'),
        ('"Две\n""строки"" v2"', 'Две\n"строки" v2'),
    ],
)
def test_a_name_keeps_its_own_quotation_marks(separator, written, meant):
    text = f"name{separator}factor\n{written}{separator}2\n"

    assert values(text) == [{"name": meant, "factor": 2}]


def test_a_sheet_that_is_passed_over_is_named():
    def add_sheets(sheet):
        sheet.parent.create_sheet("Empty")
        sheet.parent.create_sheet("2025").append(["name"])

    (note,) = read_table(workbook(["name"], ["Core"], edit=add_sheets), COLUMNS).notes

    assert (note.code, note.params) == ("other_sheets", {"sheet": "Sheet", "others": "2025"})


@pytest.mark.parametrize(
    ("name", "encoding", "notes"),
    [
        ("Café", "cp1252", ["read_as_cp1252"]),
        ("Ядро", "cp1251", ["read_as_cp1251"]),
        ("Café", "utf-8", []),
        ("Cafe", "cp1252", []),
    ],
)
def test_a_guessed_encoding_is_named(name, encoding, notes):
    table = read_table(f"name,factor\n{name},2\n".encode(encoding), COLUMNS)

    assert [note.code for note in table.notes] == notes
