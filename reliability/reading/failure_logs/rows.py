"""Accounts for every row of a log: each is counted, refused at a cell, or set aside for a reason."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from reliability.engine.problems import Problem, Refusal, are_too_many, excerpt
from reliability.engine.time_limit import check_time
from reliability.reading.failure_logs.layout import Layout, Role
from reliability.reading.failure_logs.questions import MENDED, Choices
from reliability.reading.failure_logs.sheets import LogColumn
from reliability.reading.table_cells import Cell, cell_text
from reliability.reading.tables import at_cell

T = TypeVar("T")

# The reasons that the user can overrule, row by row.
OVERRULABLE = ("skipped", "sum", "not_next")

_CHECK_EVERY = 1000
_ROW_NUMBERS = re.compile(r"[0-9,; ]*")
_DIGEST_BYTES = 8


class Reason(NamedTuple):
    """Says why a row is set aside. One that is not ticked has the column and the value."""

    code: str
    column: str = ""
    value: str = ""


def digest(*texts: str) -> str:
    return hashlib.blake2b("\n".join(texts).encode(errors="replace"), digest_size=_DIGEST_BYTES).hexdigest()


class Rows:
    """Gathers the problems of the cells that it reads, and the rows that it sets aside. A place is a row's index."""

    def __init__(self, layout: Layout, choices: Choices) -> None:
        self.layout, self.sheet, self.choices = layout, layout.sheet, choices
        # The places of the rows that count.
        self.places = list(range(len(self.sheet.rows)))
        self.aside: dict[int, Reason] = {}
        self.problems: list[Problem] = []
        self.notes = list(self.sheet.notes)
        # What the user typed in place of a cell, by its place and column.
        self.mended: dict[tuple[int, LogColumn], str] = {}
        self._cells: dict[LogColumn, Sequence[Cell]] = {}
        # The rows that the user leaves out, and those that count whatever they look like.
        self.skipped, self.kept = self._listed("skip", True), self._listed("keep", False)

    def _listed(self, name: str, left_out: bool) -> set[int]:
        typed = self.choices.answers.get(name, "")
        if not _ROW_NUMBERS.fullmatch(typed):
            self.problems.append(Problem("not_row_numbers", field=name))
        numbers = set(map(int, re.findall(r"\d{1,9}", typed)))
        listed = {place for place, number in enumerate(self.sheet.rows) if number in numbers}
        if chosen := {identity for identity, is_out in self.choices.left_out.items() if is_out == left_out}:
            listed |= {place for place, identity in enumerate(self.identities) if identity in chosen}
        return listed

    @cached_property
    def identities(self) -> list[str]:
        """Returns what finds each row again in a newer export: a hash of its key, or else of its date or label."""
        key, label = self.layout.column(Role.KEY), self.layout.column(Role.DATE, Role.PERIOD, Role.TIME, Role.COUNT)
        seen: Counter[str] = Counter()
        identities = []
        for place in range(len(self.sheet.rows)):
            own = cell_text(key.cells[place]).casefold() if key else ""
            text = own or "\n" + (cell_text(label.cells[place]) if label else "")
            identities.append(digest(text, str(seen[text])) if seen[text] else digest(text))
            seen[text] += 1
        return identities

    def label(self, place: int) -> str:
        """Returns what the row is called in the file."""
        columns = [*self.layout.columns(Role.KEY, Role.PERIOD, Role.DATE), *self.sheet.kept_columns[:1]]
        return excerpt(next(filter(None, (cell_text(column.cells[place]) for column in columns)), ""))

    def mending_key(self, place: int, column: LogColumn) -> str:
        """Returns the key of the answer that mends a cell. It lapses once an export holds something else there."""
        return MENDED + digest(self.identities[place], column.name, cell_text(column.cells[place]))

    def cells(self, column: LogColumn) -> Sequence[Cell]:
        """Returns all of a column's cells, as the user has mended them."""
        if column not in self._cells:
            cells, answers = list(column.cells), self.choices.answers
            if any(key.startswith(MENDED) for key in answers):
                for place in range(len(cells)):
                    if typed := answers.get(self.mending_key(place, column)):
                        cells[place] = self.mended[place, column] = typed
            self._cells[column] = cells
        return self._cells[column]

    def set_aside(self, places: Iterable[int], code: str) -> None:
        self.set_each_aside(dict.fromkeys(places, Reason(code)))

    def set_each_aside(self, reasons: dict[int, Reason]) -> None:
        for place, reason in reasons.items():
            if place not in self.kept or reason.code not in OVERRULABLE:
                self.aside.setdefault(place, reason)
        self.places = [place for place in self.places if place not in self.aside]

    def aside_by_reason(self) -> dict[Reason, list[int]]:
        groups: dict[Reason, list[int]] = {}
        for place in sorted(self.aside):
            groups.setdefault(self.aside[place], []).append(place)
        return groups

    def skip(self) -> None:
        """Sets aside the rows that the user leaves out, and refuses the others whose cells are out of place."""
        self.kept -= self.skipped
        self.set_aside(self.skipped, "skipped")
        numbers = {self.sheet.rows[place] for place in self.skipped}
        self.problems += [problem for problem in self.sheet.problems if problem.params["row"] not in numbers]

    def end_observation(self, later: Iterable[int], column: LogColumn, problem: Problem) -> None:
        """Refuses the rows that are `later` than the end of observation, unless the user leaves those out."""
        if self.choices.answers.get("later"):
            self.set_aside(later, "later")
            return
        for place in later:
            self.refuse(place, column, problem)

    def read(self, column: LogColumn, reader: Callable[[Cell], T], *, is_required: bool = True) -> dict[int, T]:
        """Reads the values of the rows that count, by place. A bad cell is a problem, and has none."""
        values, cells = {}, self.cells(column)
        for done, place in enumerate(self.places):
            if done % _CHECK_EVERY == 0:
                check_time()
            try:
                if cells[place] != "":
                    values[place] = reader(cells[place])
                elif is_required:
                    raise Refusal(Problem("empty"))
            except Refusal as refusal:
                self.refuse(place, column, refusal.problems[0])
                if are_too_many(self.problems):
                    break
        return values

    def refuse(self, place: int, column: LogColumn, problem: Problem) -> None:
        if not are_too_many(self.problems):
            self.problems.append(at_cell(problem, self.sheet.rows[place], column.index, column.heading, column.name))
