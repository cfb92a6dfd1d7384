"""Computes the series that a report draws, each of a bounded size."""

import numpy as np

from reliability.engine.growth.log import Log
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.result import LEVELS, Bin, Fan, Forecast, Line, Ribbon

_MAX_POINTS = 200
_FAN_STEPS, _RATE_STEPS = 8, 12


def cumulative(log: Log) -> Line:
    """Returns the running total after each row, or after evenly spaced rows of a long log."""
    if not log.length:
        return Line()
    rows = np.linspace(0, len(log.ends) - 1, min(len(log.ends), _MAX_POINTS)).round().astype(int)
    times, totals = [0.0, *log.ends[rows].tolist()], [0.0, *log.totals[rows + 1].tolist()]
    if times[-1] < log.length:
        times, totals = [*times, log.length], [*totals, log.failures]
    return Line(times=tuple(times), values=tuple(totals))


def bins(log: Log, since: float) -> tuple[Bin, ...]:
    """Returns bins that are wide enough to hold several failures, so that their rates are worth drawing."""
    if not log.length:
        return ()
    merged = log.binned(min(max(log.failures // 5, 4), 20)) if log.has_times else log.binned()
    rows = zip(merged.starts.tolist(), merged.ends.tolist(), merged.counts.tolist(), strict=True)
    return tuple(Bin(start=since + start, end=since + end, failures=int(count)) for start, end, count in rows)


def fan(outlook: Outlook, whole: Log, reach: float, forecasts: tuple[Forecast, ...]) -> Fan:
    """Returns the fan of failures to come, which passes through the first forecast if that is within its reach."""
    if outlook.draws is None:
        return Fan()
    known = {0.0: (0.0,) * len(LEVELS)} | {one.ahead: one.failures for one in forecasts[:1] if one.ahead <= reach}
    # Closer together at first, where the curve bends most.
    spans = sorted({*(reach * np.linspace(0, 1, _FAN_STEPS + 1) ** 1.5).tolist(), *known})
    counts = np.array([known.get(ahead) or outlook.failures(ahead) for ahead in spans])
    totals = whole.failures + np.maximum.accumulate(counts)
    return Fan(times=tuple(whole.length + ahead for ahead in spans), failures=totals.tolist())


def rate_curve(outlook: Outlook, since: float, reach: float) -> Ribbon:
    if outlook.draws is None:
        return Ribbon()
    now = outlook.log.length
    # The forecaster has all but forgotten the first half of a log, so its curves say little of that.
    past = np.linspace(now / 2, now, _RATE_STEPS // 2 if now else 0, endpoint=False)
    times = np.concatenate([past, now + reach * np.linspace(0, 1, _RATE_STEPS + 1) ** 1.5])
    if outlook.basis == "few":
        times = np.array([0, now, now + reach])
    return Ribbon(times=(since + times).tolist(), bands=outlook.rate_bands(times).tolist())
