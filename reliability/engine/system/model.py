"""Reduces a system to units that fail independently: blocks, standby groups and the events of common causes."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self

import numpy as np

from reliability.engine.system.causes import free_key, with_events
from reliability.engine.system.diagram import Diagram
from reliability.engine.system.gates import Array, batches
from reliability.engine.system.result import BlockResult, CauseResult
from reliability.engine.system.standby import WAYS_DOWN, WAYS_TO_FAIL, Chains, shape_of
from reliability.engine.system.structure import Node

# A program's answers can multiply to anything, and the integrals need rates whose ratios are finite.
_MIN_RATE, _MAX_RATE = 1e-100, 1e100


def bounded(rates: Array) -> Array:
    return np.minimum(np.maximum(rates, _MIN_RATE), _MAX_RATE)


def lifetimes(rates: Array, hours: Array) -> tuple[Array, Array]:
    """Returns the chances that a block of each rate has lasted each time, and that it has not."""
    # For a large diagram, fresh memory costs more than the arithmetic, so all is done in one piece of it.
    ups, downs = np.empty((2, len(rates), len(hours)))
    np.exp(np.multiply(-rates[:, None], hours, out=downs), out=ups)
    return ups, np.negative(np.expm1(downs, out=downs), out=downs)


def repaired(rates: Array, repair_hours: Array | float) -> tuple[Array, Array, Array]:
    """Returns the long-run chances of being up and down, and the outages an hour, of blocks repaired on their own."""
    ratio = rates * repair_hours
    return 1 / (1 + ratio), ratio / (1 + ratio), rates / (1 + ratio)


class Lives(NamedTuple):
    """Holds the units' chances with no repair, with a column for each time."""

    ups: Array
    downs: Array
    # For each standby group, the density of each of its ways to fail, if they were asked for.
    densities: Array


class SteadyState(NamedTuple):
    """Holds the units' long-run figures, with repair."""

    ups: Array
    downs: Array
    outages: Array
    # For each standby group, its chance of being down in each way.
    ways_down: Array


