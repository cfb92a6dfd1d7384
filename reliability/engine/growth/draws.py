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
# The level of the quantile that each draw stands for.
MIDDLES = np.arange(0.5, DRAWS) / DRAWS
# Steps through the draws that spread them evenly against one another: a lattice in four dimensions.
SCALE_ORDER, ERROR_ORDER, _SHARE_ORDER = (np.arange(DRAWS) * step % DRAWS for step in (791, 549, 207))
# Beyond this a count's own scatter is lost in that of its mean, and NumPy's Poisson draws stop soon after.
_LARGEST_DRAWN = 1e15
# The band on the rate, after one unit of time with no failure.
_FAULTLESS = -np.log1p(-np.array(INTERVAL))


@cache
def normal_quantiles() -> Array:
    return np.array(list(map(NormalDist().inv_cdf, MIDDLES)))


def pick(log_weights: Array) -> NDArray[np.intp]:
    """Picks DRAWS places, each as often as its weight asks."""
    running = np.cumsum(np.exp(log_weights - log_weights.max()))
    return np.asarray(np.searchsorted(running, MIDDLES * running[-1]))


def points(draws: Array, levels: tuple[float, ...]) -> Array:
    """Returns the quantiles of each row."""
    return np.sort(draws, axis=-1)[..., [int(level * DRAWS) for level in levels]]


def count_points(means: Array, dispersion: float | Array, seed: int) -> Array:
    """Returns the points at LEVELS of a count that has one of these means, and a variance of φ times that mean."""
    return points(draw_counts(means, dispersion, np.random.default_rng(seed)), LEVELS)


def draw_counts(means: Array, dispersion: float | Array, random: np.random.Generator) -> Array:
    if np.max(dispersion) > 1:
        excess = np.maximum(dispersion - 1, 1e-9)
        means = random.gamma(means / excess, excess)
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
    dispersion: float | Array
    seed: int
    # Curves may fall to nothing, but no log shows a lower rate than a test of its length with no failure would.
    # That bound counts this many times: 0 where an estimate is the only evidence, and less than 1 for some failures.
    floor: float = 0

    def rate_bands(self, times: Array) -> Array:
        shapes = self.curves.log_rate(times / self.span).T
        bands = np.exp(points(shapes.take(self.chosen, axis=1) + self.log_scales, INTERVAL)) / self.span
        return np.maximum(bands, np.outer(self.floor / times, _FAULTLESS)) if self.floor else bands

    def chances(self, limit: float, ahead: Array) -> Array:
        """Returns the chances that the rate is within the limit, so long after the end of observation."""
        shapes = self.curves.log_rate((self.now + ahead) / self.span).T
        within = shapes.take(self.chosen, axis=1) <= np.log(limit * self.span) - self.log_scales
        chances = np.asarray(np.count_nonzero(within, axis=1) / DRAWS)
        return np.minimum(chances, -np.expm1(-limit * (self.now + ahead) / self.floor)) if self.floor else chances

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
        share, log_scales = float(shares.mean()), self.log_scales + np.log(shares[_SHARE_ORDER])
        dispersion = 1 + (self.dispersion - 1) * share
        return replace(self, log_scales=log_scales, dispersion=dispersion, floor=self.floor * share)

    def mixed(self, other: "Draws") -> "Draws":
        """Returns draws of which every second one is the other's. Both must be of the same curves."""
        is_own = np.arange(DRAWS) % 2 == 0
        return replace(
            self,
            chosen=np.where(is_own, self.chosen, other.chosen),
            log_scales=np.where(is_own, self.log_scales, other.log_scales),
            dispersion=np.where(is_own, self.dispersion, other.dispersion),
        )
