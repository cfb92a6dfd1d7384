"""Draws charts as SVG with matplotlib. Their words stay text, which Typst sets in whatever font has the letters."""

import io
import warnings
from collections import Counter
from collections.abc import Sequence
from functools import singledispatch
from typing import TYPE_CHECKING, Any

import numpy as np

from estimates.reports.axes import SHADE, TONES, colour, label_lifts, number_places, share_along, ticks
from estimates.reports.blocks import Axis, BarChart, Curve, CurveChart, LineStyle, Mark, Marker, Plot, PointChart
from estimates.reports.print.paper import TALLEST_PICTURE_MM, TEXT_WIDTH_MM, Picture
from estimates.reports.print.runs import Run, clean, runs_of
from estimates.reports.print.style import BLACK, INK, QUIET, WHITE, current_style
from reliability.wording.language import gettext as _

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARK, _GRID, _MM_AN_INCH = "#8f1f4b", "#e6ebef", 25.4
_LOOKS: dict[str, dict[str, Any]] = {
    **{style: {"linestyle": style} for style in ("solid", "dashed", "dotted", "dashdot")},
    "points": {"linestyle": "none", "marker": "o"},
    "joined": {"marker": "o"},
}
_MARKERS, _LEGEND_ROW_INCHES = "s^Dvp<>h", 0.25
# Each one's colour, its hatching, and its sign in a key.
FILLS = {
    "black": (BLACK, None, "■"),
    "grey": ("#bbbbbb", None, "▒"),
    "white": (WHITE, None, "□"),
    "hatched": (WHITE, "////", "▨"),
}
_PATTERNS: dict[int | str, str] = {"worse": "hatched", "better": "white"}
# A label's letter and its line, as shares of the plot.
_LETTER_SHARE, _LINE_SHARE = 0.012, 0.1
_ROW_MM, _LONGEST_LABEL = 9, 90
# A chart that is low on a page is low on paper too.
_MM_A_PIXEL = 0.19
_HALO = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.6}
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "relicast",
    # Or a name with two dollar signs would be read as a formula.
    "text.parse_math": False,
    "text.color": INK,
    "axes.labelcolor": QUIET,
    "axes.edgecolor": "#8795a1",
    "axes.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": QUIET,
    "ytick.color": QUIET,
}


def picture_of(plot: Plot, caption: str) -> Picture:
    # Web workers import this module for `draw`, but never print, and matplotlib is slow to load.
    import matplotlib.style
    from matplotlib.figure import Figure

    style = current_style()
    font: dict[Any, Any] = {"font.size": style.chart_points}
    if style.chart_fonts:
        font |= {"font.family": "serif", "font.serif": list(style.chart_fonts)}
    with matplotlib.style.context(["default", _STYLE, font]), warnings.catch_warnings():
        # It only measures the words, so a letter that its font lacks does no harm.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(TEXT_WIDTH_MM / _MM_AN_INCH, 72 / _MM_AN_INCH), layout="constrained")
        key = draw(plot, figure.add_subplot())
        svg = io.StringIO()
        figure.savefig(svg, format="svg", metadata={"Date": None})
    text = svg.getvalue()
    return Picture(caption, text[text.index("<svg") :], TEXT_WIDTH_MM, key)


@singledispatch
def draw(plot: Plot, axes: "Axes") -> Sequence[Run]:
    """Draws a plot, and returns its key."""
    raise NotImplementedError(type(plot))


