"""A system's charts, for one or for several side by side."""

from collections.abc import Sequence
from functools import partial

from estimates.kinds.program.report.survival_chart import time_axis
from estimates.kinds.system.diagram.drawing import PART_TONES
from estimates.reports.axes import log_axis, needs_log
from estimates.reports.blocks import Axis, Bar, BarChart, Chart, Column, Curve, CurveChart, Mark, Marker, Table, Text
from estimates.reports.report_input import ReportInput
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import NBSP, NO_VALUE, between, chance, exact, number, short_duration
from reliability.wording.language import gettext as _

SystemInput = ReportInput[SystemResult]

_MAX_BARS = 10


def survival_chart(subjects: Sequence[SystemInput]) -> Chart:
    results = [subject.result for subject in subjects]
    axis = time_axis([result.mttf for result in results])
    is_alone = len(subjects) == 1
    curves = [_curve("" if is_alone else subject.name, subject.result, axis, is_alone) for subject in subjects]
    asked = results[0].requirement.asked if results[0].requirement else {}
    is_on_chart = "hours" in asked and axis.low <= asked["hours"] <= axis.high
    marks = [Mark(_("Requirement"), asked["hours"], asked["probability"])] if is_on_chart else []
    plot = CurveChart(axis, Axis(_("Chance of no failure, P(t)"), 0, 1.02, is_share=True), curves, marks)
    return Chart(plot, _curve_table(subjects))


def _curve(name: str, result: SystemResult, axis: Axis, with_band: bool) -> Curve:
    # A logarithmic axis has no zero.
    curve, shown = result.curve, slice(int(axis.is_log), None)
    notes = [
        f"{number(hours, 3)}{NBSP}{_('h')}: {chance(value) if hours else words.share_of_failures(1)}"
        for hours, value in zip(curve.hours, curve.survival, strict=True)
    ]
    bands = [(curve.low[shown], curve.high[shown])] if with_band and curve.low and curve.high else []
    return Curve(name, curve.hours[shown], [round(value, 5) for value in curve.survival[shown]], notes[shown], bands)


def _curve_table(subjects: Sequence[SystemInput]) -> Table:
    rows: list[list[Text]] = [
        [(Marker(place), subject.name), number(hours, 3), words.survival(hours, value)]
        for place, subject in enumerate(subjects, 1)
        for hours, value in zip(subject.result.curve.hours[5:50:6], subject.result.curve.survival[5:50:6], strict=True)
    ]
    columns = [Column(_("Alternative")), Column(_("Running time t, hours"), True), Column("P(t)", True)]
    if len(subjects) == 1:
        columns, rows = [Column(_("Running time t, hours")), columns[2]], [row[1:] for row in rows]
    return Table(_("Chance of no failure, P(t)"), columns, rows)


def survival_table(result: SystemResult) -> Table:
    """At the document's own times."""
    columns = [Column(_("Running time t")), Column("P(t)", True), Column("1 − P(t)", True)]
    rows = [
        [
            exact(hours) + NBSP + _("h"),
            words.survival(hours, survival, failure),
            words.survival(1, failure) if hours else "0",
        ]
        for hours, survival, failure in zip(result.hours, result.survival, result.failure, strict=True)
    ]
    if result.interval:
        columns.append(Column(_("90% band"), True))
        for row, hours, quantiles in zip(rows, result.hours, result.interval.survival, strict=True):
            row.append(between(quantiles, partial(words.survival, hours)))
    return Table(_("Chance of no failure, P(t)"), columns, rows)


def shares_chart(result: SystemResult) -> Chart:
    ranked = sorted(result.names, key=lambda name: -result.shares[name])
    shares = [(name, result.shares[name], result.blocks[name].part or "other") for name in ranked]
    rows = [(name, words.share_of_failures(share)) for name, share, _part in shares]
    if len(shares) > _MAX_BARS:
        rest = min(sum(share for _name, share, _part in shares[_MAX_BARS - 1 :]), 1)
        shares[_MAX_BARS - 1 :] = [(_("All the other blocks"), rest, "other")]
    bars = [Bar(name, share, words.share_of_failures(share), tone=PART_TONES[part]) for name, share, part in shares]
    title = _("Share of failures")
    return Chart(
        BarChart(Axis(title, 0, 1, is_share=True), bars), Table(title, [Column(_("Block")), Column(title, True)], rows)
    )


def lives_chart(subjects: Sequence[SystemInput]) -> Chart:
    bars, rows = [], []
    for place, subject in enumerate(subjects, 1):
        mttf, spans = subject.result.mttf, subject.result.interval
        whiskers = (spans.mttf[0], spans.mttf[2]) if spans else None
        bars.append(Bar(f"({place}) {subject.name}", mttf, short_duration(mttf), tone=place, whiskers=whiskers))
        span = between(whiskers) if whiskers else NO_VALUE
        rows.append(((Marker(place), subject.name), number(mttf), span))
    values = [value for bar in bars for value in (bar.end, *(bar.whiskers or ()))]
    title = _("Mean time to failure, hours")
    if needs_log([bar.end for bar in bars]):
        axis = log_axis(_("Mean time to failure, hours (log scale)"), values, room_below=3)
    else:
        axis = Axis(title, 0, max(values) * 1.03)
    columns = [Column(_("Alternative")), Column(title, True), Column(_("90% band"), True)]
    return Chart(BarChart(axis, bars), Table(title, columns, rows))
