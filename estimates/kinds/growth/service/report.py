"""Builds the report on a running service."""

import math
from dataclasses import replace
from functools import partial

from estimates.kinds.growth.service.summary import left_out_text, month_names, plan_text, service_inputs
from estimates.reports.answer import Answer, band_tile, inputs_section
from estimates.reports.blocks import (
    Block,
    Callout,
    Content,
    Equation,
    Paragraph,
    Report,
    Section,
    Strong,
    Tab,
    Text,
    Tile,
    Working,
    figures_table,
)
from estimates.reports.formulas import Quantity, exp
from estimates.reports.report_input import ReportInput
from estimates.reports.year.answer import year_answer
from estimates.reports.year.months import PastMonth, months_section
from reliability.engine.growth.service.result import DowntimeTrial, ServiceResult
from reliability.engine.results import Notice
from reliability.engine.year.costs import Bill
from reliability.wording import service as words
from reliability.wording.figures import between, duration_in_band, exact, in_band, number, percent, short_duration
from reliability.wording.growth import date_text
from reliability.wording.language import gettext as _
from reliability.wording.warnings import warning_message

ServiceInput = ReportInput[ServiceResult]

_MONTHS_LISTED = 24
_NOTICEABLY = 1.25
_PRECISELY = partial(number, figures=5)


def service_report(subject: ServiceInput) -> Report:
    result = subject.result
    tabs = [
        Tab("answer", _("Answer"), lambda: _answer(subject).content()),
        Tab("forecast", _("Forecast"), partial(_forecast, result), summarised=["months", "levers"]),
        Tab("trust", _("Trust"), partial(_trust, result), summarised=["past", "limits"]),
    ]
    return Report(subject.name, tabs if result.year else [tabs[0], tabs[-1]])


def _answer(subject: ServiceInput) -> Answer:
    result = subject.result
    warnings = list(map(warning_message, result.warnings))
    if result.left_out:
        warnings.append(f"{_('Left out')}: {left_out_text(result)}.")
    if result.simulated:
        warnings.insert(0, _("These incidents are simulated, and describe no real service."))
    inputs = [inputs_section(service_inputs(subject.document, result))] if result.observed else []
    if not result.year:
        return Answer(
            verdict=words.too_early(result), figures=_so_far(result), context=" ".join(warnings), sections=inputs
        )
    past = [PastMonth(month.incidents, month.outages, month.downtime_minutes) for month in result.past]
    answer = year_answer(result.year, Bill.of(result.year, result.cost), past, month_names(result))
    caveat, *notes = warnings or [_("Fast growth, or a change in how you work, is not foreseen.")]
    return replace(
        answer,
        assumed=_assumed(subject),
        caveat=caveat,
        change=words.levers_sentence(result),
        notes=notes,
        sections=[*answer.sections, *inputs],
    )


def _so_far(result: ServiceResult) -> list[Tile]:
    if not result.observed:
        return []
    tiles = [band_tile(_("Incidents a month so far"), result.per_month)]
    if result.outages_per_month:
        tiles.append(band_tile(_("Outages a month so far"), result.outages_per_month))
    if result.downtime_minutes:
        tiles.append(Tile(_("Downtime so far"), short_duration(result.downtime_minutes / 60)))
    return tiles


def _assumed(subject: ServiceInput) -> str:
    result, plan = subject.result, plan_text(subject.document)
    level = _("Incidents go on at {incidents} a month.")
    figures = {"incidents": in_band(result.per_month[1], result.per_month)}
    if result.outages_per_month and result.mttr:
        level = _("Incidents go on at {incidents} a month, and outages at {outages}, lasting {length} on average.")
        figures |= {
            "outages": in_band(result.outages_per_month[1], result.outages_per_month),
            "length": short_duration(result.mttr),
        }
    so_far = (result.downtime_minutes or 0) / 60 / (result.outages or math.inf)
    if result.warns("few_outages") and 0 < so_far * _NOTICEABLY < (result.mttr or 0):
        level += " " + _("That is longer than those so far, since so few outages cannot rule out a long one.")
    # The months ahead follow the log's end, which may be long before today.
    ended = _("The log ends on {date}.").format(date=date_text(result.until)) if result.until else ""
    planned = plan and _("This is adjusted for the plan: {plan}.").format(plan=plan)
    return " ".join(filter(None, (ended, level.format(**figures), planned)))


def _forecast(result: ServiceResult) -> Content:
    assert result.year
    return Content(
        sections=[
            months_section(result.year, month_names(result)),
            Section("levers", _("What if"), _levers(result)),
            Section("recorded", _("The months so far"), _recorded(result)),
            Section("working", _("The calculation"), working(result)),
        ]
    )


def _levers(result: ServiceResult) -> list[Block]:
    assert result.year
    mean = result.year.incidents_mean
    rows = [
        (words.lever_name(one.name), number(mean * one.factor, 2), Strong("−" + percent(1 - one.factor)))
        for one in result.levers
    ]
    table = figures_table(_("What if"), _("Plan"), (_("Incidents on average"), _("Effect")), rows)
    return [table, Paragraph(warning_message(Notice(code="plan_presumes_code")), quiet=True)] if rows else []


