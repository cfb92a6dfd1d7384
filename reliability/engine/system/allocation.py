"""Finds the largest failure rate that one block may have under a requirement on the system.

Whatever the structure, the system's chance is p·(its chance if the block works) + (1 − p)·(its chance if not).
"""

import math

import numpy as np

from reliability.engine import limits
from reliability.engine.requirement import Requirement
from reliability.engine.system.diagram import batches, lifetimes, repaired
from reliability.engine.system.gates import Array
from reliability.engine.system.lifetime import FINEST_STEP, LIVES, grid
from reliability.engine.system.model import Model
from reliability.engine.system.result import Allocation

_WORKS_OR_NOT = np.array([[1.0], [0.0]])
_HALVINGS = 60


def allocate(model: Model, block: int, asked: Requirement) -> Allocation:
    limit = math.inf
    if asked.hours and asked.probability:
        down = _most_down(model, block, *lifetimes(model.rates, np.array([asked.hours])), asked.probability)
        limit = -math.log1p(-down) / asked.hours if down < 1 else math.inf
    if asked.availability and model.repair_hours is not None:
        down = _most_down(
            model, block, *repaired(model.rates[:, None], model.repair_hours[:, None]), asked.availability
        )
        repair = float(model.repair_hours[block])
        if down < 0 or (down < 1 and repair):
            limit = min(limit, down / (1 - down) / repair if down > 0 else 0)
    if asked.mttf:
        limit = min(limit, _for_mttf(model, block, asked.mttf))
    if limits.RATE.admit(limit):
        return Allocation(outcome="limit", limit=limit)
    return Allocation(outcome="any" if limit > limits.RATE.high else "none")


def _both_ways(model: Model, block: int, ups: Array, downs: Array) -> tuple[Array, Array]:
    """Returns the system's ups and downs.

    In each, the first row is for the block working and the second for it failed.
    """
    up, down = list(ups), list(downs)
    up[block], down[block] = _WORKS_OR_NOT, 1 - _WORKS_OR_NOT
    system_up, system_down = model.diagram.chances(up, down)
    return np.broadcast_to(system_up, (2, ups.shape[1])), np.broadcast_to(system_down, (2, ups.shape[1]))


def _most_down(model: Model, block: int, ups: Array, downs: Array, wanted: float) -> float:
    """Returns the highest chance of the block being down: 1 if any will do, and negative if none."""
    with_it, without_it = _both_ways(model, block, ups, downs)[1][:, 0]
    if without_it <= 1 - wanted:
        return 1
    return float((1 - wanted - with_it) / (without_it - with_it)) if with_it <= 1 - wanted else -1


def _for_mttf(model: Model, block: int, wanted: float) -> float:
    others = np.delete(model.rates, block)
    shortest = 1e-3 / (others.sum() + 1 / wanted)
    longest = LIVES / others.min(initial=1 / wanted)
    step, rough = 0.5, math.nan
    while True:
        fine = _solve(model, block, wanted, *grid(shortest, longest, step))
        if step <= FINEST_STEP or (step < 0.25 and math.isclose(rough, fine, rel_tol=1e-6)):
            return fine
        rough, step = fine, step / 2


def _solve(model: Model, block: int, wanted: float, hours: Array, weights: Array) -> float:
    parts = batches(len(hours), 2 * model.diagram.footprint)
    ways = [_both_ways(model, block, *lifetimes(model.rates, hours[part]))[0] for part in parts]
    with_it, without_it = np.concatenate(ways, axis=1) * weights
    missing, gain = wanted - without_it.sum(), with_it - without_it
    if missing <= 0:
        return math.inf
    # A little past the limits of a rate, so that an answer beyond them shows as such.
    low, high = limits.RATE.low / 2, limits.RATE.high * 2
    for _halving in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if (gain * np.exp(-middle * hours)).sum() >= missing else (low, middle)
    return low
