"""Selects the rows of a log that count, and reads their cells."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from reliability.engine.problems import Problem, Refusal, are_too_many, unknown
from reliability.engine.time_limit import check_time
from reliability.reading.failure_logs.columns import LogColumn, LogSheet
from reliability.reading.failure_logs.headings import Role
from reliability.reading.table_cells import Cell, Key, cell_text, folded
from reliability.reading.tables import at_cell

T = TypeVar("T")
# By a column's name, the values that a row must have there to count.
Where = Mapping[str, Collection[str]]

_MAX_ROWS_NAMED = 10
_CHECK_EVERY = 1000
_ROW_NUMBERS = re.compile(r"[0-9,; ]*")
_FAILURE_TYPE = Key({"bug": ("defect", "failure", "crash", "incident", "ошибка", "дефект", "баг", "отказ", "сбой")})
_NO_FAILURE = Key({"duplicate": ("invalid", "not a bug", "as designed", "дубликат", "дубль", "не ошибка")})


@dataclass(frozen=True)
class Category:
    """Holds the values of a tracker's type, priority or resolution."""

    column: str
    # Its values, the commonest first. "" is an empty cell.
    counts: Mapping[str, int]
    ticked: Collection[str]


def categories_of(sheet: LogSheet) -> Where:
    return {column.name: set(map(cell_text, column.cells)) for column in sheet.columns if column.holds == "categories"}


def likely_failures(sheet: LogSheet) -> Where:
    """Returns the values to tick at first: the bugs, without the duplicates."""
    types = [column.name for column in sheet.columns if column.role == Role.TYPE]
    return {
        name: (name in types and set(filter(_FAILURE_TYPE.find, values)))
        or {value for value in values if not _NO_FAILURE.find(value)}
        for name, values in categories_of(sheet).items()
    }


def as_periods(counted: Iterable[tuple[float, int]]) -> list[dict[str, Any]]:
    """Builds periods from ends and counts. A row that takes no time joins the one before it, or else the first."""
    failures: Counter[float] = Counter()
    for end, count in counted:
        failures[end] += count
    at_once = failures.pop(0, 0)
    return [
        {"end": end, "failures": count + (0 if place else at_once)}
        for place, (end, count) in enumerate(failures.items())
    ]


class Rows:
    """Gathers the problems of the cells that it reads, and notes on the rows that it leaves out."""

    def __init__(self, sheet: LogSheet, where: Where, skip: str) -> None:
        self.sheet = sheet
        self.problems: list[Problem] = []
        self.notes = list(sheet.notes)
        self.categories: list[Category] = []
        # Those that count, as places in `sheet.rows` and in each column's cells.
        self.places = list(range(len(sheet.rows)))
        self._filter(where)
        if others := len(sheet.rows) - len(self.places):
            self.notes.append(Problem("rows_not_ticked", {"count": others}))
        skipped = set(map(int, re.findall(r"\d{1,9}", skip)))
        if not _ROW_NUMBERS.fullmatch(skip):
            self.problems.append(Problem("not_row_numbers", field="skip"))
        self.leave_out([place for place in self.places if sheet.rows[place] in skipped], "rows_skipped")
        self.problems += [problem for problem in sheet.problems if problem.params["row"] not in skipped]

    def leave_out(self, places: Collection[int], code: str) -> None:
        if places:
            numbers = [str(self.sheet.rows[place]) for place in sorted(places)[:_MAX_ROWS_NAMED]]
            listed = ", ".join(numbers) + ("…" if len(places) > len(numbers) else "")
            self.notes.append(Problem(code, {"count": len(places), "rows": listed}))
            gone = set(places)
            self.places = [place for place in self.places if place not in gone]

    def end_observation(self, later: Collection[int], column: LogColumn, problem: Problem, cut: bool) -> None:
        """Refuses the rows that are `later` than the end of observation, or drops them if the user asked to `cut`."""
        if cut:
            self.leave_out(later, "rows_later")
            return
        for place in later:
            self.refuse(place, column, problem)

    def cells(self, column: LogColumn) -> Iterator[Cell]:
        return (column.cells[place] for place in self.places)

    def read(self, column: LogColumn, reader: Callable[[Cell], T]) -> dict[int, T]:
        """Reads a column's values, by place. A bad cell is a problem, and has none."""
        values = {}
        for done, place in enumerate(self.places):
            if done % _CHECK_EVERY == 0:
                check_time()
            try:
                if (cell := column.cells[place]) == "":
                    raise Refusal(Problem("empty"))
                values[place] = reader(cell)
            except Refusal as refusal:
                self.refuse(place, column, refusal.problems[0])
                if are_too_many(self.problems):
                    break
        return values

    def refuse(self, place: int, column: LogColumn, problem: Problem) -> None:
        if not are_too_many(self.problems):
            self.problems.append(at_cell(problem, self.sheet.rows[place], column.index, column.heading, column.name))

    def _filter(self, where: Where) -> None:
        names = Key({column.name: () for column in self.sheet.columns})
        wanted: dict[str, list[str]] = {}
        for name, values in where.items():
            if found := names.find(name):
                wanted.setdefault(found, []).extend(values)
            else:
                wrong = unknown(
                    "unknown_column", name, [*(one.name for one in self.sheet.columns), *self.sheet.ignored]
                )
                self.problems.append(Problem(wrong.code, wrong.params, "where"))
        for column in self.sheet.columns:
            if column.holds == "categories" or column.name in wanted:
                counts = dict(Counter(map(cell_text, column.cells)).most_common())
                ticked = self._ticked(counts, wanted[column.name]) if column.name in wanted else set(counts)
                self.categories.append(Category(column.name, counts, ticked))
                self.places = [place for place in self.places if cell_text(column.cells[place]) in ticked]

    def _ticked(self, values: Collection[str], wanted: Collection[str]) -> set[str]:
        ticked = set()
        for given in wanted:
            found = {given} if given in values else {value for value in values if folded(value) == folded(given)}
            if not found:
                wrong = unknown("value_not_found", given, list(filter(None, values))[:_MAX_ROWS_NAMED])
                self.notes.append(Problem(wrong.code, wrong.params, "where"))
            ticked |= found
        return ticked
