"""Measures a log in testing done, so that nights, rest days and holidays are not taken for evidence (ours)."""

import datetime
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.log import FEW, SLACK, Array, Log
from reliability.engine.growth.result import Calendar
from reliability.engine.problems import Problem, Refusal

WEEK = 7
# A dated log of so many days is counted by weeks, and a shorter one by days.
_BY_WEEKS_FROM = 4 * WEEK
# Nobody has tested for three centuries, so a longer log's dates are only labels.
_MAX_DAYS = 100_000
# A weekday is a rest day if it finds less than this share of what the median weekday does.
_REST_SHARE = 0.25
_DAY = HOURS_IN["days"]


@dataclass(frozen=True)
class Clock:
    """Converts between the log's time and testing done, in which a usual week counts as a whole one.

    Days and weeks go on passing while nobody tests. Hours and runs do not, so days off move only their dates.
    """

    # What the trend and the forecast see: the part after `since`, in testing done.
    log: Log
    since: float
    observed: float
    calendar: Calendar | None
    counts_days: bool
    # The log's own time at 0 and at each row's end, where that differs from testing done.
    times: Array | None = None
    # The days off that lie in it, in the log's unit.
    time_off: float = 0

    @classmethod
    def of(cls, growth: Growth, whole: Log) -> Self:
        since, calendar = whole.cut_at(growth.since), _calendar(growth, whole.length)
        log, counts_days = whole.after(since), HOURS_IN.get(growth.unit, 0) >= _DAY
        if not (counts_days and calendar and calendar.until and 0 < whole.length <= _MAX_DAYS * calendar.per_day):
            return cls(log, since, whole.length, calendar, counts_days)
        day, count = calendar.per_day, whole_days(whole.length / calendar.per_day)
        first = growth.start.toordinal() if growth.start else calendar.until.toordinal() - count + 1
        is_off = np.isin(first + np.arange(count), [one.toordinal() for one in growth.days_off])
        effort = np.where(is_off, 0, _weekday_effort(whole, day, is_off)[np.arange(count) % WEEK])
        ends = _period_ends(log, day)
        times = since + np.concatenate([[0], ends])

        def between(daily: Array) -> Array:
            running = day * np.cumsum(np.append(0, daily))
            return np.asarray(np.diff(np.interp(times, day * np.arange(count + 1), running)))

        done, time_off = between(effort), float(between(is_off.astype(float)).sum())
        if time_off * SLACK >= log.length:
            raise Refusal(Problem("all_days_off", field="days_off"))
        if not done.any():
            done = between((~is_off).astype(float))
        # A period with no testing joins the one before it, or at the start the one after.
        tested = np.flatnonzero(done > 0)
        kept = np.append(tested[1:] - 1, len(ends) - 1)
        counts, testing = np.diff(log.totals[log.rows_by(ends[kept])], prepend=0), np.cumsum(done)[kept]
        merged = Log(testing, counts, float(testing[-1]), has_times=False)
        return cls(merged, since, whole.length, calendar, counts_days, np.append(since, times[1:][kept]), time_off)

    @property
    def length(self) -> float:
        """Returns the length of the part that counts, less its days off."""
        return self.observed - self.since - self.time_off

    def time_at(self, testing: Array) -> Array:
        """Returns the log's time at which so much testing had been done."""
        if self.times is None:
            return self.since + testing
        return np.interp(testing, np.append(0, self.log.ends), self.times)

    def testing_in(self, ahead: float) -> float:
        """Returns the testing that the next so much of the log's time holds."""
        return self.testing_in_days(ahead / self._day) if self.counts_days and self._days_off.size else ahead

    def ahead_of(self, testing: float) -> float:
        """Returns how much of the log's time so much more testing takes."""
        return self._days_of(testing) * self._day if self.counts_days and self._days_off.size else testing

    def testing_in_days(self, days: float) -> float:
        return (days - float(np.clip(days - self._days_off, 0, 1).sum())) * self._day

    def ahead_in_days(self, days: float) -> float:
        """Returns how much of the log's time passes in the next so many calendar days."""
        return days * self._day if self.counts_days else self.testing_in_days(days)

    def days_in(self, ahead: float) -> float | None:
        """Returns the calendar days in which so much of the log's time passes, if the pace is known."""
        if not self.calendar:
            return None
        return ahead / self._day if self.counts_days else self._days_of(ahead)

    def days_until(self, date: datetime.date) -> float | None:
        """Returns the days from the end of observation to the end of a date, if the log has dates."""
        if not (self.calendar and self.calendar.until):
            return None
        if self.counts_days and self.calendar.start:
            return (date - self.calendar.start).days + 1 - round(self.observed / self._day, 9)
        return (date - self.calendar.until).days

    def date_in(self, days: float | None) -> datetime.date | None:
        """Returns the date that so many days from the end of observation fall on, if the log has dates."""
        if days is None or not (self.calendar and self.calendar.until):
            return None
        return date_after(self.calendar.until, whole_days(days - (self.days_until(self.calendar.until) or 0)))

    def _days_of(self, testing: float) -> float:
        days = testing / self._day
        return days + int(np.count_nonzero((self._days_off - np.arange(self._days_off.size)) * SLACK < days))

    @property
    def _day(self) -> float:
        assert self.calendar
        return self.calendar.per_day

    @cached_property
    def _days_off(self) -> Array:
        """Returns the days from the end of observation to the beginning of each coming day off."""
        ends = map(self.days_until, self.calendar.days_off or () if self.calendar else ())
        return np.array([end - 1 for end in ends if end is not None and end >= 1], dtype=float)


