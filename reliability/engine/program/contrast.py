"""Splits the ratio of two programs' failure rates into the ratios of their factors."""

import math
from collections.abc import Sequence

from reliability.engine.kind import Difference
from reliability.engine.program.result import Factor, ProgramResult
from reliability.engine.results import Notice, divide

# Stands for what no answer explains: the constants and defaults of another method or edition.
BASIS = "basis"
# Stands for the further releases and the horizon, since programs are compared by their mean rates over it.
SERVICE = "service"
# They count through the lines that they give.
_BEHIND_SIZE = ("function_points", "language")
# These answers act on λ only through the factor that they give.
_GIVES = {"testing.length": "testing", "testing.hours": "testing", "reused_share": "reuse"}


def measures(result: ProgramResult) -> set[str]:
    return {result.method.measure}


def mixed_methods(results: Sequence[ProgramResult]) -> list[Notice]:
    methods = sorted({result.method.name for result in results if result.method.is_published})
    return [Notice(code="mixed_methods", params={"methods": methods})] if len(methods) > 1 else []


def differences(baseline: ProgramResult, other: ProgramResult) -> tuple[Difference, ...]:
    ratios: dict[str, float] = {}
    for name in dict.fromkeys(name for name in (*baseline.factors, *other.factors) if name not in _BEHIND_SIZE):
        before, after = baseline.factors.get(name), other.factors.get(name)
        if _answer(before) != _answer(after) or not _same(_effect(before), _effect(after)):
            ratios[name] = divide(_effect(after), _effect(before))
    if "lines" in ratios and baseline.factors["lines"].power == other.factors["lines"].power == 1:
        ratios["lines"] = other.factors["lines"].value / baseline.factors["lines"].value

    if not _same(baseline.service_factor, other.service_factor):
        ratios[SERVICE] = divide(other.service_factor, baseline.service_factor)

    ratio = divide(other.rate * other.service_factor, baseline.rate * baseline.service_factor)
    unexplained = divide(ratio, math.prod(ratios.values()))
    if baseline.method != other.method or not _same(unexplained, 1):
        ratios[BASIS] = unexplained
    return tuple(Difference(name=name, factor=part, share=_share(part, ratio)) for name, part in ratios.items())


def by_answer(parts: Sequence[Difference]) -> list[Difference]:
    """Returns the differences with each effect under the answer that was changed, not the factor that follows it."""
    causes = {_GIVES[part.name]: part.name for part in parts if part.name in _GIVES}
    moved = {causes[part.name]: part for part in parts if part.name in causes}
    return [moved.get(one.name, one).model_copy(update={"name": one.name}) for one in parts if one.name not in causes]


def _answer(factor: Factor | None) -> object:
    """Returns what the user said, apart from the values that an edition gives it, or None if they said nothing."""
    if factor is None or (factor.origin in ("assumed", "derived") and factor.name != "lines"):
        return None
    if factor.origin != "table":
        return factor.low, factor.value, factor.high
    return None if factor.default is None else {row.key: row.count for row in factor.rows}


def _effect(factor: Factor | None) -> float:
    return factor.effect if factor else 1.0


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-12)


def _share(part: float, whole: float) -> float:
    return math.log(part) / math.log(whole) if part > 0 and whole > 0 and not _same(whole, 1) else math.nan
