"""Searches every combination of some levers' options for those that meet a limit and that no other beats."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np


@dataclass(frozen=True)
class Lever:
    """Holds what each option multiplies λ and labour by. The first option changes nothing."""

    rates: Sequence[float]
    labours: Sequence[float]


def search(levers: Sequence[Lever], testing: Sequence[float], allowed: float) -> list[tuple[int, ...]]:
    """Returns the ways, each as an option for every lever and then one for testing, whose multipliers descend.

    A way multiplies λ by at most `allowed`. Another beats it by needing no more changes, labour or testing, and less
    of one of them. Of equal ways that pull the same levers, the mildest stands for all. The fewest changes come first.
    """
    shape = [len(lever.rates) for lever in levers]
    rates = reduce(np.multiply.outer, [lever.rates for lever in levers], np.ones(())).ravel()
    labours = reduce(np.multiply.outer, [lever.labours for lever in levers], np.ones(())).ravel()
    changes = reduce(np.add.outer, [np.arange(size) > 0 for size in shape], np.zeros((), dtype=int)).ravel()

    # More testing than a combination needs is always beaten, so only the least that suffices is looked at.
    needed = np.searchsorted(-np.asarray(testing), -allowed * (1 + 1e-12) / rates)
    changes = changes + (needed > 0)
    feasible = np.flatnonzero(needed < len(testing))
    changes, needed, labours = changes[feasible], needed[feasible], labours[feasible]

    # The least labour in each cell of changes × testing, and in the cells that are better in either.
    least = np.full((len(levers) + 3, len(testing) + 1), np.inf)
    np.minimum.at(least, (changes + 1, needed + 1), labours)
    so_far = np.minimum.accumulate(np.minimum.accumulate(least, axis=0), axis=1)
    rival = np.minimum(so_far[:-1, 1:], so_far[1:, :-1])[changes, needed]
    unbeaten = np.flatnonzero(
        (labours <= least[changes + 1, needed + 1] * (1 + 1e-12)) & (labours < rival * (1 - 1e-12))
    )

    ways: dict[tuple[int, ...], tuple[int, ...]] = {}
    order = np.lexsort((-rates[feasible[unbeaten]], needed[unbeaten], labours[unbeaten], changes[unbeaten]))
    chosen = unbeaten[order]
    options = np.column_stack([*(np.unravel_index(feasible[chosen], shape) if shape else ()), needed[chosen]])
    for way in options.tolist():
        ways.setdefault((*map(bool, way[:-1]), way[-1]), tuple(way))
    return list(ways.values())
