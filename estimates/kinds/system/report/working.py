"""Works a system's P(t), mean time to failure and availability through with its numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from estimates.kinds.program.report.working import availability_formula, survival_formula
from estimates.kinds.system.report.groups import (
    Line,
    chance_text,
    diagram_formulas,
    exponential_terms,
    in_parallel,
    in_series,
    repeated_blocks,
    steps_of,
)
from estimates.reports.blocks import Block, Equation, Paragraph, Symbol, Working, figures_table
from estimates.reports.formulas import Expression, Notation, Quantity, Sum, Vector, derived, letter
from reliability.engine.system.evaluation import HOURS_PER_YEAR
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, names_in
from reliability.wording import system as words
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _

_MAX_BLOCKS_WORKED, _MAX_PLACES_WORKED, _MAX_REPEATS_WORKED, _MAX_TERMS = 24, 100, 2, 16
# Terms of either sign cancel, so they need more figures than their sum.
_TERM_FIGURES = 7


def working(result: SystemResult) -> list[Block]:
    is_large = len(result.names) > _MAX_BLOCKS_WORKED or len(names_in(result.root)) > _MAX_PLACES_WORKED
    if is_large or len(repeated_blocks(result)) > _MAX_REPEATS_WORKED:
        note = _("The diagram is too large to work through here. These formulas are applied to it, group by group.")
        return [Paragraph(note), Working(_general_formulas(result), _symbols(result, "P"))]
    return [*survival(result), *mean_time(result), *availability(result)]


def survival(result: SystemResult) -> list[Block]:
    hours = max(result.hours, default=0) or 24
    time = Quantity("t", hours, write=exact)
    chances = {
        name: derived(
            f"P_{place}", survival_formula(Quantity(f"λ_{place}", result.blocks[name].rate), time), chance_text
        )
        for place, name in enumerate(result.names, 1)
    }
    opening = _("The chance of running for t = {hours} h without a failure, block by block.").format(hours=exact(hours))
    reported = dict(zip(result.hours, result.survival, strict=True)).get(hours)
    return [Paragraph(opening), *_combined(result, chances, "P", "P(t)", reported)]


def mean_time(result: SystemResult) -> list[Block]:
    terms, symbols = exponential_terms(result), _symbols(result, "P")
    if not terms or len(terms) > _MAX_TERMS:
        note = _("P(t) has too many exponential terms to write out, so its integral is taken numerically.")
        return [Paragraph(note), Working([_integral(result)], symbols)]
    sums = [math.fsum(result.blocks[name].rate for name in names) for _c, names in terms]
    coefficients = Vector("c", [c for c, _names in terms], lambda c: str(abs(c)))
    rates = Vector("Λ", sums, partial(number, figures=_TERM_FIGURES))
    rows = [
        (
            tuple(part for name in names for part in (" + ", Symbol(f"λ_{result.names.index(name) + 1}")))[1:],
            str(c).replace("-", "−"),
            rates.write(rate),
        )
        for (c, names), rate in zip(terms, sums, strict=True)
    ]
    table = figures_table(_("Exponential terms of P(t)"), _("Rates that add up to Λ"), ("c", _("Λ, per hour")), rows)
    opening = _(
        "The mean time to failure is the integral of P(t) over all time. Multiplied out, P(t) is a sum of terms "
        "c · exp(−Λt), and the integral of each is c / Λ. Terms with equal rates are merged."
    )
    mttf = Quantity("MTTF", result.mttf, Sum(coefficients / rates))
    return [Paragraph(opening), table, Working([Equation(_("Mean time to failure"), mttf, _("h"))], symbols)]


def availability(result: SystemResult) -> list[Block]:
    if result.availability is None or result.unavailability is None or result.downtime_per_year is None:
        return [Paragraph(_("Availability is not worked out, because not every block has a time to repair."))]
    chances = {}
    for place, name in enumerate(result.names, 1):
        block = result.blocks[name]
        formula = availability_formula(Quantity(f"λ_{place}", block.rate), Quantity(f"MTTR_{place}", block.mttr or 0))
        chances[name] = derived(f"K_{place}", formula, chance_text)
    # Its own figure has the digits that the subtraction would lose.
    down = Quantity("", result.unavailability, 1 - Quantity("K_г", result.availability))
    downtime = Quantity("t_d", result.downtime_per_year, HOURS_PER_YEAR * down)
    return [
        Paragraph(_("Availability, block by block. Each block is repaired independently of the others.")),
        *_combined(result, chances, "K", "K_г", result.availability),
        Working([Equation(_("Downtime a year"), downtime, _("h"))], _symbols(result, "K")),
    ]


def _symbols(result: SystemResult, symbol: str) -> dict[str, str]:
    """Returns what the letters mean. `symbol` is P for the chance of no failure, or K for availability."""
    chance = _("chance of no failure") if symbol == "P" else _("availability")
    of_block = {symbol: chance, "λ": _("failure rate, per hour"), "MTTR": _("time to repair, h")}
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
        symbols[f"{symbol}_G{place}"] = f"{chance} ({_('Group').lower()} G{place})"
        symbols[f"H_{step.group.k}"] = _("the chance that {k} or more of these work").format(k=step.group.k)
    for case in range(1, 2**_MAX_REPEATS_WORKED + 1):
        symbols[f"{symbol}_({case})"] = f"{chance} ({_('case {number}').format(number=case)})"
    return symbols


def _combined(
    result: SystemResult, chances: Mapping[str, Quantity], symbol: str, whole_symbol: str, reported: float | None
) -> list[Block]:
    """Works from the blocks' chances to the system's, which is the `reported` one where the result holds it."""
    meanings, (cases, formula) = _symbols(result, symbol), diagram_formulas(result, chances, symbol)
    whole = Quantity(whole_symbol, formula.evaluate() if reported is None else reported, formula, chance_text)
    blocks: list[Block] = [Working([Equation(name, chance) for name, chance in chances.items()], meanings)]
    if len(cases) == 1:
        *lines, last = cases[0].lines
        last = replace(last, chance=replace(whole, formula=last.chance.formula))
        return [*blocks, Working(_equations([*lines, last]), meanings)]
    blocks.append(Paragraph(_("A block that is drawn more than once is taken first as working, then as failed.")))
    for case in cases:
        blocks += [Paragraph(case.title), Working(_equations(case.lines), meanings)]
    return [*blocks, Working([Equation(_("The system"), whole)], meanings)]


def _equations(lines: Sequence[Line]) -> list[Equation]:
    def equation(line: Line, group: Group) -> Equation:
        caption = f"{_('The system') if line is lines[-1] else line.title} ({words.group_name(group).lower()})"
        remark = _("where H is the chance that at least so many work") if group.form == "of" else ""
        return Equation(caption, line.chance, remark=remark)

    return [equation(line, line.group) for line in lines if line.group]


def _general_formulas(result: SystemResult) -> list[Equation]:
    def over_members(factors: Sequence[Expression]) -> Expression:
        return Notation(["Π\u00a0", factors[0]] if factors[0] is block else ["Π\u00a0(", factors[0], ")"])

    rate = letter("λ_i")
    block = letter("P_i", survival_formula(rate, letter("t")))
    repaired = Equation(_("Availability"), letter("K_i", availability_formula(rate, letter("MTTR_i"))))
    return [
        Equation(_("Block"), block),
        Equation(_("In series"), letter("P", in_series([block], over_members))),
        Equation(_("In parallel"), letter("P", in_parallel([block], over_members))),
        _integral(result),
        *([] if result.availability is None else [repaired]),
    ]


def _integral(result: SystemResult) -> Equation:
    mttf = Quantity("MTTF", result.mttf, Notation(["∫ P(t) dt"], letters=["P", "t"]))
    return Equation(_("Mean time to failure"), mttf, _("h"))
