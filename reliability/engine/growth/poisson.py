"""Gives the exact interval for a constant rate, from a handful of failures."""

import math

from reliability.engine.growth.result import Band
from reliability.engine.sampling import INTERVAL


def chance_of_more(failures: int, mean: float) -> float:
    """Returns the chance that a Poisson count exceeds `failures`.

    It is the confidence that the true mean lies below `mean`.
    """
    mean = min(mean, 700)
    return 1 - math.exp(-mean) * sum(mean**count / math.factorial(count) for count in range(failures + 1))


def rate_so_far(failures: int, length: float) -> Band:
    """Returns the mean rate so far, with Garwood's 90% interval."""
    low = _mean_at(failures - 1, INTERVAL[0]) if failures else 0.0
    return low / length, failures / length, _mean_at(failures, INTERVAL[-1]) / length


def _mean_at(failures: int, chance: float) -> float:
    low, high = 0.0, 10.0 * (failures + 1)
    for _halving in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if chance_of_more(failures, middle) < chance else (low, middle)
    return high
