"""Counts a running service's log by months, back from the end of observation, so that the latest month is whole."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.log import FEW, SLACK, Array, Log
from reliability.engine.growth.service.calendar import moment_of, months_after
from reliability.engine.year.document import HOURS_PER_MONTH

# Older months are not counted, so that the work does not grow with the span that a log claims.
MAX_MONTHS = 600
FEWEST_MONTHS = 3
# The shortest calendar month, as a share of the mean one.
_SHORTEST = 28 * 24 / HOURS_PER_MONTH


@dataclass(frozen=True)
class Series:
    """Holds counts in consecutive bins, the oldest first. The bins' edges are in months."""

    edges: Array
    counts: Array

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.edges)

    @cached_property
    def ages(self) -> Array:
        """Returns the months from the middle of each bin to the end of the last."""
        return np.asarray(self.edges[-1] - self.edges[1:] + self.lengths / 2)


@dataclass(frozen=True)
class History:
    """Holds a service's past, with every time in months from the start of its log."""

    # The months' edges. Only the first month may be a part of one.
    edges: Array
    log: Log
    # The outages in order of time, and their lengths, which are NaN where not given. None if they are not recorded.
    outage_times: Array | None
    outage_minutes: Array

    @classmethod
    def of(cls, growth: Growth) -> Self:
        whole, unit = Log.of(growth), HOURS_IN[growth.unit] / HOURS_PER_MONTH
        log = Log(whole.ends * unit, whole.counts, whole.length * unit, whole.has_times)
        outages = np.array(growth.outages or (), dtype=float).reshape(-1, 2)
        times, minutes = (outages[np.argsort(outages[:, 0], kind="stable")] * (unit, 1)).T
        edges = _month_edges(growth, whole.cut_at(growth.since) * unit, log.length)
        is_counted = times > edges[0] * SLACK if edges[0] else slice(None)
        return cls(edges, log, None if growth.outages is None else times[is_counted], minutes[is_counted])

    def without_last(self, months: int) -> Self:
        """Returns the history as it stood so many months ago."""
        edges, times = self.edges[:-months], self.outage_times
        kept = 0 if times is None else int(np.searchsorted(times, edges[-1] * SLACK, side="right"))
        log = self.log.until(self.log.cut_at(edges[-1]))
        return type(self)(edges, log, None if times is None else times[:kept], self.outage_minutes[:kept])

    @property
    def length(self) -> float:
        return float(self.edges[-1] - self.edges[0])

    @cached_property
    def whole_months(self) -> int:
        return int(np.count_nonzero(np.diff(self.edges) * SLACK >= _SHORTEST))

    @property
    def is_enough(self) -> bool:
        """Tells whether it is long enough for a forecast."""
        return self.whole_months >= FEWEST_MONTHS and self.incidents.counts.sum() >= FEW

    @cached_property
    def incidents(self) -> Series:
        """Returns the incidents by months. A log of periods is cut at the ends nearest to the months'."""
        edges = self.edges
        if not self.log.has_times:
            ends = np.concatenate([[0], self.log.ends])
            edges = ends[np.unique(np.rint(np.interp(edges, ends, np.arange(len(ends)))).astype(int))]
        return Series(edges, np.maximum(self._logged_in(edges), self._outages_in(edges)))

    @cached_property
    def outages(self) -> Series | None:
        return None if self.outage_times is None else Series(self.edges, self._outages_in(self.edges))

    @property
    def has_unlogged_outages(self) -> bool:
        """Tells whether some month has more outages than incidents, though every outage is an incident."""
        return bool((self.incidents.counts > self._logged_in(self.incidents.edges)).any())

    def monthly_incidents(self) -> Array:
        """Returns each month's incidents. A period that spans two months is shared between them."""
        bins = self.incidents
        times, counts = (bins.edges, bins.counts) if self.log.has_times else self._periods()
        running = np.interp(self.edges, times, np.concatenate([[0], np.cumsum(counts)]))
        return np.asarray(np.maximum(np.diff(np.rint(running)), self._outages_in(self.edges)))

    def monthly_downtime(self, stand_in: float) -> Array:
        """Returns the minutes of the outages that start in each month, with `stand_in` for a missing length."""
        return self._outages_in(self.edges, np.where(np.isnan(self.outage_minutes), stand_in, self.outage_minutes))

    def _periods(self) -> tuple[Array, Array]:
        return np.concatenate([[0], self.log.ends]), self.log.counts

    def _logged_in(self, edges: Array) -> Array:
        running = self.log.totals[self.log.rows_by(edges)]
        # A failure at the log's very start belongs to its first month.
        return np.diff(np.where(edges > 0, running, 0))

    def _outages_in(self, edges: Array, weights: Array | None = None) -> Array:
        if self.outage_times is None:
            return np.zeros(len(edges) - 1)
        places = np.searchsorted(edges[1:-1] * SLACK, self.outage_times)
        return np.bincount(places, weights, minlength=len(edges) - 1).astype(float)


def end_of(growth: Growth, observed: float) -> datetime | None:
    """Returns the moment at which observation ends, to the second, where the log is dated."""
    try:
        if growth.start:
            return (moment_of(observed, growth.start, growth.unit) + timedelta(seconds=0.5)).replace(microsecond=0)
        return moment_of(1, growth.until, "days") if growth.until else None
    except (OverflowError, ValueError):
        return None


def _month_edges(growth: Growth, first: float, last: float) -> Array:
    """Returns the months' edges between two times. Those of a dated log follow the calendar, as a goal's do."""
    steps = range(min(math.ceil((last - first) / _SHORTEST), MAX_MONTHS), -1, -1)
    back, end = np.array(steps, dtype=float), end_of(growth, last * HOURS_PER_MONTH / HOURS_IN[growth.unit])
    if end and growth.unit != "months" and end.year > 1 + MAX_MONTHS // 12:
        hours = [(end - months_after(end, -step)) / timedelta(hours=1) for step in steps]
        back = np.array(hours) / HOURS_PER_MONTH
    inner = last - back[(last - back - first) > 1e-9 * last]
    return inner if len(inner) == len(back) else np.concatenate([[first], inner])
