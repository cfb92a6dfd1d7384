"""Chooses what a forecast rests on, and gives the figures that depend on that choice."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.engine.growth import poisson
from reliability.engine.growth.draws import Draws
from reliability.engine.growth.forecaster import at_constant_rate, from_log
from reliability.engine.growth.log import FEW, Array, Log
from reliability.engine.growth.result import LEVELS, Basis
from reliability.engine.sampling import INTERVAL


@dataclass(frozen=True)
class Outlook:
    basis: Basis
    log: Log
    draws: Draws | None

    @classmethod
    def of(cls, log: Log, seed: int) -> "Outlook":
        """Returns the outlook from the log alone."""
        if log.failures >= FEW:
            return cls("log", log, from_log(log, seed))
        return cls("few", log, at_constant_rate(log, seed)) if log.length else cls("nothing", log, None)

    def rate_bands(self, times: Array) -> Array:
        if self.draws is None:
            return np.full((len(times), len(INTERVAL)), math.nan)
        if self.basis == "few":
            return np.tile(poisson.rate_so_far(self.log.failures, self.log.length), (len(times), 1))
        return self.draws.rate_bands(times)

    def rate_now(self) -> list[float]:
        return [float(rate) for rate in self.rate_bands(np.array([self.log.length]))[0]]

    def chance(self, limit: float) -> float:
        if self.draws is None:
            return math.nan
        if self.basis == "few":
            return poisson.chance_of_more(self.log.failures, limit * self.log.length)
        return float(self.draws.chances(limit, np.zeros(1))[0])

    def failures(self, ahead: float) -> Array:
        return self.draws.failures(ahead) if self.draws else np.full(len(LEVELS), math.nan)
