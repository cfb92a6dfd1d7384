"""Computes the figures of Tsarev, Shtarik and Shtarik, and the long-run ones, in linear time."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from reliability.engine.architecture.model import Links, Model, Vector
from reliability.engine.architecture.result import Figures, LongRun
from reliability.engine.results import divide

# A matrix, as what it does to a vector.
Operator = Callable[[Vector], Vector]

# A thousand whole numbers of this many bits add up exactly in a float.
_EXACT_BITS = 40


def figures(model: Model) -> Figures:
    R, outage = 1 - model.PF, outages(model)
    TR = float(model.PU * model.PF @ outage)
    MTTF = float(model.PU * R @ _running_times(model))
    return Figures(
        TR=TR,
        MTTF=MTTF,
        availability=divide(MTTF, MTTF + TR),
        Rs=float(model.PU @ R),
        Rs_modified=_modified_reliability(model),
        cost=math.fsum(model.cost.tolist()),
        long_run=long_run(float(model.PU @ model.TU), float(model.PU @ model.F), float(model.PU * model.F @ outage)),
    )


def long_run(U: float, p: float, D: float) -> LongRun:
    """Returns the long-run figures from the running time, failures and downtime, in all or per call."""
    return LongRun(uptime=divide(U, p), downtime=divide(D, p), availability=divide(U, U + D))


def outages(model: Model) -> Vector:
    """Returns the mean downtime after each component's failure, with all the failures that it spreads."""
    return _expand(model.T, partial(_spread, model.W), partial(_spread, model.X))


def sum_of_others(values: Vector) -> Vector:
    """Returns, for each entry, the sum of all the rest. Subtracting from the total would lose the small ones."""
    before = np.concatenate(([0.0], np.cumsum(values[:-1])))
    after = np.concatenate((np.cumsum(values[:0:-1])[::-1], [0.0]))
    return before + after


def _expand(T: Vector, W: Operator, X: Operator) -> Vector:
    """Returns (I + X)(T + W(I + X)T)."""
    inner = T + W(T + X(T))
    return inner + X(inner)


def _spread(links: Links, values: Vector) -> Vector:
    return links.gather(links.PL * values[links.target], len(values))


def _running_times(model: Model) -> Vector:
    def level_mates(values: Vector) -> Vector:
        return np.bincount(model.level, values)[model.level] - values

    def other_levels(values: Vector) -> Vector:
        return np.asarray(values.sum() - np.bincount(model.level, values)[model.level])

    return _expand(model.TU, partial(_withstand, model.W, level_mates), partial(_withstand, model.X, other_levels))


def _withstand(links: Links, all_pairs: Operator, values: Vector) -> Vector:
    """Multiplies by the matrix of 1 − PL without building it, as all pairs less the linked ones.

    That subtraction could cancel to noise, so it is done on slices of the values' bits, where it is exact.
    """
    total = links.gather((1 - links.PL) * values[links.target], len(values))
    while (largest := values.max()) > 0:
        shift = _EXACT_BITS - math.frexp(largest)[1]
        top_bits = np.ldexp(np.floor(np.ldexp(values, shift)), -shift)
        total += all_pairs(top_bits) - links.gather(top_bits[links.target], len(values))
        values = values - top_bits
    return total


def _modified_reliability(model: Model) -> float:
    """Returns Σᵢ PUᵢ Rᵢ Π_{j≠i} PUⱼ (1 − Rⱼ PL(i→j)), with the products as sums of logarithms."""
    links = model.links
    with np.errstate(divide="ignore"):
        withstood = np.log(1 - links.PL + links.PL * model.PF[links.target])
        logarithms = sum_of_others(np.log(model.PU)) + links.gather(withstood, model.size)
    return float(model.PU * (1 - model.PF) @ np.exp(logarithms))
