"""Chooses what a forecast rests on, and gives the figures that depend on that choice."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reliability.engine.growth import poisson
from reliability.engine.growth.clock import Clock
from reliability.engine.growth.draws import Draws
from reliability.engine.growth.forecaster import at_constant_rate, from_log
from reliability.engine.growth.log import FEW, Array
from reliability.engine.growth.result import LEVELS, Basis
from reliability.engine.sampling import INTERVAL


@dataclass(frozen=True)
class Outlook:
    """Forecasts a log. Its methods take times in the log's own unit, counted from the end of observation."""

    basis: Basis
    clock: Clock
    draws: Draws | None
    # Those that it is about: all of the log's, or the serious ones.
    found: int

    @classmethod
    def of(cls, clock: Clock, seed: int) -> "Outlook":
        """Returns the outlook from the log alone."""
        log = clock.log
        if log.failures >= FEW:
            return cls("log", clock, from_log(log, seed), log.failures)
        if log.length:
            return cls("few", clock, at_constant_rate(log, seed), log.failures)
        return cls("nothing", clock, None, 0)

    def of_part(self, part: int, whole: int) -> "Outlook":
        """Returns the outlook for a sort of failure that `part` of `whole` reports were."""
        return replace(self, draws=self.draws and self.draws.thinned(part, whole), found=part)

    def rate_bands(self, testing: Array) -> Array:
        """Returns the rate's band after each amount of testing, counted from the log's start."""
        if self.draws is None:
            return np.full((len(testing), len(INTERVAL)), math.nan)
        if self.basis == "few":
            return np.tile(poisson.rate_so_far(self.found, self.clock.log.length), (len(testing), 1))
        return self.draws.rate_bands(testing)

    def rate(self, ahead: float = 0) -> tuple[float, float, float]:
        low, middle, high = self.rate_bands(np.array([self.clock.log.length + self.clock.testing_in(ahead)]))[0]
        return float(low), float(middle), float(high)

    def chance(self, limit: float, ahead: float = 0) -> float:
        if self.draws is None:
            return math.nan
        if self.basis == "few":
            return poisson.chance_of_more(self.found, limit * self.clock.log.length)
        return float(self.draws.chances(limit, np.array([self.clock.testing_in(ahead)]))[0])

    def failures(self, ahead: float, after: float = 0) -> Array:
        """Returns the points at LEVELS of the count between `after` and `ahead`."""
        if self.draws is None:
            return np.full(len(LEVELS), math.nan)
        return self.draws.failures(self.clock.testing_in(ahead), self.clock.testing_in(after))

    def means(self, ahead: float, after: float = 0) -> Array:
        """Returns each draw's mean of that count."""
        assert self.draws
        return self.draws.means(self.clock.testing_in(ahead), self.clock.testing_in(after))
