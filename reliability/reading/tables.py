"""Reads any table, saved or pasted, by its declared columns, into typed rows and a problem for each bad cell."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reliability.engine.limits import MAX_DOCUMENTS
from reliability.engine.problems import Problem, Refusal, excerpt, unknown
from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_cells import Cell, ColumnReader, Key, Text, cell_text, column_letters
from reliability.reading.table_grid import Grid, openings, read_grids

_HEADER_WITHIN = 50
_WIDEST_HEADER = 500
_TOTAL = Key({"total": ("totals", "grand total", "итого", "всего", "общий итог")})


@dataclass(frozen=True)
class Column:
    name: str
    label_en: str
    label_ru: str
    reading: ColumnReader = field(default_factory=Text)
    required: bool = False
    aliases: tuple[str, ...] = ()
    # Left out where a message lists the columns.
    is_minor: bool = False
    # Another column that can stand in for this required one, in the header or in a row.
    alternative: str = ""

    @property
    def headings(self) -> tuple[str, ...]:
        return self.name, self.label_en, self.label_ru, *self.aliases


@dataclass(frozen=True)
class TableRow:
    # As a spreadsheet would show it.
    number: int
    # By column name. Empty and bad cells are left out.
    values: Mapping[str, Any]
    # What stood in each of the table's columns, to show beside a problem.
    texts: Mapping[str, str]
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class Header:
    # 0 where the table has none.
    row: int
    cells: Sequence[Cell]
    names: Sequence[str | None]

    @property
    def known(self) -> int:
        return len(set(self.names) - {None})


@dataclass(frozen=True)
class ParsedTable:
    rows: Sequence[TableRow]
    # The declared columns that the table has: each one's place from 0, and its heading as written.
    columns: Mapping[str, tuple[int, str]]
    # The other columns: each one's heading, by its place.
    further: Mapping[int, str]
    grid: Grid

    @property
    def ignored(self) -> list[str]:
        """Returns the headings of the columns that were passed over."""
        return list(self.further.values())

    @property
    def problems(self) -> list[Problem]:
        return [problem for row in self.rows for problem in row.problems]

    def locate(self, problem: Problem, row: TableRow, column: str = "") -> Problem:
        """Gives a caller's own problem the place of a cell, or of a whole row."""
        if column in self.columns:
            return at_cell(problem, row.number, *self.columns[column], name=column)
        return Problem(problem.code, {**problem.params, "row": row.number}, column)


def at_cell(problem: Problem, row: int, index: int, heading: str = "", name: str = "") -> Problem:
    place = {"row": row, "column": column_letters(index), "heading": excerpt(heading)}
    return Problem(problem.code, {**problem.params, **place}, name)


def read_table(
    source: bytes | str,
    columns: Sequence[Column],
    *,
    decimal_mark: str = ".",
    ignore_unknown: bool = False,
    header_optional: bool = False,
    max_rows: int = MAX_DOCUMENTS,
    pass_over: Callable[[str], object] = lambda heading: False,
    column_for: Callable[[str], Column | None] = lambda heading: None,
    progress: Progress = no_progress,
) -> ParsedTable:
    """Reads a table. A bad cell is a problem of its row, and Refusal is raised only where there is no table.

    `decimal_mark` is the user's, for where the other cells do not show the file's. With `header_optional`, a table
    without a header has the columns in their declared order. `pass_over` picks unknown headings to allow.
    `column_for` makes the columns that cannot be declared, because their headings hold a name of the user's.
    """
    headings = Key({column.name: (column.label_en, column.label_ru, *column.aliases) for column in columns})
    grid, header = max(find_tables(source, headings), key=lambda found: found[1].known)
    if header_optional and header.known < min(2, len(header.cells) or 1):
        header = Header(0, [""] * len(columns), [column.name for column in columns])
    elif not header.known:
        raise Refusal(Problem("no_header", {"columns": ", ".join(_main_names(columns))}))
    made = {index: one for index, cell in enumerate(header.cells) if (one := column_for(cell_text(cell)))}
    header = replace(header, names=[made[at].name if at in made else name for at, name in enumerate(header.names)])
    if problems := list(_header_problems(header, columns, lambda heading: ignore_unknown or pass_over(heading))):
        raise Refusal(*problems)

    body = rows_under(header, grid, max_rows)
    places = {name: (index, cell_text(header.cells[index])) for index, name in enumerate(header.names) if name}
    mark = grid.decimal_mark(decimal_mark)
    by_name = {column.name: column for column in (*columns, *made.values())}
    present = [column for name, column in by_name.items() if name in places]
    rows: list[TableRow] = []
    for number, cells in body:
        progress(len(rows), len(body))
        misplaced = list(stray_cells(number, cells, header, grid, ignore_unknown))
        if number == body[-1][0] and is_total(cells):
            misplaced.append(Problem("total_row", {"row": number}))
        rows.append(_read_row(number, cells, present, places, mark, misplaced))
    further = {place: cell_text(cell) for place, cell in enumerate(header.cells) if cell and not header.names[place]}
    return ParsedTable(rows, places, further, grid)


