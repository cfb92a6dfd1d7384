"""Builds the report on one program."""

from typing import Any

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.answer import answer
from estimates.kinds.program.report.as_empirical import as_empirical
from estimates.kinds.program.report.calibration import calibration_blocks
from estimates.kinds.program.report.caveats import can_be_drawn, limits_section, own_judgement, sources_section
from estimates.kinds.program.report.chain import chain_table
from estimates.kinds.program.report.factor_chart import factor_blocks
from estimates.kinds.program.report.plans import labour_blocks, testing_plan
from estimates.kinds.program.report.rate_charts import survival_chart
from estimates.kinds.program.report.requirement import verdict_blocks, ways_blocks
from estimates.kinds.program.report.service_working import service_sections
from estimates.kinds.program.report.uncertainty import band_note, tornado
from estimates.kinds.program.report.working import working
from estimates.reports.blocks import (
    Aside,
    Block,
    ByMedium,
    Column,
    Content,
    Link,
    Paragraph,
    Report,
    Section,
    Status,
    Strong,
    Symbol,
    Tab,
    Table,
    Text,
    figures_table,
)
from estimates.reports.year.months import months_section
from reliability.engine.program.methods import EMPIRICAL, Method
from reliability.engine.program.result import Factor, ProgramResult, UsedRow
from reliability.engine.ranges import three_points
from reliability.engine.results import divide
from reliability.wording import headline
from reliability.wording.answers import describe_answer, factor_title, factor_value, reason_for
from reliability.wording.figures import NO_VALUE, between, exact, number, short_duration, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name, source_name

_SUMMARISED = ("months", "chain", "figures", "survival", "calibration", "ways", "test-plan", "labour", "methods")


def program_report(subject: ProgramInput) -> Report:
    tabs = [
        Tab("answer", _("Answer"), lambda: answer(subject)),
        Tab("analysis", _("Analysis"), lambda: _analysis(subject), summarised=_SUMMARISED),
        Tab("calculation", _("Worked calculation"), lambda: _calculation(subject), summarised=["inputs"]),
    ]
    if not subject.result.method.forecasts_service:
        tabs.append(Tab(EMPIRICAL.name, method_name(EMPIRICAL), lambda: as_empirical(subject), is_preview=True))
    return Report(subject.name, tabs)


def _analysis(subject: ProgramInput) -> Content:
    result = subject.result
    is_drawn = can_be_drawn(result)
    sections = [
        *([months_section(result.year)] if result.year else []),
        Section("chain", _("From bugs to availability"), _chain(result)),
        Section("figures", _("The failure rate and its band"), _figures(result)),
        Section("survival", _("Chance of running without a failure"), _survival(subject) if is_drawn else []),
        Section("factors", _("What moves the failure rate"), factor_blocks(subject) if is_drawn else []),
        Section("matters", _("What matters most"), tornado(result) if is_drawn else []),
        Section("calibration", _("Calibration"), calibration_blocks(result) if result.calibration else []),
        Section("ways", _("Ways to meet the requirement"), ways_blocks(result) if result.ways else []),
        Section("test-plan", _("Test plan"), testing_plan(subject) if is_drawn else []),
    ]
    # Labour and the other methods come from the papers, and a plan has no use for them unless its reader asks.
    is_plan, limits = result.method.forecasts_service, limits_section([result])
    from_papers = [
        Section("labour", _("Labour"), labour_blocks(result), is_folded=is_plan),
        Section("methods", _("The methods side by side"), [_methods(result)], is_folded=is_plan),
    ]
    sections += [limits, *from_papers] if is_plan else [*from_papers, limits]
    return Content(verdict_blocks(subject) if result.year else [], sections)


def _calculation(subject: ProgramInput) -> Content:
    result = subject.result
    sections = [
        Section("inputs", _("Answers and coefficients"), [inputs_table(subject)]),
        Section("working", _("The calculation"), [Paragraph(_working_note(result), quiet=True), working(result)]),
        *service_sections(subject),
        Section("assumed", _("What was assumed"), _assumptions(result)),
        sources_section([result]),
    ]
    return Content(sections=sections)


