"""Finds the warnings of a failure log's result."""

from collections.abc import Iterator

import numpy as np

from reliability.engine.growth.clock import Clock
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import FEW
from reliability.engine.growth.result import CHANCES, GrowthResult
from reliability.engine.results import Notice

# A burst is one bin that holds this share of the log, at this many times the rate on either side of it.
_BURST_SHARE, _BURST_RATIO, _BURST_LEAST = 1 / 3, 10, 4 * FEW


def find_warnings(result: GrowthResult, clock: Clock, growth: Growth) -> Iterator[Notice]:
    if absent := _absent_priorities(growth):
        yield Notice(code="absent_priority", params={"names": absent})
    if result.basis == "few":
        yield Notice(code="short_log", params={"least": FEW})
    if burst := _burst(clock):
        yield burst
    if growth.program and not result.prior:
        yield Notice(code="prior_unused")
    if (prior := result.prior) and prior.conflict:
        params = {"found": result.failures, "low": prior.by_now[0], "high": prior.by_now[-1]}
        yield Notice(code="prior_conflict", params=params)
    record = result.track_record
    if len(record.trials) > 2 and record.held <= len(record.trials) / 2:
        yield Notice(code="poor_track_record", params={"held": record.held, "trials": len(record.trials)})
    # A goal that is not in sight needs no warning, since the answer already says so.
    release = result.release
    is_in_sight = release and release.horizon and release.horizon.chance >= CHANCES[0]
    if release and is_in_sight and result.basis != "few" and 0 < release.limit * clock.length < 1:
        yield Notice(code="goal_beyond_log")


def _absent_priorities(growth: Growth) -> list[str]:
    present = {report.priority.strip().casefold() for report in growth.reports if report.priority}
    return [one for one in growth.serious or () if one.strip().casefold() not in present]


def _burst(clock: Clock) -> Notice | None:
    log = clock.log
    if log.failures < _BURST_LEAST or log.has_few_periods:
        return None
    bins = log.bins
    rates = bins.counts / (bins.ends - bins.starts)
    top = int(np.argmax(bins.counts))
    beside = max((rates[place] for place in (top - 1, top + 1) if 0 <= place < len(rates)), default=np.inf)
    if bins.counts[top] < _BURST_SHARE * log.failures or rates[top] < _BURST_RATIO * beside:
        return None
    start, end = clock.time_at(np.array([bins.starts[top], bins.ends[top]]) * log.length).tolist()
    return Notice(code="burst", params={"failures": int(bins.counts[top]), "start": start, "end": end})
