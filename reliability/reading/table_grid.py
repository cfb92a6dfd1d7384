"""Holds rows of cells in memory, before any of them is given a meaning."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Self

from reliability.engine.limits import MAX_CELLS, MAX_TEXT
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.table_cells import Cell, Row, decimal_mark_of

_CODE_PAGES = ("cp1251", "cp1252")


@dataclass(frozen=True)
class Grid:
    """Holds rows as a spreadsheet numbers them, empty ones included: `rows[0]` is row 1. They may differ in length."""

    rows: Sequence[Sequence[Cell]] = ()
    # Empty for a sheet of a workbook, and for JSON.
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
        return [Problem(f"read_as_{self.encoding}")] if self.encoding in _CODE_PAGES else []

    def with_rows(self, rows: Iterable[Row]) -> Self:
        placed: list[Sequence[Cell]] = []
        for number, cells in rows:
            placed += [*[()] * (number - 1 - len(placed)), cells]
        return replace(self, rows=placed)

    def filled_rows(self) -> list[Row]:
        return self.first_filled_rows(len(self.rows))

    def first_filled_rows(self, count: int) -> list[Row]:
        filled = (Row(number, row) for number, row in enumerate(self.rows, 1) if row.count("") < len(row))
        return list(islice(filled, count))

    def decimal_mark(self, otherwise: str = ".") -> str:
        return decimal_mark_of((cell for row in self.rows[:1000] for cell in row[:100]), otherwise)


def within_limits(rows: Iterable[Row]) -> Iterator[Row]:
    """Yields rows that are to be kept in memory, and raises Refusal once they hold too much."""
    cells = characters = 0
    for row in rows:
        cells, characters = cells + len(row.cells), characters + text_length(row)
        if cells > MAX_CELLS:
            raise Refusal(Problem("too_many_cells", {"limit": MAX_CELLS}))
        if characters > MAX_TEXT:
            raise Refusal(Problem("too_much_text", {"limit": MAX_TEXT}))
        yield row


def text_length(row: Row) -> int:
    return sum(len(cell) for cell in filter(None, row.cells) if isinstance(cell, str))
