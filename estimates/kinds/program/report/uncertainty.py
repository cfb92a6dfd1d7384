"""Says what a program's 90% band means, and draws the tornado chart of what to find out next."""

from typing import Literal

from estimates.reports.axes import log_axis
from estimates.reports.blocks import (
    Aside,
    Bar,
    BarChart,
    Block,
    ByMedium,
    Chart,
    Link,
    Mark,
    Paragraph,
    Text,
    figures_table,
)
from reliability.engine.program.methods import DEFAULT_METHOD, Method
from reliability.engine.program.result import ProgramResult, Swing
from reliability.wording import headline
from reliability.wording.answers import factor_range
from reliability.wording.figures import between, number, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name

_MAX_BARS = 8


def accuracy_link() -> ByMedium:
    return ByMedium((" ", Link(_("How accurate is the model?"), "", ("accuracy",))))


def band_note(method: Method = DEFAULT_METHOD) -> Paragraph:
    return Paragraph((headline.band_coverage_sentence(method), accuracy_link()), quiet=True)


def supported_swings(result: ProgramResult) -> list[Swing]:
    """Returns the widest swings first, less those of tables that the method's own data does not support."""
    swings = [swing for swing in result.sensitivity if not is_untested(result, swing.name)]
    return [one for one in swings if one.name != "reuse" or not result.is_size_of_new_code]


def is_untested(result: ProgramResult, name: str) -> bool:
    return name in result.method.untested_factors


def tornado(result: ProgramResult) -> list[Block]:
    """Charts what is worth finding out. A table that the method's data does not support is only among the numbers."""
    swings, supported = result.sensitivity, supported_swings(result)
    charted = [one for one in swings if one.answered or one in supported] or swings
    if not swings:
        return [Paragraph(_("Every question with a table is answered, and no answer has a range that moves λ."))]
    bars = []
    rows: list[tuple[Text, ...]] = []
    for swing in swings:
        name = factor_name(swing.name, result.trace)
        why = factor_range(result.factors[swing.name]) or _("not answered")
        why += f", {_('untested table')}" * is_untested(result, swing.name)
        ends = swing.low, swing.high
        if swing in charted:
            tone: Literal["total", "open"] = "total" if swing.answered else "open"
            bars.append(Bar(f"{name} ({why})", swing.high, between(ends), swing.low, tone))
        rows.append(((name, Aside(why)), between(ends, number), times(swing.high / swing.low, 2)))
    spanned = [result.rate, *(end for one in charted for end in (one.low, one.high))]
    axis = log_axis(_("Failure rate λ, per hour (log scale)"), spanned)
    table = figures_table(_("What matters most"), _("Factor"), (_("λ, per hour"), _("Span")), rows)
    advice = _(
        "Find out about “{name}” first. Each bar shows how far λ would move over the range given, or over the table "
        "of a question that is not answered."
    ).format(name=factor_name((supported or swings)[0].name, result.trace))
    if result.factors["testing"].low is None and result.method.is_published:
        advice += " " + _("Q deserves a range too: on nine of Musa's systems it ran from about 2 to 1,600.")
    chart = BarChart(axis, bars[:_MAX_BARS], [Mark(_("as answered"), x=result.rate)])
    return [Paragraph(advice, quiet=True), Chart(chart, table)]
