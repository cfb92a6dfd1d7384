"""Reads what became of each report: its priority, whether it is open, and when it was closed."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime

from reliability.engine.problems import Problem
from reliability.reading.failure_logs.entries import Entry
from reliability.reading.failure_logs.filters import Category
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.questions import CLOSING
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.vocabulary import CLOSED, NO_FAILURE, OPEN, PRIORITY_LABEL, UNRESOLVED
from reliability.reading.table_cells import Cell, cell_text, folded


class States:
    def __init__(self, rows: Rows, categories: Sequence[Category], read_moment: Callable[[Cell], datetime]) -> None:
        self.rows, self.categories, self.read_moment = rows, categories, read_moment
        self._statuses = self._with_role(Role.STATUS)
        # Where only the status tells, these of its values mean that a report is closed, and the user may tick others.
        self.closing_marks: Category | None = None
        if self._statuses and not rows.layout.column(Role.CLOSED, Role.RESOLUTION):
            self.closing_marks = self._closing_marks(self._statuses[0])

    def _with_role(self, role: Role) -> list[Category]:
        return [category for category in self.categories if category.role == role]

    def _closing_marks(self, status: Category) -> Category:
        ticks = self.rows.choices.ticks.get(CLOSING + status.column.name, {})
        chosen = {folded(value): is_ticked for value, is_ticked in ticks.items()}
        counts = {value: count for value, count in status.counts.items() if value in status.ticked}
        ticked = {value for value in counts if chosen.get(folded(value), value in CLOSED or value in NO_FAILURE)}
        return Category(status.column, status.role, status.cells, counts, status.values_in, ticked)

    def describe(self, entries: Mapping[int, Entry]) -> None:
        closings = self._closings(entries)
        for place, entry in entries.items():
            entry.priority = self._priority(place)
            entry.open = self._is_open(place, place in closings)
            entry.closed = None if entry.open else closings.get(place)

    def _closings(self, entries: Mapping[int, Entry]) -> dict[int, datetime]:
        """Returns the first closing date of each report. A tracker may have one for resolving and one for closing."""
        closings: dict[int, datetime] = {}
        for column in self.rows.layout.columns(Role.CLOSED):
            for place, closed in self.rows.read(column, self._closing, is_required=False).items():
                if closed and place in entries and closed.date() < entries[place].when.date():
                    problem = Problem("closed_before_opened", {"closed": closed.date().isoformat()})
                    self.rows.refuse(place, column, problem)
                elif closed:
                    closings[place] = min(closed, closings.get(place, closed))
        return closings

    def _closing(self, cell: Cell) -> datetime | None:
        # An open report may have a dash or a word here. GitHub's command writes the year 1.
        text = cell_text(cell)
        return self.read_moment(cell) if re.search("[1-9]", text) and not text.startswith("0001-") else None

    def _priority(self, place: int) -> str | None:
        for category in self._with_role(Role.PRIORITY):
            [value] = category.values_of(place)
            return value if folded(value) else None
        labels = (value for category in self._with_role(Role.LABELS) for value in category.values_of(place))
        return next(filter(PRIORITY_LABEL.fullmatch, labels), None)

    def _is_open(self, place: int, has_closing: bool) -> bool | None:
        statuses = [value for category in self._statuses for value in category.values_of(place)]
        if marks := self.closing_marks:
            is_understood = marks.ticked or any(value in OPEN for value in marks.counts)
            return statuses[0] not in marks.ticked if is_understood and statuses[0] else None
        # A report that was reopened may keep its resolution and its date.
        for status in statuses:
            if status in CLOSED or status in OPEN:
                return status in OPEN
        resolutions = self._with_role(Role.RESOLUTION)
        if has_closing or any(value not in UNRESOLVED for one in resolutions for value in one.values_of(place)):
            return False
        return True if self.rows.layout.column(Role.CLOSED, Role.RESOLUTION) else None
