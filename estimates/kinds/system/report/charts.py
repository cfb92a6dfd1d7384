"""Builds a system's charts, for one or for several side by side."""

from collections.abc import Mapping, Sequence
from functools import partial

from estimates.kinds.program.report.rate_charts import time_axis
from estimates.kinds.system.diagram.drawing import PART_TONES
from estimates.reports.axes import log_axis, needs_log
from estimates.reports.blocks import Axis, Bar, BarChart, Chart, Column, Curve, CurveChart, Mark, Marker, Table, Text
from estimates.reports.report_input import ReportInput
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import HOURS_PER_YEAR, NBSP, NO_VALUE, between, chance, exact, number
from reliability.wording.language import gettext as _

SystemInput = ReportInput[SystemResult]

_MAX_BARS = 7


def survival_chart(subjects: Sequence[SystemInput], height: int = CurveChart.height) -> Chart:
    results = [subject.result for subject in subjects]
    axis = time_axis([result.mttf for result in results])
    is_alone = len(subjects) == 1
    curves = [_curve("" if is_alone else subject.name, subject.result, axis, is_alone) for subject in subjects]
    asked = results[0].requirement.asked if results[0].requirement else {}
    is_on_chart = "hours" in asked and axis.low <= asked["hours"] <= axis.high
    marks = [Mark(_("Requirement"), asked["hours"], asked["probability"])] if is_on_chart else []
    plot = CurveChart(axis, Axis(_("Chance of no failure, P(t)"), 0, 1.02, is_share=True), curves, marks, height=height)
    return Chart(plot, _curve_table(subjects), prints_table=False)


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
    """Returns P(t) at the document's own times."""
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


def shares_chart(result: SystemResult, shares: Mapping[str, float], title: str) -> Chart:
    names = words.line_names(result)
    blocks = {cause.key: cause.blocks for cause in result.common_causes} | {
        one.key: one.members for one in result.standby
    }

    def part_of(key: str) -> str:
        parts = {result.blocks[name].part for name in blocks.get(key, [key])}
        return (len(parts) == 1 and parts.pop()) or "other"

    lines = [
        (names[key], shares[key], part_of(key)) for key in sorted(names, key=lambda key: -shares[key]) if shares[key]
    ]
    rows = [(name, words.share_of_failures(share)) for name, share, _part in lines]
    if len(lines) > _MAX_BARS:
        rest = min(sum(share for _name, share, _part in lines[_MAX_BARS - 1 :]), 1)
        lines[_MAX_BARS - 1 :] = [(_("All the rest"), rest, "other")]
    bars = [Bar(name, share, words.share_of_failures(share), tone=PART_TONES[part]) for name, share, part in lines]
    table = Table(title, [Column(_("Cause")), Column(title, True)], rows)
    return Chart(BarChart(Axis(title, 0, 1, is_share=True), bars), table, prints_table=False)


def lives_chart(subjects: Sequence[SystemInput]) -> Chart:
    figures = [(one.result.mttf, one.result.interval.mttf if one.result.interval else None) for one in subjects]
    return _hours_chart(
        subjects, figures, _("Mean time to failure, hours"), _("Mean time to failure, hours (log scale)")
    )


def downtime_chart(subjects: Sequence[SystemInput]) -> Chart:
    figures = [(one.result.downtime_per_year or 0, _downtime_band(one.result)) for one in subjects]
    return _hours_chart(subjects, figures, _("Downtime a year, hours"), _("Downtime a year, hours (log scale)"))


def _downtime_band(result: SystemResult) -> list[float] | None:
    band = result.interval and result.interval.unavailability
    return [share * HOURS_PER_YEAR for share in band] if band else None


def _hours_chart(
    subjects: Sequence[SystemInput], figures: Sequence[tuple[float, Sequence[float] | None]], title: str, log_title: str
) -> Chart:
    """Returns a bar for each system's figure, with whiskers for its band."""
    bars, rows = [], []
    for place, (subject, (hours, band)) in enumerate(zip(subjects, figures, strict=True), 1):
        whiskers = (band[0], band[-1]) if band else None
        bars.append(Bar(f"({place}) {subject.name}", hours, words.compared_time(hours), tone=place, whiskers=whiskers))
        rows.append(((Marker(place), subject.name), number(hours), between(whiskers) if whiskers else NO_VALUE))
    values = [value for bar in bars for value in (bar.end, *(bar.whiskers or ()))]
    if min(values) > 0 and needs_log([bar.end for bar in bars]):
        axis = log_axis(log_title, values, room_below=3)
    else:
        axis = Axis(title, 0, max(values) * 1.03 or 1)
    columns = [Column(_("Alternative")), Column(title, True), Column(_("90% band"), True)]
    return Chart(BarChart(axis, bars), Table(title, columns, rows), prints_table=False)
