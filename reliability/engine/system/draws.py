"""A system's figures for each of many draws of its uncertain blocks' rates."""

from collections.abc import Iterator, Mapping

import numpy as np

from reliability.engine.system.diagram import Diagram, batches, lifetimes, repaired
from reliability.engine.system.gates import Array
from reliability.engine.system.lifetime import horizon, integrate


class Draws:
    """`drawn` has equally many rates for each uncertain block, by its number. The other blocks keep theirs."""

    def __init__(self, diagram: Diagram, rates: Array, drawn: Mapping[int, Array]) -> None:
        self.diagram, self.rates, self.drawn = diagram, rates, drawn
        self.count = max(map(len, drawn.values()), default=1)

    def survival(self, hours: Array) -> Array:
        """P(t), a row for each draw."""
        survival = np.empty((self.count, len(hours)))
        for times in batches(len(hours), self.diagram.footprint):
            ups, downs = map(list, lifetimes(self.rates, hours[times]))
            for part in self._batches(len(hours[times])):
                for number, rates in self.drawn.items():
                    # Half the work of `lifetimes`, and exact for P(t), which cannot hold what 1 − p loses.
                    ups[number] = np.exp(np.multiply.outer(rates[part], -hours[times]))
                    downs[number] = 1 - ups[number]
                survival[part, times] = self.diagram.chances(ups, downs)[0]
        return survival

    def unavailability(self, repair_hours: Array) -> Array:
        unavailability = np.empty(self.count)
        ups, downs = map(list, repaired(self.rates[:, None], repair_hours[:, None]))
        for part in self._batches(1):
            for number, rates in self.drawn.items():
                ups[number], downs[number] = repaired(rates[part], repair_hours[number])
            unavailability[part] = self.diagram.chances(ups, downs)[1]
        return unavailability

    def mttf(self) -> Array:
        lowest, highest = self.rates.copy(), self.rates.copy()
        for number, rates in self.drawn.items():
            lowest[number], highest[number] = rates.min(), rates.max()
        shortest = 1 / highest.sum()

        def sums(hours: Array, weights: Array) -> Array:
            return np.asarray((self.survival(hours) * (weights / shortest)).sum(axis=1))

        return integrate(sums, shortest, horizon(self.diagram, lowest), 1e-2) * float(shortest)

    def _batches(self, times: int) -> Iterator[slice]:
        varying = self.diagram.size_over(self.drawn)
        # Small batches stay in the processor's cache, but each repeats the work on the certain blocks.
        return batches(self.count, times * varying * (8 if 2 * varying > self.diagram.size else 2))
