"""Evaluates a failure log in its service phase."""

import math
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.log import FEW, SLACK, Array, Log
from reliability.engine.growth.poisson import rate_so_far
from reliability.engine.growth.result import LEVELS, Band, Forecast, LeftOut
from reliability.engine.growth.service import plans
from reliability.engine.growth.service.backtest import holds_availability, track_record
from reliability.engine.growth.service.forecaster import fit_of, forecast_of, futures
from reliability.engine.growth.service.history import FEWEST_MONTHS, History, end_of
from reliability.engine.growth.service.result import Level, PastMonth, ServiceRequirement, ServiceResult
from reliability.engine.problems import Problem, Refusal
from reliability.engine.requirement import verdict
from reliability.engine.results import EditionName, Notice
from reliability.engine.sampling import INTERVAL, Z_95
from reliability.engine.year.counts import Counts
from reliability.engine.year.document import HOURS_PER_MONTH, MONTHS
from reliability.engine.year.result import Goal

BACKTESTED_MONTHS = 12
_MONTHS_KEPT = 60
# The backtest begins with logs of this length.
_SHORT_MONTHS = 6
# A service is growing fast if a year has so many times the incidents of the year before.
_FAST = 1.5


@np.errstate(divide="ignore", invalid="ignore")
def evaluate_service(growth: Growth, edition: Edition) -> ServiceResult:
    whole, history, goal = Log.of(growth), History.of(growth), _goal(growth)
    since, end = whole.cut_at(growth.since), end_of(growth, whole.length)
    lengths = history.outage_minutes[~np.isnan(history.outage_minutes)]
    stand_in = 60 * growth.mttr if growth.mttr else float(lengths.mean()) if lengths.any() else math.nan
    has_downtime = history.outages is not None and not math.isnan(stand_in)
    downtime = history.monthly_downtime(stand_in) if has_downtime else None
    past = _past(history, downtime, goal)

    figures = _forecast(growth, history, past, goal) if history.is_enough else _so_far(history)
    chance = figures["year"].chance if "year" in figures else math.nan
    result = ServiceResult(
        name=growth.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        unit=growth.unit,
        form="times" if whole.has_times else "periods",
        simulated=growth.simulated,
        failures=whole.failures,
        observed=whole.length,
        left_out=LeftOut(until=since, failures=whole.failures - whole.after(since).failures) if since else None,
        until=(end - timedelta(seconds=1)).date() if end and whole.length else None,
        months_observed=history.length,
        incidents=int(history.incidents.counts.sum()),
        outages=None if history.outages is None else len(history.outage_minutes),
        downtime_minutes=None if downtime is None else float(downtime.sum()),
        past=past,
        rate=[mean * HOURS_IN[growth.unit] / HOURS_PER_MONTH for mean in figures["per_month"]],
        requirement=goal and ServiceRequirement(goal=goal, chance=chance, met=chance >= 0.5, verdict=verdict(chance)),
        cost=growth.cost,
        **figures,
    )
    return result.model_copy(update={"warnings": tuple(_warnings(result, history))})


def _goal(growth: Growth) -> Goal | None:
    if not (asked := growth.requirement):
        return None
    rate = asked.rate_limit(None) / HOURS_IN[growth.unit]
    counts_outages = growth.outages is not None and asked.counts != "failures"
    return Goal(
        availability=asked.availability,
        per_month=asked.per_month,
        rate=rate if math.isfinite(rate) else None,
        counts="outages" if counts_outages else "failures",
    )


def _past(history: History, downtime: Array | None, goal: Goal | None) -> tuple[PastMonth, ...]:
    incidents, outages = history.monthly_incidents(), history.outages.counts if history.outages else None
    kept = []
    if goal and goal.availability is not None and downtime is not None:
        kept.append(np.array([holds_availability(minutes, goal) for minutes in downtime.tolist()]))
    if goal and goal.per_month is not None:
        kept.append((outages if outages is not None and goal.counts == "outages" else incidents) <= goal.per_month)
    columns = {"incidents": incidents, "outages": outages, "downtime_minutes": downtime}
    known = {name: column.tolist() for name, column in columns.items() if column is not None}
    known |= {"held": np.all(kept, axis=0).tolist()} if kept else {}
    first = len(incidents) - min(history.whole_months, _MONTHS_KEPT)
    return tuple(PastMonth(**{name: known[name][place] for name in known}) for place in range(first, len(incidents)))


def _so_far(history: History) -> dict[str, Any]:
    """Returns the result's figures for a log that is too short for a forecast."""
    series = {"per_month": history.incidents, "outages_per_month": history.outages}
    return {name: _mean_so_far(int(one.counts.sum()), history.length) for name, one in series.items() if one}


