"""Shows a year month by month, as a chart and as a table."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from estimates.reports.answer import CHART_HEIGHT
from estimates.reports.axes import can_be_drawn, round_up
from estimates.reports.blocks import (
    Aside,
    Axis,
    Block,
    Chart,
    Curve,
    CurveChart,
    Mark,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    figures_table,
)
from reliability.engine.year.document import HOURS_PER_MONTH, MINUTES_PER_MONTH
from reliability.engine.year.result import Band, Period, Year
from reliability.wording.figures import (
    NO_VALUE,
    at_most,
    between,
    duration_in_band,
    estimated_chance,
    exact,
    in_band,
    number,
    short_duration,
)
from reliability.wording.language import gettext as _

_MAX_PAST_MONTHS = 24
_MAX_TICKS = 6
# Past so many minutes, the axis of downtime is in hours.
_MOST_MINUTES = 240
# The axis is stretched if its top is over this many times the goal.
_FLATTENING = 6

# Names a month by its number: 1 is the first to come, and 0 the last that has passed.
MonthName = Callable[[int], str]


class PastMonth(NamedTuple):
    incidents: float
    outages: float | None = None
    downtime_minutes: float | None = None


@dataclass(frozen=True)
class Measure:
    """Names one of a period's three figures by its fields, and writes it."""

    field: str
    mean_field: str

    def band(self, period: Period) -> Band:
        band: Band = getattr(period, self.field)
        return band

    def mean(self, period: Period) -> float:
        mean: float = getattr(period, self.mean_field)
        return mean

    def write(self, value: float, period: Period) -> str:
        """Writes a figure with the digits that the period's band supports."""
        band = self.band(period)
        return duration_in_band(value / 60, [end / 60 for end in band]) if self is DOWNTIME else in_band(value, band)

    def typical(self, period: Period) -> str:
        return self.write(self.band(period)[1], period)

    def average(self, period: Period) -> str:
        return self.write(self.mean(period), period)

    def ends(self, period: Period) -> str:
        return between(self.band(period), lambda end: self.write(end, period))

    @property
    def title(self) -> str:
        return {INCIDENTS: _("Incidents"), OUTAGES: _("Outages"), DOWNTIME: _("Downtime")}[self]


INCIDENTS = Measure("incidents", "incidents_mean")
OUTAGES = Measure("outages", "outages_mean")
DOWNTIME = Measure("downtime_minutes", "downtime_mean")


def measures_of(year: Year) -> list[Measure]:
    return [measure for measure in (INCIDENTS, OUTAGES, DOWNTIME) if getattr(year, measure.field) is not None]


def judged_measure(year: Year) -> Measure:
    """Returns the figure that the goal is about, or the incidents."""
    if year.goal and year.goal.availability is not None:
        return DOWNTIME
    return OUTAGES if year.goal and year.goal.counts == "outages" and year.outages else INCIDENTS


def month_axis(first: int, last: int, name: MonthName | None = None) -> Axis:
    step = next(step for step in (1, 2, 3, 6, 12, 24) if (last - first + 1) / step <= _MAX_TICKS - 2 * bool(name))
    ticks = [month for month in range(first, last + 1) if month % step == 0]
    if name:
        # On two lines, four names fit across a phone.
        return Axis("", first - 0.5, last + 0.5, ticks=ticks, label=lambda month: "\n".join(name(round(month)).split()))
    return Axis(_("Month") if first > 0 else _("Months from now"), first - 0.5, last + 0.5, ticks=ticks)


class _Scale(NamedTuple):
    """Places a month's figure on the chart's upright axis."""

    top: float
    # It is 60 where minutes are shown as hours.
    unit: float
    # A long tail would flatten the goal and the lines, and a logarithm has no place for a quiet month's 0.
    is_root: bool

    def height(self, value: float) -> float:
        return float(f"{math.sqrt(value / self.unit) if self.is_root else value / self.unit:.4g}")

    def axis(self, title: str) -> Axis:
        high = self.height(self.top) * 1.12
        if not self.is_root:
            return Axis(title, 0, high)
        ticks = [0, *(math.sqrt(round_up(self.top / self.unit * share)) for share in (0.02, 0.12, 0.5))]
        return Axis(
            _("{title} (√ scale)").format(title=title), 0, high, ticks=ticks, label=lambda root: number(root**2)
        )


