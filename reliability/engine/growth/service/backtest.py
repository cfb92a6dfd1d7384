"""Tries the forecast of a running service on its own past."""

from collections.abc import Iterator, Sequence

from reliability.engine.growth.draws import count_points
from reliability.engine.growth.service.forecaster import fit_of, forecast_of, futures, level_of
from reliability.engine.growth.service.history import History
from reliability.engine.growth.service.result import GoalTrial, PastMonth, ServiceRecord, Trial
from reliability.engine.year.result import Goal

_MOST_TRIALS, _LONGEST_TRIAL, _LONGEST_GOAL_TRIAL = 6, 6, 12


def track_record(
    history: History, past: Sequence[PastMonth], goal: Goal | None, mttr: float | None, seed: int
) -> ServiceRecord:
    trials = sorted(_trials(history, seed), key=lambda trial: -trial.months_ago)
    latest = _latest(history, past, goal, mttr, seed)
    return ServiceRecord(trials=tuple(trials), held=sum(trial.held for trial in trials), latest=latest)


def _trials(history: History, seed: int) -> Iterator[Trial]:
    """Yields forecasts of the incidents in spans that do not overlap, each from all that lay before it."""
    span = min(max(history.whole_months // 6, 1), _LONGEST_TRIAL)
    end = history
    for ago in range(span, min(_MOST_TRIALS * span + 1, history.whole_months), span):
        before = history.without_last(ago)
        if not before.is_enough:
            return
        if (ahead := end.incidents.edges[-1] - before.incidents.edges[-1]) > 0:
            counts = futures(level_of(before.incidents), [ahead / span] * span, seed)
            points = count_points(counts.means.sum(axis=1).repeat(4), counts.dispersion, seed).tolist()
            actual = int(end.incidents.counts.sum() - before.incidents.counts.sum())
            yield Trial(
                months_ago=ago, months=span, failures=points, actual=actual, held=points[0] <= actual <= points[-1]
            )
        end = before


def _latest(
    history: History, past: Sequence[PastMonth], goal: Goal | None, mttr: float | None, seed: int
) -> GoalTrial | None:
    """Forecasts the downtime and the missed months of the log's last third, or of its last year."""
    months = min(history.whole_months // 3, _LONGEST_GOAL_TRIAL)
    if not months or not (before := history.without_last(months)).is_enough:
        return None
    fit, hidden = fit_of(before, mttr), past[-months:]
    is_judged = goal and goal.rate is None and (fit.lengths or goal.availability is None)
    if not (fit.lengths or is_judged):
        return None
    year = forecast_of(fit, [1] * months, seed).year(goal if is_judged else None)
    return GoalTrial(
        months=months,
        downtime_minutes=year.downtime_minutes,
        actual_downtime=sum(month.downtime_minutes or 0 for month in hidden) if fit.lengths else None,
        missed=year.missed,
        actual_missed=sum(not month.held for month in hidden) if is_judged else None,
    )
