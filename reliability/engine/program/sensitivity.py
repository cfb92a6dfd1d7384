"""Finds the tornado's swings: how far λ moves over each range, and over the table of each unanswered question."""

import math
from collections.abc import Iterator, Mapping

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.program.calculation import Calculation
from reliability.engine.program.factors import FACTORS, TESTING_METRICS, spec_of
from reliability.engine.program.methods import Method
from reliability.engine.program.response import log_shifts
from reliability.engine.program.result import Factor, Swing


def swings(calculation: Calculation, edition: Edition, method: Method) -> tuple[Swing, ...]:
    """Returns the swings, the widest first. A factor that leaves λ alone, as size may, is left out."""
    factors = calculation.factors
    found = []
    for name, factor in factors.items():
        shifts = [_rate_shift(calculation, trial) for trial in _trials(factor, factors, edition, method)]
        if shifts and max(shifts) - min(shifts) > 1e-9:
            low, high = (calculation.rate * math.exp(shift) for shift in (min(shifts), max(shifts)))
            swing = Swing(name=name, answered=factor.origin != "assumed", low=low, high=high)
            found.append((min(shifts) - max(shifts), swing))
    return tuple(swing for _width, swing in sorted(found, key=lambda pair: pair[0]))


def _rate_shift(calculation: Calculation, trial: dict[str, float]) -> float:
    moves = {name: math.log(new / calculation.factors[name].value) for name, new in trial.items()}
    return float(log_shifts(calculation.factors, moves).rate)


def _trials(
    factor: Factor, factors: Mapping[str, Factor], edition: Edition, method: Method
) -> Iterator[dict[str, float]]:
    """Yields other values that the factor might have, with whatever changes along with it."""
    name = factor.name
    if factor.low and factor.high:
        yield from ({name: factor.low}, {name: factor.high})
    elif name == "area" or name == "load":
        # The area decides both, unless an expert gave one.
        tables = {one: table for one in ("area", "load") for table in FACTORS[one].tables}
        open_ones = [one for one in tables if one in factors and factors[one].origin == "assumed"]
        if open_ones and name == open_ones[0]:
            for key in edition.table("area.density", method.name):
                yield {one: edition.table(tables[one], method.name)[key].value for one in open_ones}
    elif factor.origin != "assumed":
        return
    elif spec_of(name).table:
        yield from ({name: end} for end in _ends(edition, name, method))
    elif name == "complexity":
        extras = sum(row.value for row in edition.table("complexity.extra").values())
        traits = edition.step("complexity.trait_count", len(edition.table("complexity.trait_category")))
        yield from ({name: end} for end in (1.0, 1 + extras + (traits.value if traits else 0)))
    elif name == "testing":
        for ends in zip(*(_ends(edition, metric, method) for metric in TESTING_METRICS), strict=True):
            yield {name: limits.TEST_EFFECTIVENESS.clip(factor.value / math.prod(ends))}


def _ends(edition: Edition, name: str, method: Method) -> tuple[float, float]:
    values = [row.value for row in edition.table(spec_of(name).table, method.name).values()] or [1]
    return min(values), max(values)
