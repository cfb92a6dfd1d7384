"""Computes a system's chances from its blocks', for many times or draws at once."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from reliability.engine.system.decisions import ALWAYS_SHARED, DECISION, MAX_SIZE, Compiler, cost
from reliability.engine.system.gates import Array, at_least, criticalities
from reliability.engine.system.structure import Node, names_in
from reliability.engine.time_limit import check_time

# Bounds memory: so many numbers are worked on at once.
_NUMBERS_AT_ONCE = 8_000_000
_ONE, _ZERO = np.ones(1), np.zeros(1)


class Diagram:
    """Arrays of blocks' figures go in the order of `blocks`, which is that of the structure."""

    def __init__(self, structure: Node, max_size: float | None = None) -> None:
        uses = Counter(names_in(structure))
        self.blocks = tuple(uses)
        self.shared = [name for name, times in uses.items() if times > 1]
        if max_size is None:
            max_size = MAX_SIZE if len(self.shared) > ALWAYS_SHARED else math.inf
        compiler = Compiler(self.blocks, self.shared, max_size)
        self._root, self._steps = compiler.compile(structure)
        self._groups = compiler.nodes - len(self.blocks)

    @cached_property
    def size(self) -> int:
        """Returns how many multiplications one evaluation takes."""
        return len(self.blocks) + sum(cost(k, len(members)) for _node, k, members in self._steps)

    def size_over(self, blocks: Iterable[int]) -> int:
        """Returns the part of the size that depends on these blocks."""
        touched = set(blocks)
        size = len(touched)
        for node, k, members in self._steps:
            if varying := sum(member in touched for member in members):
                touched.add(node)
                size += varying * cost(k, len(members)) // len(members) + 1
        return size

    @cached_property
    def footprint(self) -> int:
        """Returns how many numbers `importances` holds for each time."""
        return 2 * self._width + max((cost(k, len(members)) for _node, k, members in self._steps), default=0)

    def chances(self, ups: Iterable[Array], downs: Iterable[Array]) -> tuple[Array, Array]:
        """Returns the chances that the system works and that it has failed. The blocks' arrays need only broadcast."""
        up, down = self._evaluate(ups, downs)
        # Rounding in a long sum can pass 1 by a hair.
        return np.minimum(up[self._root], 1), np.minimum(down[self._root], 1)

    def survival(self, rates: Array, hours: Array) -> tuple[Array, Array]:
        """Returns P(t) and 1 − P(t)."""
        parts = [self.chances(*lifetimes(rates, hours[part])) for part in batches(len(hours), self._width)]
        if len(parts) == 1:
            return parts[0]
        return np.concatenate([up for up, _down in parts]), np.concatenate([down for _up, down in parts])

    def importances(self, ups: Array, downs: Array) -> Array:
        """Returns, for each block, the chance that the system hangs on it (Birnbaum)."""
        up, down = self._evaluate(ups, downs)
        weights: list[Any] = [0.0] * len(up)
        weights[self._root] = 1.0
        for node, k, members in reversed(self._steps):
            if k == DECISION:
                block, works, failed = members
                gain = np.where(up[works] < 0.5, up[works] - up[failed], down[failed] - down[works])
                slopes = [np.maximum(gain, 0), up[block], down[block]]
            else:
                slopes = criticalities(k, [up[member] for member in members], [down[member] for member in members])
            for member, slope in zip(members, slopes, strict=True):
                weights[member] = weights[member] + weights[node] * slope
        importances = np.empty_like(ups)
        for number in range(len(self.blocks)):
            importances[number] = weights[number]
        return importances

    def single_points(self) -> list[str]:
        """Returns the blocks whose failure alone brings the system down."""
        working = np.ones((len(self.blocks), 1))
        importances = self.importances(working, 1 - working)[:, 0]
        return [name for name, importance in zip(self.blocks, importances, strict=True) if importance > 0.5]

    @property
    def _width(self) -> int:
        return len(self.blocks) + len(self._steps)

    def _evaluate(self, ups: Iterable[Array], downs: Iterable[Array]) -> tuple[list[Array], list[Array]]:
        check_time()
        unset = [_ZERO] * self._groups
        up, down = [*ups, *unset, _ZERO, _ONE], [*downs, *unset, _ONE, _ZERO]
        for node, k, members in self._steps:
            if k == DECISION:
                block, works, failed = members
                up[node] = up[block] * up[works] + down[block] * up[failed]
                down[node] = up[block] * down[works] + down[block] * down[failed]
            elif len(members) == 2:
                # The commonest step, spared the general one's lists.
                one, other = members
                both, either = (up, down) if k == 2 else (down, up)
                both[node], either[node] = both[one] * both[other], either[one] + both[one] * either[other]
            else:
                ordered = sorted(members, key=lambda member: up[member].size)
                up[node], down[node] = at_least(k, [up[one] for one in ordered], [down[one] for one in ordered])
        return up, down


def batches(count: int, numbers_each: int) -> Iterator[slice]:
    length = max(1, _NUMBERS_AT_ONCE // max(numbers_each, 1))
    return (slice(start, start + length) for start in range(0, max(count, 1), length))


def lifetimes(rates: Array, hours: Array) -> tuple[Array, Array]:
    """Returns the chances that a block of each rate has lasted each time, and that it has not."""
    exponents = np.multiply.outer(-rates, hours)
    ups = np.exp(exponents)
    return ups, np.negative(np.expm1(exponents, out=exponents), out=exponents)


def repaired(rates: Array, repair_hours: Array | float) -> tuple[Array, Array]:
    """Returns the steady-state chances of being up and down, for a block that is repaired on its own."""
    ratio = rates * repair_hours
    return 1 / (1 + ratio), ratio / (1 + ratio)
