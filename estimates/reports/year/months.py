"""Shows a year month by month, as a chart and as a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from estimates.reports.answer import CHART_HEIGHT
from estimates.reports.axes import can_be_drawn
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
    short_duration,
)
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import stated_share

_MAX_PAST_MONTHS = 24
_MAX_TICKS = 6
# Past so many minutes, the axis of downtime is in hours.
_MOST_MINUTES = 240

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
    title = _("Month") if name or first > 0 else _("Months from now")
    return Axis(title, first - 0.5, last + 0.5, ticks=ticks, label=lambda month: (name or exact)(round(month)))


def months_chart(year: Year, past: Sequence[PastMonth] = (), name: MonthName | None = None) -> Chart | None:
    """Charts the figure that the goal is about, with its band, the goal and the past, which runs up to now."""
    measure, write_month = judged_measure(year), name or exact
    recent = past[-_MAX_PAST_MONTHS:]
    recorded = {
        month: value
        for month, one in enumerate(recent, 1 - len(recent))
        if (value := getattr(one, measure.field)) is not None
    }
    low, typical, high = zip(*map(measure.band, year.by_month), strict=True)
    means = [measure.mean(month) for month in year.by_month]
    limit, label = _limit(year)
    if not all(map(can_be_drawn, (*high, *means))):
        return None
    top, typical_name = max(*high, *means, *recorded.values(), limit or 0) or 1, _("typical, with its 90% band")
    # A long tail would flatten the goal and all the lines, so it runs off the chart and the legend gives its end.
    if limit and max(high) > 2 * (enough := max(*means, *recorded.values(), 2 * limit)):
        widest = max(year.by_month, key=lambda month: measure.band(month)[-1])
        top, typical_name = enough, _("typical; its 90% band goes to {most}").format(most=measure.write(top, widest))
    scale = 60 if measure is DOWNTIME and top > _MOST_MINUTES else 1

    def write_past(value: float) -> str:
        return short_duration(value / 60) if measure is DOWNTIME and value else exact(round(value, 1))

    def drawn(values: Sequence[float]) -> list[float]:
        """Returns the months' values, the first and the last of which also run to the ends of their months."""
        return [float(f"{value / scale:.4g}") for value in (values[0], *values, values[-1])]

    rows = [
        (write_month(number), measure.typical(month), measure.average(month), measure.ends(month))
        for number, month in enumerate(year.by_month, 1)
    ]
    x, padded = [0.5, *range(1, year.months + 1), year.months + 0.5], (rows[0], *rows, rows[-1])
    notes = [f"{month}: {middle} ({ends})" for month, middle, _mean, ends in padded]
    mean_notes = [f"{month}: {mean}" for month, _middle, mean, _ends in padded]
    curves = [
        Curve(typical_name, x, drawn(typical), notes, [(drawn(low), drawn(high))]),
        Curve(_("average"), x, drawn(means), mean_notes, style="dotted"),
    ]
    headings: tuple[str, ...] = (_("Typically"), _("On average"), _("90% band"))
    table: list[tuple[Text, ...]] = list(rows)
    if recorded:
        told = [(write_month(month), write_past(value)) for month, value in recorded.items()]
        values = [value / scale for value in recorded.values()]
        curves.append(
            Curve(_("so far"), list(recorded), values, list(map(": ".join, told)), tone="total", style="joined")
        )
        headings = (*headings, _("Recorded"))
        table = [*((month, "", "", "", value) for month, value in told), *((*row, "") for row in rows)]
    unit = _("h") if scale > 1 else _("min")
    y = Axis(f"{measure.title}, {unit}" if measure is DOWNTIME else measure.title, 0, top / scale * 1.12)
    # The label ends at the right edge, on whichever side of its line no curve runs.
    is_under = limit is not None and any(top / 9 < limit < last < limit + top / 8 for last in (typical[-1], means[-1]))
    marks = [] if limit is None else [Mark(label, y=limit / scale, is_labelled_below=is_under)]
    axis = month_axis(min(recorded, default=1), year.months, name)
    captions = {INCIDENTS: _("Incidents by month"), OUTAGES: _("Outages by month"), DOWNTIME: _("Downtime by month")}
    plot = CurveChart(axis, y, curves, marks, is_numbered=False, height=CHART_HEIGHT + 30)
    return Chart(plot, figures_table(captions[measure], _("Month"), headings, table), prints_table=False)


def _limit(year: Year) -> tuple[float | None, str]:
    """Returns the most that the goal allows a month of the judged figure, and the label of its line."""
    goal, words = year.goal, _("goal: {value}")
    if not goal:
        return None, ""
    if goal.availability is not None:
        minutes = (1 - goal.availability) * MINUTES_PER_MONTH
        return minutes, words.format(value=f"{stated_share(goal.availability)} ({short_duration(minutes / 60)})")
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

    rows = [row((name or exact)(number), month, month.chance) for number, month in enumerate(year.by_month, 1)]
    rows.append(row(Strong(_("In all")), year, year.chance_none_missed))
    headings = (*(one.title for one in measures), *([_("Chance of meeting the goal")] if year.goal else []))
    key = _("Each figure is the typical one, over its 90% band. Typical months do not add up to a typical total.")
    blocks: list[Block] = [figures_table(_("Month by month"), _("Month"), headings, rows), Paragraph(key, quiet=True)]
    if (hours := year.support_hours) and year.support_hours_mean is not None:
        support = _("Support takes typically {typical} h (90% band: {band}), and {average} h on average.").format(
            typical=in_band(hours[1], hours),
            band=between(hours, lambda end: in_band(end, hours)),
            average=in_band(year.support_hours_mean, hours),
        )
        blocks.append(Paragraph(support))
    return Section("months", _("Month by month"), blocks)
