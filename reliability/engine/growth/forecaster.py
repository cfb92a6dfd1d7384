"""Forecasts from a log alone (ours). It weighs a fixed grid of curves, so no optimiser can fail."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from reliability.engine.growth.bursts import without_burst
from reliability.engine.growth.curves import Curve, DelayedS, Exponential, Grid, Logarithmic, Power
from reliability.engine.growth.dispersion import recent_dispersion
from reliability.engine.growth.draws import DRAWS, ERROR_ORDER, MIDDLES, SCALE_ORDER, Draws, normal_quantiles, pick
from reliability.engine.growth.log import Array, Log

_GAMMA_STEPS = np.linspace(1, 0, 513)
_EACH, _S_SHAPED = 64, 16
# The few S-shaped curves serve a rate that still rises.
CURVES = Grid(
    (
        Exponential(np.geomspace(0.02, 30, _EACH)[:, None]),
        Logarithmic(np.geomspace(0.05, 3000, _EACH)[:, None]),
        DelayedS(np.geomspace(0.3, 30, _S_SHAPED)[:, None]),
    )
)


@dataclass(frozen=True)
class Constants:
    """Holds the forecaster's constants.

    `benchmarks.growth_constants` chooses them, and scores the choice with each source of logs left out.
    """

    # The age, in log lengths, at which a bin counts 1/e as much.
    memory: float = 0.2
    # Added to the weighted count: quiet logs wake up more often than their curves say.
    added_failures: float = 1.75
    # The sd of ln of the curves' own error, below and above. Real rates collapse more often than they soar.
    error_below: float = 0.85
    error_above: float = 0.25
    # The exponential curves' share against the logarithmic ones, beforehand. Real rates seldom keep falling so fast.
    exponential: float = 0.125

    @cached_property
    def beforehand(self) -> Array:
        """Returns each curve's chance before any failure is seen."""
        weights = np.repeat([2 * self.exponential, 2 - 2 * self.exponential, 1], [_EACH, _EACH, _S_SHAPED])
        return np.asarray(weights / weights.sum())

    @cached_property
    def errors(self) -> Array:
        """Returns the logarithm of each draw's error."""
        normal = normal_quantiles()[ERROR_ORDER]
        return normal * np.where(normal < 0, self.error_below, self.error_above)


CONSTANTS = Constants()


@dataclass(frozen=True)
class Evidence:
    """Scores curves on a log. At the scale a, the log-likelihood is `fit` + `failures` · ln a − a · `exposure`."""

    failures: float
    fit: Array
    exposure: Array
    dispersion: float

    @classmethod
    def of(cls, bins: Log, gains: Array, memory: float) -> "Evidence":
        """Scores the curves whose `log_gains` in these bins are given."""
        phi = recent_dispersion(bins, memory)
        ages = (bins.ends - bins.starts) / memory
        # The mean over the bin of exp(−age / memory).
        weights = np.exp((bins.ends - 1) / memory) * np.where(ages > 0, -np.expm1(-ages) / ages, 1) / phi
        return cls(float(weights @ bins.counts), gains @ (weights * bins.counts), np.exp(gains) @ weights, phi)


def log_gains(curves: Curve, ends: Array) -> Array:
    # A period may be too short for the curve to gain anything in it, to double precision.
    return np.maximum(curves.log_gain(np.append(0, ends[:-1]), ends), -700)


# Every log of times has the same bins, and so has each cut of its past.
@lru_cache(maxsize=8)
def _grid_gains(ends: tuple[float, ...]) -> Array:
    return log_gains(CURVES, np.array(ends))


def from_log(log: Log, seed: int, constants: Constants = CONSTANTS) -> Draws:
    """Draws a log's futures. Nothing tells whether a lone burst will come again, so half of them leave it out."""
    draws, calm = _draws(log, seed, constants), without_burst(log)
    return draws.mixed(_draws(calm, seed, constants)) if calm else draws


def _draws(log: Log, seed: int, constants: Constants) -> Draws:
    bins = log.bins
    if len(bins.ends) == 1:
        # Every curve fits one period alike, and nearly all of them fall. Its halves are taken as level.
        bins = Log(np.array([0.5, 1]), np.repeat(bins.counts / 2, 2), 1.0, has_times=False)
    evidence = Evidence.of(bins, _grid_gains(tuple(bins.ends.tolist())), constants.memory)
    log_exposure = np.log(evidence.exposure)
    chosen = pick(np.log(constants.beforehand) + evidence.fit - evidence.failures * log_exposure)
    scales = _log_gammas(evidence.failures + constants.added_failures) - log_exposure[chosen]
    scales += constants.errors
    return Draws(CURVES, chosen, scales, log.length, log.length, evidence.dispersion, seed, floor=1)


def at_constant_rate(log: Log, seed: int) -> Draws:
    """Draws a constant rate with Jeffreys' prior, for too few failures to show a change."""
    scales = _log_gammas(log.failures + 0.5)
    return Draws(Power(np.ones((1, 1))), np.zeros(DRAWS, dtype=np.intp), scales, log.length, log.length, 1, seed)


def _log_gammas(shape: float) -> Array:
    """Returns the logarithms of a gamma variable's quantiles, by adding up its density on a grid."""
    # The distance from the mode, whose sd is about 1/√shape. A small shape has a long tail below.
    edges = (5 - (10 + 8 / shape**0.5) * _GAMMA_STEPS) / shape**0.5
    middles = (edges[1:] + edges[:-1]) / 2
    running = np.append(0, np.cumsum(np.exp(shape * (middles - np.expm1(middles)))))
    return np.asarray(np.log(shape) + np.interp(MIDDLES * running[-1], running, edges)[SCALE_ORDER])
