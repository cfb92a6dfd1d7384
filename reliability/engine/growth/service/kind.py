"""Tells the engine how running services compare, and what one gives a system's block."""

import math
from collections.abc import Sequence

import numpy as np

from reliability.engine.growth.service.forecaster import futures
from reliability.engine.growth.service.result import ServiceResult
from reliability.engine.limits import RATE
from reliability.engine.results import Notice, divide
from reliability.engine.sampling import chances_of_least
from reliability.engine.year.document import HOURS_PER_MONTH


def stopping_rate(result: ServiceResult) -> float | None:
    """Returns the mean outages an hour over the horizon, or the incidents where outages are not recorded."""
    if result.simulated or not (year := result.year):
        return None
    stops = year.incidents_mean if year.outages_mean is None else year.outages_mean
    return rate if RATE.admit(rate := stops / year.months / HOURS_PER_MONTH) else None


def hours_between(result: ServiceResult) -> float:
    """Returns the mean time between incidents over the horizon."""
    return divide(year.months * HOURS_PER_MONTH, year.incidents_mean) if (year := result.year) else math.nan


def chances_of_fewest(results: Sequence[ServiceResult]) -> list[float]:
    """Returns each service's chance of the lowest mean incidents. Plans that rest on one log share its futures."""
    levels = [result.fit.incidents for result in results if result.fit]
    if len(levels) < len(results):
        return [math.nan] * len(results)
    means = [
        futures(level, result.multipliers, levels.index(level)).means.mean(axis=1)
        for level, result in zip(levels, results, strict=True)
    ]
    return chances_of_least(np.log(np.maximum(means, 1e-300)))


def comparison_warnings(results: Sequence[ServiceResult]) -> list[Notice]:
    is_stale = any(one.has_plan for one in results) and len({(one.failures, one.observed) for one in results}) > 1
    return [Notice(code="different_pasts")] if is_stale else []
