"""Finds the largest failure rate that one block may have under a requirement on the system.

For a block that is a unit by itself, the system's chance is p·(its chance if the block works) + (1 − p)·(its chance if
not), whatever the structure. Any other limit is found by trying rates.
"""

import math
from collections.abc import Sequence

import numpy as np

from reliability.engine import limits
from reliability.engine.system.document import Requirement
from reliability.engine.system.gates import Array, batches
from reliability.engine.system.lifetime import FINEST_STEP, LIVES, grid
from reliability.engine.system.model import Model, bounded
from reliability.engine.system.result import Allocation
from reliability.engine.system.uncertainty import Draws

_WORKS_OR_NOT = np.array([[1.0], [0.0]])
_HALVINGS = 60
# A little past the limits of a rate, so that an answer beyond them shows as such.
_LOWEST, _HIGHEST = limits.RATE.low / 2, limits.RATE.high * 2
# Each round tries so many rates between the last two, which leaves the limit within 10⁻⁷ of itself.
ROUNDS, TRIED = 6, 33


def allocate(model: Model, name: str, asked: Requirement, copies: Sequence[str] = ()) -> Allocation:
    """Returns the block's limit. The rates of its `copies`, which hold the same program, move with its own."""
    units = model.units_over([name, *copies])
    if is_one_block(model, units) and not asked.mtbf:
        limit = _for_unit(model, units[0], asked)
    else:
        limit = _by_trial(model, [name, *copies], asked)
    if limits.RATE.admit(limit):
        return Allocation(outcome="limit", limit=limit, copies=copies or None)
    return Allocation(outcome="any" if limit > limits.RATE.high else "none", copies=copies or None)


def is_one_block(model: Model, units: Sequence[int]) -> bool:
    return len(units) == 1 and units[0] not in model.diagram.standbys


def _by_trial(model: Model, names: Sequence[str], asked: Requirement) -> float:
    """Returns the rate at which the requirement stops being met, next above or below the block's present one."""
    now = model.rates[model.numbers_of(names)]

    def meet(rates: Array) -> list[bool]:
        drawn = {name: bounded(rates * (rate / now[0])) for name, rate in zip(names, now, strict=True)}
        return list(Draws(model, drawn, tolerance=1e-6).meet(asked))

    start = limits.RATE.clip(now[0])
    rates = np.sort([*np.geomspace(_LOWEST, _HIGHEST, TRIED), start])
    meets = meet(rates)
    below = [place for place, rate in enumerate(rates) if rate <= start and meets[place]]
    if not below:
        return 0
    if all(meets[below[-1] :]):
        return math.inf
    missed = meets.index(False, below[-1])
    for _round in range(1, ROUNDS):
        rates = np.geomspace(rates[missed - 1], rates[missed], TRIED)
        missed = [True, *meet(rates[1:-1]), False].index(False)
    return float(rates[missed - 1])


def _for_unit(model: Model, unit: int, asked: Requirement) -> float:
    limit = math.inf
    if asked.hours and asked.probability:
        down = _most_down(model, unit, *model.lives(model.own_rates, np.array([asked.hours]))[:2], asked.probability)
        limit = -math.log1p(-down) / asked.hours if down < 1 else math.inf
    if asked.availability and model.repair_hours is not None:
        steady = model.steady_state
        down = _most_down(model, unit, steady.ups[:, None], steady.downs[:, None], asked.availability)
        repair = float(model.repair_hours[model.sources[unit]])
        if down < 0 or (down < 1 and repair):
            limit = min(limit, down / (1 - down) / repair if down > 0 else 0)
    if asked.mttf:
        limit = min(limit, _for_mttf(model, unit, asked.mttf))
    return limit


def _both_ways(model: Model, unit: int, ups: Array, downs: Array) -> tuple[Array, Array]:
    """Returns the system's ups and downs.

    In each, the first row is for the block working and the second for it failed.
    """
    up, down = list(ups), list(downs)
    up[unit], down[unit] = _WORKS_OR_NOT, 1 - _WORKS_OR_NOT
    system_up, system_down = model.diagram.chances(up, down)
    return np.broadcast_to(system_up, (2, ups.shape[1])), np.broadcast_to(system_down, (2, ups.shape[1]))


def _most_down(model: Model, unit: int, ups: Array, downs: Array, wanted: float) -> float:
    """Returns the highest chance of the block being down: 1 if any will do, and negative if none."""
    with_it, without_it = _both_ways(model, unit, ups, downs)[1][:, 0]
    if without_it <= 1 - wanted:
        return 1
    return float((1 - wanted - with_it) / (without_it - with_it)) if with_it <= 1 - wanted else -1


def _for_mttf(model: Model, unit: int, wanted: float) -> float:
    others = np.delete(model.own_rates, model.sources[unit])
    shortest = 1e-3 / (others.sum() + 1 / wanted)
    longest = LIVES / others[others > 0].min(initial=1 / wanted)
    step, rough = 0.5, math.nan
    while True:
        fine = _solve(model, unit, wanted, *grid(shortest, longest, step))
        if step <= FINEST_STEP or (step < 0.25 and math.isclose(rough, fine, rel_tol=1e-6)):
            return fine
        rough, step = fine, step / 2


def _solve(model: Model, unit: int, wanted: float, hours: Array, weights: Array) -> float:
    parts = batches(len(hours), 2 * model.diagram.footprint)
    ways = [_both_ways(model, unit, *model.lives(model.own_rates, hours[part])[:2])[0] for part in parts]
    with_it, without_it = np.concatenate(ways, axis=1) * weights
    missing, gain = wanted - without_it.sum(), with_it - without_it
    if missing <= 0:
        return math.inf
    low, high = _LOWEST, _HIGHEST
    for _halving in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if (gain * np.exp(-middle * hours)).sum() >= missing else (low, middle)
    return low
