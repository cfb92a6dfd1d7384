"""Finds one burst that towers over a log. It may be a fault reported many times, or the first of several (ours)."""

import numpy as np

from reliability.engine.growth.log import FEW, Log

# A burst is one bin that holds this share of the log, at this many times the rate on either side of it.
_SHARE, _RATIO, _LEAST = 1 / 3, 10, 4 * FEW


def burst_in(log: Log) -> int | None:
    """Returns the place among the log's bins of its burst. A bin with all but a few of the failures is none."""
    if log.failures < _LEAST or log.has_few_periods:
        return None
    counts = log.bins.counts
    top = int(np.argmax(counts))
    if not _SHARE * log.failures <= counts[top] <= log.failures - FEW:
        return None
    return top if counts[top] >= _RATIO * _usual_count(log.bins, top) else None


def without_burst(log: Log) -> Log | None:
    """Returns the log with its burst cut down to the rate beside it, or None if it has no burst that is over."""
    if (top := burst_in(log)) is None or top == len(log.bins.ends) - 1:
        return None
    counts = log.bins.counts.copy()
    counts[top] = round(_usual_count(log.bins, top))
    return Log(log.bins.ends * log.length, counts, log.length, has_times=False)


def _usual_count(bins: Log, place: int) -> float:
    """Returns what a bin would hold at the higher of its neighbours' rates."""
    widths = bins.ends - bins.starts
    beside = [one for one in (place - 1, place + 1) if 0 <= one < len(widths)]
    return float(widths[place] * max(bins.counts[beside] / widths[beside], default=np.inf))