def _recorded(result: ServiceResult) -> list[Block]:
    months, name = result.past[-_MONTHS_LISTED:], month_names(result) or exact
    columns: dict[str, list[Text]] = {_("Incidents"): [exact(month.incidents) for month in months]}
    if result.outages is not None:
        columns[_("Outages")] = [exact(month.outages or 0) for month in months]
    if result.downtime_minutes is not None:
        columns[_("Downtime")] = [_minutes(month.downtime_minutes) for month in months]
    if months[-1].held is not None:
        columns[_("Goal met")] = [_yes_or_no(month.held) for month in months]
    rows = list(zip(map(name, range(1 - len(months), 1)), *columns.values(), strict=True))
    blocks: list[Block] = [figures_table(_("The months so far"), _("Month"), tuple(columns), rows)]
    if result.form == "periods" and (result.unit != "months" or result.observed % 1):
        shared = _("Months are counted back from the log's end, and a period that spans two is shared between them.")
        blocks.append(Paragraph(shared, quiet=True))
    return blocks


def _minutes(minutes: float | None) -> str:
    return short_duration(minutes / 60) if minutes else "0"


def _yes_or_no(held: bool | None) -> Text:
    return _("Yes") if held else Strong(_("No"))


def working(result: ServiceResult) -> list[Block]:
    assert result.fit
    assert result.year
    level, lengths = result.fit.incidents, result.fit.lengths
    given = {"a": level.shape, "b": level.rate, "δ": level.shift, "s": level.shift_sd, "w": level.walk}
    a, b, shift, s, w = (Quantity(symbol, value, write=_PRECISELY) for symbol, value in given.items())
    plan = Quantity("c", result.multipliers[0], write=_PRECISELY)
    first = Quantity("m", result.year.by_month[0].incidents_mean, plan * a / b * exp(shift + (s**2 + w**2) / 2))
    sentence = _("The mean number of incidents in the coming month is given by")
    equations = [Equation(_("Incidents in the coming month, on average"), first, origin="ours", sentence=sentence)]
    if lengths and result.mttr:
        given = {"μ": lengths.log_mean, "σ": lengths.log_sd, "e": lengths.mean_error}
        mean, sd, error = (Quantity(symbol, value, write=_PRECISELY) for symbol, value in given.items())
        length = Quantity("d", 60 * result.mttr, exp(mean + (sd**2 + error**2) / 2))
        sentence = _("The mean length of an outage is given by")
        equations.append(Equation(_("Average outage"), length, _("min"), origin="ours", sentence=sentence))
    meanings = {
        "a": _("the weighted incidents over φ, plus ½"),
        "b": _("the weighted months over φ"),
        "δ": _("the trend's effect, in logarithms"),
        "s": _("the standard error of δ"),
        "w": _("the level's random step in a month"),
        "c": _("the plan's effect"),
        "μ": _("the mean logarithm of an outage's minutes"),
        "σ": _("the standard deviation of that logarithm"),
        "e": _("the standard error of μ"),
    }
    scatter = _("The variance of a month's count is φ = {phi} times that of a Poisson count.")
    return [Paragraph(scatter.format(phi=number(level.dispersion, 3))), Working(equations, meanings)]


def _trust(result: ServiceResult) -> Content:
    return Content(
        sections=[
            Section("past", _("On this log's own past"), _own_past(result)),
            Section("limits", _("Limits of the forecast"), [Callout(one, "fact") for one in words.limits()]),
        ]
    )


def _own_past(result: ServiceResult) -> list[Block]:
    record, name = result.track_record, month_names(result) or exact

    def span(ago: int, months: int) -> str:
        return " – ".join(map(name, dict.fromkeys((1 - ago, months - ago))))

    rows: list[tuple[Text, ...]] = [
        (
            span(one.months_ago, one.months),
            exact(one.failures[2]),
            between(one.failures, exact),
            Strong(exact(one.actual)),
            _yes_or_no(one.held),
        )
        for one in record.trials
    ]
    headings = (_("Forecast"), _("90% band"), _("Recorded"), _("In the band"))
    blocks: list[Block] = [Paragraph(words.record_sentence(result))]
    blocks += [figures_table(_("On this log's own past"), _("Months"), headings, rows)] if rows else []
    if latest := record.latest:
        title = _("The forecast for {months}, from the months before").format(months=span(latest.months, latest.months))
        blocks += [Paragraph(title + ":"), figures_table(title, _("Figure"), headings, _latest_rows(latest))]
    return blocks


def _latest_rows(trial: DowntimeTrial) -> list[tuple[Text, ...]]:
    hours, minutes = [end / 60 for end in trial.downtime_minutes], trial.actual_downtime
    write, held = partial(duration_in_band, band=hours), _yes_or_no(hours[0] <= minutes / 60 <= hours[-1])
    rows: list[tuple[Text, ...]] = [
        (_("Downtime"), write(hours[1]), between(hours, write), Strong(_minutes(minutes)), held)
    ]
    if (band := trial.missed) and (missed := trial.actual_missed) is not None:
        held = _yes_or_no(band[0] <= missed <= band[-1])
        rows.append((_("Months that miss the goal"), exact(band[1]), between(band, exact), Strong(exact(missed)), held))
    return rows
