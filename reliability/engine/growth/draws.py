"""Draws equally likely futures of a log. Counts, rates and release times all come from the same ones."""

from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from reliability.engine.growth.curves import Curve
from reliability.engine.growth.log import Array
from reliability.engine.growth.result import LEVELS
from reliability.engine.sampling import INTERVAL

DRAWS = 2048
# Steps through the draws that spread them evenly against one another: a lattice in four dimensions.
SCALE_ORDER, ERROR_ORDER, _SHARE_ORDER = (np.arange(DRAWS) * step % DRAWS for step in (791, 549, 207))
# Beyond this a count's own scatter is lost in that of its mean, and NumPy's Poisson draws stop soon after.
_LARGEST_DRAWN = 1e15


@cache
def normal_quantiles() -> Array:
    return np.array([NormalDist().inv_cdf((place + 0.5) / DRAWS) for place in range(DRAWS)])


def pick(log_weights: Array) -> NDArray[np.intp]:
    """Picks DRAWS places, each as often as its weight asks."""
    running = np.cumsum(np.exp(log_weights - log_weights.max()))
    return np.asarray(np.searchsorted(running, (np.arange(DRAWS) + 0.5) / DRAWS * running[-1]))


def points(draws: Array, levels: tuple[float, ...]) -> Array:
    """Returns the quantiles of each row."""
    return np.sort(draws, axis=-1)[..., [int(level * DRAWS) for level in levels]]


def count_points(means: Array, dispersion: float, seed: int) -> Array:
    """Returns the points at LEVELS of a count that has one of these means, and a variance of φ times that mean."""
    return points(draw_counts(means, dispersion, np.random.default_rng(seed)), LEVELS)


def draw_counts(means: Array, dispersion: float, random: np.random.Generator) -> Array:
    if dispersion > 1:
        means = random.gamma(means / (dispersion - 1), dispersion - 1)
    drawn = np.minimum(means, _LARGEST_DRAWN)
    return np.asarray(random.poisson(drawn) + (means - drawn))


@dataclass(frozen=True)
class Draws:
    """Holds draws that are each a curve times a scale.

    The curves' time is in `span`s, and the methods' is in the log's unit.
    """

    curves: Curve
    chosen: NDArray[np.intp]
    log_scales: Array
    span: float
    now: float
    dispersion: float
    seed: int

    def rate_bands(self, times: Array) -> Array:
        shapes = self.curves.log_rate(times / self.span).T
        return np.exp(points(shapes.take(self.chosen, axis=1) + self.log_scales, INTERVAL)) / self.span

    def chances(self, limit: float, ahead: Array) -> Array:
        """Returns the chances that the rate is within the limit, so long after the end of observation."""
        shapes = self.curves.log_rate((self.now + ahead) / self.span).T
        within = shapes.take(self.chosen, axis=1) <= np.log(limit * self.span) - self.log_scales
        return np.asarray(np.count_nonzero(within, axis=1) / DRAWS)

    def means(self, ahead: float, after: float = 0) -> Array:
        """Returns each draw's mean count from `after` to `ahead`, which count from the end of observation."""
        gains = self.curves.log_gain((self.now + after) / self.span, (self.now + ahead) / self.span)[:, 0]
        return np.exp(gains[self.chosen] + self.log_scales)

    def failures(self, ahead: float, after: float = 0) -> Array:
        """Returns the points at LEVELS of that count."""
        return count_points(self.means(ahead, after), self.dispersion, self.seed)

    def thinned(self, part: int, whole: int) -> "Draws":
        """Returns the draws for a sort of failure that `part` of `whole` were. Its share has Jeffreys' prior."""
        shares = np.sort(np.random.default_rng([self.seed, 2]).beta(part + 0.5, whole - part + 0.5, DRAWS))
        # Only that share of each burst is left.
        dispersion = 1 + (self.dispersion - 1) * float(shares.mean())
        return replace(self, log_scales=self.log_scales + np.log(shares[_SHARE_ORDER]), dispersion=dispersion)
