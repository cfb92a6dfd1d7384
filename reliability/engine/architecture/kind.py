"""Declares the `architecture` kind to the engine."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from reliability.engine.architecture.document import HOURS_IN, Architecture
from reliability.engine.architecture.evaluation import evaluate_architecture
from reliability.engine.architecture.result import ArchitectureResult
from reliability.engine.cost import items_of
from reliability.engine.kind import Kind
from reliability.engine.results import Notice

_POINTS_A_STUDY = 100


def in_hours(result: ArchitectureResult, time: float) -> float:
    """Converts a time to hours. A time with no unit stays as it is."""
    return time * HOURS_IN.get(result.time_unit or "", 1)


def _cost(document: dict[str, Any], limit: float, is_compared: bool) -> Iterator[float]:
    yield _POINTS_A_STUDY * (len(items_of(document.get("sweeps"))) + bool(document.get("simulate")))


def _mttf(result: ArchitectureResult) -> float:
    return in_hours(result, result.MTTF)


def _leaders(scores: Sequence[float]) -> list[bool]:
    return [math.isclose(score, max(scores), rel_tol=1e-12) for score in scores]


def _chances_of_best(results: Sequence[ArchitectureResult]) -> list[float]:
    """Shares the whole chance among the most available, since nothing in an architecture is uncertain."""
    leaders = _leaders([-result.unavailability for result in results])
    return [is_leader / sum(leaders) for is_leader in leaders]


def _comparison_warnings(results: Sequence[ArchitectureResult]) -> list[Notice]:
    warnings = []
    if len({result.time_unit is None for result in results}) > 1:
        warnings.append(Notice(code="mixed_time_units"))
    uptimes = [in_hours(result, result.long_run.uptime) if result.p else math.inf for result in results]
    if _leaders(uptimes) != _leaders([_mttf(result) for result in results]):
        warnings.append(Notice(code="published_mttf_misleads"))
    return warnings


ARCHITECTURE = Kind(
    Architecture,
    ArchitectureResult,
    evaluate_architecture,
    reads_tables=False,
    cost=_cost,
    mttf=_mttf,
    chances_of_best=_chances_of_best,
    comparison_warnings=_comparison_warnings,
)
