"""Opens a saved or pasted table as a stream of rows, before any cell is given a meaning."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO

from reliability.engine.limits import MAX_COLUMNS, MAX_ROW_LENGTH, MAX_ROW_NUMBER, MAX_TABLE_BYTES
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import extend_time
from reliability.reading.progress import report_reading
from reliability.reading.table_cells import Key, Row
from reliability.reading.table_grid import Grid, text_length, within_limits
from reliability.reading.table_json import is_json, json_records
from reliability.reading.table_separator import find_separator
from reliability.reading.table_text import text_rows
from reliability.reading.text import as_text, encoding_of
from reliability.reading.workbook_cells import Workbook, is_workbook

# Pasted text, a file's content, or a file that is open for reading bytes and can seek.
Source = str | bytes | IO[bytes]

_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\n])"?[\t;,]*\n', re.IGNORECASE)
_START = 100_000
_HEAD_ROWS, _HEAD_TEXT = 100, 2_000_000
_MAX_SHEETS_NAMED = 20
_REPORT_EVERY = 50_000
# The time that a large text is given, beyond a request's own.
_BYTES_A_SECOND = 2**20


@dataclass(frozen=True)
class SheetStream:
    # The first rows, in which to find the header.
    head: Grid
    # Every row that is not empty, those of the head too. They can be read once, and may raise Refusal.
    rows: Iterator[Row]


def stream_sheets(source: Source, headings: Key | None = None, *, separator: str = "") -> Iterator[SheetStream]:
    """Yields each sheet that is not empty. Known `headings` help to find a text's separator. Raises Refusal."""
    file = as_file(source)
    if (size := file.seek(0, io.SEEK_END)) > MAX_TABLE_BYTES:
        raise Refusal(Problem("table_too_large", {"megabytes": MAX_TABLE_BYTES // 2**20}))
    is_pasted = isinstance(source, str)
    if is_pasted or not is_workbook(file):
        extend_time(size // _BYTES_A_SECOND)
        yield _text_sheet(file, size, "utf-8" if is_pasted else encoding_of(file), headings, separator)
        return
    workbook = Workbook(file, size)
    if not workbook.sheets:
        raise Refusal(Problem("empty_file"))
    for name in workbook.sheets:
        others = tuple(other for other in workbook.sheets[:_MAX_SHEETS_NAMED] if other != name)
        yield _sheet(Grid(sheet=name, other_sheets=others), workbook.rows(name))


def read_grid(source: Source, separator: str = "") -> Grid:
    """Reads the first sheet whole, for a table with no header to go by, such as a matrix."""
    sheet = next(stream_sheets(source, separator=separator))
    return sheet.head.with_rows(within_limits(sheet.rows))


def as_file(source: Source) -> IO[bytes]:
    if isinstance(source, str):
        source = source.encode(errors="replace")
    return io.BytesIO(source) if isinstance(source, bytes) else source


def _text_sheet(file: IO[bytes], size: int, encoding: str, headings: Key | None, separator: str) -> SheetStream:
    with as_text(file, encoding) as text:
        start = text.read(_START)
    if is_json(start):
        return _sheet(Grid(encoding=encoding), _json_rows(file, size, encoding))
    declared = _DECLARED_SEPARATOR.match(start)
    separator = declared[1] if declared else separator or find_separator(start, headings)
    # Excel hides the line that declares the separator, so it takes no row number.
    lines = _lines(file, size, encoding, skip=declared.end() if declared else 0)
    return _sheet(Grid(separator=separator, encoding=encoding), text_rows(lines, separator))


def _lines(file: IO[bytes], size: int, encoding: str, skip: int) -> Iterator[str]:
    with as_text(file, encoding) as text:
        text.read(skip)
        unreported = 0
        while line := text.readline(MAX_ROW_LENGTH + 1):
            if (unreported := unreported + len(line)) > _REPORT_EVERY:
                unreported = 0
                report_reading(file.tell(), size)
            yield line


def _json_rows(file: IO[bytes], size: int, encoding: str) -> Iterator[Row]:
    """Yields the headings and then the objects. Any object may bring a heading, so the file is read twice."""
    headings: dict[str, object] = {}
    with as_text(file, encoding) as text:
        for count, record in enumerate(json_records(text), 1):
            headings.update(record)
            report_reading(file.tell() // 2, size)
            _check_place(count, len(headings))
    if not headings:
        raise Refusal(Problem("no_rows"))
    names = list(headings)
    yield Row(1, [name.encode(errors="replace").decode() for name in names])
    with as_text(file, encoding) as text:
        for number, record in enumerate(json_records(text), 2):
            report_reading((size + file.tell()) // 2, size)
            yield Row(number, [record.get(name, "") for name in names])


def _sheet(grid: Grid, read: Iterable[Row]) -> SheetStream:
    rows, head, characters = _filled(read), [], 0
    for row in rows:
        head.append(row)
        if len(head) == _HEAD_ROWS or (characters := characters + text_length(row)) > _HEAD_TEXT:
            break
    if not head:
        raise Refusal(Problem("empty_file"))
    return SheetStream(grid.with_rows(head), chain(head, rows))


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    for number, cells in rows:
        # A spreadsheet may save thousands of empty cells at the end of each row.
        if len(cells) > MAX_COLUMNS and cells[MAX_COLUMNS:].count("") == len(cells) - MAX_COLUMNS:
            cells = cells[:MAX_COLUMNS]
        _check_place(number, len(cells))
        if any(cells) or 0 in cells:
            yield Row(number, cells)


def _check_place(row: int, column: int) -> None:
    if column > MAX_COLUMNS:
        raise Refusal(Problem("too_many_columns", {"limit": MAX_COLUMNS}))
    if row > MAX_ROW_NUMBER:
        raise Refusal(Problem("too_many_rows", {"limit": MAX_ROW_NUMBER}))