def _mean_so_far(count: int, months: float) -> Band:
    if not months:
        return math.nan, math.nan, math.nan
    if count < 4 * FEW:
        return rate_so_far(count, months)
    # Wilson and Hilferty's cube root gives the same interval for a count too large to sum.
    low, high = (n * (1 - 1 / (9 * n) + z / (3 * math.sqrt(n))) ** 3 for n, z in ((count, -Z_95), (count + 1, Z_95)))
    return low / months, count / months, high / months


def _forecast(growth: Growth, history: History, past: tuple[PastMonth, ...], goal: Goal | None) -> dict[str, Any]:
    """Returns the result's figures for a log that is long enough for a forecast."""
    plan, fit = growth.service, fit_of(history, growth.mttr)
    if not fit.lengths and (growth.minute_cost is not None or (goal and goal.availability)):
        # The only lengths that the document gives lie in the part that is left out.
        raise Refusal(Problem("needs_outage_length", field="mttr"))
    multipliers = plans.multipliers(plan, plan.months).tolist()
    forecast = forecast_of(fit, multipliers, growth.seed)
    year = forecast.year(goal, growth)
    month = HOURS_PER_MONTH / HOURS_IN[growth.unit]
    totals = [_total(growth, fit.incidents, span, span / month) for span in growth.ahead]
    return {
        "per_month": _level_band(fit.incidents, growth.seed),
        "outages_per_month": fit.outages and _level_band(fit.outages, growth.seed),
        "mttr": forecast.lengths and forecast.lengths.mean / 60,
        "fit": fit,
        "multipliers": multipliers,
        "forecast": totals or [_points(forecast.incidents, plan.months * month, plan.months)],
        "year": year,
        "expected_cost": None if growth.cost is None and year.cost is None else (growth.cost or 0) + (year.cost or 0),
        "levers": plans.levers(plan, fit.incidents),
        "track_record": track_record(history, past, goal, growth.mttr, growth.seed),
    }


def _level_band(level: Level, seed: int) -> list[float]:
    means = np.sort(futures(level, [1], seed).means.ravel())
    return [float(means[int(share * len(means))]) for share in INTERVAL]


def _total(growth: Growth, level: Level, span: float, months: float) -> Forecast:
    """Forecasts the incidents over a span of the document's own, whose last month may be a part of one."""
    if months > MONTHS.high * SLACK:
        raise Refusal(Problem("too_far_ahead", {"limit": MONTHS.high}, "ahead"))
    begun = max(math.ceil(months / SLACK), 1)
    multipliers = plans.multipliers(growth.service, begun) * np.minimum(months - np.arange(begun), 1)
    return _points(futures(level, multipliers.tolist(), growth.seed), span, months)


def _points(counts: Counts, span: float, months: float) -> Forecast:
    is_far = months > BACKTESTED_MONTHS * SLACK
    return Forecast(ahead=span, failures=counts.bands(LEVELS)[-1].tolist(), extrapolated=is_far)


def _is_growing(past: tuple[PastMonth, ...], dispersion: float) -> bool:
    """Tells whether the last year, or a short log's later half, had far more incidents than as long before it."""
    counts, months = [month.incidents for month in past], min(len(past) // 2, BACKTESTED_MONTHS)
    earlier, later = sum(counts[-2 * months : -months]), sum(counts[-months:])
    return later > _FAST * earlier and later - earlier > 2 * math.sqrt(dispersion * (later + earlier))


def _warnings(result: ServiceResult, history: History) -> Iterator[Notice]:
    """Yields the warnings, the gravest first."""
    if history.has_unlogged_outages:
        yield Notice(code="outages_not_logged")
    if not (result.year and result.fit):
        if result.observed:
            yield Notice(code="short_service", params={"months": FEWEST_MONTHS, "least": FEW})
        return
    record = result.track_record
    if len(record.trials) > 2 and record.held <= len(record.trials) / 2:
        yield Notice(code="poor_track_record", params={"held": record.held, "trials": len(record.trials)})
    if _is_growing(result.past, result.fit.incidents.dispersion):
        yield Notice(code="service_growing")
    if result.has_plan:
        yield Notice(code="plan_presumes_code")
    if result.year.downtime_minutes and (result.outages or 0) < FEW:
        yield Notice(code="few_outages", params={"least": FEW})
    if history.whole_months < _SHORT_MONTHS:
        yield Notice(code="young_service", params={"months": _SHORT_MONTHS})
    if result.year.months > BACKTESTED_MONTHS:
        yield Notice(code="beyond_backtest", params={"months": BACKTESTED_MONTHS})
