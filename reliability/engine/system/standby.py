"""Solves standby groups as small Markov chains. A state has a bit for each member that has failed."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability.engine.system.gates import Array, batches
from reliability.engine.system.structure import Standby
from reliability.engine.time_limit import check_time

# The ways in which a group goes down. Without repair, a switchover is not one of them.
WAYS_DOWN = ("switchovers", "failed_switches", "all_down")
WAYS_TO_FAIL = WAYS_DOWN[1:]

# Terms of the exponential's series beyond the longest path's: over half a mean stay, the next is below 10⁻¹⁶.
_TERMS = 15
# A repair time of 0 stands in the chain as so many hours, and what it leaves behind is rounded to nothing.
_INSTANT, _NOTHING = 1e-100, 1e-80


class _Failures(NamedTuple):
    """Lists every failure of a member that can happen, with the places of the states that it joins."""

    states: int
    before: NDArray[np.intp]
    after: NDArray[np.intp]
    member: NDArray[np.intp]
    is_active: NDArray[np.bool_]
    needs_switch: NDArray[np.bool_]


@cache
def _failures(members: int, in_order: bool) -> _Failures:
    """Returns a chain's failures. Cold spares that are never repaired fail `in_order`, and so need few states."""
    states = [2**count - 1 for count in range(members + 1)] if in_order else list(range(2**members))
    found = []
    for place, failed in enumerate(states):
        working = [member for member in range(members) if not failed >> member & 1]
        for member in working[: 1 if in_order else None]:
            is_active = member == working[0]
            found.append((place, states.index(failed | 1 << member), member, is_active, is_active and len(working) > 1))
    return _Failures(len(states), *map(np.array, zip(*found, strict=True)))


def shape_of(group: Standby) -> tuple[int, bool]:
    """Returns what decides the states of a group's chain: its size, and whether it is cold."""
    return len(group.members), not group.dormant


def work_of(group: Standby) -> int:
    """Returns about how many multiplications one time of the group's P(t) takes."""
    return (_failures(*shape_of(group)).states + 1) ** 2


class Chains:
    """Solves many groups of one shape at once, or one group for many draws.

    Its members' figures come with a row for each group or draw, and a column for each member.
    """

    def __init__(self, groups: Sequence[Standby]) -> None:
        self._size, self._is_cold = shape_of(groups[0])
        self._groups = groups
        self._settings = np.array([(group.dormant, group.switch) for group in groups])

    def lifetimes(self, rates: Array, hours: Array, with_ways: bool = False) -> Array:
        """Returns P(t), 1 − P(t) and, `with_ways`, the density of each of the `WAYS_TO_FAIL`. A column is a time."""
        failures = _failures(self._size, self._is_cold)
        size = failures.states + 1
        settings = np.broadcast_to(self._settings, (len(rates), 2))
        rows = 2 + with_ways * len(WAYS_TO_FAIL)
        figures = np.empty((len(rates), rows, len(hours)))
        for part in batches(len(rates), 8 * size * (size + len(hours))):
            flows = rates[part, failures.member] * np.where(failures.is_active, 1, settings[part, :1])
            switched = np.where(failures.needs_switch, settings[part, 1:], 1)
            # A column holds the rates of leaving a state. The last two states are "all down" and "failed switch".
            generator = np.zeros((len(flows), size, size))
            generator[:, failures.after, failures.before] = flows * switched
            generator[:, -1, failures.before[failures.is_active]] = (flows * (1 - switched))[:, failures.is_active]
            generator[:, range(size), range(size)] = -generator.sum(axis=1)
            wanted = np.zeros((len(flows), 4, size))
            wanted[:, 0, :-2] = wanted[:, 1, -2:] = 1
            wanted[:, 2:] = generator[:, :-3:-1]
            np.matmul(wanted[:, :rows], _transient(generator, hours, self._size + _TERMS), out=figures[part])
        return figures.swapaxes(0, 1)

    def repaired(self, rates: Array, repair_hours: Array) -> tuple[Array, Array, Array]:
        """Returns the availability, the unavailability by each of the `WAYS_DOWN`, and the outages an hour.

        The chain stands still during a switchover or a recovery, so these are added to its hours afterwards.
        """
        failures = _failures(self._size, False)
        dormant, switch = np.broadcast_to(self._settings, (len(rates), 2)).T
        flows = rates[:, failures.member] * np.where(failures.is_active, 1, dormant[:, None])
        repairs = np.broadcast_to(1 / np.maximum(repair_hours, _INSTANT), rates.shape)[:, failures.member]
        parts = batches(len(rates), 8 * failures.states**2)
        chances = np.concatenate([_stationary(failures, flows[part], repairs[part]) for part in parts])
        happening = chances[:, failures.before] * flows
        switches = happening[:, failures.needs_switch]
        switchover = np.array([group.switchover for group in self._groups])
        stated = np.array([[group.recovery] for group in self._groups], float)
        recovery = np.where(np.isnan(stated), repair_hours, stated)[:, failures.member[failures.needs_switch]]
        down = np.array(
            [
                switches.sum(axis=1) * switch * switchover,
                (switches * recovery).sum(axis=1) * (1 - switch),
                chances[:, -1],
            ]
        )
        outages = switches.sum(axis=1) * np.where(switchover > 0, 1, 1 - switch)
        outages += happening[:, failures.after == failures.states - 1].sum(axis=1)
        down[down < _NOTHING] = outages[outages < _NOTHING] = 0
        hours = 1 + down[0] + down[1]
        return chances[:, :-1].sum(axis=1) / hours, down / hours, outages / hours


