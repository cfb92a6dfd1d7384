"""Integrals over a system's life: its mean time to failure, and each block's share of its failures."""

import math
from collections.abc import Callable

import numpy as np

from reliability.engine.system.diagram import Diagram, batches, lifetimes
from reliability.engine.system.gates import Array

# After this many mean lives, even 2,000 blocks in parallel have failed, but for a chance of 10⁻¹⁶.
LIVES = 45
_START = -3.5
FINEST_STEP = 2**-10
_NEGLIGIBLE = 1e-20


def grid(shortest: float, longest: float, step: float, shift: float = 0) -> tuple[Array, Array]:
    """Times and weights that integrate from 0 to `longest` whatever changes no faster than in `shortest` hours.

    It is the trapezoid rule in u, where t = shortest · exp(u − exp(−u)): even in ln t, so that rates may differ by any
    factor, but soon done with the times near zero. Halving the step squares the error.
    """
    u = np.arange(_START + shift, math.log1p(longest / shortest) + 1, step)
    hours = shortest * np.exp(u - np.exp(-u))
    return hours, step * hours * (1 + np.exp(-u))


def horizon(diagram: Diagram, rates: Array) -> float:
    """Returns a time by which the system has all but surely failed."""
    shortest, longest = 1 / rates.sum(), LIVES / rates.min()
    hours = np.geomspace(shortest, longest, 2 + int(math.log(longest / shortest)))
    over = hours[diagram.survival(rates, hours)[0] < _NEGLIGIBLE]
    return float(over[0] if len(over) else longest)


def integrate(sums: Callable[[Array, Array], Array], shortest: float, longest: float, tolerance: float) -> Array:
    """Halves the step until the `sums` over a grid's times and weights settle. The error is far below `tolerance`."""
    step = 1.0 if tolerance > 1e-4 else 0.5
    rough = sums(*grid(shortest, longest, step))
    while True:
        fine = (rough + sums(*grid(shortest, longest, step, shift=step / 2))) / 2
        if step <= FINEST_STEP or np.allclose(rough, fine, rtol=tolerance, atol=1e-13):
            return fine
        rough, step = fine, step / 2


def lifetime(diagram: Diagram, rates: Array) -> tuple[float, Array]:
    """Returns the MTTF, ∫P dt, and the shares.

    A block's is ∫λ·p·I dt, where I is the chance that the system hangs on it.
    """
    shortest = 1 / rates.sum()
    # In units of the shortest possible life, so that one absolute tolerance suits every system.
    scaled = rates * shortest
    sums = integrate(lambda *points: _life_sums(diagram, scaled, *points), 1, horizon(diagram, scaled), 1e-6)
    return float(sums[0] * shortest), sums[1:] / sums[1:].sum()


def _life_sums(diagram: Diagram, rates: Array, hours: Array, weights: Array) -> Array:
    survival, failure = diagram.survival(rates, hours)
    # Importances cost several times as much, and matter only while the system may be failing.
    failing = np.minimum(survival, failure) > _NEGLIGIBLE
    times, time_weights, shares = hours[failing], weights[failing], np.zeros(len(rates))
    for part in batches(len(times), diagram.footprint):
        ups, downs = lifetimes(rates, times[part])
        shares += rates * np.einsum("bt,bt,t->b", diagram.importances(ups, downs), ups, time_weights[part])
    return np.concatenate([[(survival * weights).sum()], shares])
