"""Computes the chances of a k-of-n group whose members fail independently.

"Up" is the chance of working and "down" that of having failed. Both are sums of products, and neither is ever taken
from 1, so each keeps its precision however small it is.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Bounds memory: so many numbers are worked on at once.
_NUMBERS_AT_ONCE = 8_000_000


def batches(count: int, numbers_each: int) -> Iterator[slice]:
    length = max(1, _NUMBERS_AT_ONCE // max(numbers_each, 1))
    return (slice(start, start + length) for start in range(0, max(count, 1), length))


def at_least(k: int, ups: Sequence[Array], downs: Sequence[Array]) -> tuple[Array, Array]:
    """Returns the group's chances of being up and down.

    Members' arrays need only broadcast, and are cheapest with the small ones first.
    """
    if k == len(ups):
        return _all(ups, downs)
    if k == 1:
        down, up = _all(downs, ups)
        return up, down
    up, down, _counts = _count(k, ups, downs, keep=False)
    return up, down


def criticalities(k: int, ups: Sequence[Array], downs: Sequence[Array]) -> list[Array]:
    """Returns, for each member, the chance that exactly k − 1 others work, so that the group hangs on it."""
    if k in (1, len(ups)):
        return _products_of_others(downs if k == 1 else ups)
    before = _count(k, ups, downs, keep=True)[2]
    after = _count(k, ups[::-1], downs[::-1], keep=True)[2][::-1]
    # Each holds just the counts that can still add up to k − 1, so the two line up end to end.
    return [np.einsum("j...,j...->...", left, right[::-1]) for left, right in zip(before, after, strict=True)]


def _all(ups: Sequence[Array], downs: Sequence[Array]) -> tuple[Array, Array]:
    up, down = ups[0], downs[0]
    for position in range(1, len(ups)):
        down = down + up * downs[position]
        up = up * ups[position]
    return up, down


def _products_of_others(factors: Sequence[Array]) -> list[Array]:
    if len(factors) == 2:
        return [factors[1], factors[0]]
    products = [np.ones_like(factors[0])]
    for factor in factors[:-1]:
        products.append(products[-1] * factor)
    rest = factors[-1]
    for position in range(len(factors) - 2, -1, -1):
        products[position] *= rest
        rest = rest * factors[position]
    return products


def _count(k: int, ups: Sequence[Array], downs: Sequence[Array], keep: bool) -> tuple[Array, Array, list[Array]]:
    """Counts working members one by one. A count leaves the table once it has reached k, or no longer can."""
    up: Any = 0.0
    down: Any = 0.0
    counts, lowest, kept = np.ones((1,) * (1 + max(member.ndim for member in ups))), 0, []
    for left, member_up, member_down in zip(range(len(ups) - 1, -1, -1), ups, downs, strict=True):
        if keep:
            kept.append(counts)
        raised = counts * member_up
        grown = np.empty((len(counts) + 1, *raised.shape[1:]))
        np.multiply(counts, member_down, out=grown[:-1])
        grown[-1] = 0
        grown[1:] += raised
        if lowest + len(counts) == k:
            up, grown = up + grown[-1], grown[:-1]
        if lowest + left < k:
            down, grown, lowest = down + grown[0], grown[1:], lowest + 1
        counts = grown
    return up, down, kept
