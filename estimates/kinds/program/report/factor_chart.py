"""Charts how each answer moves λ, from a typical program's to this one's."""

import math

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.requirement import rate_limits
from estimates.reports.axes import log_axis
from estimates.reports.blocks import Aside, Bar, BarChart, Block, ByMedium, Chart, Column, Mark, Paragraph, Table, Text
from reliability.engine.program.result import ProgramResult
from reliability.wording.answers import describe_answer, factor_title, factor_value
from reliability.wording.figures import NBSP, number, times
from reliability.wording.language import gettext as _


def factor_blocks(subject: ProgramInput) -> list[Block]:
    result = subject.result
    effects = _effects(result)
    if not effects:
        invitation = _("Nothing yet: every factor is at its typical value. Answer more questions to see their effect.")
        return [Paragraph(ByMedium(invitation, _("Every factor is at its typical value.")))]

    rate = result.rate / math.prod(effect for _name, _answer, effect in effects)
    typical, own = _("A typical program"), _("This program")
    bars = [Bar(typical, rate, f"λ = {number(rate, 2)}")]
    rows: list[tuple[Text, ...]] = [(typical, "", number(rate))]
    for name, answer, effect in effects:
        start, rate = rate, rate * effect
        bars.append(Bar(name, rate, change(effect), start, "worse" if effect > 1 else "better"))
        rows.append(((name, Aside(answer)), change(effect, 4), number(rate)))
    bars.append(Bar(own, result.rate, f"λ = {number(result.rate, 2)}"))

    limits = rate_limits([subject])
    axis = log_axis(_("Failure rate λ, per hour (log scale)"), [*(bar.end for bar in bars), *limits], room_below=2)
    marks = [Mark(label, x=limit) for limit, label in limits.items()]
    columns = [Column(_("Factor")), Column(_("Effect on λ"), numeric=True), Column(_("λ after it"), numeric=True)]
    explanation = _(
        "Start from a typical program, with every question unanswered. Each answer then multiplies its failure rate: "
        "▲ makes failures more frequent, ▼ less."
    )
    table = Table(_("What moves the failure rate"), columns, rows)
    return [Paragraph(explanation, quiet=True), Chart(BarChart(axis, bars, marks), table)]


def _effects(result: ProgramResult) -> list[tuple[str, str, float]]:
    """Returns each answered question's name, answer and effect on λ."""
    effects = []
    for factor in result.trace:
        if factor.name == "mips" and factor.origin != "assumed":
            # Apart, a fast processor and a small share of it would be two huge steps that mostly cancel.
            share = result.factors["cpu_share"]
            answer = f"{factor_value(factor)} × {factor_value(share)}"
            effects.append((_("Processor load"), answer, factor.effect * share.effect))
        elif factor.default and factor.power and factor.origin != "assumed" and factor.name != "cpu_share":
            effects.append((factor_title(factor), describe_answer(factor), factor.effect))
    return effects


def change(ratio: float, figures: int = 3) -> str:
    """Writes a ratio with an arrow, so that its direction never rests on colour."""
    arrow = "" if math.isclose(ratio, 1) else ("▲" if ratio > 1 else "▼") + NBSP
    return arrow + times(ratio, figures)
