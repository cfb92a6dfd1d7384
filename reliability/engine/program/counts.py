"""Finds the distribution of a count that is Poisson around a mean which is itself in doubt."""

import math
from bisect import bisect_left
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from reliability.engine.sampling import Spread

# Past this, a count's own scatter is under a thousandth of it.
_LARGE_COUNT = 1e7
# In standard deviations of the logarithm of a gamma variable, whose left tail is the longer.
_GRID = np.linspace(-10, 6, 512)


def chance_up_to(count: int, mean: float, spread: Spread) -> float:
    """Returns the chance of at most `count` events. `spread` is that of ln(true mean / `mean`).

    At most k events come in a period just when the time to event k + 1, a gamma variable, is longer than it.
    """
    logs, weights = _log_gamma(count + 1)
    return float(weights @ spread.shares_up_to(logs - math.log(mean)))


def count_quantile(share: float, mean: float, spread: Spread) -> float:
    """Returns the least count that is not exceeded with the chance `share`."""
    guess = mean * math.exp(min(spread.quantile(share), 700))
    if not 0 < guess < _LARGE_COUNT:
        return guess

    def suffices(count: int) -> bool:
        return count >= 0 and chance_up_to(count, mean, spread) >= share

    # The answer is usually within one of the mean's own quantile, so the bracket grows from there.
    low, high, step = round(guess) - 1, round(guess), 1
    while not suffices(high):
        low, high, step = high, high + step, step * 2
    while suffices(low):
        low, high, step = low - step, low, step * 2
    return float(low + 1 + bisect_left(range(low + 1, high), True, key=suffices))


@lru_cache(maxsize=256)
def _log_gamma(shape: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Returns the points and weights for a mean over the logarithm of a gamma variable."""
    steps = _GRID / math.sqrt(shape)
    density = np.exp(shape * (steps - np.expm1(steps)))
    return math.log(shape) + steps, density / density.sum()
