"""States a diagram's formulas group by group. The documents, the workbook and the terms of the MTTF all use these."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product as pairs
from typing import Any, NamedTuple

from estimates.reports.formulas import (
    Expression,
    Notation,
    Quantity,
    apply,
    computed,
    derived,
    letter,
    product,
    total,
)
from reliability.engine.system.causes import with_events
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, Standby
from reliability.wording import system as words
from reliability.wording.figures import number, probability
from reliability.wording.language import gettext as _

Multiply = Callable[[Sequence[Expression]], Expression]

# Multiplying out doubles the terms with each block in parallel.
_MAX_PRODUCTS = 256
# Excel takes 8,192 characters in a formula.
_MAX_FACTORS = 500


class Step(NamedTuple):
    """Holds a group of units that fail independently: blocks, standby groups and common causes, by their keys."""

    # It counts from 1, and a group comes after those that it holds.
    number: int
    form: str
    k: int
    members: tuple["str | Step", ...]

    @property
    def connection(self) -> str:
        return words.group_name(Group(self.form, self.k, ("",) * len(self.members)))


# What is left of a diagram when some units are taken as working or as failed. True is that it surely works.
Remainder = Step | str | bool


@dataclass(frozen=True)
class Line:
    """Gives a group's chance of working. With no step, it is a part of the next group's, which paper leaves out."""

    title: str
    chance: Quantity
    step: Step | None = None


@dataclass(frozen=True)
class Case:
    """Works the diagram through with some repeated units taken as working or as failed."""

    # Empty where no unit is repeated.
    title: str
    lines: Sequence[Line]


def cause_rate(share: Expression, rates: Sequence[Expression]) -> Expression:
    return share * apply("MIN", *rates)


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


def _group_lines(step: Step, symbol: str, members: Sequence[Expression]) -> list[Line]:
    lines: list[Line] = []
    title = f"G{step.number}"

    def keep(caption: str, formula: Expression) -> Quantity:
        lines.append(Line(caption, derived("", formula)))
        return lines[-1].chance

    def multiply(factors: Sequence[Expression]) -> Expression:
        if len(factors) > _MAX_FACTORS:
            starts = enumerate(range(0, len(factors), _MAX_FACTORS), 1)
            factors = [keep(f"{title} ({part})", product(factors[at : at + _MAX_FACTORS])) for part, at in starts]
        return product(factors)

    match step.form:
        case "series":
            formula = in_series(members, multiply)
        case "parallel":
            formula = in_parallel(members, multiply)
        case "of":
            formula = _at_least(step.k, members, keep)
        case form:
            raise NotImplementedError(f"A group of the form {form!r} has no formula")
    return [*lines, Line(title, derived(symbol.format(step.number), formula, chance_text), step)]


def _lines(node: Step | str, known: dict[Step | str, Expression], symbol: str) -> list[Line]:
    """Returns the lines of the groups that are not yet `known`, and adds them to those.

    `symbol` has a place for a group's number.
    """
    if isinstance(node, str) or node in known:
        return []
    lines = [line for member in node.members for line in _lines(member, known, symbol)]
    lines += _group_lines(node, symbol, [known[member] for member in node.members])
    known[node] = lines[-1].chance
    return lines


def diagram_formulas(
    result: SystemResult,
    cases: Sequence[tuple[Mapping[str, bool], Remainder]],
    chances: Mapping[str, Quantity],
    symbol: str,
) -> tuple[list[Case], Expression]:
    """Returns the lines that lead from the units' chances of working to the system's, and the formula of that.

    A group that is the same in several cases is worked in the first.
    """
    known: dict[Step | str, Expression] = dict(chances.items())
    names, worked, terms = words.line_names(result), [], []
    for place, (states, rest) in enumerate(cases, 1):
        factors = [chances[key] if works else 1 - chances[key] for key, works in states.items()]
        lines = []
        if not isinstance(rest, bool):
            # Each case has its own letter for what is left of a group.
            lines = _lines(rest, known, f"{symbol}_G{{}}" + (f".{place}" if states else ""))
            factors.append(known[rest])
        worked.append(Case(_case_title(place, {names[key]: works for key, works in states.items()}), lines))
        terms.append(product(factors))
    return worked, total(terms)


def chance_text(chance: float) -> str:
    return number(chance) if chance in (0, 1) else probability(chance, 6)


def steps_of(result: SystemResult) -> list[Step]:
    """Returns the diagram's groups, each after those that it holds. A common cause stands in series with its blocks."""
    steps: list[Step] = []
    keys = {group.members: group.key for group in result.standby}

    def visit(node: Node) -> str | Step:
        if isinstance(node, str):
            return node
        if isinstance(node, Standby):
            return keys[node.members]
        members = tuple(map(visit, node.members))
        steps.append(Step(len(steps) + 1, node.form, node.k, members))
        return steps[-1]

    events = {name: cause.key for cause in result.common_causes if cause.share for name in cause.blocks}
    root = with_events(result.root, events)
    visit(root if isinstance(root, Group) else Group("series", 1, (root,)))
    return steps


