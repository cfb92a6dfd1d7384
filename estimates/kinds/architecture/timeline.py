"""Draws a window of the simulated run: which component runs, fails and recovers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from estimates.reports.axes import TONES
from estimates.reports.blocks import Axis, Chart, Column, Plot, Table
from estimates.reports.html.plotly_figures import Figure, figure, hover_text, layout, plain
from estimates.reports.print.charts import FILLS, draw, draw_frame, draw_lanes, fill
from estimates.reports.print.runs import Run
from estimates.reports.print.style import INK, current_style
from reliability.engine.architecture.result import ArchitectureResult, Spell, State
from reliability.engine.problems import excerpt
from reliability.wording.architecture import time_text, with_unit
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STATES: dict[State, str] = {
    "running": N_("Running"),
    "recovering": N_("Recovering from its own failure"),
    "spread": N_("Recovering from a failure that spread"),
}
STATE_COLOURS = {"running": TONES["better"], "recovering": TONES["worse"], "spread": "#4f46c8"}
_PATTERNS = {"running": "white", "recovering": "black", "spread": "hatched"}
_LANE_PIXELS = 44


@dataclass(frozen=True)
class Stretch:
    lane: int
    state: State
    start: float
    duration: float
    note: str


@dataclass(frozen=True)
class Timeline(Plot):
    x: Axis
    lanes: Sequence[str]
    stretches: Sequence[Stretch]


def timeline_chart(result: ArchitectureResult, spells: Sequence[Spell]) -> Chart:
    """Charts the window.

    Its clock starts with the window: late in a long run, the run's own would give ticks of a dozen digits.
    """
    unit, origin = result.time_unit, spells[0].start
    lanes = {place: lane for lane, place in enumerate(sorted({spell.component for spell in spells}))}
    stretches, rows, clock = [], [], 0.0
    for spell in spells:
        name, state = result.components[spell.component].name, _(STATES[spell.state])
        note = f"{state}: {time_text(spell.duration, unit)}"
        stretches.append(Stretch(lanes[spell.component], spell.state, clock, spell.duration, note))
        rows.append((name, state, exact(spell.start), number(spell.duration)))
        clock += spell.duration
    title = _("Time since {start}").format(start=exact(origin)) if origin else _("Time")
    columns = [
        Column(_("Component")),
        Column(_("State")),
        Column(with_unit(_("Start"), "TU", unit), numeric=True),
        Column(with_unit(_("Duration"), "TU", unit), numeric=True),
    ]
    plot = Timeline(
        Axis(with_unit(title, "TU", unit), 0, max(clock, 1e-290)),
        [excerpt(result.components[place].name) for place in lanes],
        stretches,
    )
    return Chart(plot, Table(_("Timeline of the simulated run"), columns, rows), prints_table=False)


@figure.register
def _timeline(chart: Timeline) -> Figure:
    traces = [_bars(chart, state) for state in STATES]
    failures = [stretch for stretch in chart.stretches if stretch.state != "running"]
    traces.append(
        {
            "type": "scatter",
            "mode": "markers",
            "name": _("Failure"),
            "x": [stretch.start for stretch in failures],
            "y": [stretch.lane for stretch in failures],
            "marker": {"symbol": "x", "size": 11, "color": "#16232f", "line": {"color": "#fff", "width": 1}},
            "hoverinfo": "skip",
        }
    )
    names = [
        {"text": plain(name), "xref": "paper", "x": 0, "xanchor": "left", "y": lane - 0.17, "yanchor": "bottom"}
        | {"showarrow": False, "font": {"color": "#16232f"}}
        for lane, name in enumerate(chart.lanes)
    ]
    lanes = {"visible": False, "range": [len(chart.lanes) - 0.6, -0.75], "fixedrange": True}
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False}
    extras = {"yaxis": lanes, "annotations": names, "barmode": "overlay", "showlegend": True, "legend": legend}
    return {"data": traces, "layout": layout(_LANE_PIXELS * len(chart.lanes) + 140, chart.x, None, (), **extras)}


def _bars(chart: Timeline, state: State) -> Figure:
    stretches = [stretch for stretch in chart.stretches if stretch.state == state]
    hatching = {"pattern": {"shape": "/", "size": 5, "solidity": 0.7}} if state == "spread" else {}
    return {
        "type": "bar",
        "orientation": "h",
        "name": _(STATES[state]),
        "y": [stretch.lane for stretch in stretches],
        "base": [stretch.start for stretch in stretches],
        "x": [stretch.duration for stretch in stretches],
        "width": 0.36,
        "marker": {"color": STATE_COLOURS[state], "line": {"color": STATE_COLOURS[state], "width": 0.5}, **hatching},
        "hovertext": [hover_text(chart.lanes[one.lane], one.note) for one in stretches],
        "hoverinfo": "text",
    }


@draw.register(Timeline)
def _on_paper(chart: Timeline, axes: "Axes") -> Sequence[Run]:
    draw_frame(axes, chart.x, None, ())
    draw_lanes(axes, chart.lanes)
    key = []
    for state, name in STATES.items():
        stretches = [stretch for stretch in chart.stretches if stretch.state == state]
        if stretches:
            lanes, lengths, starts = zip(*((one.lane, one.duration, one.start) for one in stretches), strict=True)
            axes.barh(lanes, lengths, 0.34, starts, lw=0.3, **fill(STATE_COLOURS[state], _PATTERNS[state]))
            if state != "running":
                axes.plot(starts, lanes, "X", color=INK, markeredgecolor="white", markeredgewidth=0.5, clip_on=False)
            sign = FILLS[_PATTERNS[state]][-1] if current_style().is_monochrome else "■"
            key += [Run(f"{sign} ", colour=STATE_COLOURS[state]), Run(_(name) + ".  ")]
    return [*key, Run("× ", bold=True), Run(_("Failure") + ".")]
