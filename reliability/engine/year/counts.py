"""Finds the distribution of counts whose means are uncertain.

Means and counts lie on fixed grids that are even in their logarithms, so the work is the same for ten as for a million.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from reliability.engine.sampling import INTERVAL

Array = NDArray[np.float64]

STEP = 0.05
LOG_MEANS = np.arange(-10, 21, STEP)
# These are all the whole numbers up to 20, and then one in each step.
COUNTS = np.unique(np.round(np.exp(LOG_MEANS)))
# A count's own scatter hardly matters past this logarithm, so a larger count is worked out at this size and scaled.
LOG_LARGE = 14.0

_LAST_SUMMED = 100
# A table covers only the part of the grids that is needed, in steps so coarse that it is likely to be used again.
_SIZES, _ROWS = (32, 48, 64, 96, 128), 64
_SCORES = np.linspace(-6, 6, 601)
_NORMAL_SHARES = np.array([NormalDist().cdf(score) for score in _SCORES])


def chances_up_to(counts: Array, dispersion: float, log_means: Array = LOG_MEANS) -> Array:
    """Returns the chance of at most each of the ascending counts, with a row for each mean.

    A count is negative binomial, with a variance of `dispersion` times its mean, and so Poisson where that is 1.
    """
    means, excess = np.exp(log_means)[:, None], dispersion - 1
    small, large = counts[counts <= _LAST_SUMMED].astype(int), counts[counts > _LAST_SUMMED]
    before = np.arange(small.max(initial=0))
    none = np.exp(-means * (math.log1p(excess) / excess if excess else 1))
    ratios = (means + before * excess) * (1 / (dispersion * (before + 1)))
    summed = np.hstack([none, ratios]).cumprod(axis=1).cumsum(axis=1)[:, small]
    # This power of a large count has no skew, and is all but normal.
    power, variation = (dispersion + 1) / (3 * dispersion), np.sqrt(dispersion / means)
    centre = 1 + power * (power - 1) * variation**2 / 2
    scores = ((large + 0.5) ** power / means**power - centre) / (power * variation)
    return np.hstack([summed, np.interp(scores, _SCORES, _NORMAL_SHARES, left=0, right=1)])


def size_for(count: float) -> int:
    """Returns how many of COUNTS a table needs in order to reach a count."""
    return next((size for size in _SIZES if COUNTS[size - 1] >= count), len(COUNTS))


@lru_cache(maxsize=8)
def count_table(dispersion: float, size: int, first: int = 0, end: int = len(LOG_MEANS)) -> Array:
    """Returns `chances_up_to` for the first so many of COUNTS, whose last one takes all that lies beyond.

    Its rows are the grid's means from `first` to before `end`.
    """
    table = np.minimum(np.maximum.accumulate(chances_up_to(COUNTS[:size], dispersion, LOG_MEANS[first:end]), axis=1), 1)
    table[:, -1] = 1
    return table


def points_of(shares: Array, values: Array, points: tuple[float, ...] = INTERVAL) -> Array:
    """Returns the band of each row of `shares`, which are the chances of at most each of the `values`."""
    levels = np.array(points)
    above = (shares[:, None, 1:-1] < levels[:, None]).sum(axis=2) + 1
    rows = np.arange(len(shares))[:, None]
    low, high = shares[rows, above - 1], shares[rows, above]
    part = np.clip((levels - low) / np.maximum(high - low, 1e-300), 0, 1)
    return np.asarray(values[above - 1] + part * (values[above] - values[above - 1]))


@dataclass(frozen=True)
class Counts:
    """Describes the coming months' counts by their possible means, with a row for each future and a column a month.

    Given its mean, each count is independent of the others, with a variance of `dispersion` times that mean. The
    futures are equally likely unless they have `weights`, which add up to 1.
    """

    means: Array
    dispersion: float = 1
    weights: Array | None = None

    @cached_property
    def shares(self) -> Array:
        """Returns each future's chance."""
        return np.full(len(self.means), 1 / len(self.means)) if self.weights is None else self.weights

    @cached_property
    def log_means(self) -> Array:
        return _logarithms(self.means)

    @cached_property
    def period_means(self) -> Array:
        """Returns the mean of each month, and last that of their total."""
        by_month = self.shares @ self.means
        return np.append(by_month, by_month.sum())

    @cached_property
    def distribution(self) -> tuple[Array, Array]:
        """Returns each period's chances of at most each of the first COUNTS, and what its counts are multiplied by."""
        logs = np.column_stack([self.log_means, _logarithms(self.means.sum(axis=1))])
        excess = np.maximum(self.shares @ logs - LOG_LARGE, 0)
        places = np.clip((logs - excess - LOG_MEANS[0]) / STEP, 0, len(LOG_MEANS) - 1.001)
        below = places.astype(np.intp)
        upper = ((places - below) * self.shares[:, None]).ravel()
        cells, size = (below + np.arange(len(excess)) * len(LOG_MEANS)).ravel(), len(excess) * len(LOG_MEANS)
        weights = np.bincount(cells, self.shares.repeat(len(excess)) - upper, size) + np.bincount(
            cells + 1, upper, size
        )
        first, last = int(below.min()), int(below.max()) + 1
        largest, first, end = math.exp(LOG_MEANS[last]), first - first % _ROWS, last - last % _ROWS + _ROWS
        size = size_for(largest + 6 * math.sqrt(self.dispersion * largest) + 10 * self.dispersion)
        return weights.reshape(len(excess), -1)[:, first:end] @ count_table(self.dispersion, size, first, end), np.exp(
            excess
        )

    def summed(self) -> "Counts":
        """Returns the same futures with all their months taken as one."""
        return replace(self, means=self.means.sum(axis=1, keepdims=True))

    def bands(self, points: tuple[float, ...] = INTERVAL) -> Array:
        """Returns the band of each month's count, and last that of their total."""
        shares, scales = self.distribution
        return np.asarray(np.ceil(points_of(shares, COUNTS[: shares.shape[1]], points) * scales[:, None]))


def _logarithms(means: Array) -> Array:
    # A mean of 0 lies below the grid like any other tiny one.
    return np.log(np.clip(means, 1e-300, 1e300))
