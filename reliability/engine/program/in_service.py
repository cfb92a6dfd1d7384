"""Forecasts a planned program's months in service. All of it is ours, and the papers' methods have no such forecast."""

import numpy as np

from reliability.engine.program.calculation import Calculation
from reliability.engine.program.document import Program, ProgramRequirement
from reliability.engine.program.result import InService, ProgramResult
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.sampling import STRATA_SHARES, Spread
from reliability.engine.year.counts import Array, Counts
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.engine.year.downtime import Lengths
from reliability.engine.year.forecast import Forecast
from reliability.engine.year.result import Goal


def in_service(program: Program, calculation: Calculation, uncertainty: Uncertainty) -> InService:
    plan, evidence = program.service, calculation.correction.evidence
    has_counted = calculation.correction.outage_factor is not None
    return InService(
        **vars(plan),
        shape=plan.shape,
        mean_factor=float(STRATA_SHARES @ _scales(uncertainty.rate)),
        mttr=program.mttr,
        counted_outages=evidence.outages if has_counted else None,
        predicted_incidents=evidence.incidents_behind_outages if has_counted else None,
    )


def forecast(service: InService, rate: float, outage_rate: float | None, uncertainty: Uncertainty) -> Forecast:
    """Returns the forecast from the first month's rates. The error and the ranges scale all months alike."""

    def counts(hourly: float, spread: Spread) -> Counts:
        means = np.outer(_scales(spread), np.multiply(service.shape, hourly * HOURS_PER_MONTH))
        return Counts(means, weights=STRATA_SHARES)

    return Forecast(
        counts(rate, uncertainty.rate),
        None if outage_rate is None else counts(outage_rate, uncertainty.critical_rate),
        None if service.mttr is None else Lengths.with_mean(service.mttr * 60),
    )


def forecast_of(result: ProgramResult, mttr: float | None = None) -> Forecast:
    """Returns the forecast behind a result's year. `mttr` stands in where the program gave none."""
    service = result.service
    assert service is not None
    if service.mttr is None:
        service = service.model_copy(update={"mttr": mttr})
    return forecast(service, result.rate, result.lambda_critical, Uncertainty.of(result))


def goal_of(asked: ProgramRequirement, has_outages: bool) -> Goal:
    """Returns what a month must hold. Availability and a count are judged on real months, and the rest on the rate."""
    rate = asked.model_copy(update={"per_month": None}).rate_limit(mttr=None)
    return Goal(
        availability=asked.availability,
        per_month=asked.per_month,
        rate=rate if np.isfinite(rate) else None,
        counts="outages" if has_outages and asked.counts != "failures" else "failures",
    )


def _scales(spread: Spread) -> Array:
    return np.exp(np.minimum(spread.strata(), 200))
