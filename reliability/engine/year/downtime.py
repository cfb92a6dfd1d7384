"""Finds the distribution of the total length of some outages by convolution, so that no outage is ever drawn."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist
from typing import Self

import numpy as np
from numpy.typing import NDArray

from reliability.engine.year.counts import COUNTS, LOG_MEANS, STEP, Array, Counts, points_of, size_for

# It is the usual sd of the logarithm of an outage's length.
LENGTH_SD = 1.2
MEAN_OVER_USUAL = math.exp(LENGTH_SD**2 / 2)

# These are the logarithms of an average length over the mean one. Averages gather at 0, so the grid is finest there.
_LOG_AVERAGES = 0.02 * np.sinh(np.linspace(-7.6, 7.6, 153))
_AVERAGES = np.exp(_LOG_AVERAGES)
_DOUBLINGS = 14
# A count of the grid stands for all those since the one before it, and the first count is 0.
_MIDDLE_COUNTS = (COUNTS[:-1] + 1 + COUNTS[1:]) / 2
# The grid of totals, in median lengths, is that of the means.
_LOG_TOTALS = LOG_MEANS
_STRATA = 16


@dataclass(frozen=True)
class Lengths:
    """Describes lognormal lengths of outages by the mean and the sd of the logarithm of their minutes."""

    log_mean: float
    log_sd: float = LENGTH_SD
    # The first is the sd of the error in `log_mean`, and the second that of the error in the logarithm of `log_sd`.
    mean_error: float = 0
    sd_error: float = 0

    @classmethod
    def with_mean(cls, minutes: float) -> Self:
        return cls(math.log(minutes / MEAN_OVER_USUAL) if minutes else -math.inf)

    @property
    def _sds(self) -> list[float]:
        return [self.log_sd * math.exp(side * self.sd_error) for side in ((-1, 1) if self.sd_error else (0,))]

    @property
    def mean(self) -> float:
        """Returns the mean length in minutes, which allows for both errors."""
        return float(np.mean([math.exp(self.log_mean + (sd**2 + self.mean_error**2) / 2) for sd in self._sds]))

    def chances_within(self, log_minutes: float) -> Array:
        """Returns the chance that each of COUNTS lasts so long at most, with a column for each equally likely error.

        The rows stop at a count that has no such chance.
        """
        log_totals = log_minutes - self.log_mean - (self.mean_error * _strata() if self.mean_error else np.zeros(1))
        size = size_for(3 * math.exp(min(log_totals.max(), _LOG_TOTALS[-1])) + 30)
        return np.hstack([_chances_within(log_totals, sd, size) for sd in self._sds])

    def bands(self, outages: Counts) -> Array:
        """Returns the band of each month's minutes of downtime, and last that of their total."""
        up_to, scales = outages.distribution
        chances = np.diff(up_to, axis=1, prepend=0)
        shares = np.mean([chances @ _total_table(sd, up_to.shape[1]) for sd in self._sds], axis=0)
        if self.mean_error:
            reach = math.ceil(4 * self.mean_error / STEP)
            blur = np.exp(-((np.arange(-reach, reach + 1) * STEP / self.mean_error) ** 2) / 2)
            padded = np.pad(shares, ((0, 0), (reach, reach)), mode="edge")
            shares = np.array([np.convolve(row, blur / blur.sum(), mode="valid") for row in padded])
        # Below the grid there is only the chance of no outage at all.
        points = points_of(np.column_stack([up_to[:, 0], shares]), np.append(0, np.exp(_LOG_TOTALS)))
        return np.asarray(points * scales[:, None] * math.exp(self.log_mean))


@cache
def _strata() -> Array:
    """Returns equally likely points of the standard normal, which keep its variance."""
    points = np.array([NormalDist().inv_cdf((place + 0.5) / _STRATA) for place in range(_STRATA)])
    return np.asarray(points / points.std())


@lru_cache(maxsize=8)
def _total_table(sd: float, size: int) -> Array:
    return _chances_within(_LOG_TOTALS, sd, size)


def _chances_within(log_totals: Array, sd: float, size: int) -> Array:
    """Returns the chance that each of the first COUNTS lasts at most each of the totals, in median lengths."""
    log_averages = log_totals - sd**2 / 2 - np.log(_MIDDLE_COUNTS[: size - 1])[:, None]
    # All the counts' distributions lie end to end on one axis, so that one interpolation serves them all.
    low, high = _LOG_AVERAGES[[0, -1]]
    starts = np.arange(size - 1)[:, None] * (high - low + 1)
    places = np.clip(log_averages, low, high) + starts
    chances = np.interp(places, (_LOG_AVERAGES + starts).ravel(), _average_shares(sd, size).ravel())
    return np.vstack([np.ones(len(log_totals)), chances])


@lru_cache(maxsize=8)
def _average_shares(sd: float, size: int) -> Array:
    """Returns the chance that the average of each count of lengths is at most each of _AVERAGES.

    The average of 2n lengths is that of two averages of n. A count between two doublings takes a blend of both.
    """
    places = np.minimum(np.log2(_MIDDLE_COUNTS[: size - 1]), _DOUBLINGS - 1e-9)
    below = places.astype(np.intp)
    chances = np.array([_average_of(sd, doublings) for doublings in range(below[-1] + 2)])
    shares = chances.cumsum(axis=1) - chances / 2
    return np.asarray(shares[below] + (places - below)[:, None] * (shares[below + 1] - shares[below]))


@lru_cache(maxsize=4 * _DOUBLINGS)
def _average_of(sd: float, doublings: int) -> Array:
    """Returns the chances of _AVERAGES for 2 to the power of `doublings` lengths."""
    if doublings:
        half = _average_of(sd, doublings - 1)
        return _gather(np.outer(half, half).ravel(), *_neighbours_of_pairs())
    scores = np.linspace(-6, 6 + sd, 1024)
    density = np.exp(-(scores**2) / 2)
    return _gather(density / density.sum(), *_neighbours(np.exp(sd * scores - sd**2 / 2)))


def _neighbours(averages: Array) -> tuple[NDArray[np.intp], Array]:
    """Returns the grid's place below each average, and the part that the next place must take to keep the mean."""
    places = np.minimum(np.interp(averages, _AVERAGES, np.arange(len(_AVERAGES))), len(_AVERAGES) - 1.001)
    return places.astype(np.intp), places % 1


@cache
def _neighbours_of_pairs() -> tuple[NDArray[np.intp], Array]:
    return _neighbours(np.add.outer(_AVERAGES, _AVERAGES).ravel() / 2)


def _gather(chances: Array, below: NDArray[np.intp], parts: Array) -> Array:
    upper, size = chances * parts, len(_AVERAGES)
    return np.asarray(np.bincount(below, chances - upper, size) + np.bincount(below + 1, upper, size))
