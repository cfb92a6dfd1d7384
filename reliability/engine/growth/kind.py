"""Declares the failure log as a kind, with the points that evaluating one takes, and how several compare."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from reliability.engine.cost import items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.evaluation import evaluate_growth
from reliability.engine.growth.result import GrowthResult
from reliability.engine.growth.service import kind as service
from reliability.engine.growth.service.document import SERVICE
from reliability.engine.growth.service.evaluation import evaluate_service
from reliability.engine.growth.service.result import ServiceResult
from reliability.engine.kind import Kind
from reliability.engine.limits import RATE
from reliability.engine.results import Notice
from reliability.engine.sampling import Z_95, chances_of_least, normal_draws

LogResult = GrowthResult | ServiceResult

_LOG, _PRIOR, _SPAN, _SERVICE_SPAN = 30, 30, 0.5, 5


def _cost(growth: dict[str, Any], limit: float, is_compared: bool) -> Iterator[float]:
    """Yields a log's points beyond those for its size, which already cover its rows."""
    span = _SERVICE_SPAN if growth.get("phase") == SERVICE else _SPAN
    yield _LOG + (_PRIOR if growth.get("program") else 0) + len(items_of(growth.get("ahead"))) * span


def _evaluate(growth: Growth, edition: Edition) -> LogResult:
    return evaluate_service(growth, edition) if growth.phase == SERVICE else evaluate_growth(growth, edition)


def _hours_in_unit(result: GrowthResult) -> float:
    """Returns the hours in the log's unit, or 1 for a unit that is no length of time."""
    return HOURS_IN.get(result.unit, 1)


def _hours_between(result: LogResult) -> float:
    if isinstance(result, ServiceResult):
        return service.hours_between(result)
    return result.mttf[1] * _hours_in_unit(result)


def _rate_per_hour(result: LogResult) -> float | None:
    """Returns the rate for a block. Days of testing are no running time, and an example is no measurement."""
    if isinstance(result, ServiceResult):
        return service.stopping_rate(result)
    if result.simulated:
        return None
    hours = HOURS_IN.get(result.unit, math.inf)
    return rate if hours <= 1 and RATE.admit(rate := result.rate[1] / hours) else None


def _are_comparable(results: Sequence[GrowthResult]) -> bool:
    units = {result.unit for result in results}
    return len(units) == 1 or units <= HOURS_IN.keys()


def _by_phase(results: Sequence[LogResult]) -> tuple[list[GrowthResult], list[ServiceResult]]:
    tests = [one for one in results if isinstance(one, GrowthResult)]
    return tests, [one for one in results if isinstance(one, ServiceResult)]


def _chances_of_best(results: Sequence[LogResult]) -> list[float]:
    """Returns the chances among logs of one phase, since those of two measure different things."""
    tests, services = _by_phase(results)
    return service.chances_of_fewest(services) if services else _chances_of_lowest_rate(tests)


def _comparison_warnings(results: Sequence[LogResult]) -> list[Notice]:
    tests, services = _by_phase(results)
    return service.comparison_warnings(services) if services else _mixed_units(tests)


def _chances_of_lowest_rate(results: Sequence[GrowthResult]) -> list[float]:
    """Returns each log's chance of having the lowest rate now.

    Logs are independent, and each rate is lognormal on either side of its median.
    """
    if not _are_comparable(results) or not all(0 < rate < math.inf for one in results for rate in one.rate):
        return [math.nan] * len(results)
    contenders = []
    for result in results:
        low, middle, high = np.log(np.array(result.rate) / _hours_in_unit(result))
        normal = normal_draws(0, f"growth {result.rate!r}") / Z_95
        contenders.append(middle + normal * np.where(normal < 0, middle - low, high - middle))
    return chances_of_least(np.array(contenders))


def _mixed_units(results: Sequence[GrowthResult]) -> list[Notice]:
    if len({result.unit for result in results}) == 1:
        return []
    return [Notice(code="converted_units" if _are_comparable(results) else "mixed_units")]


GROWTH = Kind[Growth, LogResult](
    Growth,
    GrowthResult,
    _evaluate,
    phase_results={SERVICE: ServiceResult},
    reads_tables=False,
    cost=_cost,
    measured_rate=_rate_per_hour,
    measured_repair_time=lambda result: result.mttr if isinstance(result, ServiceResult) else None,
    mttf=_hours_between,
    measures=lambda result: {SERVICE if isinstance(result, ServiceResult) else "testing"},
    mixed_measures="mixed_phases",
    chances_of_best=_chances_of_best,
    programs_in=lambda growth: int(growth.program is not None),
    comparison_warnings=_comparison_warnings,
)
