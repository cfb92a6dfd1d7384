"""Simulates an architecture from a seed, giving the run's totals and a window of it call by call."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from operator import attrgetter

import numpy as np

from reliability.engine.architecture.batches import LARGEST_BATCH, Batch, draw_batch
from reliability.engine.architecture.document import MAX_CALLS, Simulate
from reliability.engine.architecture.formulas import long_run, outages
from reliability.engine.architecture.intervals import intervals
from reliability.engine.architecture.model import Model
from reliability.engine.architecture.result import ComponentCounts, Simulation, Spell, State
from reliability.engine.time_limit import check_time

# Enough to measure the scatter between them.
_BATCHES = 100
_MAX_SPELLS = 1_000


@dataclass(frozen=True)
class _BatchSummary:
    """Holds enough of a batch to draw it again, and the sums of the part that the run used."""

    drawn: int
    start: float
    size: int
    failures: int
    up: float
    down: float

    @property
    def duration(self) -> float:
        return self.up + self.down


def mean_call(model: Model) -> float:
    """Returns the mean time from the start of one call to the start of the next."""
    mean = float(model.PU / model.PU.sum() @ (model.TU + model.F * outages(model)))
    # The smallest times round to 0 when they are weighted.
    return max(mean, float(model.TU.min()))


def simulate(model: Model, names: Sequence[str], options: Simulate, seed: int) -> Simulation:
    expected = int(min(options.ticks / mean_call(model), MAX_CALLS))
    entries: list[_BatchSummary] = []
    counts = np.zeros((3, model.size), dtype=np.int64)
    clock, calls = 0.0, 0
    while clock < options.ticks and calls < MAX_CALLS:
        check_time()
        size = min(max(expected, calls) // _BATCHES + 1, LARGEST_BATCH, MAX_CALLS - calls)
        batch = draw_batch(model, seed, len(entries), size)
        is_last = clock + batch.duration >= options.ticks
        parts = list(batch.up_to(attrgetter("duration"), options.ticks - clock)) if is_last else [batch]
        counts += sum(np.array([part.calls, part.failed[0], part.spread]) for part in parts)
        sums = (sum(getattr(part, field) for part in parts) for field in ("size", "failures", "up", "down"))
        entries.append(_BatchSummary(size, clock, *sums))
        clock, calls = clock + entries[-1].duration, calls + entries[-1].size

    columns = np.array([(one.size, one.failures, one.up, one.down) for one in entries], dtype=float).reshape(-1, 4).T
    _calls, failures, up, down = columns.sum(axis=1).tolist()
    downtimes = ((counts[1] + counts[2]) * model.T).tolist()
    return Simulation(
        **dict(long_run(up, failures, down)),
        ticks=options.ticks,
        seed=seed,
        elapsed=clock,
        calls=calls,
        failures=int(failures),
        interval=intervals(*columns),
        components=tuple(
            ComponentCounts(name=name, calls=called, failures=failed, spread=spread, downtime=downtime)
            for name, called, failed, spread, downtime in zip(names, *counts.tolist(), downtimes, strict=True)
        ),
        timeline=_Run(model, seed, entries).timeline(options),
    )


@dataclass(frozen=True)
class _Run:
    """Looks into a finished run, whose batches are drawn again as they are needed."""

    model: Model
    seed: int
    entries: Sequence[_BatchSummary]

    def timeline(self, options: Simulate) -> tuple[Spell, ...]:
        """Unless told where to start, it shows the first failure, with the calls around it."""
        calls = sum(entry.size for entry in self.entries)
        if options.window_start is None:
            first_failure = self._call_reaching(attrgetter("failures"), 1)
            first = max(min(first_failure - options.window_calls // 4, calls - options.window_calls), 0)
        else:
            first = self._call_reaching(attrgetter("duration"), math.nextafter(options.window_start, math.inf))
        spells: list[Spell] = []
        for start, call in islice(self._calls_from(first), min(options.window_calls, calls - first)):
            spells += _spells(start, call)
            if len(spells) >= _MAX_SPELLS:
                break
        return tuple(spells)

    def _batch(self, number: int) -> Batch:
        return draw_batch(self.model, self.seed, number, self.entries[number].drawn)

    def _call_reaching(self, measure: Callable[[Batch | _BatchSummary], float], amount: float) -> int:
        """Returns the number of the call with which `measure` adds up to `amount`, or 0 if it never does."""
        before = 0
        for number, entry in enumerate(self.entries):
            if measure(entry) >= amount:
                return before + sum(part.size for part in self._batch(number).up_to(measure, amount)) - 1
            before, amount = before + entry.size, amount - measure(entry)
        return 0

    def _calls_from(self, skip: int) -> Iterator[tuple[float, Batch]]:
        for number, entry in enumerate(self.entries):
            if skip < entry.size:
                yield from self._batch(number).single_calls(skip, entry.start)
            skip -= entry.size


def _spells(clock: float, call: Batch) -> Iterator[Spell]:
    """Components are recovered one after another, in the order in which the failure reached them."""
    model = call.model
    steps: list[tuple[State, np.ndarray, np.ndarray]] = [
        ("running", call.calls, model.TU),
        ("recovering", call.failed[0], model.T),
    ]
    steps += [("spread", failed, model.T) for failed in call.failed[1:]]
    for state, counts, times in steps:
        for component in np.flatnonzero(counts).tolist():
            duration = float(counts[component] * times[component])
            yield Spell(component=component, state=state, start=clock, duration=duration)
            clock += duration
