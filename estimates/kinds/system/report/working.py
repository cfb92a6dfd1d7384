"""A system's P(t), mean time to failure and availability, worked through with its numbers."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from estimates.kinds.program.report.working import Pair, constant, fraction, phrase, product
from estimates.kinds.system.report.groups import Step, cases_of, exponential_terms, repeated_blocks, steps_of
from estimates.reports.blocks import (
    Block,
    Equation,
    Exponential,
    Fraction,
    Paragraph,
    Phrase,
    Product,
    Symbol,
    Term,
    Working,
    figures_table,
)
from reliability.engine.system.evaluation import HOURS_PER_YEAR
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import exact, number, probability
from reliability.wording.language import gettext as _

_MAX_BLOCKS_WORKED, _MAX_REPEATS_WORKED, _MAX_TERMS = 24, 2, 16
# Terms of either sign cancel, so they need more figures than their sum.
_TERM_FIGURES = 7


def working(result: SystemResult) -> list[Block]:
    if len(result.names) > _MAX_BLOCKS_WORKED or len(repeated_blocks(result)) > _MAX_REPEATS_WORKED:
        note = _("The diagram is too large to work through here. These formulas are applied to it, group by group.")
        return [Paragraph(note), Working(_general_formulas(result), _symbols(result, "P"))]
    return [*survival(result), *mean_time(result), *availability(result)]


def survival(result: SystemResult) -> list[Block]:
    hours = max(result.hours, default=0) or 24
    chances = {name: math.exp(-result.blocks[name].rate * hours) for name in result.names}
    equations = [
        Equation(
            name,
            [
                Symbol(f"P_{place}"),
                Exponential(Product([Symbol(f"λ_{place}"), Symbol("t")]), falls=True),
                Exponential(Product([number(result.blocks[name].rate), exact(hours)]), falls=True),
                _written(chances[name]),
            ],
        )
        for place, name in enumerate(result.names, 1)
    ]
    opening = _("The chance of running for t = {hours} h without a failure, block by block.").format(hours=exact(hours))
    whole = _combined(result, chances, "P", Symbol("P(t)"))
    return [Paragraph(opening), Working(equations, _symbols(result, "P")), *whole]


def mean_time(result: SystemResult) -> list[Block]:
    terms, symbols = exponential_terms(result), _symbols(result, "P")
    if not terms or len(terms) > _MAX_TERMS:
        note = _("P(t) has too many exponential terms to write out, so its integral is taken numerically.")
        return [Paragraph(note), Working([_integral(result)], symbols)]
    rates = [number(math.fsum(result.blocks[name].rate for name in names), _TERM_FIGURES) for _c, names in terms]
    rows = [
        (tuple(part for name in names for part in (" + ", Symbol(f"λ_{result.names.index(name) + 1}")))[1:], c, rate)
        for (c, names), rate in zip(terms, rates, strict=True)
    ]
    table = figures_table(
        _("Exponential terms of P(t)"),
        _("Rates that add up to Λ"),
        ("c", _("Λ, per hour")),
        [(summed, str(c).replace("-", "−"), rate) for summed, c, rate in rows],
    )
    parts = [part for _sum, c, rate in rows for part in (" + " if c > 0 else " − ", Fraction(str(abs(c)), rate))]
    formula = Phrase(["Σ ", Fraction(Symbol("c"), Symbol("Λ"))])
    # The first term has the fewest blocks, and so is positive.
    sides: list[Term] = [Symbol("MTTF"), formula, Phrase(parts[1:]), number(result.mttf)]
    opening = _(
        "The mean time to failure is the integral of P(t) over all time. Multiplied out, P(t) is a sum of terms "
        "c · exp(−Λt), and the integral of each is c / Λ. Terms with equal rates are merged."
    )
    return [Paragraph(opening), table, Working([Equation(_("Mean time to failure"), sides, _("h"))], symbols)]


def availability(result: SystemResult) -> list[Block]:
    if result.unavailability is None or result.downtime_per_year is None:
        return [Paragraph(_("Availability is not worked out, because not every block has a time to repair."))]
    chances, equations, symbols = {}, [], _symbols(result, "K")
    for place, name in enumerate(result.names, 1):
        rate, repair = result.blocks[name].rate, result.blocks[name].mttr or 0
        chances[name] = 1 / (1 + rate * repair)
        down = product((Symbol(f"λ_{place}"), number(rate)), (Symbol(f"MTTR_{place}"), number(repair)))
        formula = fraction(constant("1"), phrase("1 + ", down))
        equations.append(Equation(name, [Symbol(f"K_{place}"), *formula, _written(chances[name])]))
    year, whole = exact(HOURS_PER_YEAR), Symbol("K_г")
    downtime: list[Term] = [
        Symbol("t_d"),
        Product([year, Phrase(["(1 − ", whole, ")"])]),
        Product([year, number(result.unavailability)]),
        number(result.downtime_per_year),
    ]
    return [
        Paragraph(_("Availability, block by block. Each block is repaired independently of the others.")),
        Working(equations, symbols),
        *_combined(result, chances, "K", whole),
        Working([Equation(_("Downtime a year"), downtime, _("h"))], symbols),
    ]


def _symbols(result: SystemResult, letter: str) -> dict[str, str]:
    """`letter` is P for the chance of no failure, or K for availability."""
    chance = _("chance of no failure") if letter == "P" else _("availability")
    of_block = {letter: chance, "λ": _("failure rate, per hour"), "MTTR": _("time to repair, h")}
    symbols = {
        "t": _("running time, h"),
        "c": _("a term's coefficient"),
        "Λ": _("the sum of a term's failure rates, per hour"),
        "P": _("the system's chance of no failure"),
        "K_г": _("the system's availability"),
    }
    blocks = {str(place): _("block “{name}”").format(name=name) for place, name in enumerate(result.names, 1)}
    for index, block in (blocks | {"i": _("block i")}).items():
        symbols |= {f"{one}_{index}": f"{meaning} ({block})" for one, meaning in of_block.items()}
    for place, step in enumerate(steps_of(result), 1):
        symbols[f"{letter}_G{place}"] = f"{chance} ({_('Group').lower()} G{place})"
        symbols[f"H_{step.group.k}"] = _("the chance that {k} or more of these work").format(k=step.group.k)
    for case in range(1, 2**_MAX_REPEATS_WORKED + 1):
        symbols[f"{letter}_({case})"] = f"{chance} ({_('case {number}').format(number=case)})"
    return symbols


def _combined(result: SystemResult, chances: dict[str, float], letter: str, whole: Symbol) -> list[Block]:
    """From the blocks' chances to the system's."""
    steps, repeated, meanings = steps_of(result), repeated_blocks(result), _symbols(result, letter)
    symbols = {name: Symbol(f"{letter}_{place}") for place, name in enumerate(result.names, 1)}
    if not repeated:
        return [Working([equation for equation, _value in _groups(steps, symbols, chances, letter, whole)], meanings)]
    blocks: list[Block] = [
        Paragraph(_("A block that is drawn more than once is taken first as working, then as failed."))
    ]
    cases: list[Pair] = []
    total = 0.0
    for case, (title, states) in enumerate(cases_of(repeated), 1):
        symbol = Symbol(f"{letter}_({case})")
        worked = list(
            _groups(steps, symbols, chances | {name: float(up) for name, up in states.items()}, letter, symbol)
        )
        blocks += [Paragraph(title), Working([one for one, _value in worked], meanings)]
        known = {name: (symbols[name], _written(chances[name])) for name in repeated}
        weights = [known[name] if state else _complement(known[name]) for name, state in states.items()]
        cases.append(product(*weights, (symbol, _written(worked[-1][1]))))
        total += worked[-1][1] * math.prod(chances[name] if up else 1 - chances[name] for name, up in states.items())
    sums = [Phrase([part for case in cases for part in (" + ", case[side])][1:]) for side in (0, 1)]
    return [*blocks, Working([Equation(_("The system"), [whole, *sums, _written(total)])], meanings)]


def _written(chance: float) -> str:
    return number(chance) if chance in (0, 1) else probability(chance, 6)


def _complement(pair: Pair) -> Pair:
    return Phrase(["(1 − ", pair[0], ")"]), Phrase(["(1 − ", pair[1], ")"])


def _groups(
    steps: Sequence[Step], symbols: dict[str, Symbol], chances: dict[str, float], letter: str, whole: Symbol
) -> Iterator[tuple[Equation, float]]:
    known: dict[str | int, tuple[Symbol, float]] = {name: (symbols[name], chances[name]) for name in symbols}
    for place, step in enumerate(steps):
        members = [known[member] for member in step.members]
        pairs: list[Pair] = [(symbol, _written(value)) for symbol, value in members]
        sides: Sequence[Term]
        if step.group.form == "series":
            sides = product(*pairs)
        elif step.group.form == "parallel":
            failures = [_complement(pair) for pair in pairs]
            sides = [Product([Phrase(["1 − ", terms[0]]), *terms[1:]]) for terms in zip(*failures, strict=True)]
        else:
            sides = [
                Phrase([Symbol(f"H_{step.group.k}"), "(", *[part for term in terms for part in ("; ", term)][1:], ")"])
                for terms in zip(*pairs, strict=True)
            ]
        is_last = place == len(steps) - 1
        value = _at_least(step.group.k, [value for _symbol, value in members])
        known[place] = whole if is_last else Symbol(f"{letter}_G{place + 1}"), value
        caption = f"{_('The system') if is_last else f'G{place + 1}'} ({words.group_name(step.group).lower()})"
        remark = _("where H is the chance that at least so many work") if step.group.form == "of" else ""
        yield Equation(caption, [known[place][0], *sides, _written(value)], reference=remark), value


def _at_least(k: int, chances: Sequence[float]) -> float:
    reached = [1.0] + [0.0] * k
    for chance in chances:
        reached[1:] = [chance * fewer + (1 - chance) * same for fewer, same in pairwise(reached)]
    return reached[k]


def _general_formulas(result: SystemResult) -> list[Equation]:
    block, whole = Symbol("P_i"), Symbol("P")
    repaired = Fraction("1", Phrase(["1 + ", Product([Symbol("λ_i"), Symbol("MTTR_i")])]))
    return [
        Equation(_("Block"), [block, Exponential(Product([Symbol("λ_i"), Symbol("t")]), falls=True)]),
        Equation(_("In series"), [whole, Phrase(["Π ", block])]),
        Equation(_("In parallel"), [whole, Phrase(["1 − Π (1 − ", block, ")"])]),
        _integral(result),
        *([] if result.availability is None else [Equation(_("Availability"), [Symbol("K_i"), repaired])]),
    ]


def _integral(result: SystemResult) -> Equation:
    return Equation(_("Mean time to failure"), [Symbol("MTTF"), "∫ P(t) dt", number(result.mttf)], _("h"))