@draw.register(CurveChart)
def _curves(chart: CurveChart, axes: "Axes") -> Sequence[Run]:
    draw_frame(axes, chart.x, chart.y, chart.marks, chart.curves)
    figure = axes.get_figure(root=True)
    assert figure is not None
    if chart.height < CurveChart.height and not current_style().is_formal:
        figure.set_figheight(chart.height * _MM_A_PIXEL / _MM_AN_INCH)
    styles: Counter[LineStyle] = Counter()
    for curve, tone, style in chart.drawn:
        for band in curve.bands:
            axes.fill_between(curve.x, *band, color=colour(tone), alpha=SHADE, linewidth=0)
        look: dict[str, Any] = {"color": colour(tone), "linewidth": 1.4, "markersize": 3}
        if chart.has_legend and styles[style] and current_style().is_monochrome:
            # Only its colour told it from an earlier one.
            look |= {"marker": _MARKERS[(styles[style] - 1) % len(_MARKERS)], "markersize": 5, "mfc": "white"}
            look["markevery"] = None if style in ("points", "joined") else 0.12
        axes.plot(curve.x, curve.y, label=clean(curve.name), **(_LOOKS[style] | look))
        styles[style] += 1
    for number, (x, y) in enumerate(number_places(chart), 1):
        _number(axes, x, y, number)
    if chart.has_legend:
        _legend(axes, len(chart.curves))
    is_shaded = len(chart.curves) == 1 and len(chart.curves[0].bands) == 1
    return runs_of(_("The shading is the 90% band.")) if is_shaded else _key(chart.key)


def _legend(axes: "Axes", count: int) -> None:
    columns, figure = 3, axes.get_figure(root=True)
    assert figure is not None
    if current_style().is_formal:
        # Larger letters leave room for fewer columns, and the plot must not pay for the rows.
        columns = 2
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW_INCHES * count / columns)
    figure.legend(loc="outside lower left", ncols=columns, frameon=False)


@draw.register(PointChart)
def _points(chart: PointChart, axes: "Axes") -> Sequence[Run]:
    draw_frame(axes, chart.x, chart.y, chart.marks)
    for guide in chart.guides:
        axes.plot(*zip(guide.start, guide.end, strict=True), color="#8795a1", linewidth=0.7, linestyle="dotted")
        axes.annotate(_label(guide.label), guide.end, ha="right", va="top", color=QUIET)
    for point in chart.points:
        shape = "D" if point.stands_out else "o"
        if point.number:
            _number(axes, point.x, point.y, point.number, shape)
        else:
            axes.plot(point.x, point.y, marker=shape, color=TONES["worse"] if point.stands_out else colour(1))
    return _key(chart.key)


@draw.register(BarChart)
def _bars(chart: BarChart, axes: "Axes") -> Sequence[Run]:
    draw_frame(axes, chart.x, None, chart.marks)
    is_crowded = draw_lanes(axes, [f"{bar.name}:  {bar.note}" for bar in chart.bars])
    for row, bar in enumerate(chart.bars):
        start = chart.x.low if bar.start is None else bar.start
        look = fill(colour(bar.tone), _PATTERNS.get(bar.tone, "grey"))
        # Its edge keeps a bar of no length in sight.
        axes.barh(row, abs(bar.end - start), 0.6 if is_crowded else 0.34, min(start, bar.end), lw=0.5, **look)
        if bar.whiskers:
            axes.plot(bar.whiskers, (row, row), color=INK, linewidth=0.9, marker="|", markersize=5)
    return runs_of(_("A thin line spans the 90% band.")) if any(bar.whiskers for bar in chart.bars) else []


def fill(tone: str, pattern: str) -> dict[str, Any]:
    """Returns how a bar is filled: with its colour, or in black and white with one of `FILLS`."""
    if not current_style().is_monochrome:
        return {"color": tone, "ec": tone}
    shade, hatch, _sign = FILLS[pattern]
    return {"color": shade, "ec": BLACK, "hatch": hatch}


def _label(words: str, longest: int = _LONGEST_LABEL) -> str:
    words = clean(words).replace("\n", " ").replace("\t", " ")
    # A label ends with its figure, so it is the middle that goes.
    return words if len(words) <= longest else f"{words[: longest // 2]}…{words[1 - longest // 2 :]}"


