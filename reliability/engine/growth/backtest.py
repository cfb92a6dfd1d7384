"""Tries the forecaster on a log's own past."""

import math
from collections.abc import Iterator

import numpy as np

from reliability.engine.growth.clock import Clock
from reliability.engine.growth.forecaster import from_log
from reliability.engine.growth.log import FEW, Log
from reliability.engine.growth.release import REACH
from reliability.engine.growth.result import TrackRecord, Trial

CUTS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8)
_FEWEST_ROWS = 4


def cuts(log: Log) -> Iterator[tuple[Log, float, int]]:
    """Yields the log as it stood at each cut, the span to forecast, and the failures that the span then held."""
    for cut in sorted({log.cut_at(share * log.length) for share in CUTS}):
        past = log.until(cut)
        end = log.cut_at(min(cut * (1 + REACH), log.length))
        if past.failures >= FEW and len(past.ends) >= _FEWEST_ROWS and end > cut:
            yield past, end - cut, log.until(end).failures - past.failures


def track_record(clock: Clock, left_out: int, seed: int) -> TrackRecord:
    trials = []
    for past, ahead, actual in cuts(clock.log):
        cut, end = clock.time_at(past.length + np.array([0, ahead])).tolist()
        counts = from_log(past, seed).failures(ahead).tolist()
        trials.append(
            Trial(
                cut=cut,
                ahead=end - cut,
                failures_before=left_out + past.failures,
                failures=counts,
                actual=actual,
                held=counts[0] <= actual <= counts[-1],
            )
        )
    misses = [abs(math.log1p(trial.actual) - math.log1p(trial.failures[2])) for trial in trials]
    return TrackRecord(
        trials=tuple(trials),
        held=sum(trial.held for trial in trials),
        error=math.exp(sum(misses) / len(misses)) if misses else math.nan,
    )
