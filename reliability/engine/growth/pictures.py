"""Computes the series that a report draws, each of a bounded size."""

from collections.abc import Mapping

import numpy as np

from reliability.engine.growth.clock import Clock
from reliability.engine.growth.log import Log
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.result import Bin, Counts, Fan, Line, Ribbon

_MAX_POINTS = 200
_FAN_STEPS, _RATE_STEPS = 6, 8


def cumulative(log: Log) -> Line:
    """Returns the running total after each row, or after evenly spaced rows of a long log."""
    if not log.length:
        return Line()
    rows = np.linspace(0, len(log.ends) - 1, min(len(log.ends), _MAX_POINTS)).round().astype(int)
    times, totals = [0.0, *log.ends[rows].tolist()], [0.0, *log.totals[rows + 1].tolist()]
    if times[-1] < log.length:
        times, totals = [*times, log.length], [*totals, log.failures]
    return Line(times=tuple(times), values=tuple(totals))


def bins(clock: Clock) -> tuple[Bin, ...]:
    """Returns bins that are wide enough to hold several failures, so that their rates are worth drawing."""
    if not (log := clock.log).length:
        return ()
    merged = log.binned(min(max(log.failures // 5, 4), 20)) if log.has_times else log.binned()
    starts, ends = clock.time_at(merged.starts), clock.time_at(merged.ends)
    rows = np.column_stack([starts, ends, merged.counts, merged.counts / (merged.ends - merged.starts)]).tolist()
    return tuple(Bin(start=start, end=end, failures=int(count), rate=rate) for start, end, count, rate in rows)


def fan(outlook: Outlook, whole: Log, reach: float, known: Mapping[float, Counts]) -> Fan:
    """Returns the fan of failures to come, which passes through the counts that are known within its reach."""
    if outlook.draws is None:
        return Fan()
    known = {0.0: (0.0, 0.0, 0.0, 0.0, 0.0)} | {ahead: counts for ahead, counts in known.items() if ahead <= reach}
    # Closer together at first, where the curve bends most.
    spans = sorted({*(reach * np.linspace(0, 1, _FAN_STEPS + 1) ** 1.5).tolist(), *known})
    counts = np.array([known.get(ahead) or outlook.failures(ahead) for ahead in spans])
    totals = whole.failures + np.maximum.accumulate(counts)
    return Fan(times=tuple(whole.length + ahead for ahead in spans), failures=totals.tolist())


def rate_curve(outlook: Outlook, reach: float) -> Ribbon:
    if outlook.draws is None:
        return Ribbon()
    clock, now = outlook.clock, outlook.clock.log.length
    # The forecaster has all but forgotten the first half of a log, so its curves say little of that.
    past = np.linspace(now / 2, now, _RATE_STEPS // 2 if now else 0, endpoint=False)
    ahead = reach * np.linspace(0, 1, _RATE_STEPS + 1) ** 1.5
    if outlook.basis == "few":
        past, ahead = np.zeros(1), ahead[[0, -1]]
    testing = np.append(past, now + np.array([clock.testing_in(one) for one in ahead]))
    times = np.append(clock.time_at(past), clock.observed + ahead)
    return Ribbon(times=times.tolist(), bands=outlook.rate_bands(testing).tolist())
