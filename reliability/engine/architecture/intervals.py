"""Gives 95% confidence intervals from the scatter between a run's batches, never from the formulas."""

import math

from reliability.engine.architecture.model import Vector
from reliability.engine.architecture.result import Interval, Intervals

_UNKNOWN = (math.nan, math.nan)
_Z = 1.959963984540054
_T_FOR_FEW = {1: 12.7062, 2: 4.3027, 3: 3.1824, 4: 2.7764}


def intervals(calls: Vector, failures: Vector, up: Vector, down: Vector) -> Intervals:
    """Returns a run's intervals. Each argument has one entry for each batch."""
    if not calls.size:
        return Intervals(uptime=_UNKNOWN, downtime=_UNKNOWN, availability=_UNKNOWN)
    if not failures.any():
        # A mean uptime any shorter would have given a failure in 95% of such runs.
        at_least = float(up.sum()) / math.log(20)
        return Intervals(uptime=(at_least, math.inf), downtime=_UNKNOWN, availability=_UNKNOWN)
    # Batches of unequal size count as fewer, and so do those with no failure in them.
    freedom = min(round(calls.sum() ** 2 / (calls @ calls)), int((failures > 0).sum())) - 1
    least_odds, most_odds = _ratio(down, up, freedom)
    return Intervals(
        uptime=_ratio(up, failures, freedom),
        downtime=_ratio(down, failures, freedom),
        availability=(1 / (1 + most_odds), 1 / (1 + least_odds)),
    )


def student_quantile(freedom: int) -> float:
    """Returns the 97.5% point, by the Cornish–Fisher series where that is good to three decimals."""
    terms = (
        _Z,
        (_Z**3 + _Z) / 4,
        (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96,
        (3 * _Z**7 + 19 * _Z**5 + 17 * _Z**3 - 15 * _Z) / 384,
        (79 * _Z**9 + 776 * _Z**7 + 1482 * _Z**5 - 1920 * _Z**3 - 945 * _Z) / 92160,
    )
    return _T_FOR_FEW.get(freedom) or math.fsum(term / freedom**power for power, term in enumerate(terms))


def _ratio(above: Vector, below: Vector, freedom: int) -> Interval:
    """Returns the interval of Σabove / Σbelow, by the delta method on its logarithm, which keeps it above 0."""
    if freedom < 1 or not above.any():
        return _UNKNOWN
    ratio = float(above.sum()) / float(below.sum())
    residuals = above / above.sum() - below / below.sum()
    reach = math.exp(student_quantile(freedom) * math.sqrt(residuals @ residuals * (freedom + 1) / freedom))
    return ratio / reach, ratio * reach