def months_chart(year: Year, past: Sequence[PastMonth] = (), name: MonthName | None = None) -> Chart | None:
    """Charts the figure that the goal is about, with its band, the goal and the past, which runs up to now."""
    measure, recent = judged_measure(year), past[-_MAX_PAST_MONTHS:]
    recorded = {
        month: value
        for month, one in enumerate(recent, 1 - len(recent))
        if (value := getattr(one, measure.field)) is not None
    }
    low, typical, high = zip(*map(measure.band, year.by_month), strict=True)
    means = [measure.mean(month) for month in year.by_month]
    limit, label = _limit(year)
    if not all(map(can_be_drawn, (*high, *means, *recorded.values()))):
        return None
    top = max(*high, *means, *recorded.values(), limit or 0) or 1
    unit = 60 if measure is DOWNTIME and top > _MOST_MINUTES else 1
    scale = _Scale(top, unit, is_root=0 < (limit or max(means)) < top / _FLATTENING)

    def drawn(values: Sequence[float]) -> list[float]:
        """Returns the months' heights, the first and the last of which also run to the ends of their months."""
        return list(map(scale.height, (values[0], *values, values[-1])))

    table = _numbers(year, measure, recorded, name or exact)
    told, rows = table.rows[: len(recorded)], table.rows[len(recorded) :]
    x, padded = [0.5, *range(1, year.months + 1), year.months + 0.5], (rows[0], *rows, rows[-1])
    notes = [f"{row[0]}: {row[1]} ({row[3]})" for row in padded]
    curves = [
        Curve(_("typical, with its 90% band"), x, drawn(typical), notes, [(drawn(low), drawn(high))]),
        Curve(_("average"), x, drawn(means), [f"{row[0]}: {row[2]}" for row in padded], style="dotted"),
    ]
    if recorded:
        heights, notes = list(map(scale.height, recorded.values())), [f"{row[0]}: {row[-1]}" for row in told]
        curves.append(Curve(_("so far"), list(recorded), heights, notes, tone="total", style="joined"))
    y = scale.axis(f"{measure.title}, {_('h') if unit > 1 else _('min')}" if measure is DOWNTIME else measure.title)
    marks = [] if limit is None else [_goal_mark(label, scale.height(limit), curves[:2], y)]
    axis = month_axis(min(recorded, default=1), year.months, name)
    plot = CurveChart(axis, y, curves, marks, is_numbered=False, height=CHART_HEIGHT + 30)
    return Chart(plot, table, prints_table=False)


def _numbers(year: Year, measure: Measure, recorded: Mapping[int, float], name: MonthName) -> Table:
    """Tabulates a chart's months, with the recorded ones first."""

    def past(value: float) -> str:
        return short_duration(value / 60) if measure is DOWNTIME and value else exact(round(value, 1))

    headings = (_("Typically"), _("On average"), _("90% band"), *([_("Recorded")] if recorded else []))
    rows = [(name(month), "", "", "", past(value)) for month, value in recorded.items()]
    rows += [
        (name(place), measure.typical(month), measure.average(month), measure.ends(month), "")
        for place, month in enumerate(year.by_month, 1)
    ]
    captions = {INCIDENTS: _("Incidents by month"), OUTAGES: _("Outages by month"), DOWNTIME: _("Downtime by month")}
    table = figures_table(captions[measure], _("Month"), headings, [row[: len(headings) + 1] for row in rows])
    return replace(table, is_compact=True)


def _goal_mark(label: str, height: float, curves: Sequence[Curve], axis: Axis) -> Mark:
    """Marks the goal. Its label ends at the right edge, on the side of its line where it hides less of the curves."""
    gaps = [(value - height) / axis.high for curve in curves for value in curve.y[len(curve.y) // 2 :]]
    above, below = (sum(0 < side * gap < 0.12 for gap in gaps) for side in (1, -1))
    return Mark(label, y=height, is_labelled_below=above > below)


def _limit(year: Year) -> tuple[float | None, str]:
    """Returns the most that the goal allows a month of the judged figure, and the label of its line."""
    goal, words = year.goal, _("goal: {value}")
    if not goal:
        return None, ""
    if goal.availability is not None:
        minutes = (1 - goal.availability) * MINUTES_PER_MONTH
        return minutes, words.format(value=short_duration(minutes / 60))
    if goal.per_month is not None:
        return goal.per_month, words.format(value=exact(goal.per_month))
    mean = (goal.rate or 0) * HOURS_PER_MONTH
    return (
        (mean, _("goal: a rate of {count} a month").format(count=at_most(mean))) if can_be_drawn(mean) else (None, "")
    )


def months_section(year: Year, name: MonthName | None = None) -> Section:
    """Returns every month's figures and their totals, for a later tab."""
    measures = measures_of(year)

    def row(title: Text, period: Period, chance: float | None) -> list[Text]:
        cells: list[Text] = [(one.typical(period), Aside(one.ends(period))) for one in measures]
        return [title, *cells, *([NO_VALUE if chance is None else estimated_chance(chance)] if year.goal else [])]

    rows = [row((name or exact)(place), month, month.chance) for place, month in enumerate(year.by_month, 1)]
    rows.append(row(Strong(_("In all")), year, year.chance_none_missed))
    headings = (*(one.title for one in measures), *([_("Goal met")] if year.goal else []))
    key = _("Each figure is the typical one, over its 90% band. Typical months do not add up to a typical total.")
    table = replace(figures_table(_("Month by month"), _("Month"), headings, rows, has_terms=True), is_compact=True)
    blocks: list[Block] = [table, Paragraph(key, quiet=True)]
    if (hours := year.support_hours) and year.support_hours_mean is not None:
        support = _("Support takes typically {typical} h (90% band: {band}), and {average} h on average.").format(
            typical=in_band(hours[1], hours),
            band=between(hours, lambda end: in_band(end, hours)),
            average=in_band(year.support_hours_mean, hours),
        )
        blocks.append(Paragraph(support))
    return Section("months", _("Month by month"), blocks)
