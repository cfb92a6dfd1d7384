"""Finds the warnings of a failure log's result."""

from collections.abc import Iterator

import numpy as np

from reliability.engine.growth.bursts import burst_in
from reliability.engine.growth.clock import Clock
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import FEW
from reliability.engine.growth.result import GrowthResult
from reliability.engine.results import Notice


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


def _absent_priorities(growth: Growth) -> list[str]:
    present = {report.priority.strip().casefold() for report in growth.reports if report.priority}
    return [one for one in growth.serious or () if one.strip().casefold() not in present]


def _burst(clock: Clock) -> Notice | None:
    log = clock.log
    if (top := burst_in(log)) is None:
        return None
    bins = log.bins
    start, end = clock.time_at(np.array([bins.starts[top], bins.ends[top]]) * log.length).tolist()
    return Notice(code="burst", params={"failures": int(bins.counts[top]), "start": start, "end": end})
