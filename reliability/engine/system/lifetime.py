"""Integrals over a system's life: its mean time to failure, and each block's share of its failures."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.engine.system.diagram import Diagram, batches, lifetimes
from reliability.engine.system.gates import Array

# After this many mean lives, even 2,000 blocks in parallel have failed, but for a chance of 10⁻¹⁶.
LIVES = 45
_START = -3.5
_FIRST_STEP = 0.5
_FINEST_STEP = 2**-10
_NEGLIGIBLE = 1e-20


@dataclass(frozen=True)
class Lifetime:
    mttf: float
    shares: Array
    # Steps of `grid` that give the MTTF to 10⁻⁶, and to 10⁻³.
    fine_step: float
    rough_step: float


def grid(shortest: float, longest: float, step: float, shift: float = 0) -> tuple[Array, Array]:
    """Times and weights that integrate from 0 to `longest` whatever changes no faster than in `shortest` hours.

    It is the trapezoid rule in u, where t = shortest · exp(u − exp(−u)): even in ln t, so that rates may differ by any
    factor, but soon done with the times near zero. Halving the step squares the error.
    """
    u = np.arange(_START + shift, math.log1p(longest / shortest) + 1, step)
    hours = shortest * np.exp(u - np.exp(-u))
    return hours, step * hours * (1 + np.exp(-u))


def horizon(diagram: Diagram, rates: Array) -> float:
    """A time by which the system has all but surely failed."""
    shortest, longest = 1 / rates.sum(), LIVES / rates.min()
    hours = np.geomspace(shortest, longest, 2 + int(math.log(longest / shortest)))
    over = hours[diagram.survival(rates, hours)[0] < _NEGLIGIBLE]
    return float(over[0] if len(over) else longest)


def lifetime(diagram: Diagram, rates: Array) -> Lifetime:
    """MTTF = ∫P dt. A block's share is ∫λ·p(t)·I(t) dt, where I is the chance that the system hangs on it."""
    span = 1 / rates.sum(), horizon(diagram, rates)
    step, rough_step = _FIRST_STEP, 0.0
    sums = _integrate(diagram, rates, *grid(*span, step))
    while True:
        finer = (sums + _integrate(diagram, rates, *grid(*span, step, shift=step / 2))) / 2
        change = np.abs(finer - sums)
        if not rough_step and change[0] <= 1e-3 * finer[0]:
            rough_step = step
        settled = change[0] <= 1e-6 * finer[0] and (change[1:] <= 1e-6 * finer[1:] + 1e-13).all()
        if settled or step <= _FINEST_STEP:
            return Lifetime(float(finer[0]), finer[1:] / finer[1:].sum(), step / 2, rough_step or step)
        sums, step = finer, step / 2


def _integrate(diagram: Diagram, rates: Array, hours: Array, weights: Array) -> Array:
    """The MTTF, then the shares."""
    survival, failure = diagram.survival(rates, hours)
    # Importances cost several times as much, and matter only while the system may be failing.
    failing = np.minimum(survival, failure) > _NEGLIGIBLE
    times, time_weights, shares = hours[failing], weights[failing], np.zeros(len(rates))
    for part in batches(len(times), diagram.footprint):
        ups, downs = lifetimes(rates, times[part])
        shares += rates * np.einsum("bt,bt,t->b", diagram.importances(ups, downs), ups, time_weights[part])
    return np.concatenate([[(survival * weights).sum()], shares])
