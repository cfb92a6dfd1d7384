"""Charts as plotly.js figures. They are plain dicts, which cost a fraction of `plotly.graph_objects`."""

import math
from html import escape
from typing import Any

from estimates.reports.axes import colour, ticks
from estimates.reports.blocks import Axis, Bar, BarChart, Curve, CurveChart

Figure = dict[str, Any]

_INK, _QUIET, _GRID = "#16232f", "#566573", "#e6ebef"
_BAR_ROW_PIXELS = 46
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_LONGEST_LABEL = 70


def figure(plot: CurveChart | BarChart) -> Figure:
    return _curves(plot) if isinstance(plot, CurveChart) else _bars(plot)


def _text(words: str) -> str:
    """plotly reads tags and entities in labels."""
    return escape(words, quote=False)


def _shortened(name: str) -> str:
    return _text(name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…")


def _layout(height: int, x: Axis, **rest: Any) -> Figure:
    return {
        "height": height,
        "margin": {"l": 6, "r": 18, "t": 10, "b": 48},
        "font": {"family": "Inter, system-ui, sans-serif", "size": 13, "color": _QUIET},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hoverlabel": {"bgcolor": _INK, "bordercolor": _INK, "font": {"color": "#fff"}},
        "hovermode": "closest",
        "showlegend": False,
        "xaxis": _axis(x),
        **rest,
    }


def _axis(axis: Axis) -> Figure:
    marks = ticks(axis)
    return {
        "title": {"text": _text(axis.title), "standoff": 8, "font": {"size": 13}},
        "type": "log" if axis.is_log else "linear",
        "range": [_coordinate(axis, axis.low), _coordinate(axis, axis.high)],
        "tickvals": [value for value, _label in marks],
        "ticktext": [label for _value, label in marks],
        "ticklabelstandoff": 5,
        "gridcolor": _GRID,
        "zerolinecolor": "#c5ced6",
        "automargin": True,
        # Or a finger that scrolls the page would drag the chart.
        "fixedrange": True,
    }


def _coordinate(axis: Axis, value: float) -> float:
    return math.log10(value) if axis.is_log else value


def _curves(chart: CurveChart) -> Figure:
    traces = [_curve(curve, place) for place, curve in enumerate(chart.curves, 1)]
    if len(traces) == 1:
        traces[0] |= {"fill": "tozeroy", "fillcolor": "rgba(15,110,116,0.07)"}
    else:
        traces.append(_curve_numbers(chart))
    return {"data": traces, "layout": _layout(340, chart.x, yaxis=_axis(chart.y))}


def _curve(curve: Curve, place: int) -> Figure:
    name = f"<b>{_shortened(curve.name)}</b><br>" if curve.name else ""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": curve.x,
        "y": curve.y,
        "hovertext": [name + _text(note) for note in curve.notes],
        "hoverinfo": "text",
        "line": {"color": colour(place), "width": 2.5, "dash": _DASHES[(place - 1) % len(_DASHES)], "shape": "spline"},
    }


def _curve_numbers(chart: CurveChart) -> Figure:
    """Each curve carries its number, at a height of its own so that numbers on close curves stay apart."""
    x, y = [], []
    for place, curve in enumerate(chart.curves):
        height = 0.8 - 0.65 * place / max(len(chart.curves) - 1, 1)
        nearest = min(range(1, len(curve.y)), key=lambda index: abs(curve.y[index] - height))
        x.append(curve.x[nearest])
        y.append(curve.y[nearest])
    places = range(1, len(chart.curves) + 1)
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": x,
        "y": y,
        "text": [str(place) for place in places],
        "textfont": {"color": "#fff", "size": 11},
        "marker": {"size": 20, "color": [colour(place) for place in places], "line": {"color": "#fff", "width": 1.5}},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def _bars(chart: BarChart) -> Figure:
    """Names stand above the bars and not beside them, which leaves a phone's whole width to the data."""
    rows = range(len(chart.bars))
    starts = [chart.x.low if bar.start is None else bar.start for bar in chart.bars]
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": list(rows),
        "base": [min(start, bar.end) for start, bar in zip(starts, chart.bars, strict=True)],
        "x": [abs(bar.end - start) for start, bar in zip(starts, chart.bars, strict=True)],
        "width": 0.36,
        "marker": {"color": [colour(bar.tone) for bar in chart.bars], "cornerradius": 3},
        "hovertext": [f"<b>{_shortened(bar.name)}</b><br>{_text(bar.note)}" for bar in chart.bars],
        "hoverinfo": "text",
    }
    layout = _layout(
        _BAR_ROW_PIXELS * len(rows) + 64,
        chart.x,
        yaxis={"visible": False, "range": [len(rows) - 0.6, -0.75], "fixedrange": True},
        annotations=[_bar_label(bar, row) for row, bar in enumerate(chart.bars)],
    )
    return {"data": [trace], "layout": layout}


def _bar_label(bar: Bar, row: int) -> Figure:
    """The figure comes first, so that a narrow screen cuts off only the name's end."""
    return {
        "text": f"<b>{_text(bar.note)}</b>  {_shortened(bar.name)}",
        "font": {"color": _INK},
        "xref": "paper",
        "x": 0,
        "xanchor": "left",
        "y": row - 0.17,
        "yanchor": "bottom",
        "showarrow": False,
    }
