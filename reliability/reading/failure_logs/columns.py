"""Reduces a table to the columns that a failure log can use. Summaries, names and other free text end here."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any, Literal, Self

from reliability.engine.growth.document import MAX_TIMES
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems
from reliability.engine.time_limit import check_time
from reliability.reading.dates import is_date
from reliability.reading.failure_logs.headings import CATEGORIES, COUNTS, DATES, TIMES, Headings, Role
from reliability.reading.quantities import hours
from reliability.reading.table_cells import Cell, Number, cell_text, column_letters
from reliability.reading.table_grid import Grid, read_grids
from reliability.reading.tables import Header, find_tables, is_total, rows_under, stray_cells

# A tracker's export holds more than its failures.
MAX_ROWS = 2 * MAX_TIMES
MAX_CATEGORIES = 50

Holds = Literal["dates", "numbers", "categories"]

_SAMPLE = 20
_MAX_COLUMNS = 500
_ANY_NUMBER = Number(hours(Limits(-1e300, 1e300)))
_NUMBERED_PERIOD = re.compile(r"(?:week|wk|w|day|month|sprint|period|нед(?:еля|\.)?|день|месяц|спринт) ?(\d+)", re.I)
# A cell that may be stored although it cannot be read: a slip in a date or a number, and not a sentence or a name.
_SLIP = re.compile(r"(?=.*\d)(?!(?:.*?\b[^\W\d]{2,}\b){5}).{1,50}|.{0,3}|#[A-Z/!?]+")
_WITHHELD = "…"


@dataclass(frozen=True)
class LogColumn:
    index: int
    heading: str
    role: Role
    holds: Holds
    cells: list[Cell]

    @property
    def name(self) -> str:
        return self.heading or column_letters(self.index)


@dataclass(frozen=True)
class LogSheet:
    # Empty for a text.
    name: str
    # The number of each row, as a spreadsheet would show it.
    rows: Sequence[int]
    columns: Sequence[LogColumn]
    # The headings of the columns that were passed over.
    ignored: Sequence[str]
    decimal_mark: str
    # Of rows whose cells are out of place.
    problems: Sequence[Problem]
    notes: Sequence[Problem]

    @property
    def value_columns(self) -> list[LogColumn]:
        return [column for column in self.columns if column.holds != "categories"]

    @property
    def has_categories(self) -> bool:
        """Returns whether the sheet has a type, priority or resolution, as a tracker's export does."""
        return any(column.role in CATEGORIES for column in self.columns)

    def with_role(self, *roles: Role, holds: str = "") -> list[LogColumn]:
        """Returns the columns of dates or numbers that have these roles, in the order of the roles."""
        return [one for role in roles for one in self.value_columns if one.role == role and holds in ("", one.holds)]

    def as_json(self) -> dict[str, Any]:
        """Returns what may be stored, which leaves out any text that strayed among the dates and numbers."""
        columns = [
            vars(column) | {"cells": [cell if column.holds == "categories" else _kept(cell) for cell in column.cells]}
            for column in self.columns
        ]
        problems = [asdict(replace(one, params={**one.params, "given": _WITHHELD})) for one in self.problems]
        return vars(self) | {"columns": columns, "problems": problems, "notes": list(map(asdict, self.notes))}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        columns = [LogColumn(**column | {"role": Role(column["role"])}) for column in stored["columns"]]
        said = {name: [Problem(**one) for one in stored[name]] for name in ("problems", "notes")}
        fields: dict[str, Any] = {**stored, **said, "columns": columns}
        return cls(**fields)


def read_sheets(source: bytes | str, decimal_mark: str = ".", named: tuple[str, ...] = ()) -> list[LogSheet]:
    """Reads each sheet that could hold a log, and keeps any column that the user `named`. Raises Refusal."""
    headings, sheets, refusals = Headings(named), [], []
    for grid, header in find_tables(source, headings):
        if not header.known or any(map(_is_value, header.cells)):
            grid = _without_separators(source, grid, decimal_mark)
            header = _header_above_values(grid)
        try:
            sheets.append(_reduce(grid, header, headings, decimal_mark))
        except Refusal as refusal:
            if refusal.problems[0].code == "too_many_rows":
                raise
            refusals.append(refusal)
    if not sheets:
        raise refusals[0]
    return sheets


def has_headings(text: str) -> bool:
    """Returns whether pasted cells are a table with a log's header, and not only values."""
    headings = Headings()
    with suppress(Refusal):
        return any(header.known for _grid, header in find_tables(text, headings))
    return False


def _kept(cell: Cell) -> Cell:
    return cell if not isinstance(cell, str) or (len(cell) <= 50 and _SLIP.fullmatch(cell)) else _WITHHELD


