"""Computes a system's intervals and chances from its programs' draws. A typed rate counts as exact."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability.engine.program.result import ProgramResult, Quantiles
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.sampling import DRAWS, INTERVAL, chances_of_least
from reliability.engine.system.document import Requirement
from reliability.engine.system.downtime import long_run
from reliability.engine.system.gates import Array, batches
from reliability.engine.system.lifetime import horizon, integrate
from reliability.engine.system.model import Model, bounded, lifetimes, repaired
from reliability.engine.system.result import SystemResult
from reliability.engine.system.standby import Chains

# With one source of doubt the draws are its quantiles, and few are as good as many.
_ORDERED_DRAWS, _MIXED_DRAWS, _MIN_DRAWS = 512, 4096, 64
# Multiplications for each time, over all the draws. A diagram that would need more gets fewer draws.
_BUDGET = 1_000_000


class Draws:
    """Holds a system's figures for each of many draws of some blocks' rates.

    `drawn` has equally many rates for each of those blocks, by its name. The other blocks keep theirs.
    """

    def __init__(self, model: Model, drawn: Mapping[str, Array], tolerance: float = 1e-2) -> None:
        self._model, self._tolerance = model, tolerance
        self.count = max(map(len, drawn.values()), default=1)
        self._own = model.split(drawn.get(name, rate) for name, rate in zip(model.names, model.rates, strict=True))
        units, standbys = model.units_over(drawn), model.diagram.standbys
        self._work = model.diagram.size_over(units)
        # The number of the block or event behind each varying unit, and each varying standby group's members.
        self._plain = {unit: int(model.sources[unit]) for unit in units if unit not in standbys}
        self._groups = {unit: model.numbers_of(standbys[unit].members) for unit in units if unit in standbys}

    def survival(self, hours: Array) -> Array:
        """Returns P(t), with a row for each draw."""
        return self._chances(hours, is_failure=False)

    @cached_property
    def mttf(self) -> Array:
        lowest, highest = self._model.own_rates.copy(), self._model.own_rates.copy()
        for number, rates in enumerate(self._own):
            if isinstance(rates, np.ndarray):
                lowest[number], highest[number] = rates.min(), rates.max()
        shortest = 1 / highest.sum()

        def sums(hours: Array, weights: Array) -> Array:
            return np.asarray((self.survival(hours) * (weights / shortest)).sum(axis=1))

        return integrate(sums, shortest, horizon(self._model, lowest), self._tolerance) * float(shortest)

    @cached_property
    def long_run(self) -> Array:
        """Returns three rows: the availability, the unavailability and the outages an hour."""
        model, figures = self._model, np.empty((3, self.count))
        assert model.repair_hours is not None
        for part in batches(self.count, 4 * model.diagram.footprint):
            units = np.repeat(np.array(model.steady_state[:3])[:, :, None], len(figures[0, part]), axis=2)
            for unit, number in self._plain.items():
                units[:, unit] = repaired(self._own[number][part], model.repair_hours[number])
            for unit, members in self._groups.items():
                chains = Chains([model.diagram.standbys[unit]])
                up, down, outages = chains.repaired(self._rates_of(members)[part], model.repair_hours[None, members])
                units[:, unit] = up, down.sum(axis=0), outages
            figures[:, part] = long_run(model.diagram, *units)
        return figures

    def meet(self, asked: Requirement) -> NDArray[np.bool_]:
        """Tells for each draw whether it meets the requirement."""
        meets = self.mttf >= asked.mttf if asked.mttf else np.ones(self.count, bool)
        if asked.hours and asked.probability:
            meets &= self._chances(np.array([asked.hours]), is_failure=True)[:, 0] <= 1 - asked.probability
        if asked.availability:
            meets &= self.long_run[1] <= 1 - asked.availability
        if asked.mtbf:
            meets &= self.long_run[0] >= asked.mtbf * self.long_run[2]
        return meets

    def _chances(self, hours: Array, is_failure: bool) -> Array:
        model, chances = self._model, np.empty((self.count, len(hours)))
        for times in batches(len(hours), model.diagram.footprint):
            ups, downs = map(list, model.lives(model.own_rates, hours[times])[:2])
            for part in self._batches(len(hours[times])):
                for unit, number in self._plain.items():
                    if is_failure:
                        ups[unit], downs[unit] = lifetimes(self._own[number][part], hours[times])
                    else:
                        # Half the work of `lifetimes`, and exact for P(t), which cannot hold what 1 − p loses.
                        ups[unit] = np.exp(np.multiply.outer(self._own[number][part], -hours[times]))
                        downs[unit] = 1 - ups[unit]
                for unit, members in self._groups.items():
                    chains = Chains([model.diagram.standbys[unit]])
                    ups[unit], downs[unit] = chains.lifetimes(self._rates_of(members)[part], hours[times])
                chances[part, times] = model.diagram.chances(ups, downs)[is_failure]
        return chances

    def _rates_of(self, members: Sequence[int]) -> Array:
        return np.stack([np.broadcast_to(self._own[number], self.count) for number in members], axis=1)

    def _batches(self, times: int) -> Iterator[slice]:
        # Small batches stay in the processor's cache, but each repeats the work on the certain blocks.
        return batches(self.count, times * self._work * (8 if 2 * self._work > self._model.diagram.size else 2))


class Uncertain(NamedTuple):
    """Holds a model with its programs' results, by their blocks' names, and its units' shares of failures."""

    model: Model
    programs: Mapping[str, ProgramResult]
    shares: Sequence[float]


def draw(systems: Sequence[Uncertain], seed: int) -> list[Draws]:
    """Returns the same draws for every system, picked from the programs' many so as to cover them evenly.

    They are sorted by the programs' combined effect, weighted by their shares, and taken at equal steps.
    """
    effect, first, is_ordered, work = np.zeros(DRAWS), None, True, 0
    for model, programs, shares in systems:
        weights = model.by_block(shares)
        work += model.diagram.size_over(model.units_over(programs))
        for name, program in programs.items():
            shift = _shift(program, seed)
            effect += np.float64(weights[name] + 1e-9) * shift
            first = shift if first is None else first
            is_ordered = is_ordered and np.array_equal(shift, first)
    count = most_draws(work, is_ordered)
    picked = np.argsort(effect)[DRAWS // count // 2 :: DRAWS // count]

    def rates(model: Model, name: str, program: ProgramResult) -> Array:
        # Drawn again and not kept, since 2,000 programs' draws would take half a gigabyte.
        return bounded(model.rates[model.numbers[name]] * np.exp(_shift(program, seed)[picked], dtype=np.float64))

    return [
        Draws(model, {name: rates(model, name, program) for name, program in programs.items()})
        for model, programs, _shares in systems
    ]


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


def chances_of_best(results: Sequence[SystemResult]) -> list[float]:
    """Returns each system's chance of having the longest MTTF."""
    uncertain = [
        Uncertain(model, result.programs, [result.shares[key] for key in model.keys])
        for result in results
        if result.programs
        for model in [Model.of(result.root, result.blocks, result.common_causes)]
    ]
    drawn = iter(draw(uncertain, results[0].seed))
    lives = [next(drawn).mttf if result.programs else np.array([result.mttf]) for result in results]
    return chances_of_least(-np.log(np.broadcast_arrays(*lives)))
