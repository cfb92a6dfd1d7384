"""Finds the warnings of a failure log's result."""

from collections.abc import Iterator

import numpy as np

from reliability.engine.growth.log import FEW, Log
from reliability.engine.growth.result import GrowthResult
from reliability.engine.results import Notice

# A burst is one bin that holds this share of the log, at this many times the rate on either side of it.
_BURST_SHARE, _BURST_RATIO, _BURST_LEAST = 1 / 3, 10, 4 * FEW


def find_warnings(result: GrowthResult, log: Log, has_program: bool) -> Iterator[Notice]:
    if result.basis == "few":
        yield Notice(code="short_log", params={"least": FEW})
    if burst := _burst(log, result.since):
        yield burst
    if result.basis == "log" and not log.has_times and len(log.ends) < FEW:
        yield Notice(code="few_periods", params={"least": FEW})
    if has_program and not result.prior:
        yield Notice(code="prior_unused")
    if (prior := result.prior) and prior.conflict:
        params = {"found": result.failures, "low": prior.by_now[0], "high": prior.by_now[-1]}
        yield Notice(code="prior_conflict", params=params)
    record = result.track_record
    if len(record.trials) > 2 and record.held <= len(record.trials) / 2:
        yield Notice(code="poor_track_record", params={"held": record.held, "trials": len(record.trials)})
    if (release := result.release) and result.basis != "few" and 0 < release.limit * log.length < 1:
        yield Notice(code="goal_beyond_log")


def _burst(log: Log, since: float) -> Notice | None:
    if log.failures < _BURST_LEAST or len((bins := log.bins).ends) < FEW:
        return None
    rates = bins.counts / (bins.ends - bins.starts)
    top = int(np.argmax(bins.counts))
    beside = max(rates[place] for place in (top - 1, top + 1) if 0 <= place < len(rates))
    if bins.counts[top] < _BURST_SHARE * log.failures or rates[top] < _BURST_RATIO * beside:
        return None
    start, end = (since + float(edge[top]) * log.length for edge in (bins.starts, bins.ends))
    return Notice(code="burst", params={"failures": int(bins.counts[top]), "start": start, "end": end})
