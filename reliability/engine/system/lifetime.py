"""Integrates over a system's life, for its mean time to failure, and each unit's share of its failures."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliability.engine.system.gates import Array, batches
from reliability.engine.system.model import Model
from reliability.engine.system.standby import WAYS_TO_FAIL

# After this many mean lives, even 2,000 blocks in parallel have failed, but for a chance of 10⁻¹⁶.
LIVES = 45
_START = -3.5
FINEST_STEP = 2**-10
_NEGLIGIBLE = 1e-20


class Lifetime(NamedTuple):
    mttf: float
    shares: Array
    # For each standby group, the share of each of its ways to fail.
    ways: Array


def grid(shortest: float, longest: float, step: float, shift: float = 0) -> tuple[Array, Array]:
    """Returns times and weights that integrate from 0 to `longest` whatever changes no faster than in `shortest` hours.

    It is the trapezoid rule in u, where t = shortest · exp(u − exp(−u)): even in ln t, so that rates may differ by any
    factor, but soon done with the times near zero. Halving the step squares the error.
    """
    u = np.arange(_START + shift, math.log1p(longest / shortest) + 1, step)
    hours = shortest * np.exp(u - np.exp(-u))
    return hours, step * hours * (1 + np.exp(-u))


def horizon(model: Model, rates: Array) -> float:
    """Returns a time by which the system has all but surely failed, if it has these own rates."""
    shortest, longest = 1 / rates.sum(), LIVES / rates[rates > 0].min()
    hours = np.geomspace(shortest, longest, 2 + int(math.log(longest / shortest)))
    over = hours[model.survival(hours, rates)[0] < _NEGLIGIBLE]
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


def lifetime(model: Model) -> Lifetime:
    """Returns the MTTF, ∫P dt, and the shares.

    A unit's is ∫f·I dt, where f is the density of its failure, and I is the chance that the system hangs on it.
    """
    shortest = 1 / model.own_rates.sum()
    # In units of the shortest possible life, so that one absolute tolerance suits every system.
    scaled = model.own_rates * shortest
    sums = integrate(lambda *points: _life_sums(model, scaled, *points), 1, horizon(model, scaled), 1e-6)
    life, shares, ways = np.split(sums, [1, 1 + len(model.sources)])
    return Lifetime(
        float(life[0] * shortest), shares / shares.sum(), ways.reshape(-1, len(WAYS_TO_FAIL)) / shares.sum()
    )


def _life_sums(model: Model, rates: Array, hours: Array, weights: Array) -> Array:
    survival, failure = model.survival(hours, rates)
    # Importances cost several times as much, and matter only while the system may be failing.
    failing = np.minimum(survival, failure) > _NEGLIGIBLE
    times, time_weights, standbys = hours[failing], weights[failing], list(model.diagram.standbys)
    shares, ways = np.zeros(len(model.sources)), np.zeros((len(standbys), len(WAYS_TO_FAIL)))
    for part in batches(len(times), model.diagram.footprint):
        ups, downs, densities = model.lives(rates, times[part], with_ways=True)
        importances = model.diagram.with_importances(ups, downs)[2]
        shares += rates[model.sources] * np.einsum("ut,ut,t->u", importances, ups, time_weights[part])
        ways += np.einsum("gt,gwt,t->gw", importances[standbys], densities, time_weights[part])
    shares[standbys] = ways.sum(axis=1)
    return np.concatenate([[(survival * weights).sum()], shares, ways.ravel()])
