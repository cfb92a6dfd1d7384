"""Numbers a document's formulas, tables and figures, and completes the sentences that refer to them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from estimates.reports.blocks import Symbol
from estimates.reports.print.chapters import Reference
from estimates.reports.print.maths import Node
from estimates.reports.print.outline import OUR_SOURCE
from estimates.reports.print.paper import Formula, Grid, Heading, Item, Picture, Prose, appendix_letter
from estimates.reports.print.runs import Run, runs_of
from estimates.reports.print.style import current_style
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _


def numbered(items: Sequence[Item], references: Sequence[Reference]) -> Iterator[Item]:
    """Yields the items with their numbers. An appendix counts its own, after its letter."""
    counts: Counter[type] = Counter()
    cited = {one.key: number for number, one in enumerate(references, 1)}
    explained: dict[str, str] = {}
    prefix, lead = "", None
    for item in items:
        if isinstance(item, Heading) and item.is_appendix:
            prefix, counts = f"{appendix_letter()}.", Counter()
        if isinstance(item, Grid | Picture | Formula):
            counts[type(item)] += 1
            item = replace(item, number=f"{prefix}{counts[type(item)]}")
        # A sentence whose table turned out to be empty goes with it.
        if lead and lead.after_number is not None and isinstance(item, Grid | Picture):
            *before, last = lead.runs or [Run("")]
            number = last._replace(text=f"{last.text.removesuffix(' ')}{NBSP}{item.number}")
            yield Prose([*before, number, *lead.after_number], leads=not current_style().is_formal)
        lead = item if isinstance(item, Prose) and item.after_number is not None else None
        if isinstance(item, Formula):
            yield from _explained(replace(item, lead=[*item.lead, Run(_citation(item, cited))]), explained)
        elif not lead:
            yield item


def _citation(formula: Formula, cited: Mapping[str, int]) -> str:
    if place := formula.number_in_source:
        if formula.source in cited:
            return f"{NBSP}[{cited[formula.source]},{NBSP}({place})]"
        return " " + _("(formula {number} of the paper)").format(number=place)
    if formula.origin == "ours":
        return f"{NBSP}[{cited[OUR_SOURCE]}]" if cited else " " + _("(added by relicast)")
    return " " + _("(as relicast reads the paper)") if formula.origin else ""


def _explained(formula: Formula, explained: dict[str, str]) -> Iterator[Item]:
    """Yields a formula, and a line for each of its letters that has not been explained with that meaning."""
    new = [(one, meaning) for one, meaning in formula.legend.items() if explained.get(one) not in (meaning, "")]
    # The formula's own sentence names what it gives.
    explained |= {**dict(new), formula.symbol: ""}
    *lines, last = formula.lines
    yield replace(formula, lines=[*lines, [*last, Node("text", "," if new else ".")]], legend=dict(new))
    for place, (letter, meaning) in enumerate(new, 1):
        line = f"{meaning.removesuffix('.')}." if place == len(new) else f"{meaning};"
        opening = _("where") + " " if place == 1 else ""
        yield Prose(runs_of((opening, Symbol(letter), f"{NBSP}— {line}")), is_legend=True)