def draw_frame(axes: "Axes", x: Axis, y: Axis | None, marks: Sequence[Mark], curves: Sequence[Curve] = ()) -> None:
    """Draws the scales, the grid and the marks."""
    for name, axis, drawn in (("x", x, axes.xaxis), ("y", y, axes.yaxis)):
        if axis:
            axes.set(**{f"{name}scale": "log" if axis.is_log else "linear", f"{name}label": _label(axis.title)})
            marked = ticks(axis)
            drawn.set_ticks([value for value, _words in marked], [words for _value, words in marked])
            drawn.set_ticks([], minor=True)
            drawn.grid(color=_GRID, linewidth=0.6)
            axes.set(**{f"{name}lim": (axis.low, axis.high)})
    for mark, lines in zip(marks, label_lifts(marks, x, y), strict=True):
        lift = 2 + lines * 1.4 * current_style().chart_points
        words: dict[str, Any] = {"color": _MARK, "textcoords": "offset points", "va": "bottom", "zorder": 6}
        line: dict[str, Any] = {"color": _MARK, "linewidth": 0.9, "linestyle": "dashed"}
        side = "right" if mark.x is None or share_along(x, mark.x) > 0.5 else "left"
        if mark.x is not None and mark.y is not None:
            axes.plot(mark.x, mark.y, "o", color=_MARK, markersize=4, zorder=6)
            offset = (-5 if side == "right" else 5, lift + 1)
            height = _clear_height(mark, side, x, y, curves) if y and not lines else mark.y
            axes.plot((mark.x, mark.x), (mark.y, height), color=_MARK, linewidth=0.5)
            axes.annotate(mark.label, (mark.x, height), offset, ha=side, bbox=_HALO, **words)
        elif mark.x is not None:
            axes.axvline(mark.x, **line)
            axes.annotate(mark.label, (mark.x, 1), (0, lift), ("data", "axes fraction"), ha=side, **words)
        elif mark.y is not None:
            axes.axhline(mark.y, **line)
            axes.annotate(mark.label, (1, mark.y), (0, lift), ("axes fraction", "data"), ha=side, bbox=_HALO, **words)


def _clear_height(mark: Mark, side: str, x: Axis, y: Axis, curves: Sequence[Curve]) -> float:
    """Returns the height for a point's label: its own, or else just over a curve that would run through it."""
    assert mark.x is not None
    assert mark.y is not None
    width = len(mark.label) * _LETTER_SHARE
    start, height = share_along(x, mark.x) - width * (side == "right"), mark.y
    for curve in curves:
        along = [share_along(x, at) for at in curve.x]
        under = np.interp(np.linspace(start, start + width, 20), along, curve.y)
        if any(0 <= share_along(y, one) - share_along(y, height) < _LINE_SHARE for one in under):
            height = float(under.max())
    return height if share_along(y, height) < 1 - _LINE_SHARE else mark.y


def draw_lanes(axes: "Axes", names: Sequence[str]) -> bool:
    """Names the rows: above each, or beside them if there are too many for a page. Returns whether there are."""
    figure, height = axes.get_figure(root=True), _ROW_MM * len(names) + 17
    assert figure is not None
    is_crowded = height > TALLEST_PICTURE_MM
    figure.set_figheight((min(len(names) * 4.5 + 17, TALLEST_PICTURE_MM) if is_crowded else height) / _MM_AN_INCH)
    axes.set_ylim(len(names) - 0.55, -0.75)
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0, labelsize=7, labelcolor=INK)
    if is_crowded:
        axes.set_yticks(range(len(names)), [_label(name, 44) for name in names])
        return True
    axes.set_yticks([])
    for row, name in enumerate(names):
        words = axes.text(
            0.003, row - 0.25, _label(name), transform=axes.get_yaxis_transform(), va="bottom", bbox=_HALO
        )
        words.set_in_layout(False)
    return False


def _number(axes: "Axes", x: float, y: float, number: int, shape: str = "o") -> None:
    size, layer = 12 if shape == "o" else 11, 4 + number / 1000
    axes.plot(
        x, y, marker=shape, markersize=size, color=colour(number), mec="white", mew=0.7, clip_on=False, zorder=layer
    )
    axes.text(x, y, str(number), color="white", fontsize=6.5, ha="center", va="center_baseline", zorder=layer)


def _key(entries: Sequence[tuple[int, str]]) -> list[Run]:
    return runs_of(tuple((Marker(number), name, "   ") for number, name in entries))
