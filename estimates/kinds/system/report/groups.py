"""Breaks a diagram into the groups, cases and exponential terms by which its formulas are worked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, names_in
from reliability.wording.language import gettext as _

# Products of the blocks' chances, each with its coefficient.
Polynomial = dict[frozenset[str], int]

# Multiplying out doubles the terms with each block in parallel.
_MAX_PRODUCTS = 256
_ONE: Polynomial = {frozenset(): 1}


@dataclass(frozen=True)
class Step:
    group: Group
    # A block by its name, or a group by its place among the steps.
    members: tuple[str | int, ...]


def steps_of(result: SystemResult) -> list[Step]:
    steps: list[Step] = []

    def visit(node: Node) -> str | int:
        if isinstance(node, str):
            return node
        steps.append(Step(node, tuple(map(visit, node.members))))
        return len(steps) - 1

    root = result.root
    visit(Group("series", 1, (root,)) if isinstance(root, str) else root)
    return steps


def repeated_blocks(result: SystemResult) -> list[str]:
    """Groups that share a block do not fail independently, so their formulas hold only once its state is fixed."""
    return [name for name, count in Counter(names_in(result.root)).items() if count > 1]


def cases_of(repeated: Sequence[str]) -> Iterator[tuple[str, dict[str, bool]]]:
    """Gives every way that these blocks may work or fail, each with its title."""
    for case in range(2 ** len(repeated)):
        states = {name: not case >> bit & 1 for bit, name in enumerate(repeated)}
        given = (
            (_("“{name}” works") if states[name] else _("“{name}” has failed")).format(name=name) for name in states
        )
        yield _("Case {number}: {states}.").format(number=case + 1, states="; ".join(given)), states


def exponential_terms(result: SystemResult) -> list[tuple[int, list[str]]] | None:
    """Each term's coefficient, and the blocks whose rates add up in its exponent. None if there are too many.

    Terms that differ only in blocks of equal rates are merged.
    """
    known: dict[str | int, Polynomial] = {name: {frozenset([name]): 1} for name in result.names}
    steps = steps_of(result)
    for place, step in enumerate(steps):
        # The chance that at least so many of the members so far work.
        reached: list[Polynomial] = [_ONE, *({} for _count in range(step.group.k))]
        for seen, member in enumerate(step.members, 1):
            fewest = max(1, step.group.k - (len(step.members) - seen))
            for count in range(min(seen, step.group.k), fewest - 1, -1):
                reached[count] = _either(known[member], reached[count - 1], reached[count])
                if len(reached[count]) > _MAX_PRODUCTS:
                    return None
        known[place] = reached[-1]
    merged: dict[tuple[float, ...], tuple[int, list[str]]] = {}
    in_order = {tuple(sorted(map(result.names.index, names))): c for names, c in known[len(steps) - 1].items()}
    for places in sorted(in_order, key=lambda places: (len(places), places)):
        names = [result.names[place] for place in places]
        rates = tuple(sorted(result.blocks[name].rate for name in names))
        total, first = merged.get(rates, (0, names))
        merged[rates] = total + in_order[places], first
    return [term for term in merged.values() if term[0]]


def _either(chance: Polynomial, if_works: Polynomial, if_failed: Polynomial) -> Polynomial:
    """p · a + (1 − p) · b. A block that is drawn twice counts once in a product."""
    total = Counter(if_failed)
    for sign, other in ((1, if_works), (-1, if_failed)):
        for (these, c), (those, d) in product(chance.items(), other.items()):
            total[these | those] += sign * c * d
    return {names: c for names, c in total.items() if c}
