"""Renders charts as plotly.js figures in plain dicts, which cost a fraction of `plotly.graph_objects`."""

import math
from collections.abc import Sequence
from functools import singledispatch
from html import escape
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from estimates.reports.axes import SHADE, TONES, colour, label_lifts, number_places, share_along, ticks
from estimates.reports.blocks import Axis, Bar, BarChart, Curve, CurveChart, Guide, LineStyle, Mark, Plot, PointChart

Figure = dict[str, Any]

_INK, _QUIET, _GRID, _MARK = "#16232f", "#566573", "#e6ebef", "#8f1f4b"
_BAR_ROW_PIXELS, _LINE_PIXELS = 46, 18
# plotly's mode and dash.
_LOOKS = {
    "solid": ("lines", "solid"),
    "dashed": ("lines", "dash"),
    "dotted": ("lines", "dot"),
    "dashdot": ("lines", "dashdot"),
    "points": ("markers", "solid"),
    "joined": ("lines+markers", "solid"),
}
_LEGEND = {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"} | {
    "itemclick": False,
    "itemdoubleclick": False,
}
_LONGEST_LABEL = 120


@singledispatch
def figure(plot: Plot) -> Figure:
    raise NotImplementedError(type(plot))


def plain(words: str) -> SafeString:
    """Escapes a label for plotly, which reads tags and entities, but would show `&quot;` as it is."""
    return SafeString(escape(words if len(words) <= _LONGEST_LABEL else words[:_LONGEST_LABEL] + "…", quote=False))


def layout(height: int, x: Axis, y: Axis | None = None, marks: Sequence[Mark] = (), **rest: Any) -> Figure:
    lifts = [lines * _LINE_PIXELS for lines in label_lifts(marks, x, y)]
    drawn = [_mark(mark, lift, x, y) for mark, lift in zip(marks, lifts, strict=True)]
    headroom = round(max([0, *lifts]))
    return {
        "height": height + headroom,
        "margin": {"l": 6, "r": 18, "t": 24 + headroom if marks else 10, "b": 48},
        "font": {"family": "Inter, system-ui, sans-serif", "size": 13, "color": _QUIET},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hoverlabel": {"bgcolor": _INK, "bordercolor": _INK, "font": {"color": "#fff"}},
        "hovermode": "closest",
        "showlegend": False,
        "xaxis": _axis(x),
        **({"yaxis": _axis(y)} if y else {}),
        **rest,
        "shapes": [*rest.get("shapes", ()), *(shape for shape, _label in drawn if shape)],
        "annotations": [*rest.get("annotations", ()), *(label for _shape, label in drawn)],
    }


def _axis(axis: Axis) -> Figure:
    marks = ticks(axis)
    return {
        "title": {"text": plain(axis.title), "standoff": 8, "font": {"size": 13}},
        "type": "log" if axis.is_log else "linear",
        "range": [_coordinate(axis, axis.low), _coordinate(axis, axis.high)],
        "tickvals": [value for value, _label in marks],
        "ticktext": [label.replace("\n", "<br>") for _value, label in marks],
        "ticklabelstandoff": 5,
        "gridcolor": _GRID,
        "zerolinecolor": "#c5ced6",
        "automargin": True,
        # Or a finger that scrolls the page would drag the chart.
        "fixedrange": True,
    }


def _coordinate(axis: Axis, value: float) -> float:
    """Converts a value for a range or an annotation. On a log axis those take logarithms, unlike data and shapes."""
    return math.log10(value) if axis.is_log else value


def _mark(mark: Mark, lift: float, x: Axis, y: Axis | None) -> tuple[Figure | None, Figure]:
    label: Figure = {"text": plain(mark.label), "font": {"color": _MARK, "size": 12}, "showarrow": False}
    label |= {"bgcolor": "rgba(255,255,255,0.8)", "borderpad": 0, "yshift": lift}
    line = {"type": "line", "line": {"color": _MARK, "width": 1.5, "dash": "dash"}}
    if mark.y is not None and y:
        label["y"] = _coordinate(y, mark.y)
    if mark.x is None:
        across = {"xref": "paper", "x0": 0, "x1": 1, "y0": mark.y, "y1": mark.y}
        return line | across, label | {"xref": "paper", "x": 1, "xanchor": "right", "yanchor": "bottom"}
    is_right = share_along(x, mark.x) > 0.5
    label |= {"x": _coordinate(x, mark.x), "xanchor": "right" if is_right else "left"}
    if mark.y is None:
        upright = {"yref": "paper", "x0": mark.x, "x1": mark.x, "y0": 0, "y1": 1}
        return line | upright, label | {"yref": "paper", "y": 1, "yanchor": "bottom"}
    arrow = {"showarrow": True, "arrowcolor": _MARK, "arrowhead": 6, "arrowsize": 1.5, "arrowwidth": 1.5}
    is_at_edge = share_along(x, mark.x) > 0.75
    offset = {"xanchor": "right" if is_at_edge else "left", "ax": -18 if is_at_edge else 18, "ay": -14 - lift}
    return None, label | arrow | offset | {"yshift": 0}


def hover_text(name: str, note: str) -> str:
    return format_html("<b>{}</b><br>{}", plain(name), plain(note)) if name else plain(note)


