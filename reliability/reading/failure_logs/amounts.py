"""Reads a sheet's times and counts, each as steps or as a running sum, and checks one against the other."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import accumulate, islice, pairwise

from reliability.engine.growth.document import COUNT, TIME
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem
from reliability.reading.failure_logs.headings import Meaning
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import Holds, LogColumn, clocked_length
from reliability.reading.numbers import COMMA_THROUGHOUT, Quantity
from reliability.reading.table_cells import Cell, Number, ambiguous_number, cell_text

GAPS, SINCE_START = "gaps", "times"
EACH, TOTALS = "counts", "totals"
THOUSANDS, DECIMALS = "thousands", "decimals"

# By a row's place, in order of time.
Values = Mapping[int, float]

_COUNT = Number(Quantity(COUNT, is_count=True))
_INDICATOR = Number(Quantity(Limits(0, 1), is_count=True))
# A column that goes against its run in no more than this share of its rows may be a running sum with slips in it.
_SLIPS = 0.2


class Amounts:
    """Reads columns of numbers for the rows at `places`, which are in order of time if `is_ordered`."""

    def __init__(self, rows: Rows, places: Sequence[int], is_ordered: bool) -> None:
        self.rows, self.layout, self.places, self.is_ordered = rows, rows.layout, places, is_ordered
        # Whether the times, and the counts, are running sums.
        self.is_since_start = self.are_totals = False
        self._mark = rows.sheet.decimal_mark

    def ends(self, column: LogColumn, number: Number, are_periods: bool) -> dict[int, float]:
        """Returns the time since the start at which each row ends."""
        self._ask_decimal_mark(column)
        read = self._numbers(column, number)
        values = list(read.values())
        steps = self._ask("steps", (GAPS, SINCE_START), self._evident_steps(column, values, are_periods), column)
        if steps == GAPS:
            # Decimals, so that 0.1 and 0.2 make 0.3.
            sums = dict(zip(read, map(float, accumulate(Decimal(repr(value)) for value in values)), strict=True))
            for place in islice((place for place, total in sums.items() if total > TIME.high), 1):
                self.rows.refuse(place, column, Problem("log_too_long", {"limit": TIME.high}))
            return sums
        self.is_since_start = True
        if not self.is_ordered and len(values) > 2 and all(map(operator.gt, values, values[1:])):
            self.places, read = self.places[::-1], dict(reversed(read.items()))
        if steps and column.meaning == Meaning.SINCE_START:
            for gaps in self.layout.unused(Meaning.GAP, holds=[Holds.NUMBERS])[:1]:
                with self._cross_check("time", column, gaps):
                    self._compare(column, read, gaps, self._numbers(gaps, number), _rounding(values))
        if steps and are_periods:
            self._refuse_falls(read, column, "time_falls")
        return read

    def counts(self, column: LogColumn) -> dict[int, int]:
        read = self._numbers(column, _COUNT)
        values = list(read.values())
        running = self.layout.unused(Meaning.TOTAL, holds=[Holds.NUMBERS])[:1]
        if column.meaning in (Meaning.COUNT, Meaning.FAULT, Meaning.TOTAL) or running:
            evident = TOTALS if column.meaning == Meaning.TOTAL else EACH
        else:
            evident = "" if len(values) > 1 and any(values) and _mostly(values, operator.le) else EACH
        if self._ask("counts", (EACH, TOTALS), evident, column) == TOTALS:
            self.are_totals = True
            self._refuse_falls(read, column, "total_falls")
            steps = (int(total - before) for before, total in pairwise([0, *values]))
            return dict(zip(read, steps, strict=True))
        for totals in running:
            with self._cross_check("count", column, totals):
                sums = self._numbers(totals, _COUNT)
                self._refuse_falls(sums, totals, "total_falls")
                self._compare(totals, sums, column, read, 0)
        return {place: int(value) for place, value in read.items()}

    def indicators(self) -> dict[int, float] | None:
        column = self.layout.column(Role.INDICATOR)
        return self._numbers(column, _INDICATOR) if column else None

    def _evident_steps(self, column: LogColumn, values: Sequence[float], are_periods: bool) -> str:
        is_rsrat = any(other.meaning in (Meaning.FAULT, Meaning.INDICATOR) for other in self.rows.sheet.columns)
        if column.meaning in (Meaning.GAP, Meaning.LENGTH) or (column.meaning == Meaning.TIME and is_rsrat):
            return GAPS
        if column.meaning in (Meaning.SINCE_START, Meaning.END, Meaning.PERIOD):
            return SINCE_START
        if column.meaning != Meaning.TIME and column not in self.layout.chosen:
            return ""
        rises, falls = (operator.lt, operator.gt) if are_periods else (operator.le, operator.ge)
        may_run_back = not (are_periods and self.is_ordered) and _mostly(values, falls)
        return "" if _mostly(values, rises) or may_run_back else GAPS

    def _ask_decimal_mark(self, column: LogColumn) -> None:
        cells = self.rows.cells(column)
        if sample := ambiguous_number([cells[place] for place in self.places]):
            # Programs write a decimal point, and never group thousands with one.
            evident = DECIMALS if "." in sample and self._mark != COMMA_THROUGHOUT else ""
            answer = self.layout.questions.ask("number", (DECIMALS, THOUSANDS), evident, column.name, sample)
            self._mark = COMMA_THROUGHOUT if ("," in sample) == (answer == DECIMALS) else "."

    def _numbers(self, column: LogColumn, number: Number) -> dict[int, float]:
        def read_cell(cell: Cell) -> float:
            clocked = clocked_length(cell) if "h" in number.quantity.units else None
            return number.read(cell if clocked is None else clocked.total_seconds() / 3600, self._mark)

        read = self.rows.read(column, read_cell)
        return {place: read[place] for place in self.places if place in read}

    def _ask(self, name: str, options: Sequence[str], evident: str, column: LogColumn) -> str:
        sample = "; ".join(cell_text(self.rows.cells(column)[place]) for place in self.places[:5])
        return self.layout.questions.ask(name, options, evident, column.name, sample)

    def _refuse_falls(self, values: Values, column: LogColumn, code: str) -> None:
        for (_, previous), (place, value) in pairwise(values.items()):
            if value < previous:
                self.rows.refuse(place, column, Problem(code, {"value": value, "previous": previous}))

    @contextmanager
    def _cross_check(self, name: str, column: LogColumn, other: LogColumn) -> Iterator[None]:
        """Keeps the problems found in a second column, until the user chooses the one to read."""
        known = len(self.rows.problems)
        yield
        if known or column in self.layout.chosen:
            del self.rows.problems[known:]
        elif self.rows.problems:
            self.layout.doubt(name, [column, other])

    def _compare(self, column: LogColumn, sums: Values, other: LogColumn, steps: Values, slack: float) -> None:
        """Checks a column against its running sum, which may have begun before the file does."""
        if self.rows.problems:
            return
        for (_, previous), (place, total) in pairwise(sums.items()):
            if abs(total - previous - steps[place]) > slack + 1e-9 * total:
                said = {"value": total, "previous": previous, "step": steps[place], "other": other.name}
                self.rows.refuse(place, column, Problem("columns_disagree", said))


def _rounding(values: Sequence[float]) -> float:
    """Returns how far a step may be from the difference of two of these, when each was rounded by itself."""
    return 1.5 * 10.0 ** -max((len(cell_text(value).partition(".")[2]) for value in values), default=0)


def _mostly(values: Sequence[float], follows: Callable[[float, float], bool]) -> bool:
    steps = list(pairwise(values))
    return sum(not follows(*step) for step in steps) <= _SLIPS * len(steps)
