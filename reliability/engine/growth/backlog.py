"""Counts a log's bugs by priority, and those still open now and on the day of release (ours)."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from reliability.engine.growth import pictures
from reliability.engine.growth.clock import WEEK, Clock
from reliability.engine.growth.document import Growth, Reported
from reliability.engine.growth.draws import DRAWS, draw_counts, points
from reliability.engine.growth.log import Array, Log
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.result import LEVELS, Backlog, Closing, Line, Priority
from reliability.engine.problems import Problem, Refusal

_Name = TypeVar("_Name", bound=str | None)

MAX_PRIORITIES = 20
_RECENT_DAYS = 4 * WEEK
# Trackers' names for their top priorities, such as “Blocker”, “P1”, “1 - Critical” and “Критический”.
_USUALLY_SERIOUS = re.compile(
    r"\b(block(er|ing)|critical|highest|urgent|immediate|show.?stopper|fatal)\b|^(p|s|sev\w*|priority)?\W*[01]\b"
    r"|\b(блок|критич|наивысш|высш|срочн|немедлен|неотложн)",
    re.IGNORECASE,
)


def serious_among(priorities: Iterable[str], stated: Iterable[str] | None) -> set[str]:
    """Returns the priorities that are serious: those stated, in any case, or else those that usually are."""
    if stated is None:
        return {priority for priority in priorities if _USUALLY_SERIOUS.search(priority)}
    folded = {priority.strip().casefold() for priority in stated}
    return {priority for priority in priorities if priority.strip().casefold() in folded}


def in_order(found: Mapping[_Name, int], serious: Container[_Name]) -> list[_Name]:
    """Returns the priorities from the gravest down, as far as counts tell: those at either end are the rarest."""
    return sorted(found, key=lambda one: (0, found[one], one) if one in serious else (1 + (not one), -found[one], one))


class Reports:
    """Holds what a tracker says of a log's failures."""

    def __init__(self, growth: Growth, clock: Clock) -> None:
        self.growth, self.clock = growth, clock
        self.every = growth.counted_reports if growth.reports else []
        self.found = Counter(report.priority for report in self.every)
        self.chosen = serious_among(filter(None, self.found), growth.serious)
        self.serious = [report for report in self.every if report.priority in self.chosen]
        self.has_states = any(report.is_open is not None for report in self.every)
        # A log with no Blocker so far still knows that it has none.
        self.knows_serious = any(self.found) and bool(self.chosen or growth.serious)
        if growth.serious_only and not self.knows_serious:
            raise Refusal(Problem("needs_serious", field="serious_only"))
        has_failures = growth.failures or growth.periods
        if growth.max_serious_open is not None and has_failures and not (self.knows_serious and self.has_states):
            raise Refusal(Problem("needs_states" if self.knows_serious else "needs_serious", field="max_serious_open"))

    def of_serious(self, every: Outlook) -> Outlook | None:
        """Returns the outlook for serious failures. Early data that is left out does not bear on their share."""
        since = self.clock.since or -1
        rated = [report for report in self.every if report.priority and (report.at or 0) > since]
        part = sum(report.priority in self.chosen for report in rated)
        return every.of_part(part, len(rated)) if self.knows_serious else None

    def backlog(self, every: Outlook, serious: Outlook | None, to_ship: float | None) -> Backlog | None:
        if not (self.has_states or any(self.found)):
            return None
        still_open = Counter(report.priority for report in self.every if report.is_open)
        listed = in_order(self.found, self.chosen)
        closings = self._closing_times(self.every)
        return Backlog(
            priorities=[
                Priority(
                    priority=one,
                    serious=one in self.chosen,
                    found=self.found[one],
                    open=still_open[one] if self.has_states else None,
                )
                for one in listed[:MAX_PRIORITIES]
            ],
            serious_assumed=self.growth.serious is None,
            serious_only=self.growth.serious_only,
            serious_rate=serious and serious.rate(),
            open=still_open.total() if self.has_states else None,
            serious_open=sum(still_open[one] for one in self.chosen) if self.has_states and serious else None,
            max_serious_open=self.growth.max_serious_open,
            closed=Line()
            if closings is None
            else pictures.cumulative(Log(closings, np.ones_like(closings), self.clock.observed, has_times=True)),
            closing=self._closing(every, serious, to_ship, is_dated=closings is not None),
        )

    def _closing(
        self, every: Outlook, serious: Outlook | None, to_ship: float | None, is_dated: bool
    ) -> Closing | None:
        """Forecasts the bugs open on the day. With no dates of closing, the pace is that of the whole log."""
        clock = self.clock
        if to_ship is None or not (self.has_states and clock.observed):
            return None
        span = min(clock.ahead_in_days(_RECENT_DAYS), clock.observed) if is_dated else clock.observed

        def open_then(reports: Sequence[Reported], outlook: Outlook) -> tuple[int, list[float]]:
            times = self._closing_times(reports) if is_dated else None
            closed = sum(one.is_open is False for one in reports)
            closed = closed if times is None else int(np.count_nonzero(times > clock.observed - span))
            assert outlook.draws
            random = np.random.default_rng([self.growth.seed, 3])
            to_close = random.gamma(closed + 0.5, size=DRAWS) * clock.testing_in(to_ship) / span
            change = draw_counts(outlook.means(to_ship), outlook.draws.dispersion, random)
            change -= draw_counts(to_close, 1, random)
            return closed, points(np.maximum(sum(bool(one.is_open) for one in reports) + change, 0), LEVELS).tolist()

        closed, of_all = open_then(self.every, every)
        return Closing(
            span=span, closed=closed, open=of_all, serious_open=serious and open_then(self.serious, serious)[1]
        )

    def _closing_times(self, reports: Sequence[Reported]) -> Array | None:
        """Returns when the closed ones were closed, in order, or None unless most of them have a date."""
        clock = self.clock
        if not (clock.counts_days and clock.calendar and clock.calendar.until):
            return None
        days = [clock.days_until(report.closed) for report in reports if report.closed]
        if reports is self.every and 2 * len(days) <= sum(report.is_open is False for report in reports):
            return None
        times = clock.observed + np.array(days, dtype=float) * clock.calendar.per_day
        return np.sort(np.clip(times, 0, clock.observed))
