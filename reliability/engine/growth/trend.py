"""Judges whether the rate is falling, by the Laplace statistic over √φ."""

import math

import numpy as np

from reliability.engine.growth.clock import Clock
from reliability.engine.growth.dispersion import dispersion
from reliability.engine.growth.log import FEW, SLACK, Array, Log
from reliability.engine.growth.result import Direction, Line, Trend

THRESHOLD = 1.645
# The recent half is a second look at the same log. At 1.645 too, a tenth of constant-rate logs would pass one or other.
RECENT_THRESHOLD = 2.326


def trend(clock: Clock) -> Trend:
    log = clock.log
    phi = dispersion(log.bins) if log.failures else 1.0
    ends = log.bins.ends if log.failures else np.ones(1)
    series = laplace(log.scaled, ends) if log.failures else np.full(1, math.nan)
    statistic = float(series[-1]) / math.sqrt(phi)

    middle = log.cut_at(log.length / 2)
    recent = log.after(middle)
    recent_statistic = float(laplace(recent.scaled, np.ones(1))[0]) if recent.failures else math.nan
    # A steep early fall inflates φ. That is caution against promising a date, but it must not hide a relapse.
    has_own_phi = recent_statistic > 0 and not recent.has_few_periods
    recent_statistic /= math.sqrt(min(phi, dispersion(recent.bins)) if has_own_phi else phi)

    overall, lately = _direction(log, statistic, THRESHOLD), _direction(recent, recent_statistic, RECENT_THRESHOLD)
    if log.has_few_periods:
        overall = lately = "unclear"
    known = np.isfinite(series)
    return Trend(
        periods=None if log.has_times else len(log.ends),
        verdict=overall if lately == "unclear" else lately,
        laplace=series[-1],
        dispersion=phi,
        statistic=statistic,
        overall=overall,
        recent_from=clock.time_at(np.array([middle]))[0],
        recent_statistic=recent_statistic,
        recent=lately,
        series=Line(
            times=clock.time_at(ends[known] * log.length).tolist(), values=(series[known] / math.sqrt(phi)).tolist()
        ),
    )


def laplace(log: Log, ends: Array) -> Array:
    """Returns Laplace's statistic up to each end of a scaled log: how far the mean time lies from the middle, in sd."""
    rows = log.rows_by(ends)
    failures = log.totals[rows]
    times = np.concatenate([[0], np.cumsum(log.counts * (log.starts + log.ends) / 2)])[rows]
    if log.has_times and log.ends[-1] * SLACK >= 1:
        # Observation that ends at a failure fixes that one's time, so only the others are evidence.
        is_whole = rows == len(log.ends)
        failures, times = failures - is_whole, times - is_whole * log.ends[-1]
    # Counting by periods hides the spread of times inside each.
    hidden = np.concatenate([[0], np.cumsum((log.ends - log.starts) ** 3)])[rows]
    variance = failures * (ends**3 - hidden) / (12 * ends)
    return np.where(variance > 0, (times - failures * ends / 2) / np.sqrt(variance), math.nan)


def _direction(log: Log, statistic: float, threshold: float) -> Direction:
    if log.failures < FEW or not abs(statistic) >= threshold:
        return "unclear"
    return "improving" if statistic < 0 else "worsening"