def _survival(subject: ProgramInput) -> list[Block]:
    """Returns the chart of P(t), or its numbers alone where it stands on the first tab."""
    chart = survival_chart([subject])
    return [chart if subject.result.year else chart.table]


def _chain(result: ProgramResult) -> list[Block]:
    alone = _("This is one delivery alone, in its first month. The verdict rests on the months above instead.")
    return [*([Paragraph(Strong(alone))] if result.year else []), chain_table(result)]


def _figures(result: ProgramResult) -> list[Block]:
    band = result.interval
    rows: list[tuple[Text, ...]] = [
        (_("Failure rate λ, per hour"), Strong(number(result.rate, 2)), between(band.rate)),
        (_("Mean time to failure"), Strong(short_duration(result.mttf)), between(band.mttf, short_duration)),
        (_("Faults before testing"), Strong(number(result.faults_initial, 2)), between(band.faults_initial)),
        (_("Faults left after testing"), Strong(number(result.faults_remaining, 2)), between(band.faults_remaining)),
    ]
    table = figures_table(
        _("The failure rate and its band"), _("Figure"), (_("Value"), _("90% band")), rows, has_terms=True
    )
    return [Paragraph(f"{headline.context(result)} {headline.against_limit(result)}"), table, band_note(result.method)]


def inputs_table(subject: ProgramInput) -> Table:
    columns = [Column(_("Factor")), Column(_("Answer")), Column(_("Value"), numeric=True), Column(_("Source"))]
    rows = [
        (
            (factor_title(factor), " ", Symbol(subject.result.symbol_of(factor))),
            _answer(factor, subject),
            Strong(factor_value(factor)),
            _linked_sources(factor, subject.result.edition.id),
        )
        for factor in listed_factors(subject.result)
    ]
    return Table(_("Answers and coefficients"), columns, rows)


def listed_factors(result: ProgramResult) -> list[Factor]:
    return [one for one in result.trace if one.origin != "derived" or one.name in ("testing", "lines", "reuse")]


def _linked_sources(factor: Factor, edition_id: str) -> Text:
    """Returns each distinct source with its status, linked to the first row that came from it."""
    if judgement := own_judgement(factor):
        return Aside(judgement)
    first_rows: dict[tuple[str, str], UsedRow] = {}
    for row in factor.rows:
        first_rows.setdefault((row.source, row.status), row)
    page = ("edition-reference", edition_id)
    return tuple(
        Aside((Link(source_name(row.source), f"#{row.table}:{row.key}", page), " ", Status(row.status)))
        for row in first_rows.values()
    )


def _answer(factor: Factor, subject: ProgramInput) -> Text:
    remark = ". ".join(filter(None, [how_obtained(factor, subject.document), reason_for(factor, subject.document)]))
    return (describe_answer(factor), Aside(remark)) if remark else describe_answer(factor)


def how_obtained(factor: Factor, document: dict[str, Any]) -> str:
    """Returns the sum behind a value that is no single row of a table."""
    if factor.name == "rate_per_fault" and (product := document.get("reference_product")):
        return f"C = {number(product['lambda'])} / {number(product['faults'])}"
    if factor.name == "lines":
        return _size_breakdown(document)
    if factor.name == "complexity" and factor.rows:
        increments = [row.value for row in factor.rows if row.table != "complexity.trait_category"]
        tables = {row.table for row in factor.rows}
        why = _("A trait of higher complexity adds nothing alone: the table's increments are for several together")
        if together := next((row for row in factor.rows if row.table == "complexity.trait_count"), None):
            why = _("The traits of higher complexity add {increment} together").format(increment=number(together.value))
        why *= "complexity.trait_category" in tables
        return ". ".join(filter(None, [" + ".join(map(number, [1, *increments])) * bool(increments), why]))
    if factor.name == "team" and len(factor.rows) > 1:
        values = "; ".join(number(row.value) for row in factor.rows)
        return _("Mean of {values}, weighted by head count").format(values=values)
    return ""


