"""Computes a system's intervals and chances from its programs' draws. A typed rate counts as exact."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from reliability.engine.program.result import ProgramResult, Quantiles
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.requirement import Requirement
from reliability.engine.sampling import DRAWS, INTERVAL, chances_of_least
from reliability.engine.system.diagram import Diagram, batches, lifetimes, repaired
from reliability.engine.system.gates import Array
from reliability.engine.system.lifetime import horizon, integrate
from reliability.engine.system.model import Model, bounded
from reliability.engine.system.result import SystemResult

# With one source of doubt the draws are its quantiles, and few are as good as many.
_ORDERED_DRAWS, _MIXED_DRAWS, _MIN_DRAWS = 512, 4096, 64
# Multiplications for each time, over all the draws. A diagram that would need more gets fewer draws.
_BUDGET = 1_000_000


class Draws:
    """Holds a system's figures for each of many draws of its uncertain blocks' rates.

    `drawn` has equally many rates for each uncertain block, by its number. The other blocks keep theirs.
    """

    def __init__(self, diagram: Diagram, rates: Array, drawn: Mapping[int, Array]) -> None:
        self.diagram, self.rates, self.drawn = diagram, rates, drawn
        self.count = max(map(len, drawn.values()), default=1)

    def survival(self, hours: Array) -> Array:
        """Returns P(t), with a row for each draw."""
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


def draw(models: Sequence[Model], shares: Sequence[Array], seed: int) -> list[Draws]:
    """Returns the same draws for every model, picked from the programs' many so as to cover them evenly.

    They are sorted by the programs' combined effect, weighted by their shares, and taken at equal steps.
    """
    effect, first, is_ordered = np.zeros(DRAWS), None, True
    for model, own_shares in zip(models, shares, strict=True):
        for number, program in model.programs.items():
            shift = _shift(program, seed)
            effect += (own_shares[number] + 1e-9) * shift
            first = shift if first is None else first
            is_ordered = is_ordered and np.array_equal(shift, first)
    count = most_draws(sum(model.diagram.size_over(model.programs) for model in models), is_ordered)
    picked = np.argsort(effect)[DRAWS // count // 2 :: DRAWS // count]

    def rates(model: Model, number: int) -> Array:
        # Drawn again and not kept, since 2,000 programs' draws would take half a gigabyte.
        return bounded(model.rates[number] * np.exp(_shift(model.programs[number], seed)[picked], dtype=np.float64))

    return [Draws(one.diagram, one.rates, {number: rates(one, number) for number in one.programs}) for one in models]


def most_draws(work: int, is_ordered: bool) -> int:
    """Returns how many draws can be afforded, where one takes `work` multiplications."""
    count = _ORDERED_DRAWS if is_ordered else _MIXED_DRAWS
    while count > _MIN_DRAWS and count * work > _BUDGET:
        count //= 2
    return count


def _shift(program: ProgramResult, seed: int) -> np.typing.NDArray[np.float32]:
    return np.clip(Uncertainty.of(program, seed).joint_shift(critical=True), -200, 200)


def quantiles(values: Array) -> list[Quantiles]:
    """Returns each column's quantiles.

    Each draw stands in the middle of its slice of the distribution, as Hazen's rule has it.
    """
    return [tuple(column) for column in np.quantile(values, INTERVAL, axis=0, method="hazen").T.tolist()]


def chance_of_meeting(asked: Requirement, draws: Draws, mttf: Array, unavailability: Array | None) -> float:
    meets = mttf >= (asked.mttf or 0)
    if asked.hours and asked.probability:
        meets &= draws.survival(np.array([asked.hours]))[:, 0] >= asked.probability
    if asked.availability and unavailability is not None:
        meets &= unavailability <= 1 - asked.availability
    return float(meets.mean())


def chances_of_best(results: Sequence[SystemResult]) -> list[float]:
    """Returns each system's chance of having the longest MTTF."""
    uncertain = [result for result in results if result.programs]
    models = [Model(Diagram(result.root), result.blocks) for result in uncertain]
    shares = [np.array([result.shares[name] for name in result.names]) for result in uncertain]
    drawn = iter(draw(models, shares, results[0].seed))
    lives = [next(drawn).mttf() if result.programs else np.array([result.mttf]) for result in results]
    return chances_of_least(-np.log(np.broadcast_arrays(*lives)))
