"""Gives a sheet's columns their meaning: one tells the time, and another may count the failures."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import accumulate, islice, pairwise
from typing import Any

from reliability.engine.growth.document import COUNT, MAX_FAILURES, MAX_PERIODS, MAX_TIMES, SPAN, TIME
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.reading.failure_logs.choosing import count_column, time_column
from reliability.reading.failure_logs.columns import LogColumn, LogSheet
from reliability.reading.failure_logs.dated import Calendar
from reliability.reading.failure_logs.headings import DATES, Role, unit_in
from reliability.reading.failure_logs.questions import Question, Questions
from reliability.reading.failure_logs.rows import Category, Rows, Where, as_periods
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import hours
from reliability.reading.table_cells import Number, cell_text

GAPS, SINCE_START = "gaps", "times"
EACH, TOTALS = "counts", "totals"

# By a row's place.
Values = Mapping[int, float]

_COUNT = Number(Quantity(COUNT, is_count=True))
_INDICATOR = Number(Quantity(Limits(0, 1), is_count=True))
# A column that goes against its run in no more than this share of its rows may be a running sum with slips in it.
_SLIPS = 0.2


@dataclass
class ReadLog:
    # The fields of a document. Empty while there is a problem or an open question.
    fields: dict[str, Any] = field(default_factory=dict)
    questions: Sequence[Question] = ()
    problems: Sequence[Problem] = ()
    # What was assumed or left out.
    notes: Sequence[Problem] = ()
    categories: Sequence[Category] = ()
    sheet: LogSheet | None = None
    # The columns that were read, and the places of the rows that count.
    columns: Sequence[LogColumn] = ()
    places: Sequence[int] = ()
    # The typed answers that bear on this form of log, each with the value that stands in for it.
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def passed_over(self) -> list[str]:
        """Returns the names of the columns that neither were read nor can be ticked."""
        if not self.sheet:
            return []
        taken = {*(column.name for column in self.columns), *(category.column for category in self.categories)}
        return [*(column.name for column in self.sheet.columns if column.name not in taken), *self.sheet.ignored]


def read_log(sheets: Sequence[LogSheet], answers: Mapping[str, str], where: Where, unit: str = "hours") -> ReadLog:
    """Reads a log under the user's answers. Whatever stands in the way is returned as a question or a problem.

    `unit` is that of times whose heading names none.
    """
    questions = Questions(answers)
    names = [sheet.name for sheet in sheets]
    name = questions.ask("sheet", names, names[0] if len(names) == 1 else "") if names[0] else ""
    if name not in names:
        return ReadLog(questions=questions.asked, problems=questions.problems)
    reader = _Reader(Rows(sheets[names.index(name)], where, answers.get("skip", "")), questions, unit)
    rows, fields = reader.rows, reader.read()
    problems = questions.problems + sorted(rows.problems, key=lambda problem: problem.params.get("row", 0))
    return ReadLog(
        {} if problems or questions.open else fields,
        questions.asked,
        Refusal(*problems).problems,
        rows.notes,
        rows.categories,
        rows.sheet,
        reader.used,
        rows.places,
        reader.settings,
    )


def failures_in(log: Mapping[str, Any]) -> int:
    return len(log.get("failures") or ()) + sum(period["failures"] for period in log.get("periods") or ())


class _Reader:
    def __init__(self, rows: Rows, questions: Questions, unit: str) -> None:
        self.rows, self.questions, self.unit = rows, questions, unit
        self.sheet = rows.sheet
        self.used: list[LogColumn] = []
        self.settings: dict[str, Any] = {}

    def read(self) -> dict[str, Any]:
        count = count_column(self.sheet, self.questions)
        time = time_column(self.sheet, self.questions, count)
        if self.questions.open:
            return {}
        self.used = [column for column in (time, count) if column]
        if not self.used:
            self.rows.problems.append(Problem("no_log_columns"))
            return {}
        self._leave_out_blanks(count)
        limit = MAX_PERIODS if count and not self.sheet.with_role(Role.INDICATOR) else MAX_TIMES
        if not 0 < len(self.rows.places) <= limit:
            self.rows.problems.append(
                Problem("too_many_rows", {"limit": limit}) if self.rows.places else Problem("no_rows_count")
            )
            return {}
        fields = self._by_date(time, count) if time and time.holds == "dates" else self._by_number(time, count)
        if len(fields.get("periods", ())) > MAX_PERIODS:
            self.rows.problems.append(Problem("too_many_rows", {"limit": MAX_PERIODS}))
        if failures_in(fields) > MAX_FAILURES:
            self.rows.problems.append(Problem("too_many_failures", {"limit": MAX_FAILURES}))
        return fields

    def _leave_out_blanks(self, count: LogColumn | None) -> None:
        """Remarks between the rows, and periods that are listed but still to come."""
        every = self.sheet.columns
        blank = [place for place in self.rows.places if all(column.cells[place] == "" for column in every)]
        if count:
            last = max((place for place in self.rows.places if count.cells[place] != ""), default=-1)
            blank = list({*blank, *(place for place in self.rows.places if place > last)})
        self.rows.leave_out(blank, "rows_blank")

    def _by_date(self, time: LogColumn, count: LogColumn | None) -> dict[str, Any]:
        calendar = Calendar(self.rows, self.questions, time, self.settings, for_periods=bool(count))
        counts = self._counts(count, calendar.in_order()) if count else None
        if self.rows.problems or self.questions.open:
            return {}
        return calendar.failure_times() if counts is None else calendar.periods(counts)

    def _by_number(self, time: LogColumn | None, count: LogColumn | None) -> dict[str, Any]:
        rows, answers = self.rows, self.questions.answers
        self.settings["unit"] = (
            (unit_in(time.heading) or ("periods" if time.role == Role.PERIOD else self.unit)) if time else "periods"
        )
        unit = answers.get("unit") or self.settings["unit"]
        number = Number(hours(TIME) if unit == "hours" else Quantity(TIME))
        # Beside hours of testing, dates put the rows in order and the forecast on the calendar.
        dates = [column for column in self.sheet.with_role(*DATES, Role.PERIOD) if column.holds == "dates" and count][
            :1
        ]
        calendar = Calendar(rows, self.questions, dates[0], {}, for_periods=True) if dates else None
        self.used += dates
        places = calendar.in_order() if calendar else rows.places
        ends = (
            self._ends(time, number, places, bool(count))
            if time
            else {place: n + 1.0 for n, place in enumerate(places)}
        )
        counts = self._counts(count, places) if count else None
        self.used += self.sheet.with_role(Role.INDICATOR)[:1]
        marks = [rows.read(one, _INDICATOR.read) for one in self.sheet.with_role(Role.INDICATOR)[:1]]
        self.settings["observed"] = max(ends.values(), default=None)
        if rows.problems or self.questions.open:
            return {}

        fields: dict[str, Any] = {"unit": unit, **(calendar.span() if calendar else {})}
        observed = self.settings["observed"]
        if answers.get("observed"):
            try:
                observed = number.read(answers["observed"], rows.sheet.decimal_mark)
            except Refusal as refusal:
                rows.problems.append(replace(refusal.problems[0], field="observed"))
        later = [place for place, end in ends.items() if end > observed]
        rows.end_observation(later, self.used[0], Problem("row_after_end", {"end": observed}), "later" in answers)
        ends = {place: end for place, end in ends.items() if end <= observed}
        if observed < SPAN.low:
            rows.problems.append(Problem("no_time_observed", field="observed"))
        if counts is None or (marks and not any(counts.values())):
            fields["failures"] = sorted(end for place, end in ends.items() if not marks or marks[0][place])
            last = max(fields["failures"], default=0)
        else:
            counted = ((end, counts[place] + (int(marks[0][place]) if marks else 0)) for place, end in ends.items())
            fields["periods"], last = as_periods(counted), max(ends.values(), default=0)
        # Left open where it can be, so that rows can be added by hand.
        return fields | ({"observed": observed} if observed > last else {})

    def _numbers(self, column: LogColumn, number: Number, places: Sequence[int]) -> dict[int, float]:
        read = self.rows.read(column, lambda cell: number.read(cell, self.sheet.decimal_mark))
        return {place: read[place] for place in places if place in read}

    def _ask(self, name: str, options: Sequence[str], evident: str, column: LogColumn) -> str:
        sample = "; ".join(map(cell_text, islice(self.rows.cells(column), 5)))
        return self.questions.ask(name, options, evident, column.name, sample)

    def _ends(self, column: LogColumn, number: Number, places: Sequence[int], are_periods: bool) -> dict[int, float]:
        """Returns the time since the start at which each row ends."""
        read = self._numbers(column, number, places)
        values = list(read.values())
        if column.role == Role.GAP or (column.role == Role.TIME and self.sheet.with_role(Role.FAULT, Role.INDICATOR)):
            evident = GAPS
        elif column.role in (Role.SINCE_START, Role.PERIOD):
            evident = SINCE_START
        elif are_periods:
            evident = "" if _mostly(values, operator.lt) else GAPS
        else:
            evident = "" if _mostly(values, operator.le) or _mostly(values, operator.ge) else GAPS
        steps = self._ask("steps", (GAPS, SINCE_START), evident, column)
        if steps == GAPS:
            sums = dict(zip(read, _running_sums(values), strict=True))
            for place in islice((place for place, total in sums.items() if total > TIME.high), 1):
                self.rows.refuse(place, column, Problem("log_too_long", {"limit": TIME.high}))
            return sums
        if steps and column.role == Role.SINCE_START:
            for gaps in self.sheet.with_role(Role.GAP, holds="numbers")[:1]:
                with self._cross_check("time"):
                    self._compare(column, read, gaps, self._numbers(gaps, number, places), _rounding(values))
        if steps and are_periods:
            self._refuse_falls(read, column, "time_falls")
        if column.role == Role.PERIOD and are_periods and len(values) > 1 and values[1] - values[0] == 1 != values[0]:
            self.rows.notes.append(Problem("numbered_from", {"first": values[0]}))
            return {place: value - values[0] + 1 for place, value in read.items()}
        return read

    def _counts(self, column: LogColumn, places: Sequence[int]) -> dict[int, int]:
        read = self._numbers(column, _COUNT, places)
        values = list(read.values())
        if column.role in (Role.COUNT, Role.FAULT, Role.TOTAL):
            evident = TOTALS if column.role == Role.TOTAL else EACH
        else:
            evident = "" if len(values) > 1 and any(values) and _mostly(values, operator.le) else EACH
        if self._ask("counts", (EACH, TOTALS), evident, column) == TOTALS:
            self._refuse_falls(read, column, "total_falls")
            return {
                place: int(total - before) for place, (before, total) in zip(read, pairwise([0, *values]), strict=True)
            }
        for totals in [other for other in self.sheet.with_role(Role.TOTAL, holds="numbers") if other is not column][:1]:
            with self._cross_check("count"):
                running = self._numbers(totals, _COUNT, places)
                self._refuse_falls(running, totals, "total_falls")
                self._compare(totals, running, column, read, 0)
        return {place: int(value) for place, value in read.items()}

    def _refuse_falls(self, values: Values, column: LogColumn, code: str) -> None:
        for (_, previous), (place, value) in pairwise(values.items()):
            if value < previous:
                self.rows.refuse(place, column, Problem(code, {"value": value, "previous": previous}))

    @contextmanager
    def _cross_check(self, choice: str) -> Iterator[None]:
        """Keeps the problems found in a second column, until the user makes the `choice` of one to read."""
        known = len(self.rows.problems)
        yield
        if len(self.rows.problems) > known and (known or self.questions.reopen(choice)):
            del self.rows.problems[known:]

    def _compare(self, column: LogColumn, sums: Values, other: LogColumn, steps: Values, slack: float) -> None:
        """Checks a column against its running sum, where a file has both."""
        if self.rows.problems:
            return
        for (place, total), previous in zip(sums.items(), [0, *sums.values()], strict=False):
            if abs(total - previous - steps[place]) > slack + 1e-9 * total:
                said = {"value": total, "previous": previous, "step": steps[place], "other": other.name}
                self.rows.refuse(place, column, Problem("columns_disagree", said))


def _rounding(values: Sequence[float]) -> float:
    """Returns how far a step may be from the difference of two of these, when each was rounded by itself."""
    return 1.5 * 10.0 ** -max((len(cell_text(value).partition(".")[2]) for value in values), default=0)


def _mostly(values: Sequence[float], follows: Callable[[float, float], bool]) -> bool:
    steps = list(pairwise(values))
    return sum(not follows(*step) for step in steps) <= _SLIPS * len(steps)


def _running_sums(values: Sequence[float]) -> list[float]:
    # Decimals, so that 0.1 and 0.2 make 0.3.
    return [float(total) for total in accumulate(Decimal(repr(value)) for value in values)]