@figure.register
def _curves(chart: CurveChart) -> Figure:
    traces = [_curve(curve, colour(tone), style) for curve, tone, style in chart.drawn]
    if places := number_places(chart):
        x, y = zip(*places, strict=True)
        traces.append(_numbered_points(x, y, range(1, len(places) + 1)) | {"hoverinfo": "skip"})
    traces += [_band(curve.x, *band, colour(tone)) for curve, tone, _style in chart.drawn for band in curve.bands]
    legend = {"showlegend": True, "legend": _LEGEND} if chart.has_legend else {}
    return {"data": traces, "layout": layout(chart.height, chart.x, chart.y, chart.marks, **legend)}


def _curve(curve: Curve, ink: str, style: LineStyle) -> Figure:
    heading, (mode, dash) = hover_text(curve.name, ""), _LOOKS[style]
    return {
        "type": "scatter",
        "name": plain(curve.name),
        "mode": mode,
        "x": curve.x,
        "y": curve.y,
        "hovertext": [heading + plain(note) for note in curve.notes],
        "hoverinfo": "text",
        "line": {"color": ink, "width": 2.5, "dash": dash},
        "marker": {"size": 7},
    }


def _band(x: Sequence[float], lower: Sequence[float], upper: Sequence[float], ink: str) -> Figure:
    outline = {"x": [*x, *reversed(x)], "y": [*lower, *reversed(upper)]}
    shading = {"fill": "toself", "fillcolor": f"{ink}{round(255 * SHADE):02x}"}
    return {"type": "scatter", "mode": "none", "hoverinfo": "skip", "showlegend": False, **shading, **outline}


def _numbered_points(x: Sequence[float], y: Sequence[float], numbers: Sequence[int | None]) -> Figure:
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": x,
        "y": y,
        "text": [str(number or "") for number in numbers],
        "textfont": {"color": "#fff", "size": 11},
        "marker": {
            "size": [20 if number else 11 for number in numbers],
            "color": [colour(number or 1) for number in numbers],
            "opacity": 1,
            "line": {"color": "#fff", "width": 1.5},
        },
        "cliponaxis": False,
    }


@figure.register
def _points(chart: PointChart) -> Figure:
    points = chart.points
    trace = _numbered_points(
        [point.x for point in points], [point.y for point in points], [point.number for point in points]
    )
    trace |= {"hovertext": [hover_text(point.name, point.note) for point in points], "hoverinfo": "text"}
    marker = trace["marker"]
    marker["symbol"] = ["diamond" if point.stands_out else "circle" for point in points]
    for place, point in enumerate(points):
        if point.stands_out:
            marker["size"][place] += 2
            marker["color"][place] = marker["color"][place] if point.number else TONES["worse"]
    shapes = [_guide(guide) for guide in chart.guides]
    return {"data": [trace], "layout": layout(400, chart.x, chart.y, chart.marks, shapes=shapes)}


def _guide(guide: Guide) -> Figure:
    (x0, y0), (x1, y1) = guide.start, guide.end
    label = {"text": plain(guide.label), "textposition": "middle", "font": {"size": 12}, "padding": 0}
    line = {"color": "#8795a1", "width": 1, "dash": "dot" if guide.label else "solid"}
    return {"type": "line", "layer": "below", "x0": x0, "y0": y0, "x1": x1, "y1": y1, "line": line, "label": label}


@figure.register
def _bars(chart: BarChart) -> Figure:
    """Draws bars with their names above them, which leaves a phone's whole width to the data."""
    bars = chart.bars
    starts = [chart.x.low if bar.start is None else bar.start for bar in bars]
    traces: list[Figure] = [
        {
            "type": "bar",
            "orientation": "h",
            "y": list(range(len(bars))),
            "base": [min(start, bar.end) for start, bar in zip(starts, bars, strict=True)],
            "x": [abs(bar.end - start) for start, bar in zip(starts, bars, strict=True)],
            "width": 0.36,
            "marker": {"color": [colour(bar.tone) for bar in bars], "cornerradius": 3},
            "hovertext": [hover_text(bar.name, bar.note) for bar in bars],
            "hoverinfo": "text",
        }
    ]
    if spans := [(row, bar.whiskers) for row, bar in enumerate(bars) if bar.whiskers]:
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "x": [end for _row, span in spans for end in (*span, None)],
                "y": [height for row, _span in spans for height in (row, row, None)],
                "line": {"color": _INK, "width": 1.5},
                "marker": {"symbol": "line-ns", "size": 8, "line": {"color": _INK, "width": 1.5}},
                "hoverinfo": "skip",
            }
        )
    rows = {"visible": False, "range": [len(bars) - 0.6, -0.75], "fixedrange": True}
    labels = [_bar_label(bar, row) for row, bar in enumerate(bars)]
    height = _BAR_ROW_PIXELS * len(bars) + (78 if chart.marks else 64)
    return {"data": traces, "layout": layout(height, chart.x, marks=chart.marks, yaxis=rows, annotations=labels)}


def _bar_label(bar: Bar, row: int) -> Figure:
    """Labels a bar with its figure first, so that a narrow screen cuts off only the name's end."""
    return {
        "text": format_html("<b>{}</b>  {}", plain(bar.note), plain(bar.name)),
        "font": {"color": _INK},
        "bgcolor": "rgba(255,255,255,0.85)",
        "borderpad": 0,
        "xref": "paper",
        "x": 0,
        "xanchor": "left",
        "y": row - 0.21,
        "yanchor": "bottom",
        "showarrow": False,
    }