def _transient(generator: Array, hours: Array, terms: int) -> Array:
    """Returns each state's chance at each time, from the first state, in chains that never return to a state.

    A time is a whole number of short steps and a rest. The rest takes the exponential's series, and the steps take
    repeated squares of one step's matrix. Those only add and multiply chances, so each keeps its precision however
    small it is, whether the rates are equal or far apart.
    """
    count, size, _size = generator.shape
    leaving = -generator.diagonal(axis1=1, axis2=2)
    step = 2.0 ** math.floor(math.log2(0.5 / (leaving.max() or _INSTANT)))
    rest, steps = np.modf(hours / step)
    scaled = generator * step
    series = np.zeros((terms, count, size))
    series[0, :, 0] = 1
    for power in range(1, terms):
        np.einsum("gij,gj->gi", scaled, series[power - 1], out=series[power])
    powers = np.ones((terms, len(hours)))
    np.cumprod(rest / np.arange(1, terms)[:, None], axis=0, out=powers[1:])
    chances: Array = (series.reshape(terms, -1).T @ powers).reshape(count, size, len(hours))
    if not steps.any():
        return chances
    matrix = identity = np.eye(size)
    for power in range(terms, 0, -1):
        matrix = identity + scaled @ matrix / power
    while steps.any():
        check_time()
        # Squaring would double the error of a chance near 1 each time, so those of staying are set anew.
        matrix[:, range(size), range(size)] = np.exp(-leaving * step)
        steps, is_odd = np.divmod(steps, 2)
        times = np.flatnonzero(is_odd)
        chances[:, :, times] = matrix @ chances[:, :, times]
        matrix, step = matrix @ matrix, 2 * step
    return chances


def _stationary(failures: _Failures, flows: Array, repairs: Array) -> Array:
    """Returns each state's long-run chance, by an elimination that never subtracts (Grassmann, Taksar and Heyman)."""
    check_time()
    moves = np.zeros((len(flows), failures.states, failures.states))
    moves[:, failures.before, failures.after] = flows
    moves[:, failures.after, failures.before] = repairs
    for last in range(failures.states - 1, 0, -1):
        moves[:, :last, last] /= moves[:, last, :last].sum(axis=1, keepdims=True)
        moves[:, :last, :last] += moves[:, :last, last, None] * moves[:, None, last, :last]
    chances = np.zeros((len(flows), failures.states))
    chances[:, 0] = 1
    for state in range(1, failures.states):
        chances[:, state] = (chances[:, :state] * moves[:, :state, state]).sum(axis=1)
        chances /= chances.sum(axis=1, keepdims=True)
    return chances
