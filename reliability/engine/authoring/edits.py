"""Lays one person's edits to a table over whatever others have saved meanwhile."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reliability.engine.authoring.tables import table_spec
from reliability.engine.editions.edition import Row


@dataclass(frozen=True)
class CellEdit:
    key: str
    column: str
    # What the cell held when the page was opened.
    seen: Any
    value: Any


@dataclass(frozen=True)
class Clash:
    """Says that somebody else changed the same row. `row` is as they left it, or None if they removed it."""

    key: str
    column: str
    row: Row | None


@dataclass
class TableEdits:
    cells: list[CellEdit] = field(default_factory=list)
    added: list[Row] = field(default_factory=list)
    # As they were seen.
    removed: list[Row] = field(default_factory=list)
    # A line's key, and -1 for up or 1 for down.
    move: tuple[str, int] | None = None

    def clashes(self, stored: Sequence[Row]) -> list[Clash]:
        rows = {row.key: row for row in stored}
        found = [
            Clash(edit.key, edit.column, rows.get(edit.key))
            for edit in self.cells
            if edit.key not in rows or getattr(rows[edit.key], edit.column) not in (edit.seen, edit.value)
        ]
        return found + [Clash(row.key, "value", rows[row.key]) for row in self.removed if rows.get(row.key, row) != row]

    def apply(self, stored: Sequence[Row]) -> list[Row]:
        rows = {row.key: row for row in stored}
        for edit in self.cells:
            rows[edit.key] = replace(rows[edit.key], **{edit.column: edit.value})
        for row in self.removed:
            rows.pop(row.key, None)
        edited = [*rows.values(), *self.added]
        return _moved(edited, *self.move) if self.move else edited


def line_of(row: Row) -> str:
    """Returns the part of the key that names a row's line in a grid. Elsewhere a row is a line of its own."""
    separator = table_spec(row.table).grid_separator
    return row.key.partition(separator)[0] if separator else row.key


def _moved(rows: list[Row], line: str, step: int) -> list[Row]:
    lines = list(dict.fromkeys(map(line_of, rows)))
    if line not in lines or not 0 <= (place := lines.index(line) + step) < len(lines):
        return rows
    lines.remove(line)
    lines.insert(place, line)
    return sorted(rows, key=lambda row: lines.index(line_of(row)))