def _size_breakdown(document: dict[str, Any]) -> str:
    def written(amount: Any) -> str:
        points = three_points(amount)
        return between(points, exact) if points[0] < points[2] else exact(points[1])

    if like := document.get("size_like"):
        return f"{written(like['times'])} × {written(like['lines'])} ({like.get('name') or _('an earlier project')})"
    return " + ".join(
        f"{part.get('name') or ''} {written(part['lines'])}".strip() for part in document.get("size_parts") or ()
    )


def _working_note(result: ProgramResult) -> str:
    if not result.method.is_published:
        return _(
            "To four figures. The count of faults follows the 2021 paper, in its symbols. The step from faults to "
            "incidents, and its constant C, are relicast's own."
        )
    note = _(
        "In the symbols and formula numbers of the {year} paper, to four figures. relicast adds the symbols in lower "
        "case, the mean over a mixed team, and the share of the processor in use."
    ).format(year=result.method.paper)
    if result.method.uses_reference_product:
        note += " " + _("The paper counts per 1,000 lines, and writes 1/Q as a factor for testing.")
    return note


def _methods(result: ProgramResult) -> Table:
    """Tabulates the methods. Those that measure something else get no ratio, and are not held to the requirement."""
    headings = ["Q", _("λ, per hour"), _("Time to failure"), _("8 hours with no failure"), _("Against this report")]
    headings += [_("λ within the limit")] if result.requirement and not result.year else []
    rows: list[list[Text]] = []
    for other in result.methods:
        name, is_own = method_name(other.method), other.method == result.method
        is_alike = other.method.measure == result.method.measure
        ratio = times(divide(other.rate, result.rate)) if is_alike else _("not comparable")
        row: list[Text] = [
            (Strong(name) if is_own else name, Aside(_measure(other.method))),
            number(other.Q),
            number(other.rate),
            short_duration(other.mttf),
            headline.shift_chance(other.rate),
            _("this report") if is_own else ratio,
            (_("yes") if other.met else _("no")) if is_alike else NO_VALUE,
        ]
        rows.append(row[: len(headings) + 1])
    if not result.method.forecasts_service:
        title = method_name(EMPIRICAL)
        link = ByMedium(Link(title, f"./?tab={EMPIRICAL.name}"), title)
        row = [(link, Aside(_measure(EMPIRICAL))), "", "", "", "", _("not comparable"), ""]
        rows.append(row[: len(headings) + 1])
    return figures_table(
        _("The methods side by side"), _("Method, and what it measures"), tuple(headings), rows, has_terms=True
    )


def _measure(method: Method) -> str:
    if method.counts_incidents:
        return _("Reported incidents, per calendar hour of the first month")
    if method.uses_reference_product:
        return _("Every showing of a fault, per running hour, at one reference product's load")
    return _("Every showing of a fault, per running hour")


def _assumptions(result: ProgramResult) -> list[Block]:
    assumed = [
        f"{factor_title(factor)} ({factor_value(factor)})" for factor in result.trace if factor.origin == "assumed"
    ]
    unanswered = (
        (Strong(_("Not answered, so taken as typical:")), " ", "; ".join(assumed), ".")
        if assumed
        else _("Every question was answered.")
    )
    model = _(
        "The model takes the failure rate to be constant and proportional to the faults that remain, and the number of "
        "faults to be proportional to the labour that the program takes. Hours are hours of running, not of the "
        "calendar."
    )
    if result.method.counts_incidents:
        model = _("The method takes incidents to be proportional to the faults that escape. Hours are calendar hours.")
    year = [Paragraph(headline.assumed_service(result))] if result.year else []
    return [Paragraph(unanswered), Paragraph(model), *year]
