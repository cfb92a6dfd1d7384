"""Builds the report on a failure log."""

import math
from functools import partial

from estimates.kinds.growth import charts
from estimates.kinds.growth.answer import SHORT_TABLE, answer, delays_table
from estimates.kinds.growth.backlog import backlog_tab
from estimates.kinds.growth.classical import models_tab
from estimates.kinds.growth.drift import drift_sections
from estimates.kinds.growth.input_tables import entered_section
from estimates.kinds.growth.inputs import log_inputs
from estimates.kinds.growth.summary import LogInput, count_band, count_text, time_text
from estimates.reports.blocks import (
    Aside,
    Block,
    Callout,
    Content,
    Paragraph,
    Report,
    Section,
    Strong,
    Tab,
    Text,
    figures_table,
)
from reliability.engine.growth.log import FEW
from reliability.engine.growth.result import GrowthResult, Milestone
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, at_least, between, number, percent
from reliability.wording.language import gettext as _


def log_report(subject: LogInput) -> Report:
    result = subject.result
    tabs = [
        Tab("answer", _("Answer"), partial(answer, subject)),
        Tab("forecast", _("Forecast"), partial(_forecast, subject), summarised=["release", "next"]),
        Tab("trust", _("Trust"), partial(_trust, subject), summarised=["past", "prior", "limits"]),
        Tab("models", _("Models"), partial(models_tab, result), summarised=["models"]),
    ]
    if bugs := result.bugs:
        tabs.insert(2, Tab("bugs", _("Bugs"), partial(backlog_tab, result, bugs), summarised=["priorities", "closing"]))
    return Report(subject.name, tabs[:1] if result.basis == "nothing" else tabs, ["growth.css"])


def _forecast(subject: LogInput) -> Content:
    result = subject.result
    delays = len(result.ship.delays) if result.ship else 0
    return Content(
        sections=[
            *drift_sections(subject),
            Section("release", _("When the goal is met"), _release(result)),
            Section("every-delay", _("Every delay"), delays_table(subject, delays) if delays > SHORT_TABLE else []),
            Section("rate", _("Failure rate"), charts.rate_chart(result)),
            Section("next", _("Failures to expect"), _counts(result)),
            Section("trend", _("Trend"), _trend(result)),
        ]
    )


def _release(result: GrowthResult) -> list[Block]:
    if not result.release:
        return []
    milestones = result.release.milestones
    if all(one.reason for one in milestones):
        whys = (words.no_date(why) for why in dict.fromkeys(one.reason for one in milestones) if why)
        return [Paragraph(_("No date can be given: {why}.").format(why=why)) for why in whys]
    undated = _("No date can be given for a chance of {chance}: {why}.")
    reasons = [
        Paragraph(undated.format(chance=percent(one.chance), why=words.no_date(one.reason)))
        for one in milestones
        if one.reason
    ]
    has_dates = any(one.date for one in milestones)

    def row(one: Milestone) -> tuple[Text, ...]:
        more: Text = _("no date") if one.reason else words.amount(at_least(one.more), result.unit)
        more = (more, Aside(_("extrapolated"))) if one.extrapolated and not one.reason else more
        date = words.date_text(one.date) if one.date else NO_VALUE
        chance = Strong(percent(one.chance)) if one is milestones[1] else percent(one.chance)
        return (chance, _("reached") if one.more == 0 else more, date)[: 2 + has_dates]

    headings = (_("Further testing"), _("Date"))[: 1 + has_dates]
    table = figures_table(_("When the goal is met"), _("Chance"), headings, list(map(row, milestones)))
    return [table, *reasons, Paragraph(_("Plan on the 80% row: even odds are missed often."), quiet=True)]


def _counts(result: GrowthResult) -> list[Block]:
    rows = [
        (
            (time_text(one.ahead, result), Aside(_("extrapolated")) if one.extrapolated else ""),
            Strong(count_text(one.failures[2])),
            between(one.failures[1:4], count_text),
            count_band(one.failures),
        )
        for one in result.forecast
    ]
    headings = (_("Failures"), _("50% band"), _("90% band"))
    return [figures_table(_("Failures to expect"), _("Further testing"), headings, rows)] if rows else []


def _trend(result: GrowthResult) -> list[Block]:
    trend = result.trend
    if not math.isfinite(trend.statistic) or (trend.periods or FEW) < FEW:
        return []
    recent = _("From {time} on").format(time=time_text(trend.recent_from, result))
    rows = [
        (_("The whole log"), number(trend.statistic, 3), words.trend_word(trend.overall)),
        (recent, number(trend.recent_statistic, 3), words.trend_word(trend.recent)),
    ]
    method = _("This is Laplace's statistic, {laplace}, over √φ. φ = {phi} says how much the failures come in bursts.")
    return [
        *charts.trend_chart(result),
        figures_table(_("Trend"), _("Part of the log"), (_("Trend statistic"), _("Verdict")), rows),
        Paragraph(method.format(laplace=number(trend.laplace, 3), phi=number(trend.dispersion, 3)), quiet=True),
    ]


def _trust(subject: LogInput) -> Content:
    result = subject.result
    return Content(
        sections=[
            Section("past", _("On this log's own past"), _own_past(result)),
            Section("prior", _("What the early estimate changes"), _prior(result)),
            Section("limits", _("Limits of the forecast"), [Callout(one, "fact") for one in words.limits(result)]),
            entered_section(subject, log_inputs, _("What went in")),
        ]
    )


def _own_past(result: GrowthResult) -> list[Block]:
    record = result.track_record
    if not record.trials:
        return [Paragraph(words.record_sentence(result))]
    summary = _("We hid the later part of the log, and forecast it.") + " " + words.record_sentence(result)
    rows: list[tuple[Text, ...]] = [
        (
            f"{number(one.cut, 3)} – {time_text(one.cut + one.ahead, result)}",
            count_text(one.failures[2]),
            count_band(one.failures),
            Strong(count_text(one.actual)),
            _("Yes") if one.held else Strong(_("No")),
        )
        for one in record.trials
    ]
    headings = (_("Forecast"), _("90% band"), _("Found"), _("In the band"))
    return [Paragraph(summary), figures_table(_("On this log's own past"), _("Part of the log"), headings, rows)]


def _prior(result: GrowthResult) -> list[Block]:
    prior = result.prior
    if not prior:
        return []
    if not (math.isfinite(prior.shift) and result.forecast):
        return [Paragraph(words.prior_sentence(result))]
    first = result.forecast[0]
    rows: list[tuple[Text, ...]] = [
        (
            f"{_('Failure rate now')}, {words.per_unit(result.unit)}",
            *((number(band[1], 2), Aside(between(band))) for band in (prior.rate_without, result.rate)),
        ),
        (
            _("Failures in the next {span}").format(span=time_text(first.ahead, result)),
            *((count_text(one[2]), Aside(count_band(one))) for one in (prior.failures_without, first.failures)),
        ),
    ]
    headings = (_("The log alone"), _("With the estimate"))
    table = figures_table(_("What the early estimate changes"), _("Figure"), headings, rows)
    return [Paragraph(words.prior_sentence(result)), table]
