"""States a diagram's formulas group by group. The documents, the workbook and the terms of the MTTF all use these."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product as pairs
from typing import Any

from estimates.reports.formulas import (
    Constant,
    Expression,
    Notation,
    Quantity,
    computed,
    derived,
    letter,
    product,
    total,
)
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, names_in
from reliability.wording.figures import number, probability
from reliability.wording.language import gettext as _

Multiply = Callable[[Sequence[Expression]], Expression]

# Multiplying out doubles the terms with each block in parallel.
_MAX_PRODUCTS = 256
# Excel takes 8,192 characters in a formula.
_MAX_FACTORS = 500


@dataclass(frozen=True)
class Step:
    group: Group
    # A block by its name, or a group by its place among the steps.
    members: tuple[str | int, ...]


@dataclass(frozen=True)
class Line:
    """Gives a group's chance of working. With no group, it is a part of the next group's, which paper leaves out."""

    title: str
    chance: Quantity
    group: Group | None = None


@dataclass(frozen=True)
class Case:
    """Works the diagram through with each repeated block taken as working or as failed. The last line is the whole."""

    # Empty where no block is repeated.
    title: str
    lines: Sequence[Line]


def in_series(members: Sequence[Expression], multiply: Multiply = product) -> Expression:
    return multiply(members)


def in_parallel(members: Sequence[Expression], multiply: Multiply = product) -> Expression:
    return 1 - multiply([1 - member for member in members])


def _at_least(k: int, members: Sequence[Expression], keep: Callable[[str, Expression], Quantity]) -> Expression:
    """Goes member by member: at least j work if this one does and j − 1 did before it, or it fails and j did."""
    reached: dict[int, Quantity] = {}
    for count, member in enumerate(members, 1):
        before, reached = reached, {}
        for j in range(max(1, k - len(members) + count), min(k, count) + 1):
            chance = member * before[j - 1] if j > 1 else member
            chance = chance + (1 - member) * before[j] if j in before else chance
            reached[j] = keep(_("At least {k} of the first {n}").format(k=j, n=count), chance)
    listed = [part for member in members for part in (";", member)][1:]
    return Notation([letter(f"H_{k}"), "(", *listed, ")"], reached[k])


def _group_lines(step: Step, title: str, symbol: str, members: Sequence[Expression]) -> list[Line]:
    lines: list[Line] = []

    def keep(words: str, formula: Expression) -> Quantity:
        lines.append(Line(words, derived("", formula)))
        return lines[-1].chance

    def multiply(factors: Sequence[Expression]) -> Expression:
        if len(factors) > _MAX_FACTORS:
            starts = enumerate(range(0, len(factors), _MAX_FACTORS), 1)
            factors = [keep(f"{title} ({part})", product(factors[at : at + _MAX_FACTORS])) for part, at in starts]
        return product(factors)

    match step.group.form:
        case "series":
            formula = in_series(members, multiply)
        case "parallel":
            formula = in_parallel(members, multiply)
        case "of":
            formula = _at_least(step.group.k, members, keep)
        case form:
            raise NotImplementedError(f"A group of the form {form!r} has no formula")
    return [*lines, Line(title, derived(symbol, formula, chance_text), step.group)]


def _lines(steps: Sequence[Step], chances: Mapping[str, Expression], symbol: str) -> list[Line]:
    known: dict[str | int, Expression] = dict(chances.items())
    lines = []
    for place, step in enumerate(steps):
        members = [known[member] for member in step.members]
        lines += _group_lines(step, f"G{place + 1}", f"{symbol}_G{place + 1}", members)
        known[place] = lines[-1].chance
    return lines


def diagram_formulas(
    result: SystemResult, chances: Mapping[str, Quantity], symbol: str
) -> tuple[list[Case], Expression]:
    """Returns the cases that lead from the blocks' chances of working to the system's, and the formula of that."""
    steps, repeated, cases, terms = steps_of(result), repeated_blocks(result), [], []
    for place, states in enumerate(_states(repeated), 1):
        fixed = {name: derived(chances[name].symbol, Constant(int(works))) for name, works in states.items()}
        *lines, last = _lines(steps, {**chances, **fixed}, symbol)
        whole = replace(last.chance, symbol=f"{symbol}_({place})")
        cases.append(Case(_case_title(place, states), [*lines, replace(last, chance=whole)]))
        weights = [chances[name] if works else 1 - chances[name] for name, works in states.items()]
        terms.append(product([*weights, whole]))
    return cases, total(terms)


def chance_text(chance: float) -> str:
    return number(chance) if chance in (0, 1) else probability(chance, 6)


def steps_of(result: SystemResult) -> list[Step]:
    """Returns the diagram's groups, each after those that it holds."""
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
    """Returns the blocks that are drawn more than once. Groups that share one do not fail independently."""
    return [name for name, count in Counter(names_in(result.root)).items() if count > 1]


def _states(repeated: Sequence[str]) -> Iterator[dict[str, bool]]:
    """Yields every way that these blocks may work or fail."""
    for case in range(2 ** len(repeated)):
        yield {name: not case >> bit & 1 for bit, name in enumerate(repeated)}


def _case_title(place: int, states: Mapping[str, bool]) -> str:
    given = ((_("“{name}” works") if states[name] else _("“{name}” has failed")).format(name=name) for name in states)
    return _("Case {number}: {states}.").format(number=place, states="; ".join(given)) if states else ""


class _TooManyProductsError(Exception):
    pass


class _Polynomial:
    """Holds products of the blocks' chances, with their coefficients. A block that is drawn twice counts once."""

    def __init__(self, terms: Mapping[frozenset[str], int]) -> None:
        self.terms = {names: c for names, c in terms.items() if c}
        if len(self.terms) > _MAX_PRODUCTS:
            raise _TooManyProductsError

    def __add__(self, other: "_Polynomial") -> "_Polynomial":
        return _Polynomial({one: self.terms.get(one, 0) + other.terms.get(one, 0) for one in self.terms | other.terms})

    def __rsub__(self, constant: int) -> "_Polynomial":
        return _Polynomial({frozenset(): constant}) + _Polynomial({names: -c for names, c in self.terms.items()})

    def __mul__(self, other: "_Polynomial") -> "_Polynomial":
        terms: Counter[frozenset[str]] = Counter()
        for (these, c), (those, d) in pairs(self.terms.items(), other.terms.items()):
            terms[these | those] += c * d
        return _Polynomial(terms)


def exponential_terms(result: SystemResult) -> list[tuple[int, list[str]]] | None:
    """Returns each term of P(t) as its coefficient and the blocks whose rates add up in it, or None for too many.

    Terms that differ only in blocks of equal rates are merged.
    """
    chances = {name: letter(name) for name in result.names}
    known: dict[Expression, Any] = {chances[name]: _Polynomial({frozenset([name]): 1}) for name in chances}
    lines = _lines(steps_of(result), chances, "P")
    try:
        for line in lines:
            known[line.chance] = computed(line.chance.definition, known)
    except _TooManyProductsError:
        return None
    merged: dict[tuple[float, ...], tuple[int, list[str]]] = {}
    in_order = {tuple(sorted(map(result.names.index, names))): c for names, c in known[lines[-1].chance].terms.items()}
    for places in sorted(in_order, key=lambda places: (len(places), places)):
        names = [result.names[place] for place in places]
        rates = tuple(sorted(result.blocks[name].rate for name in names))
        so_far, first = merged.get(rates, (0, names))
        merged[rates] = so_far + in_order[places], first
    return [term for term in merged.values() if term[0]]
