"""Splits a saved or pasted table into cells, before any of them is given a meaning."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.numbers import COMMA_THROUGHOUT
from reliability.reading.table_cells import Cell, unescape_formula
from reliability.reading.text import check_size, decode
from reliability.reading.workbook_cells import MAX_CELLS
from reliability.reading.workbook_process import is_workbook, read_sheets

# In order of trust: a comma may also be a decimal mark.
SEPARATORS = ("\t", ";", "|", ",")

_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,]*\n', re.IGNORECASE)
_CODE_FENCE = re.compile(r"\A\s*```\w*$|^```\s*\Z", re.MULTILINE)
_SAMPLE = 20_000
_MAX_SHEETS_NAMED = 20
_END = "\0"
_COMMA_DECIMAL = re.compile(r"[-+]?(0,\d+|[\d. ]*\d,(\d{1,2}|\d{4,})|\d,\d+(?=[eE]))([eE][-+]?\d+)? ?%?")
_POINT_DECIMAL = re.compile(r"[-+]?(0?\.\d+|[\d, ]*\d\.(\d{1,2}|\d{4,})|\d\.\d+(?=[eE]))([eE][-+]?\d+)? ?%?")


@dataclass(frozen=True)
class Grid:
    """Holds rows as a spreadsheet numbers them, empty ones included: `rows[0]` is row 1. They may differ in length."""

    rows: Sequence[Sequence[Cell]]
    # Empty for a sheet of a workbook.
    separator: str = ""
    # A sheet's name, and those of the workbook's other sheets that are not empty.
    sheet: str = ""
    other_sheets: tuple[str, ...] = ()
    # That of a saved text.
    encoding: str = ""

    @property
    def notes(self) -> list[Problem]:
        """Returns what the user must be told of how the file was read. Whatever reads an uploaded table shows them."""
        if self.other_sheets:
            names = {"sheet": excerpt(self.sheet), "others": excerpt(", ".join(self.other_sheets))}
            return [Problem("other_sheets", names)]
        return [Problem("read_as_cp1251")] if self.encoding == "cp1251" else []

    def filled_rows(self) -> list[tuple[int, Sequence[Cell]]]:
        return self.first_filled_rows(len(self.rows))

    def first_filled_rows(self, count: int) -> list[tuple[int, Sequence[Cell]]]:
        filled = ((number, row) for number, row in enumerate(self.rows, 1) if row.count("") < len(row))
        return list(islice(filled, count))

    def decimal_mark(self, otherwise: str = ".") -> str:
        """Returns the decimal mark of the numbers that can be read in one way only."""
        # Only what was typed counts: a workbook's percentages and dates are written by us.
        texts = [cell for row in self.rows[:1000] for cell in row[:100] if type(cell) is str and len(cell) < 40]
        commas = sum(1 for text in texts if _COMMA_DECIMAL.fullmatch(text))
        points = sum(1 for text in texts if _POINT_DECIMAL.fullmatch(text))
        return otherwise if commas == points else COMMA_THROUGHOUT if commas > points else "."


def read_grid(source: bytes | str) -> Grid:
    """Reads the first sheet that is not empty, for a table with no header to go by, such as a matrix."""
    return read_grids(source)[0]


def read_grids(source: bytes | str, separator: str = "") -> list[Grid]:
    """Reads each sheet that is not empty. Text is split by `separator`, or by the likeliest one."""
    if isinstance(source, bytes) and is_workbook(source):
        grids = [Grid(rows, sheet=name) for name, rows in read_sheets(source).items()]
    else:
        text, declared, encoding = _text_of(source)
        grids = [replace(_split(text, declared or separator or _likeliest_separator(text)), encoding=encoding)]
    if filled := [grid for grid in grids if grid.first_filled_rows(1)]:
        names = [grid.sheet for grid in filled[:_MAX_SHEETS_NAMED]]
        return [replace(grid, other_sheets=tuple(name for name in names if name != grid.sheet)) for grid in filled]
    raise Refusal(Problem("empty_file"))


def openings(source: bytes | str) -> list[Grid]:
    """Returns the start of a text as each separator would split it. A workbook has none."""
    if isinstance(source, bytes) and is_workbook(source):
        return []
    text, _declared, _encoding = _text_of(source)
    return [Grid(_sample(text, separator), separator) for separator in SEPARATORS]


def _text_of(source: bytes | str) -> tuple[str, str, str]:
    """Returns the text, the separator that it declares, and its encoding."""
    if isinstance(source, str):
        check_size(source.encode(errors="replace"))
    text, encoding = decode(source) if isinstance(source, bytes) else (source.lstrip("\ufeff").replace(_END, ""), "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _CODE_FENCE.sub("", text)
    declared = _DECLARED_SEPARATOR.match(text)
    if declared and declared[1] != '"':
        # Excel hides that line, so it takes no row number.
        return text[declared.end() :], declared[1], encoding
    return text, "", encoding


def _with_own_quotes_kept(text: str, separator: str) -> str:
    """Quotes each cell that merely starts with a quoted word, as `"Orion" v2` does. `csv` would drop its marks."""
    ends = re.escape(separator) + r"\n"
    cell = re.compile(rf'''(?<![^{ends}])(?: *+"(?:[^"]|"")*+" *(?![^{ends}])|( *+"[^"{ends}]*+"[^{ends}]++))''')
    return cell.sub(lambda found: '"' + found[1].replace('"', '""') + '"' if found[1] else found[0], text)


def _sample(text: str, separator: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text[:_SAMPLE]), delimiter=separator, skipinitialspace=True))


def _likeliest_separator(text: str) -> str:
    start = text[:_SAMPLE]
    for separator in SEPARATORS:
        if separator == "," and re.search(r"\d +\d", start) and not re.search(r', |,"|",|\.\d+,|[^\d\s],', start):
            return " "
        widths = [len(row) for row in _sample(text, separator) if row]
        if widths and 2 * sum(width > 1 for width in widths) >= len(widths):
            return separator
    return SEPARATORS[0]


def _split(text: str, separator: str) -> Grid:
    if text.count(separator) + text.count("\n") > MAX_CELLS:
        raise Refusal(Problem("too_many_cells", {"limit": MAX_CELLS}))
    rows: list[list[Cell]] = []
    # A quotation mark left open swallows the rest of the text, and the end marker with it.
    lines = io.StringIO(_with_own_quotes_kept(text, separator).removesuffix("\n") + "\n" + _END)
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            if row == [_END]:
                return Grid(rows, separator)
            if row and row[-1].endswith(_END):
                break
            rows.append([unescape_formula(cell.strip()) for cell in row])
    except csv.Error:
        # A cell past the module's own limit. With an even number of quotation marks, none is likely to be open.
        if text.count('"') % 2 == 0:
            raise Refusal(Problem("too_long", {"limit": csv.field_size_limit(), "row": len(rows) + 1})) from None
    raise Refusal(Problem("open_quote", {"row": len(rows) + 1}))
