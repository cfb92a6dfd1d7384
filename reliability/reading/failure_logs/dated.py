"""Turns a column of dates into days since the start of observation."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from dateutil.relativedelta import relativedelta

from reliability.engine.problems import Problem, Refusal
from reliability.reading.dates import DAY_FIRST, MONTH_FIRST, needs_order, order_of, read_date
from reliability.reading.failure_logs.columns import LogColumn
from reliability.reading.failure_logs.headings import Role
from reliability.reading.failure_logs.questions import Questions
from reliability.reading.failure_logs.rows import Rows, as_periods
from reliability.reading.table_cells import cell_text

FIRST_DAY, LAST_DAY = "first-day", "last-day"

_DAY = timedelta(days=1)
_MINUTE = timedelta(minutes=1)
MINUTES_A_DAY = _DAY // _MINUTE


class Calendar:
    """Reads the dates of the rows that count. It puts the defaults of "start" and "until" into `settings`."""

    def __init__(
        self, rows: Rows, questions: Questions, column: LogColumn, settings: dict[str, Any], for_periods: bool
    ) -> None:
        self.rows, self.questions, self.column, self.settings = rows, questions, column, settings
        self.order = order_of(column.cells)
        if swappable := needs_order(column.cells):
            orders = (DAY_FIRST, MONTH_FIRST)
            self.order = questions.ask("order", orders, self.order, column.name, cell_text(swappable))
        order = self.order or DAY_FIRST
        self.dates = rows.read(column, lambda cell: read_date(cell, order, whole_months=for_periods))

    def in_order(self) -> list[int]:
        return sorted(self.dates, key=self.dates.__getitem__)

    def failure_times(self) -> dict[str, Any]:
        """Reads a log with a row for each failure, to the minute. Days without hours count as noon."""
        start, until = self._observed(min(self.dates.values()).date(), self._last_day())
        midnight = datetime.combine(start, time())
        self.rows.leave_out([place for place, when in self.dates.items() if when < midnight], "rows_earlier")
        self._end_at(until, {place: when.date() for place, when in self.dates.items()})
        noon = 0 if any(when.time() != time() for when in self.dates.values()) else 0.5
        times = ((self.dates[place] - midnight) // _MINUTE / MINUTES_A_DAY + noon for place in self.rows.places)
        return _in_days(start, until) | {"failures": sorted(times)}

    def periods(self, counts: Mapping[int, int]) -> dict[str, Any]:
        """Reads a log with a row for each period. One whose length no date gives is as long as its neighbour."""
        first, last_days = self._period_days()
        start, until = self._observed(first, max(last_days.values()))
        self.rows.leave_out([place for place, day in last_days.items() if day < start], "rows_earlier")
        # A period that has begun may be cut short by the end of observation.
        self._end_at(until, {place: self.dates[place].date() for place in self.rows.places})
        counted = (((min(last_days[place], until) - start).days + 1, counts[place]) for place in self.rows.places)
        return _in_days(start, until) | {"periods": as_periods(sorted(counted))}

    def span(self) -> dict[str, str]:
        first, last_days = self._period_days()
        return {"start": first.isoformat(), "until": max(last_days.values()).isoformat()}

    def _period_days(self) -> tuple[date, dict[int, date]]:
        """Returns the first day of the first period, and the last day of each row's."""
        days = sorted({when.date() for when in self.dates.values()})
        are_months = len(days) > 1 and all(day.day == 1 for day in days)
        is_daily = len(days) == 1 or any(day + _DAY == following for day, following in pairwise(days))
        evident = FIRST_DAY if are_months or self.column.role == Role.PERIOD else LAST_DAY
        sample = days[0].isoformat()
        if (
            is_daily
            or self.questions.ask("dated", (FIRST_DAY, LAST_DAY), evident, self.column.name, sample) == LAST_DAY
        ):
            first = days[0] if is_daily else days[0] - (days[1] - days[0]) + _DAY
            return first, {place: when.date() for place, when in self.dates.items()}
        after = days[-1] + (relativedelta(months=1) if are_months else days[-1] - days[-2])
        last_day = {day: following - _DAY for day, following in zip(days, [*days[1:], after], strict=True)}
        return days[0], {place: last_day[when.date()] for place, when in self.dates.items()}

    def _last_day(self) -> date:
        """Returns the whole column's last day: a story filed after the last bug shows that the tracker was in use."""
        last = max(self.dates.values())
        for place, cell in enumerate(self.column.cells):
            if place not in self.dates:
                with suppress(Refusal):
                    last = max(last, read_date(cell, self.order))
        return last.date()

    def _observed(self, first: date, last: date) -> tuple[date, date]:
        self.settings |= {"start": first, "until": last}
        start, until = self._typed("start", first), self._typed("until", last)
        if until < start:
            self.rows.problems.append(Problem("ends_before_start", field="until"))
        return start, until

    def _typed(self, name: str, default: date) -> date:
        if text := self.questions.answers.get(name):
            try:
                return read_date(text, order_of([text]) or self.questions.answers.get("order", "")).date()
            except Refusal as refusal:
                self.rows.problems.append(replace(refusal.problems[0], field=name))
        return default

    def _end_at(self, until: date, days: Mapping[int, date]) -> None:
        later = [place for place, day in days.items() if day > until]
        problem = Problem("row_after_end", {"end": until.isoformat()})
        self.rows.end_observation(later, self.column, problem, "later" in self.questions.answers)


def _in_days(start: date, until: date) -> dict[str, Any]:
    return {
        "unit": "days",
        "start": start.isoformat(),
        "until": until.isoformat(),
        "observed": (until - start).days + 1,
    }