def _is_number(cell: Cell) -> bool:
    with suppress(Refusal):
        _ANY_NUMBER.read(cell)
        return True
    return False


def _is_value(cell: Cell) -> bool:
    return cell != "" and (_is_number(cell) or is_date(cell))


def _without_separators(source: bytes | str, grid: Grid, decimal_mark: str) -> Grid:
    """Turns one line of values into a column, and rejoins a column whose dates or decimal commas were split."""
    rows = [cells for _number, cells in grid.first_filled_rows(_SAMPLE)]
    if grid.separator in (",", " "):
        lines = read_grids(source, "\t")[0]
        values = [cells[0] for _number, cells in lines.first_filled_rows(_SAMPLE)]
        values = values[1:] if len(values) > 1 and not _is_value(values[0]) else values
        # Two columns would have a comma in every row.
        are_fractions = decimal_mark != "." or len(set(map(len, rows))) > 1
        if all(are_fractions if _is_number(value) else is_date(value) and len(rows[-1]) < 6 for value in values):
            return lines
    if len(rows) == 1 and all(map(_is_value, filter(None, rows[0][:_SAMPLE]))):
        return replace(grid, rows=[[cell] for cell in rows[0]])
    return grid


def _header_above_values(grid: Grid) -> Header:
    """Finds the header of a table whose headings are unknown or missing."""
    above = Header(0, [], [])
    for number, cells in grid.first_filled_rows(_SAMPLE):
        if any(map(_is_value, cells[:_MAX_COLUMNS])):
            break
        above = Header(number, cells[:_MAX_COLUMNS], [None] * len(cells[:_MAX_COLUMNS]))
    else:
        return Header(0, [], [])
    # A title has fewer cells than the table under it.
    is_title = len(above.cells) - above.cells.count("") < 2 <= len(cells) - cells.count("")
    return Header(above.row, [], []) if is_title else above


def _reduce(grid: Grid, header: Header, headings: Headings, decimal_mark: str) -> LogSheet:
    body = rows_under(header, grid, MAX_ROWS)
    notes = [] if grid.sheet else grid.notes
    if len(body) > 1 and is_total(body[-1][1]):
        notes.append(Problem("total_left_out", {"given": excerpt(body[-1][1][0]), "row": body.pop()[0]}))
    columns: list[LogColumn] = []
    ignored = []
    width = len(header.cells) or max(len(cells) for _number, cells in body[:_SAMPLE])
    for index in range(min(width, _MAX_COLUMNS)):
        check_time()
        heading = excerpt(cell_text(header.cells[index])) if header.cells else ""
        cells = [row[index] if index < len(row) else "" for _number, row in body]
        role = headings.role(heading)
        if role == Role.PERIOD:
            cells = [found[1] if (found := _NUMBERED_PERIOD.fullmatch(cell_text(cell))) else cell for cell in cells]
        if holds := _holds(cells, role, headings.is_named(heading)):
            if holds == "categories":
                cells = [excerpt(cell_text(cell)) for cell in cells]
            is_repeated = any(heading == other.heading for other in columns)
            heading += f" ({column_letters(index)})" if heading and is_repeated else ""
            columns.append(LogColumn(index, heading, role, holds, cells))
        elif heading:
            ignored.append(heading)
    if all(column.holds == "categories" for column in columns):
        raise Refusal(Problem("no_log_columns"))

    header = header if header.cells else Header(header.row, [""] * width, [None] * width)
    strays = (
        one for number, cells in body if len(cells) > width for one in stray_cells(number, cells, header, grid, True)
    )
    numbers = [number for number, _cells in body]
    return LogSheet(
        grid.sheet, numbers, columns, ignored, grid.decimal_mark(decimal_mark), first_problems(strays), notes
    )


def _holds(cells: Sequence[Cell], role: Role, is_named: bool) -> Holds | None:
    sample = list(islice((cell for cell in cells if cell != ""), _SAMPLE))
    if not sample or (role == Role.ROW_NUMBER and not is_named):
        return None
    if role in CATEGORIES:
        return "categories" if is_named or len(set(cells)) <= MAX_CATEGORIES else None
    numbers = sum(map(_is_number, sample))
    dates = sum(is_date(cell) for cell in sample if role in DATES or not _is_number(cell))
    if dates > numbers or (role in DATES and dates):
        return "dates" if role or 2 * dates >= len(sample) else None
    if numbers and (role in (*TIMES, *COUNTS) or 2 * numbers >= len(sample)):
        return "numbers"
    # Dates in a form that cannot be read are then named by row.
    if role in DATES and all(re.search(r"\d", cell_text(cell)) for cell in sample):
        return "dates"
    return "categories" if is_named else None
