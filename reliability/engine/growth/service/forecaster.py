"""Fits a running service's monthly counts and the lengths of its outages, and draws their futures.

A service gets new code all the time, so its level is presumed neither to fall nor to rise, but to wander.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import NormalDist, median

import numpy as np
from numpy.typing import NDArray

from reliability.engine.growth.log import Array
from reliability.engine.growth.service.history import History, Series
from reliability.engine.growth.service.result import Fit, LengthFit, Level
from reliability.engine.year.counts import Counts
from reliability.engine.year.downtime import LENGTH_SD, MEAN_OVER_USUAL, Lengths
from reliability.engine.year.forecast import Forecast

FUTURES = 512
# Of all steps, this one makes the most even Korobov lattice of FUTURES points.
_LATTICE_STEP = 43
# Each future stands for an equal share of the chances, and lies in its middle.
_MIDDLES = (np.arange(FUTURES) + 0.5) / FUTURES
_FROM_THE_TOP = np.linspace(1, 0, 400)
# A record's weight falls by e with each `memory` of months, or with each so many later events if that is slower.
EVENTS_REMEMBERED = 10
# The months over which the weights of the dispersion fall by e, and the imagined count that steadies it.
_DISPERSION_MEMORY, _DISPERSION_PRIOR = 12, 2
# The prior sd of the slope while it is fitted, which only keeps it finite.
_WIDEST_SLOPE = 0.3
# The doubt about a trend's shift, just over the most in any backtested log. Carried across a long quiet time it would
# grow without limit, and so would the mean: the longer a service went without an outage, the more it would be given.
_WIDEST_SHIFT = 0.4
_QUARTER = 3
# How many outages the usual scatter of lengths is worth.
_IMAGINED_OUTAGES = 5
_SHORTEST_MINUTES = 1 / 60


@dataclass(frozen=True)
class Constants:
    """Holds what was chosen on real services: see benchmarks/service_constants.py."""

    # In months.
    memory: float = 5
    # The sd of a month's step in the logarithm of the level, and the prior sd of that logarithm's slope.
    walk: float = 0.1
    slope: float = 0.03
    # The standard errors past which a slope is beyond doubt.
    clear: float = 2
    # The sd of the change in the mean logarithm of outages' lengths, between the past and the months ahead.
    length_drift: float = 0.5


CONSTANTS = Constants()


def fit_of(history: History, mttr: float | None, constants: Constants = CONSTANTS) -> Fit:
    return Fit(
        incidents=level_of(history.incidents, constants),
        outages=history.outages and level_of(history.outages, constants),
        lengths=lengths_of(history, mttr, constants),
    )


def level_of(series: Series, constants: Constants = CONSTANTS) -> Level:
    """Weighs the recent months most, and brings their mean up to the coming month along the whole log's trend."""
    counts, lengths, ages, dispersion = series.counts, series.lengths, series.ages, _dispersion(series)
    weights = _weights(ages - ages[-1], np.cumsum(counts[::-1])[::-1] - counts / 2, constants)
    shape, rate = float(weights @ counts) / dispersion + 0.5, float(weights @ lengths) / dispersion
    lag = float((weights * lengths) @ ages) / dispersion / rate + 0.5
    slope, variance = _slope(series, dispersion)
    # A level that only wanders also shows a slope.
    variance += constants.walk**2 / float(series.edges[-1] - series.edges[0])
    # A slope that is beyond doubt, as after a launch, widens its own prior, but leads no further than the last quarter.
    usual = constants.slope**2
    widened = usual + max(slope**2 - constants.clear**2 * variance, 0)
    usually_kept, kept = usual / (usual + variance), widened / (widened + variance)
    is_recent = ages < ages[-1] + _QUARTER - 0.5
    recent = math.log((counts @ is_recent + 0.5) / (lengths @ is_recent) * rate / shape)
    return Level(
        shape=shape,
        rate=rate,
        shift=median([usually_kept * slope * lag, kept * slope * lag, recent]),
        shift_sd=min(math.sqrt(kept * variance) * lag, _WIDEST_SHIFT),
        walk=constants.walk,
        dispersion=dispersion,
    )


def _weights(ages: Array, later_events: Array, constants: Constants) -> Array:
    return np.exp(-np.minimum(ages / constants.memory, later_events / EVENTS_REMEMBERED))


def _dispersion(series: Series) -> float:
    """Measures φ on the differences of neighbours, which a slow change of level does not inflate."""
    counts, ratios = series.counts, np.sqrt(series.lengths[1:] / series.lengths[:-1])
    weights = np.exp(-(series.ages[1:] - series.ages[-1]) / _DISPERSION_MEMORY)
    # A sliver of a month says next to nothing of the scatter, and one incident in it would seem a burst.
    weights *= np.minimum(ratios, 1 / ratios) ** 2
    squares, sums = (counts[1:] / ratios - counts[:-1] * ratios) ** 2, counts[1:] + counts[:-1]
    return max(float((weights @ squares + _DISPERSION_PRIOR) / (weights @ sums + _DISPERSION_PRIOR)), 1)