class Model:
    """Numbers the blocks in the order of `rates`, with the events after them, and the units as its diagram does.

    A block's own rate is what a common cause leaves of its rate.
    """

    def __init__(
        self,
        structure: Node,
        rates: Mapping[str, float],
        repair_hours: Sequence[float] | None = None,
        causes: Sequence[CauseResult] = (),
        max_size: float | None = None,
    ) -> None:
        self.names = list(rates)
        self.events = [cause for cause in causes if cause.share]
        events = {name: event.key for event in self.events for name in event.blocks}
        self.diagram = Diagram(with_events(structure, events), max_size)
        self.numbers = {name: number for number, name in enumerate([*rates, *(event.key for event in self.events)])}
        # The block or event behind each unit. A standby group's is its first member.
        self.sources = np.array([self.numbers[name] for name in self.diagram.units])
        self.rates = bounded(np.array(list(rates.values())))
        self.own_rates = np.array(self.split(self.rates)) if self.events else self.rates
        self.repair_hours: Array | None = None
        if repair_hours is not None:
            self.repair_hours = np.array([*repair_hours, *(event.mttr for event in self.events)], float)

    @classmethod
    def of(
        cls,
        structure: Node,
        blocks: Mapping[str, BlockResult],
        causes: Sequence[CauseResult],
        max_size: float | None = None,
    ) -> Self:
        repair_hours = [block.mttr for block in blocks.values() if block.mttr is not None]
        rates = {name: block.rate for name, block in blocks.items()}
        return cls(structure, rates, repair_hours if len(repair_hours) == len(blocks) else None, causes, max_size)

    def split(self, rates: Iterable[Any]) -> list[Any]:
        """Returns the own rates of blocks that have these rates, and then the events'. Any may be an array of draws."""
        own = list(rates)
        for event in self.events:
            numbers = self.numbers_of(event.blocks)
            own.append(event.share * reduce(np.minimum, (own[number] for number in numbers)))
            for number in numbers:
                own[number] = own[number] - own[-1]
        return own

    def numbers_of(self, names: Iterable[str]) -> list[int]:
        return [self.numbers[name] for name in names]

    @cached_property
    def keys(self) -> list[str]:
        """Returns each unit's key among the shares."""
        keys, taken = list(self.diagram.units), set(self.numbers)
        for unit, standby in self.diagram.standbys.items():
            keys[unit] = free_key(" → ".join(standby.members), taken)
            taken.add(keys[unit])
        return keys

    @cached_property
    def blocks_of_units(self) -> list[Sequence[str]]:
        """Returns the blocks that each unit stands for."""
        events, standbys = {event.key: event.blocks for event in self.events}, self.diagram.standbys
        return [
            standbys[unit].members if unit in standbys else events.get(name, (name,))
            for unit, name in enumerate(self.diagram.units)
        ]

    def by_block(self, shares: Iterable[float]) -> dict[str, float]:
        """Returns the units' shares as their blocks', dividing a group's or an event's equally."""
        divided = dict.fromkeys(self.names, 0.0)
        for names, share in zip(self.blocks_of_units, shares, strict=True):
            for name in names:
                divided[name] += share / len(names)
        return divided

    def units_over(self, names: Iterable[str]) -> list[int]:
        """Returns the units whose figures depend on the rates of these blocks."""
        moved = set(names)
        moved.update(*(event.blocks for event in self.events if not moved.isdisjoint(event.blocks)))
        return [unit for unit, own in enumerate(self.blocks_of_units) if not moved.isdisjoint(own)]

    def lives(self, own_rates: Array, hours: Array, with_ways: bool = False) -> Lives:
        densities = np.empty((len(self.diagram.standbys), with_ways * len(WAYS_TO_FAIL), len(hours)))
        ups, downs = lifetimes(own_rates[self.sources], hours)
        for places, units, members, chains in self._chains:
            figures = chains.lifetimes(own_rates[members], hours, with_ways)
            ups[units], downs[units], densities[places] = figures[0], figures[1], figures[2:].swapaxes(0, 1)
        return Lives(ups, downs, densities)

    def survival(self, hours: Array, own_rates: Array | None = None) -> tuple[Array, Array]:
        """Returns P(t) and 1 − P(t)."""
        rates = self.own_rates if own_rates is None else own_rates
        times = batches(len(hours), self.diagram.width)
        parts = [self.diagram.chances(*self.lives(rates, hours[part])[:2]) for part in times]
        if len(parts) == 1:
            return parts[0]
        return np.concatenate([up for up, _down in parts]), np.concatenate([down for _up, down in parts])

    @cached_property
    def steady_state(self) -> SteadyState:
        """Returns the units' long-run figures, which need every block's repair time."""
        assert self.repair_hours is not None
        ups, downs, outages = repaired(self.own_rates[self.sources], self.repair_hours[self.sources])
        ways = np.empty((len(self.diagram.standbys), len(WAYS_DOWN)))
        for places, units, members, chains in self._chains:
            ups[units], down, outages[units] = chains.repaired(self.own_rates[members], self.repair_hours[members])
            downs[units], ways[places] = down.sum(axis=0), down.T
        return SteadyState(ups, downs, outages, ways)

    @cached_property
    def _chains(self) -> list[tuple[list[int], list[int], Any, Chains]]:
        """Returns the standby groups by shape: their places among the groups, their units, members and chains."""
        standbys = self.diagram.standbys
        shapes: dict[tuple[int, bool], dict[int, int]] = {}
        for place, (unit, standby) in enumerate(standbys.items()):
            shapes.setdefault(shape_of(standby), {})[unit] = place
        return [
            (
                list(places.values()),
                list(places),
                np.array([self.numbers_of(standbys[unit].members) for unit in places]),
                Chains([standbys[unit] for unit in places]),
            )
            for places in shapes.values()
        ]
