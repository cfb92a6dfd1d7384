"""Draws the pictures of a log: its running total, its rate, its trend and the classical models' curves."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from estimates.kinds.growth.summary import CALENDAR_UNITS, count_band, count_text
from estimates.reports.axes import axis_around, can_be_drawn
from estimates.reports.blocks import (
    Axis,
    Block,
    Chart,
    ChartTone,
    Curve,
    CurveChart,
    Mark,
    Table,
    figures_table,
    line_style,
)
from reliability.engine.growth.result import GrowthResult, Line
from reliability.engine.growth.trend import THRESHOLD
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, between, number
from reliability.wording.language import gettext as _

FOUND: ChartTone = "total"
FORECAST, PREDICTED = 1, 2
_MAX_TABLE_ROWS = 12
_Row = TypeVar("_Row")


def total_chart(result: GrowthResult) -> list[Block]:
    """Draws the failures so far, the forecast as a fan, and the early estimate beside them."""
    moment, fan, curves = _moment(result), result.fan, [_found(result)]
    rows = [(moment(time), count_text(total), NO_VALUE) for time, total in _few(_points(result.cumulative))]
    if fan.times:
        low, lower, middle, upper, high = zip(*fan.failures, strict=True)
        ahead = [
            (moment(time), count_text(one[2]), count_band(one))
            for time, one in zip(fan.times, fan.failures, strict=True)
        ]
        notes = [f"{when}: {total} ({band})" for when, total, band in ahead]
        name = _("Forecast, with its 50% and 90% bands")
        curves.append(Curve(name, fan.times, middle, notes, [(low, high), (lower, upper)], FORECAST, "dashed"))
        rows += _few(ahead[1:])
    heights = [y for one in curves for y in (*one.y, *(one.bands[0][1] if one.bands else ()))]
    if prior := result.prior:
        curve, middle = prior.curve, tuple(band[1] for band in prior.curve.bands)
        notes = [
            f"{moment(time)}: {count_text(band[1])} ({between(band, count_text)})"
            for time, band in zip(curve.times, curve.bands, strict=True)
        ]
        curves.append(Curve(_("Early estimate"), curve.times, middle, notes, (), PREDICTED, "dotted"))
        # An estimate that is far too high runs off the top, and leaves the log readable.
        heights.append(min(max(middle, default=0), 2 * max(heights, default=math.inf)))
    table = figures_table(
        _("Failures so far, and to come"), _time_title(result), (_("Failures in all"), _("90% band")), rows
    )
    marks = _time_marks(result)
    if not result.ship and result.release and fan.times and result.release.more[1] > 0:
        # A point, since a second line's label would run into the first's on a phone.
        reached = result.observed + result.release.more[1]
        total = float(np.interp(reached, fan.times, [one[2] for one in fan.failures]))
        marks.append(Mark(_("Goal, 80% sure"), reached, total))
    return _chart(result, _("Failures in all"), heights, curves, marks, table, height=300)


def closed_chart(result: GrowthResult, closed: Line) -> list[Block]:
    """Draws the bugs found against those closed. The gap between them is those that are open."""
    moment, found, points = _moment(result), _found(result), _points(closed)
    times, totals = zip(*points, strict=True)
    notes = [f"{moment(time)}: {count_text(total)}" for time, total in points]
    curves = [found, Curve(_("Closed"), times, totals, notes, tone=FORECAST, style="dashed")]
    rows = [
        (moment(time), count_text(total), count_text(float(np.interp(time, times, totals))))
        for time, total in _few(_points(result.cumulative))
    ]
    table = figures_table(_("Found and closed"), _time_title(result), (_("Found"), _("Closed")), rows)
    return _chart(result, _("Bugs"), found.y, curves, [], table, height=300)


def rate_chart(result: GrowthResult) -> list[Block]:
    moment, curve, title = _moment(result), result.rate_curve, f"{_('Failure rate')}, {words.per_unit(result.unit)}"
    if not curve.times:
        return []
    low, middle, high = zip(*curve.bands, strict=True)
    rows = [(moment(time), number(one[1], 2), between(one)) for time, one in zip(curve.times, curve.bands, strict=True)]
    notes = [f"{when}: {rate} ({band})" for when, rate, band in rows]
    bins = [one for one in result.bins if one.failures and one.end > one.start]
    rates = [one.rate or one.failures / (one.end - one.start) for one in bins]
    counted = [f"{moment(one.start)} – {moment(one.end)}: {count_text(one.failures)}" for one in bins]
    curves = [
        Curve(
            _("Found in each period"), [(one.start + one.end) / 2 for one in bins], rates, counted, (), FOUND, "points"
        ),
        Curve(_("Forecast, with its 90% band"), curve.times, middle, notes, [(low, high)], FORECAST, "solid"),
    ]
    heights, marks = [*rates, *middle, result.rate[0], result.rate[2]], _time_marks(result)
    # The chart is of all failures, so a goal for the serious ones has no place on it.
    if result.release and not (result.bugs and result.bugs.serious_only):
        heights.append(result.release.limit)
        marks.append(Mark(_("Goal"), y=result.release.limit))
    table = figures_table(_("Failure rate"), _time_title(result), (title, _("90% band")), _few(rows))
    if not (drawn := [height for height in heights if height > 0 and can_be_drawn(height)]):
        return [table]
    # The goal is often a small part of the early rate, and would lie flat on a linear axis.
    return _chart(result, Axis(title, min(drawn) / 1.5, max(drawn) * 1.5, is_log=True), heights, curves, marks, table)


def trend_chart(result: GrowthResult) -> list[Block]:
    moment, points = _moment(result), _points(result.trend.series)
    if len(points) < 2:
        return []
    times, values = zip(*points, strict=True)
    rows = [(moment(time), number(value, 2)) for time, value in points]
    curve = Curve(_("Trend statistic"), times, values, [": ".join(row) for row in rows])
    axis = Axis(_("Trend statistic"), 1.1 * min(*values, -2.5), 1.1 * max(*values, 2.5))
    marks = [Mark(_("Worsening above this"), y=THRESHOLD), Mark(_("Improving below this"), y=-THRESHOLD)]
    table = figures_table(_("Trend"), _time_title(result), (_("Trend statistic"),), _few(rows))
    return _chart(result, axis, values, [curve], marks, table, height=280)


def models_chart(result: GrowthResult) -> list[Block]:
    moment, curves = _moment(result), [_found(result)]
    fitted = {key: points for key, fit in result.models.items() if (points := _points(fit.curve))}
    for place, key in enumerate(result.models):
        if key in fitted:
            times, totals = zip(*fitted[key], strict=True)
            notes = [f"{moment(time)}: {number(total, 3)}" for time, total in fitted[key]]
            curves.append(Curve(words.model_name(key), times, totals, notes, (), place + 1, line_style(place)))
    if not fitted:
        return []
    rows = [(words.model_name(key), moment(points[-1][0]), number(points[-1][1])) for key, points in fitted.items()]
    table = figures_table(_("The models' curves"), _("Model"), (_time_title(result), _("Failures in all")), rows)
    heights = [y for one in curves for y in one.y]
    return _chart(result, _("Failures in all"), heights, curves, _time_marks(result)[:1], table, height=440)


def _chart(
    result: GrowthResult,
    y: Axis | str,
    heights: Sequence[float],
    curves: Sequence[Curve],
    marks: Sequence[Mark],
    table: Table,
    height: int = 360,
) -> list[Block]:
    """Returns the chart, or its table alone where the figures cannot be drawn. A named axis starts at 0."""
    curves = [one for one in curves if one.x]
    figures = [
        value for one in curves for line in (one.y, *(edge for band in one.bands for edge in band)) for value in line
    ]
    end = max((one.x[-1] for one in curves), default=0)
    if not end or not all(map(math.isfinite, figures)):
        return [table] if table.rows else []
    axis = y if isinstance(y, Axis) else axis_around(y, [*heights, 1], from_zero=True)
    x = Axis(_time_title(result), 0, end, label=_moment(result) if _has_dates(result) else None)
    plot = CurveChart(x, axis, curves, [one for one in marks if (one.x or 0) <= end], is_numbered=False, height=height)
    return [Chart(plot, table, prints_table=False)]


def _found(result: GrowthResult) -> Curve:
    moment, points = _moment(result), _points(result.cumulative)
    notes = [f"{moment(time)}: {count_text(total)}" for time, total in points]
    return Curve(_("Found"), [time for time, _total in points], [total for _time, total in points], notes, tone=FOUND)


def _time_marks(result: GrowthResult) -> list[Mark]:
    marks = [Mark(_("Now"), x=result.observed)] if result.observed else []
    if result.ship:
        marks = [*(marks if result.ship.more else ()), Mark(_("Release"), x=result.ship.time)]
    return [*marks, Mark(_("Start"), x=result.since)] if result.left_out else marks


def _points(line: Line) -> list[tuple[float, float]]:
    return [point for point in zip(line.times, line.values, strict=True) if math.isfinite(point[1])]


def _few(rows: Sequence[_Row]) -> list[_Row]:
    """Returns evenly spaced rows, the last among them."""
    return list(rows[:: -max(math.ceil(len(rows) / _MAX_TABLE_ROWS), 1)][::-1])


def _has_dates(result: GrowthResult) -> bool:
    return bool(result.calendar and result.calendar.start and result.unit in CALENDAR_UNITS)


def _time_title(result: GrowthResult) -> str:
    return _("Date") if _has_dates(result) else f"{_('Testing')}, {words.unit_name(result.unit)}"


def _moment(result: GrowthResult) -> Callable[[float], str]:
    """Writes a time of the log, as a date where its unit is the calendar's."""

    def written(time: float) -> str:
        if not (_has_dates(result) and result.calendar and result.calendar.start):
            return number(time)
        try:
            day = result.calendar.start + datetime.timedelta(days=max(math.ceil(time / result.calendar.per_day) - 1, 0))
        except OverflowError:
            return NO_VALUE
        return words.date_text(day)

    return written
