"""Tries the forecast of a running service on its own past."""

from collections.abc import Iterator, Sequence

import numpy as np

from reliability.engine.growth.draws import draw_counts
from reliability.engine.growth.log import FEW, SLACK
from reliability.engine.growth.result import LEVELS
from reliability.engine.growth.service.forecaster import futures, lengths_of, level_of
from reliability.engine.growth.service.history import FEWEST_MONTHS, History, Series
from reliability.engine.growth.service.result import DowntimeTrial, PastMonth, ServiceRecord, ServiceTrial
from reliability.engine.year.document import MINUTES_PER_MONTH
from reliability.engine.year.downtime import Lengths
from reliability.engine.year.forecast import Forecast
from reliability.engine.year.result import Goal

_MOST_TRIALS, _LONGEST_TRIAL = 4, 12


def track_record(
    history: History, past: Sequence[PastMonth], goal: Goal | None, mttr: float | None, seed: int
) -> ServiceRecord:
    trials = sorted(_trials(history, seed), key=lambda trial: -trial.months_ago)
    latest = _latest(history, past, goal, mttr, seed)
    return ServiceRecord(trials=tuple(trials), held=sum(trial.held for trial in trials), latest=latest)


def _trials(history: History, seed: int) -> Iterator[ServiceTrial]:
    """Yields forecasts of the incidents in spans that do not overlap, each from all that lay before it."""
    whole, random = history.incidents, np.random.default_rng(seed)
    span, end = min(max(history.whole_months // (_MOST_TRIALS + 1), 1), _LONGEST_TRIAL), len(whole.counts)
    for ago in range(span, min(_MOST_TRIALS * span, history.whole_months - FEWEST_MONTHS) + 1, span):
        cut = int(np.abs(whole.edges - history.edges[-1 - ago]).argmin())
        before = Series(whole.edges[: cut + 1], whole.counts[:cut])
        if before.counts.sum() < FEW:
            return
        if cut < end:
            counts = futures(level_of(before), [(whole.edges[end] - whole.edges[cut]) / span] * span, seed)
            totals = np.sort(draw_counts(counts.means.sum(axis=1), counts.dispersion, random))
            points = [float(totals[int(level * len(totals))]) for level in LEVELS]
            actual = int(whole.counts[cut:end].sum())
            yield ServiceTrial(
                months_ago=ago, months=span, failures=points, actual=actual, held=points[0] <= actual <= points[-1]
            )
        end = cut


def _latest(
    history: History, past: Sequence[PastMonth], goal: Goal | None, mttr: float | None, seed: int
) -> DowntimeTrial | None:
    """Forecasts the downtime and the missed months of the log's last third, or of its last year."""
    months = min(history.whole_months // 3, _LONGEST_TRIAL)
    if not (months and history.outages and (before := history.without_last(months)).is_enough and before.outages):
        return None
    if not (lengths := lengths_of(before, mttr)):
        return None
    asked = Goal(availability=goal.availability) if goal and goal.availability else None
    outages = futures(level_of(before.outages), [1] * months, seed)
    year = Forecast(outages, lengths=Lengths(**dict(lengths))).year(asked)
    downtime = [month.downtime_minutes or 0 for month in past[-months:]]
    return DowntimeTrial(
        months=months,
        downtime_minutes=year.downtime_minutes,
        actual_downtime=sum(downtime),
        missed=year.missed,
        actual_missed=asked and sum(not holds_availability(minutes, asked) for minutes in downtime),
    )


def holds_availability(minutes: float, goal: Goal) -> bool:
    """Tells whether a month with so much downtime keeps to the goal's availability, if it has one."""
    return goal.availability is None or minutes <= (1 - goal.availability) * MINUTES_PER_MONTH * SLACK
