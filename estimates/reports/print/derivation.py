"""Prints equations. A formal document takes three steps: the numbered formula, its letters, and the numbers put in."""

from collections.abc import Iterator, Mapping, Sequence

from estimates.reports.blocks import Equation, Symbol, Working
from estimates.reports.notation import Term, letters_of, origin_label, origin_remark, sides_of
from estimates.reports.print.maths import Node, lines_of
from estimates.reports.print.paper import Formula, Item, Prose
from estimates.reports.print.runs import Run, mid_sentence, runs_of
from reliability.wording.language import gettext as _


def in_one_step(equation: Equation) -> Formula:
    remark = origin_remark(equation) or origin_label(equation)
    lead = [*runs_of(equation.caption), *([Run(f" — {remark}", quiet=True)] if remark else []), Run(":")]
    return Formula(lead, lines_of(sides_of(equation), equation.unit))


def derivations(working: Working) -> Iterator[Item]:
    """Yields every equation's steps. A letter that `working` does not explain is named by the equation that gave it."""
    meanings: dict[str, str] = {}
    for equation in working.equations:
        yield from _derivation(equation, {**meanings, **working.symbols}, working.source)
        meanings[equation.result.symbol] = ", ".join(filter(None, [mid_sentence(equation.caption), equation.unit]))


def _derivation(equation: Equation, meanings: Mapping[str, str], source: str) -> Iterator[Item]:
    letters = [letter for letter in letters_of(equation.result.definition) if letter in meanings]
    if not letters or equation.omits == "letters":
        yield Formula([*runs_of(equation.caption), Run(":")], _ending(sides_of(equation), equation.unit, "."))
        return
    defined, formula, *numbers = sides_of(equation)
    yield Formula(
        runs_of(equation.caption),
        _ending([defined, formula], "", ","),
        is_numbered=True,
        number_in_source=equation.number,
        source=source,
        origin=origin_remark(equation),
    )
    for place, letter in enumerate(letters):
        opening, end = "" if place else _("where") + " ", "." if place == len(letters) - 1 else ";"
        yield Prose(runs_of((opening, Symbol(letter), f" — {meanings[letter]}{end}")), is_legend=True)
    if numbers:
        yield Formula([Run(_("With the numbers put in:"))], _ending([defined, *numbers], equation.unit, "."))


def _ending(sides: Sequence[Term], unit: str, mark: str) -> list[list[Node]]:
    *lines, last = lines_of(sides, unit)
    return [*lines, [*last, Node("text", mark)]]
