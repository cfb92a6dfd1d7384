"""Reads any table, saved or pasted, by its declared columns, into typed rows and a problem for each bad cell."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from reliability.engine.limits import MAX_DOCUMENTS
from reliability.engine.problems import Problem, Refusal, excerpt, unknown
from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_cells import (
    Cell,
    ColumnReader,
    Key,
    Reader,
    Row,
    Text,
    ambiguous_number,
    cell_text,
    column_letters,
    decimal_mark_of,
)
from reliability.reading.table_columns import ColumnPacker
from reliability.reading.table_grid import Grid, within_limits
from reliability.reading.table_stream import SheetStream, Source, stream_sheets
from reliability.reading.table_totals import DOUBTED, totals_in

_HEADER_WITHIN = 50
_LABEL_COLUMNS, _LONGEST_LABEL = 2, 80
_MAX_NOTES = 20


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
    # The columns whose numbers would be others with another decimal mark.
    guessed: tuple[str, ...] = ()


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
    decimal_mark: str
    # What the user must be told: how the file was read, and which rows were set aside.
    notes: Sequence[Problem]
    header: Header
    # Returns the cells of the column at a place by row number, if `keep_further` was asked and they are short.
    further_cells: Callable[[int], Mapping[int, Cell]]

    @property
    def ignored(self) -> list[str]:
        """Returns the headings of the columns that were passed over."""
        return list(self.further.values())

    @property
    def problems(self) -> list[Problem]:
        return [problem for row in self.rows for problem in row.problems]

    def as_rows(self) -> list[list[Cell]]:
        """Returns the header and the cells that were not passed over, each where it stood in the file."""
        unnamed = (place for place, cell in enumerate(self.header.cells) if cell and not self.header.names[place])
        columns = {place: self.further_cells(place) for place in unnamed if place not in self.further}
        rows: list[list[Cell]] = [[] for _number in range(self.rows[-1].number)]
        rows[self.header.row - 1] = list(self.header.cells)
        for row in self.rows:
            cells = {place: column[row.number] for place, column in columns.items()}
            cells |= {self.columns[name][0]: text for name, text in row.texts.items()}
            rows[row.number - 1] = [cells.get(place, "") for place in range(max(cells) + 1)]
        return rows

    def locate(self, problem: Problem, row: TableRow, column: str = "") -> Problem:
        """Gives a caller's own problem the place of a cell, or of a whole row."""
        if column in self.columns:
            return at_cell(problem, row.number, *self.columns[column], name=column)
        return Problem(problem.code, {**problem.params, "row": row.number}, column)


def at_cell(problem: Problem, row: int, index: int, heading: str = "", name: str = "") -> Problem:
    place = {"row": row, "column": column_letters(index), "heading": excerpt(heading)}
    return Problem(problem.code, {**problem.params, **place}, name)


def read_table(
    source: Source,
    columns: Sequence[Column],
    *,
    decimal_mark: str = ".",
    ignore_unknown: bool = False,
    header_optional: bool = False,
    keep_further: bool = False,
    max_rows: int = MAX_DOCUMENTS,
    pass_over: Callable[[str], object] = lambda heading: False,
    column_for: Callable[[str], Column | None] = lambda heading: None,
    progress: Progress = no_progress,
) -> ParsedTable:
    """Reads a table. A bad cell is a problem of its row, and Refusal is raised only where there is no table.

    `decimal_mark` is the user's, for where the other cells do not show the file's. With `header_optional`, a table
    without a header has the columns in their declared order. `pass_over` picks unknown headings to allow, and with
    `keep_further` their short cells are kept. `column_for` makes the columns that cannot be declared, because their
    headings hold a name of the user's.
    """
    headings = Key({column.name: (column.label_en, column.label_ru, *column.aliases) for column in columns})
    found = ((sheet, find_header(sheet.head, headings)) for sheet in stream_sheets(source, headings))
    sheet, header = max(found, key=lambda pair: pair[1].known)
    if header_optional and header.known < min(2, len(header.cells) or 1):
        header = Header(0, [""] * len(columns), [column.name for column in columns])
    elif not header.known:
        raise Refusal(Problem("no_header", {"columns": ", ".join(_main_names(columns))}))
    made = {index: one for index, cell in enumerate(header.cells) if (one := column_for(cell_text(cell)))}
    header = replace(header, names=[made[at].name if at in made else name for at, name in enumerate(header.names)])
    if problems := list(_header_problems(header, columns, lambda heading: ignore_unknown or pass_over(heading))):
        raise Refusal(*problems)

    body = _Body(sheet, header, max_rows, ignore_unknown, keep_further)
    file_mark = decimal_mark_of(cell for row in body.rows for cell in row.cells) or sheet.head.decimal_mark("")
    mark = file_mark or decimal_mark
    notes = list(totals_in(body.rows, mark))
    aside = {note.params["row"] for note in notes if note.code != DOUBTED}
    places = {name: (index, cell_text(header.cells[index])) for index, name in enumerate(header.names) if name}
    by_name = {column.name: column for column in (*columns, *made.values())}
    present = [column for name, column in by_name.items() if name in places]
    rows: list[TableRow] = []
    for number, kept in body.rows:
        progress(len(rows), len(body.rows))
        if number not in aside:
            cells = {name: cell for name, cell in zip(body.names, kept, strict=True) if name}
            rows.append(_read_row(number, cells, present, places, mark, body.misplaced.get(number, [])))
    if not rows:
        raise Refusal(Problem("no_rows"), *notes)
    further = {place: cell_text(cell) for place, cell in enumerate(header.cells) if cell and not header.names[place]}
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES:] = [Problem("more_totals", {"count": len(notes) - _MAX_NOTES})]
    notes += [] if file_mark else islice(_guessed_numbers(rows, places), 1)
    return ParsedTable(rows, places, further, mark, [*sheet.head.notes, *notes], header, body.cells_of)


