"""Holds consecutive calls as counts, distributed exactly as if they were drawn one by one.

A batch is drawn from multinomial and binomial laws. It splits into its two halves by hypergeometric ones, and so on
down to single calls. Every draw is seeded by its place in that tree, so any call of a run can be looked at afterwards.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.engine.architecture.model import Integers, Model, Vector

# One call fails a component at most 999 times before the last hop, and numpy's hypergeometric law stops at 10⁹.
LARGEST_BATCH = 10**6

# Given a step's number, its trials and their chances: how many of the trials come up.
Thin = Callable[[int, Integers, Vector], Integers]


@dataclass(frozen=True)
class Batch:
    model: Model
    # The run's seed, the batch's number, and its node in the tree of halves: the halves of k are 2k and 2k + 1.
    key: tuple[int, int, int]
    calls: Integers
    # For the components' own failures and then for each hop along links: the trials, and those that came up.
    trials: tuple[Integers, ...]
    outcomes: tuple[Integers, ...]
    # Failures by component at each of those steps.
    failed: tuple[Integers, ...]

    @cached_property
    def size(self) -> int:
        return int(self.calls.sum())

    @property
    def failures(self) -> int:
        return int(self.failed[0].sum())

    @property
    def spread(self) -> Integers:
        return self.failed[1] + self.failed[2] + self.failed[3]

    @cached_property
    def up(self) -> float:
        return float(self.calls @ self.model.TU)

    @cached_property
    def down(self) -> float:
        return float((self.failed[0] + self.spread) @ self.model.T)

    @property
    def duration(self) -> float:
        return self.up + self.down

    def halves(self) -> tuple["Batch", "Batch"]:
        random = _generator(self.key)

        def earlier_share(step: int, trials: Integers, chances: Vector) -> Integers:
            outcomes, share = self.outcomes[step], np.zeros_like(trials)
            live = np.flatnonzero(outcomes)
            if live.size:
                share[live] = random.hypergeometric(outcomes[live], (self.trials[step] - outcomes)[live], trials[live])
            return share

        seed, number, node = self.key
        calls = random.multivariate_hypergeometric(self.calls, self.size // 2)
        earlier = _follow(self.model, (seed, number, 2 * node), calls, earlier_share)
        rest = [whole - part for whole, part in zip(self.outcomes, earlier.outcomes, strict=True)]
        later = _follow(self.model, (seed, number, 2 * node + 1), self.calls - calls, lambda step, *_: rest[step])
        return earlier, later

    def up_to(self, measure: Callable[["Batch"], float], amount: float) -> Iterator["Batch"]:
        """Yields its opening calls, in a few parts, through the one with which `measure` adds up to `amount`."""
        batch = self
        while batch.size > 1:
            earlier, later = batch.halves()
            if measure(earlier) >= amount:
                batch = earlier
            else:
                yield earlier
                batch, amount = later, amount - measure(earlier)
        yield batch

    def single_calls(self, skip: int, start: float) -> Iterator[tuple[float, "Batch"]]:
        """Yields each call after the first `skip`, with the time at which it starts."""
        if skip >= self.size:
            return
        if self.size == 1:
            yield start, self
            return
        earlier, later = self.halves()
        yield from earlier.single_calls(skip, start)
        yield from later.single_calls(skip - earlier.size, start + earlier.duration)


def draw_batch(model: Model, seed: int, number: int, size: int) -> Batch:
    random = _generator((seed, number, 0))
    # numpy gives the last entry whatever rounding leaves over, so a component that is never used must not be there.
    used, calls = np.flatnonzero(model.PU), np.zeros(model.size, dtype=np.int64)
    calls[used] = random.multinomial(size, model.PU[used] / model.PU.sum())
    return _follow(model, (seed, number, 1), calls, lambda _step, trials, chances: random.binomial(trials, chances))


def _generator(key: tuple[int, int, int]) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(key[0], spawn_key=key[1:]))


def _follow(model: Model, key: tuple[int, int, int], calls: Integers, thin: Thin) -> Batch:
    """Follows failures along the formula's paths: to another level or not, within a level, then to another."""
    trials, outcomes = [calls], [thin(0, calls, model.F)]
    failed = [outcomes[0]]
    for step, links in enumerate((model.X, model.W, model.X), 1):
        spreading = failed[0] + failed[1] if step == 2 else failed[-1]
        trials.append(spreading[links.origin])
        outcomes.append(thin(step, trials[-1], links.PL))
        failed.append(np.zeros_like(calls))
        np.add.at(failed[-1], links.target, outcomes[-1])
    return Batch(model, key, calls, tuple(trials), tuple(outcomes), tuple(failed))