def given(node: Step | str, states: Mapping[str, bool]) -> Remainder:
    """Returns what is left of a group when these units work or have failed."""
    if isinstance(node, str):
        return states.get(node, node)
    rests = [given(member, states) for member in node.members]
    members = tuple(rest for rest in rests if not isinstance(rest, bool))
    k = node.k - sum(rest is True for rest in rests)
    if not 0 < k <= len(members):
        return k <= 0
    if len(members) == 1:
        return members[0]
    return Step(node.number, "series" if k == len(members) else "parallel" if k == 1 else node.form, k, members)


def cases_of(root: Remainder, most: int) -> list[tuple[dict[str, bool], Remainder]] | None:
    """Returns the cases in which the system can work and no unit is left twice, or None for more than `most`."""
    cases: list[tuple[dict[str, bool], Remainder]] = []
    pending: list[tuple[dict[str, bool], Remainder]] = [({}, root)]
    while pending:
        states, rest = pending.pop()
        if len(states) > most or len(cases) > most:
            return None
        if isinstance(rest, Step) and (commonest := Counter(keys_in(rest)).most_common(1)[0])[1] > 1:
            pending += [(states | {commonest[0]: works}, given(rest, {commonest[0]: works})) for works in (False, True)]
        elif rest is not False:
            cases.append((states, rest))
    return cases if len(cases) <= most else None


def keys_in(node: Remainder) -> list[str]:
    if isinstance(node, Step):
        return [key for member in node.members for key in keys_in(member)]
    return [node] if isinstance(node, str) else []


def _case_title(place: int, states: Mapping[str, bool]) -> str:
    told = ((_("“{name}” works") if states[name] else _("“{name}” has failed")).format(name=name) for name in states)
    return _("Case {number}: {states}.").format(number=place, states="; ".join(told)) if states else ""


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


def exponential_terms(root: Step | str, rates: Mapping[str, float]) -> list[tuple[int, list[str]]] | None:
    """Returns each term of P(t) as its coefficient and the units whose rates add up in it, or None for too many.

    Terms that differ only in units of equal rates are merged.
    """
    keys = list(rates)
    chances: dict[Step | str, Expression] = {key: letter(key) for key in keys}
    known: dict[Expression, Any] = {chances[key]: _Polynomial({frozenset([key]): 1}) for key in keys}
    try:
        for line in _lines(root, chances, ""):
            known[line.chance] = computed(line.chance.definition, known)
    except _TooManyProductsError:
        return None
    merged: dict[tuple[float, ...], tuple[int, list[str]]] = {}
    in_order = {tuple(sorted(map(keys.index, own))): c for own, c in known[chances[root]].terms.items()}
    for places in sorted(in_order, key=lambda places: (len(places), places)):
        own = [keys[place] for place in places]
        alike = tuple(sorted(rates[key] for key in own))
        so_far, first = merged.get(alike, (0, own))
        merged[alike] = so_far + in_order[places], first
    return [term for term in merged.values() if term[0]]