def find_header(grid: Grid, headings: Key) -> Header:
    """Returns the row with the most known headings among the first ones."""
    rows = grid.first_filled_rows(_HEADER_WITHIN)
    number, cells = max(rows, key=lambda row: headings.count(row.cells), default=Row(0, []))
    return Header(number, cells, [headings.find(cell) for cell in cells])


class _Body:
    """Reads the rows under a header, and keeps only the columns that are used."""

    def __init__(self, sheet: SheetStream, header: Header, max_rows: int, ignore_unknown: bool, pack: bool) -> None:
        # The label of a row of totals may stand in a first column that is of no other use.
        labels = [place for place, cell in enumerate(header.cells) if cell != ""][:_LABEL_COLUMNS]
        self._places = [place for place, name in enumerate(header.names) if name or place in labels]
        # The name of each kept column, or None.
        self.names = [header.names[place] for place in self._places]
        self.rows: list[Row] = []
        # By row number.
        self.misplaced: dict[int, list[Problem]] = {}
        packer = ColumnPacker()

        def reduced() -> Iterator[Row]:
            for number, cells in sheet.rows:
                # Tables joined end to end, or printed by the page, repeat their header.
                if number <= header.row or cells == header.cells:
                    continue
                if len(self.rows) == max_rows:
                    raise Refusal(Problem("too_many_rows", {"limit": max_rows}))
                if strays := list(_stray_cells(number, cells, header, sheet.head, ignore_unknown)):
                    self.misplaced[number] = strays
                if pack:
                    packer.add(cells)
                yield Row(number, [self._kept(cells, place, header) for place in self._places])

        for row in within_limits(reduced()):
            self.rows.append(row)
        self._packed = packer.columns()

    @staticmethod
    def _kept(cells: Sequence[Cell], place: int, header: Header) -> Cell:
        cell = cells[place] if place < len(cells) else ""
        return cell if header.names[place] or not isinstance(cell, str) else cell[:_LONGEST_LABEL]

    def cells_of(self, place: int) -> dict[int, Cell]:
        """Returns a column's cells by row number, or none if it has long ones or was not kept."""
        if place >= len(self._packed) or self._packed[place].left_out or not self._packed[place].filled:
            return {}
        return {row.number: cell for row, cell in zip(self.rows, self._packed[place].cells(), strict=True)}


def _guessed_numbers(rows: Sequence[TableRow], places: Mapping[str, tuple[int, str]]) -> Iterator[Problem]:
    """Yields a note for each number such as 1,250 that was read by the user's language, to show it back."""
    for row in rows:
        for name, text in row.texts.items():
            if name in row.guessed:
                note = Problem("number_read_as", {"given": text, "value": row.values[name]})
                yield at_cell(note, row.number, *places[name], name)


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


def _stray_cells(
    number: int, cells: Sequence[Cell], header: Header, grid: Grid, ignore_unknown: bool
) -> Iterator[Problem]:
    """Yields a problem for the first cell of a row that stands under no heading."""
    width = len(header.cells)
    for index in range(width if ignore_unknown else 0, len(cells)):
        is_beyond = index >= width
        if cells[index] == "" or (not is_beyond and (header.names[index] or header.cells[index] != "")):
            continue
        # In a text, a row longer than the header has had a cell split in two, and the rest are out of place.
        if (is_beyond and grid.separator) or not ignore_unknown:
            code = "split_cell" if is_beyond and grid.separator in (",", ";") else "stray_cell"
            params = {"given": excerpt(cell_text(cells[index])), "separator": grid.separator}
            yield at_cell(Problem(code, params), number, index)
            return


def _read_row(
    number: int,
    cells: Mapping[str, Cell],
    columns: Sequence[Column],
    places: Mapping[str, tuple[int, str]],
    decimal_mark: str,
    problems: list[Problem],
) -> TableRow:
    values: dict[str, Any] = {}
    guessed = []
    for column in columns:
        try:
            if (cell := cells[column.name]) != "":
                reader = column.reading(values) if callable(column.reading) else column.reading
                values[column.name] = reader.read(cell, decimal_mark)
                if ambiguous_number([cell]) and _depends_on_mark(reader, cell):
                    guessed.append(column.name)
            elif column.required and cells.get(column.alternative, "") == "":
                raise Refusal(Problem("empty"))
        except Refusal as refusal:
            problems += [at_cell(problem, number, *places[column.name], column.name) for problem in refusal.problems]
    texts = {column.name: cell_text(cells[column.name]) for column in columns}
    return TableRow(number, values, texts, tuple(problems), tuple(guessed))


def _depends_on_mark(reader: Reader, cell: Cell) -> bool:
    with suppress(Refusal):
        return isinstance(read := reader.read(cell, "."), float) and read != reader.read(cell, ",")
    return False
