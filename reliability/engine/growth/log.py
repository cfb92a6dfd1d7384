"""Holds a failure log as arrays, with times of failure and counts by period in one form."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reliability.engine.growth.document import Growth

Array = NDArray[np.float64]

BINS = 40
# Fewer failures or periods than this say nothing of how the rate changes.
FEW = 5
# A time that falls on a boundary must stay on one side of it, whatever the unit rounds it to.
SLACK = 1 + 1e-12


@dataclass(frozen=True)
class Log:
    """Holds rows in order of time, from 0 to `length`. A failure's time is a row of no width with a count of 1."""

    ends: Array
    counts: Array
    length: float
    has_times: bool

    @classmethod
    def of(cls, growth: Growth) -> "Log":
        if not growth.periods:
            times = np.sort(np.array(growth.failures or (), dtype=float))
            return cls(times, np.ones_like(times), growth.observed or float(times.max(initial=0)), has_times=True)
        rows: list[tuple[float, int]] = [(period.end, period.failures) for period in growth.periods]
        if growth.observed and growth.observed > rows[-1][0]:
            rows.append((growth.observed, 0))
        ends, counts = np.array(rows, dtype=float).T
        return cls(ends, counts, float(ends[-1]), has_times=False)

    @cached_property
    def starts(self) -> Array:
        return self.ends if self.has_times else np.concatenate([[0], self.ends[:-1]])

    @cached_property
    def totals(self) -> Array:
        """Returns the failures in the first 0, 1, 2… rows."""
        return np.concatenate([[0], np.cumsum(self.counts)])

    @property
    def failures(self) -> int:
        return int(self.totals[-1])

    @property
    def has_few_periods(self) -> bool:
        """Tells whether the periods are too few to measure bursts, and so to tell a trend from one."""
        return not self.has_times and len(self.ends) < FEW

    def rows_by(self, times: Array | float) -> NDArray[np.intp]:
        return np.asarray(np.searchsorted(self.ends, times * SLACK, side="right"))

    def cut_at(self, time: float) -> float:
        """Returns the latest time up to this one at which the count is known."""
        if self.has_times:
            return time
        return float(self.ends[rows - 1]) if (rows := int(self.rows_by(time))) else 0.0

    def until(self, cut: float) -> "Log":
        rows = int(self.rows_by(cut))
        return Log(self.ends[:rows], self.counts[:rows], cut, self.has_times)

    def after(self, cut: float) -> "Log":
        """Returns the rest of the log, with its time counted from the cut."""
        rows = int(self.rows_by(cut)) if cut else 0
        return Log(self.ends[rows:] - cut, self.counts[rows:], self.length - cut, self.has_times)

    @cached_property
    def scaled(self) -> "Log":
        """Returns the log with its length as the unit of time."""
        return Log(self.ends / self.length, self.counts, 1.0, self.has_times)

    def binned(self, most: int = BINS) -> "Log":
        """Returns the log as counts in at most so many periods, of about equal length where it had more."""
        if not self.has_times and len(self.ends) <= most:
            return self
        edges = np.linspace(0, self.length, most + 1)[1:]
        if not self.has_times:
            edges = self.ends[np.unique(np.searchsorted(self.ends, edges / SLACK))]
        return Log(edges, np.diff(self.totals[self.rows_by(edges)], prepend=0), self.length, has_times=False)

    @cached_property
    def bins(self) -> "Log":
        """Returns the log in the bins that the forecaster sees."""
        return self.scaled.binned()