def whole_days(days: float) -> int:
    return math.ceil(round(days, 9))


def date_after(day: datetime.date | None, days: int) -> datetime.date | None:
    """Returns the date so many days later, or None with no day or beyond the calendar's years."""
    if day and 1 <= day.toordinal() + days <= datetime.date.max.toordinal():
        return day + datetime.timedelta(days)
    return None


def _calendar(growth: Growth, observed: float) -> Calendar | None:
    """Returns the pace of testing: by the unit itself, as stated, or as it has been between the log's dates."""
    hours, days_off = HOURS_IN.get(growth.unit), sorted(set(growth.days_off))
    if hours and hours >= _DAY:
        per_day = _DAY / hours
    elif hours and growth.hours_a_day:
        per_day = growth.hours_a_day / hours
    elif growth.start and growth.until and observed:
        days = (growth.until - growth.start).days + 1 - sum(growth.start <= day <= growth.until for day in days_off)
        if not days:
            raise Refusal(Problem("all_days_off", field="days_off"))
        per_day = observed / days
    else:
        return None
    until = growth.until or date_after(growth.start, max(whole_days(observed / per_day) - 1, 0))
    if not growth.until and hours and hours < _DAY and growth.start:
        # Each day off on the way makes those hours take a day longer.
        for day in days_off:
            until = date_after(until, 1) if until and growth.start <= day <= until else until
    return Calendar(per_day=per_day, start=growth.start, until=until, days_off=tuple(days_off) or None)


def _weekday_effort(log: Log, day: float, is_off: np.ndarray) -> Array:
    """Returns the days of testing that each weekday holds, from the first day's on. They add up to a week."""
    is_daily = log.has_times or np.median(log.ends - log.starts) <= day * (1 + 1e-9)
    if not is_daily or log.failures < 2 * FEW:
        return np.ones(WEEK)
    days = np.maximum(np.ceil(np.round(log.ends / day, 9)).astype(int) - 1, 0)
    found = np.bincount(days % WEEK, log.counts * ~is_off[days], WEEK)
    seen = np.bincount(np.flatnonzero(~is_off) % WEEK, minlength=WEEK)
    if not seen.any():
        return np.ones(WEEK)
    rates = found / seen
    # A weekday that the log has not reached has no rate, and counts as a working one.
    is_working = ~(rates < _REST_SHARE * np.nanmedian(rates))
    return np.asarray(is_working * WEEK / is_working.sum())


def _period_ends(log: Log, day: float) -> Array:
    """Returns the ends of a dated log's weeks, or of a short one's days. A log's own longer periods stay whole."""
    days = whole_days(log.length / day)
    step = WEEK if days >= _BY_WEEKS_FROM else 1
    ends: Array = np.arange(step, days, step, dtype=float) * day
    if not log.has_times:
        rows = np.unique(log.rows_by(ends))
        ends = log.ends[rows[(rows > 0) & (rows < len(log.ends))] - 1]
    return np.append(ends, log.length)
