"""Words the document on a running service, or on several."""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.growth.input_tables import entered_table
from estimates.kinds.growth.inputs import log_inputs
from estimates.kinds.growth.service.report import working
from estimates.kinds.growth.service.summary import service_inputs
from estimates.reports.blocks import Block, Paragraph, Section
from estimates.reports.print.chapters import (
    PrintChapters,
    inputs_sections,
    named_reasons,
    not_for_certification,
    reasons_section,
    with_baseline,
    worked_for_baseline,
)
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.report_input import ReportInput
from estimates.reports.year import printed as year_words
from reliability.engine.growth.service.result import ServiceResult
from reliability.engine.requirement import verdict
from reliability.engine.year.costs import Bill
from reliability.wording.language import gettext as _


def service_chapters(subjects: Sequence[ReportInput[Any]], page: Page) -> PrintChapters:
    first, is_alone = subjects[0], len(subjects) == 1
    have_years = all(isinstance(one.result, ServiceResult) and one.result.year for one in subjects)
    if not (is_alone or have_years):
        return _side_by_side(subjects, page)
    title = _("Forecast of the reliability of the service “{name}”")
    purpose = _(
        "The purpose of the calculation is to forecast the incidents of the running service “{name}” in the coming "
        "months, from its own log."
    )
    if not is_alone:
        title = _("Comparison of forecasts for running services")
        purpose = _("The purpose of the calculation is to compare several forecasts of the coming months in service.")
        purpose = with_baseline(purpose, subjects)
    method = _(
        "The forecast is relicast's own. It takes today's level from the log, with recent months counting most, and "
        "lets that level wander from month to month. Outages are forecast likewise, and their lengths are lognormal."
    )
    source = _("The forecast's constants were chosen on the public records of 28 services and products.")
    limits = _(
        "The forecast assumes that the way of working does not change, and is too low for a service that grows fast. "
        "Downtime is forecast less accurately than incidents. A month's downtime is that of the outages which start in "
        "it."
    )
    results = _results(first.result, page) if is_alone else year_words.compared_years(page)
    worked = [*worked_for_baseline(subjects), *working(first.result), _numerically()] if have_years else []
    return PrintChapters(
        title=title,
        purpose=purpose,
        inputs=[*_inputs(subjects, page), *reasons_section(subjects, _reasons)],
        method=[Paragraph(f"{method} {source}")],
        working=[Section("working", _("The calculation"), worked)],
        results=[Section("results", _("Results"), [*results, *year_words.shown_months(page)])],
        findings=list(filter(None, _findings(first.result) if is_alone else _compared(subjects, page))),
        limits=[f"{limits} {not_for_certification()}"],
        gist=year_words.gist(year, verdict(year.chance))
        if is_alone and (year := first.result.year) and year.goal
        else "",
        summary=[*results, *page.remarks("given")],
        analysis=_analysis(page),
        keywords=_("service, incident, availability, forecast"),
    )


def _inputs(subjects: Sequence[ReportInput[Any]], page: Page) -> list[Section]:
    if len(subjects) > 1:
        return inputs_sections(subjects, page)
    months = Words(
        _("Incidents recorded in each month"), _("The months that were recorded are given in table {number}.")
    )
    recorded = [*page.show("recorded", months), *page.remarks("recorded")]
    return [Section("inputs", _("The log"), [*_given(subjects[0]), *recorded])]


def _given(subject: ReportInput[Any]) -> list[Block]:
    worded = service_inputs if isinstance(subject.result, ServiceResult) else log_inputs
    return shown(entered_table(subject, worded, _("Inputs")), "", _("The inputs are given in table {number}."))


def _numerically() -> Paragraph:
    return Paragraph(_("The later months, the totals, the bands and the probabilities are found numerically."))


def _compared(subjects: Sequence[ReportInput[Any]], page: Page) -> list[str]:
    years = [(one.name, one.result.year) for one in subjects if one.result.year.goal]
    chances = (year_words.chance_finding(name, year.chance, verdict(year.chance), year) for name, year in years)
    return [f"{page.headline.sentence} {page.headline.context}".strip(), " ".join(chances)]


def _side_by_side(subjects: Sequence[ReportInput[Any]], page: Page) -> PrintChapters:
    """Lists logs that cannot be compared, since they are of both phases or one is too short for a forecast."""
    listed = page.show("overview", Words("", _("The logs are listed in table {number}.")))
    return PrintChapters(
        title=_("Comparison of failure logs"),
        purpose=_("The purpose of the report is to set several failure logs side by side."),
        inputs=[Section("inputs", one.name, _given(one)) for one in subjects],
        method=[],
        working=[],
        results=[Section("results", _("Results"), listed)],
        findings=[page.headline.sentence],
        limits=[not_for_certification()],
        summary=listed,
        keywords=_("testing, reliability growth, forecast"),
    )


def _results(result: ServiceResult, page: Page) -> list[Block]:
    return [*year_words.shown_year(result.year, page), *year_words.shown_costs(page)] if result.year else []


def _findings(result: ServiceResult) -> list[str]:
    if not (year := result.year):
        return [_("The log holds nothing yet from which a forecast could be made.")]
    return [
        year_words.totals_finding(year),
        year_words.goal_finding(year, verdict(year.chance)),
        year_words.cost_finding(Bill.of(year, result.cost)),
    ]


def _analysis(page: Page) -> list[Section]:
    levers = Words(
        _("Effect of changes to the plan"), _("The effect of changes to the plan is given in table {number}.")
    )
    past = page.show(
        "past",
        Words(
            _("Check of the forecast on the log's past"),
            _(
                "To check the forecast, later parts of the log were forecast from earlier ones. Table {number} gives "
                "the results."
            ),
        ),
        Words("", _("The same check of outages and downtime is given in table {number}.")),
    )
    return [
        Section("levers", _("Changes to the plan"), [*page.show("levers", levers), *page.remarks("levers")]),
        Section("past", _("Check of the forecast"), past),
    ]


def _reasons(subject: ReportInput[Any]) -> list[tuple[str, str]]:
    return named_reasons(subject.document.get("reasons"), {"since": _("Left out"), "service": _("Plan")})