def find_tables(source: bytes | str, headings: Key) -> list[tuple[Grid, Header]]:
    """Returns each sheet with its header, by the separator and the row that give the most known headings."""
    known = {grid.separator: find_header(grid, headings).known for grid in openings(source)}
    separator = max(known, key=known.__getitem__) if any(known.values()) else ""
    return [(grid, find_header(grid, headings)) for grid in read_grids(source, separator)]


def rows_under(header: Header, grid: Grid, max_rows: int) -> list[tuple[int, Sequence[Cell]]]:
    """Returns the rows that are not empty, with their numbers. Raises Refusal for none, or too many."""
    # Tables joined end to end, or printed by the page, repeat their header.
    body = [(number, cells) for number, cells in grid.filled_rows() if number > header.row and cells != header.cells]
    if not body:
        raise Refusal(Problem("no_rows"))
    if len(body) > max_rows:
        raise Refusal(Problem("too_many_rows", {"limit": max_rows}))
    return body


def is_total(cells: Sequence[Cell]) -> bool:
    return _TOTAL.find(next(cell for cell in cells if cell != "")) is not None


def find_header(grid: Grid, headings: Key) -> Header:
    """Returns the row with the most known headings among the first ones."""
    candidates = (
        Header(number, cells[:_WIDEST_HEADER], [headings.find(cell) for cell in cells[:_WIDEST_HEADER]])
        for number, cells in grid.first_filled_rows(_HEADER_WITHIN)
    )
    return max(candidates, key=lambda header: header.known, default=Header(0, [], []))


def _main_names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns if not column.is_minor]


def _header_problems(
    header: Header, columns: Sequence[Column], pass_over: Callable[[str], object]
) -> Iterator[Problem]:
    for index, (cell, name) in enumerate(zip(header.cells, header.names, strict=True)):
        if name and name in header.names[:index]:
            yield at_cell(Problem("repeated_column"), header.row, index, cell_text(cell), name)
        elif cell != "" and not name and not pass_over(cell_text(cell)):
            labels = [label for column in columns for label in (column.label_en, column.label_ru)]
            labels += [column.name for column in columns if column.name.casefold() not in map(str.casefold, labels)]
            nearest = unknown("unknown_column", cell_text(cell), labels)
            names = {"known": _main_names(columns)}
            yield at_cell(Problem(nearest.code, {**nearest.params, **names}), header.row, index)
    for column in columns:
        if column.required and not {column.name, column.alternative} & set(header.names):
            labels_of = {"label_en": column.label_en, "label_ru": column.label_ru}
            yield Problem("missing_column", {**labels_of, "row": header.row}, column.name)


def stray_cells(
    number: int, cells: Sequence[Cell], header: Header, grid: Grid, ignore_unknown: bool
) -> Iterator[Problem]:
    for index, cell in enumerate(cells):
        is_beyond = index >= len(header.cells)
        if cell == "" or (not is_beyond and (header.names[index] or header.cells[index] != "")):
            continue
        # In a text, a row longer than the header has had a cell split in two, and the rest are out of place.
        if (is_beyond and grid.separator) or not ignore_unknown:
            code = "split_cell" if is_beyond and grid.separator in (",", ";") else "stray_cell"
            yield at_cell(
                Problem(code, {"given": excerpt(cell_text(cell)), "separator": grid.separator}), number, index
            )
            return


def _read_row(
    number: int,
    cells: Sequence[Cell],
    columns: Sequence[Column],
    places: Mapping[str, tuple[int, str]],
    decimal_mark: str,
    problems: list[Problem],
) -> TableRow:
    values: dict[str, Any] = {}
    texts = {}
    for column in columns:
        index, heading = places[column.name]
        cell = cells[index] if index < len(cells) else ""
        texts[column.name] = cell_text(cell)
        try:
            if cell != "":
                reader = column.reading(values) if callable(column.reading) else column.reading
                values[column.name] = reader.read(cell, decimal_mark)
            elif column.required and not _is_filled(cells, places.get(column.alternative)):
                raise Refusal(Problem("empty"))
        except Refusal as refusal:
            problems += [at_cell(problem, number, index, heading, column.name) for problem in refusal.problems]
    return TableRow(number, values, texts, tuple(problems))


def _is_filled(cells: Sequence[Cell], place: tuple[int, str] | None) -> bool:
    return place is not None and place[0] < len(cells) and cells[place[0]] != ""
