"""Picks the steps of a program's calculation that a document needs."""

import math

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.meanings import meanings
from estimates.kinds.program.report.service_working import ServiceCalculation
from estimates.reports.blocks import Block, Equation, Paragraph, Working
from estimates.reports.formulas import Expression, Quantity, ln
from reliability.wording.figures import exact
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.language import gettext as _


def stated_hours(subject: ProgramInput) -> float:
    """Returns the running time that the requirement names, or else that of a shift."""
    hours: float = (subject.document.get("requirement") or {}).get("hours") or SHIFT_HOURS
    return hours


def printed_working(subject: ProgramInput) -> list[Block]:
    result, calculation = subject.result, ServiceCalculation(subject, hours=stated_hours(subject))
    # A year is worked from the first month's counts, and a steady rate needs none of them.
    unused = ("availability",) if result.year else ("month", "month_outages")
    skipped = [calculation.steps.get(key) for key in ("found", "downtime", *unused)]
    equations = [one for one in calculation.printed if not any(one is other for other in skipped)]
    symbols = meanings(result) | {
        "P_тр": _("required probability of no failure"),
        "T_тр": _("required mean time to failure, h"),
        "K_тр": _("required availability"),
    }
    blocks: list[Block] = [Working([*equations, *_allowed_rate(subject)], symbols, result.method.paper)]
    if result.year:
        means = _(
            "These formulas give the means. The bands and the probabilities are found numerically, from the "
            "distributions of the counts and of the outages' lengths."
        )
        blocks.append(Paragraph(means))
    return blocks


def _allowed_rate(subject: ProgramInput) -> list[Equation]:
    """Returns the formula that turns the strictest part of the requirement into a limit on the rate."""
    required, asked = subject.result.requirement, subject.document.get("requirement") or {}
    if not required or subject.result.year:
        return []

    def given(symbol: str, value: float) -> Quantity:
        return Quantity(symbol, value, write=exact)

    limits: list[Expression] = []
    if asked.get("probability"):
        limits.append(-ln(given("P_тр", asked["probability"])) / given("t", asked["hours"]))
    if asked.get("mttf"):
        limits.append(1 / given("T_тр", asked["mttf"]))
    if asked.get("availability") and (mttr := subject.document.get("mttr")):
        up = given("K_тр", asked["availability"])
        limits.append((1 - up) / (up * given("MTTR", mttr)))
    sentence = _("The highest rate that the requirement allows is")
    return [
        Equation("", Quantity("λ_доп", required.limit, limit), _("per hour"), sentence=sentence)
        for limit in limits
        if math.isclose(limit.evaluate(), required.limit, rel_tol=1e-7)
    ][:1]