def _slope(series: Series, dispersion: float) -> tuple[float, float]:
    """Returns the monthly slope of the level's logarithm over the whole log, and its variance."""
    times, counts = -series.ages, series.counts / dispersion
    total, slope = float(counts.sum()), 0.0
    # These are Newton's steps on a Poisson regression, kept short because a long one can overshoot.
    for _step in range(50):
        expected = series.lengths * np.exp(slope * (times - (times[-1] if slope > 0 else times[0])))
        expected *= total / expected.sum()
        centred = times - (expected @ times / total if total else 0)
        information = float(expected @ centred**2) + _WIDEST_SLOPE**-2
        step = (float(counts @ centred) - slope / _WIDEST_SLOPE**2) / information
        slope += min(max(step, -0.1), 0.1)
        if abs(step) < 1e-3:
            break
    return slope, 1 / information


def lengths_of(history: History, mttr: float | None, constants: Constants = CONSTANTS) -> LengthFit | None:
    """Fits the lengths, unless none is known. An outage with none of its own is one of those that `mttr` averages."""
    minutes, usual = history.outage_minutes, math.log(60 * mttr / MEAN_OVER_USUAL) if mttr else math.nan
    if history.outage_times is None:
        return None
    if not (minutes > 0).any():
        return LengthFit(log_mean=usual, log_sd=LENGTH_SD, mean_error=0) if mttr else None
    is_used = (minutes > 0) | (np.isnan(minutes) & bool(mttr))
    times, is_given = history.outage_times[is_used], minutes[is_used] > 0
    logs = np.where(is_given, np.log(np.maximum(minutes[is_used], _SHORTEST_MINUTES)), usual)
    later = len(times) - np.searchsorted(times, times, side="right")
    weights = _weights(history.edges[-1] - times, later.astype(float), constants)
    centre, given = float(np.average(logs, weights=weights)), weights * is_given
    # This variance keeps the lengths' own mean. That of the logarithms would miss a long tail, and take blips for one.
    scatter = 2 * np.log(np.average(np.exp(logs - centre), weights=weights))
    squares = weights.sum() * scatter + (weights.sum() - given.sum() + _IMAGINED_OUTAGES) * LENGTH_SD**2
    variance = float(squares / (weights.sum() + _IMAGINED_OUTAGES))
    error = variance * float(given @ given / weights.sum() ** 2)
    return LengthFit(
        log_mean=centre, log_sd=math.sqrt(variance), mean_error=math.hypot(error**0.5, constants.length_drift)
    )


def mean_counts(level: Level, months: int) -> Array:
    """Returns the coming months' mean counts, which `futures` keep exactly."""
    variances = level.shift_sd**2 + level.walk**2 * np.arange(1, months + 1)
    return np.asarray(level.shape / level.rate * np.exp(level.shift + variances / 2))


def futures(level: Level, multipliers: Sequence[float], seed: int) -> Counts:
    """Returns the coming months' possible means. Levels share their draws, and so rise and fall together."""
    months = len(multipliers)
    order, shifts, walks = _draws(months, seed)
    starts, steps = _gamma_quantiles(level.shape)[order] * np.exp(level.shift_sd * shifts), np.exp(level.walk * walks)
    scales = mean_counts(level, months) * multipliers * FUTURES / (steps @ starts)
    return Counts((steps * starts * scales[:, None]).T, level.dispersion)


def forecast_of(fit: Fit, multipliers: Sequence[float], seed: int) -> Forecast:
    incidents = futures(fit.incidents, multipliers, seed)
    if not fit.outages:
        return Forecast(incidents)
    outages = futures(fit.outages, multipliers, seed)
    # Every outage is an incident.
    outages = Counts(np.minimum(outages.means, incidents.means), outages.dispersion)
    return Forecast(incidents, outages, Lengths(**dict(fit.lengths)) if fit.lengths else None)


def _gamma_quantiles(shape: float) -> Array:
    """Returns FUTURES equally likely points of a gamma variable over its shape, by summing its logarithm's density."""
    logs = 6 / math.sqrt(shape) - (12 / math.sqrt(shape) + 8 / shape) * _FROM_THE_TOP
    density = np.exp(shape * (logs - np.expm1(logs)))
    running = density.cumsum()
    return np.asarray(np.exp(np.interp(_MIDDLES * running[-1], running - density / 2, logs)))


@lru_cache(maxsize=8)
def _draws(months: int, seed: int) -> tuple[NDArray[np.intp], Array, Array]:
    """Returns for each future its rank among the levels, a standard normal, and a column of a walk of standard steps.

    They lie on a lattice, which covers the main directions of the walk far more evenly than random draws would.
    """
    steps = [pow(_LATTICE_STEP, power, FUTURES) for power in range(months + 2)]
    ranks = np.outer(np.random.default_rng(seed).permutation(FUTURES), steps) % FUTURES
    normals = np.array([NormalDist().inv_cdf(share) for share in _MIDDLES])[ranks]
    # These are the walk's principal components, the largest first.
    angles = np.pi * (2 * np.arange(months)[:, None] + 1) / (2 * months + 1)
    components = np.sin(angles * np.arange(1, months + 1)) / np.sin(angles / 2) / math.sqrt(2 * months + 1)
    return ranks[:, 0], normals[:, 1].copy(), components.T @ normals[:, 2:].T
