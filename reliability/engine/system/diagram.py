"""Computes a system's chances from its units', for many times or draws at once."""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from reliability.engine.system.decisions import ALWAYS_SHARED, DECISION, MAX_SIZE, Compiler, cost, too_complex
from reliability.engine.system.gates import Array, at_least, criticalities
from reliability.engine.system.standby import work_of
from reliability.engine.system.structure import Group, Node, Standby
from reliability.engine.time_limit import check_time

_ONE, _ZERO = np.ones(1), np.zeros(1)
# A chain whose rates are not drawn has one matrix for all its times, and so costs less.
_CHEAPER_UNDRAWN = 3


class Diagram:
    """Joins units that fail independently. Their figures go in the order of `units`, which is that of the structure.

    A standby group is one unit, under its first member's name. A diagram whose size is past `max_size` is refused.
    """

    def __init__(self, structure: Node, max_size: float | None = None) -> None:
        names: list[str] = []
        standbys: dict[str, Standby] = {}
        _collect([structure], names, standbys)
        uses = Counter(names)
        self.units = tuple(uses)
        self.standbys = {unit: standbys[name] for unit, name in enumerate(uses) if name in standbys}
        shared = [name for name, times in uses.items() if times > 1]
        room = MAX_SIZE if len(shared) > ALWAYS_SHARED else math.inf
        compiler = Compiler(self.units, shared, room if max_size is None else max_size)
        self._root, self._steps = compiler.compile(structure)
        self._groups = compiler.nodes - len(self.units)
        self.width = len(self.units) + len(self._steps)
        if max_size is not None and self.size > max_size:
            raise too_complex(len(shared), max_size)

    @cached_property
    def size(self) -> int:
        """Returns how many multiplications one evaluation takes."""
        steps = sum(cost(k, len(members)) for _node, k, members in self._steps)
        return len(self.units) + steps + sum(map(work_of, self.standbys.values())) // _CHEAPER_UNDRAWN

    def size_over(self, units: Iterable[int]) -> int:
        """Returns the part of the size that depends on these units."""
        touched = set(units)
        size = len(touched) + sum(work_of(standby) for unit, standby in self.standbys.items() if unit in touched)
        for node, k, members in self._steps:
            if varying := sum(member in touched for member in members):
                touched.add(node)
                size += varying * cost(k, len(members)) // len(members) + 1
        return size

    @cached_property
    def footprint(self) -> int:
        """Returns how many numbers `with_importances` holds for each time."""
        return 2 * self.width + max((cost(k, len(members)) for _node, k, members in self._steps), default=0)

    def chances(self, ups: Iterable[Array], downs: Iterable[Array]) -> tuple[Array, Array]:
        """Returns the chances that the system works and that it has failed. The units' arrays need only broadcast."""
        up, down = self._evaluate(ups, downs)
        # Rounding in a long sum can pass 1 by a hair.
        return np.minimum(up[self._root], 1), np.minimum(down[self._root], 1)

    def with_importances(self, ups: Array, downs: Array) -> tuple[Array, Array, Array]:
        """Returns the system's two chances and, for each unit, the chance that the system hangs on it (Birnbaum)."""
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
        for unit in range(len(self.units)):
            importances[unit] = weights[unit]
        return np.minimum(up[self._root], 1), np.minimum(down[self._root], 1), importances

    def single_points(self) -> list[int]:
        """Returns the units whose failure alone brings the system down."""
        working = np.ones((len(self.units), 1))
        importances = self.with_importances(working, 1 - working)[2][:, 0]
        return [unit for unit, importance in enumerate(importances.tolist()) if importance > 0.5]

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


def _collect(nodes: Iterable[Node], names: list[str], standbys: dict[str, Standby]) -> None:
    for node in nodes:
        if isinstance(node, str):
            names.append(node)
        elif isinstance(node, Group):
            _collect(node.members, names, standbys)
        else:
            names.append(node.members[0])
            standbys[node.members[0]] = node
