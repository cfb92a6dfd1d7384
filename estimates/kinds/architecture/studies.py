"""Builds the report's sections on the simulated run and on the sweeps."""

from operator import attrgetter

from estimates.kinds.architecture.timeline import timeline_chart
from estimates.reports.axes import axis_around, can_be_drawn
from estimates.reports.blocks import (
    Axis,
    Block,
    Callout,
    Chart,
    Curve,
    CurveChart,
    Gallery,
    Panel,
    Paragraph,
    Section,
    figures_table,
)
from reliability.engine.architecture.document import LONG_RUN_FIGURES
from reliability.engine.architecture.result import ArchitectureResult, Simulation, SweepResult
from reliability.wording import architecture as words
from reliability.wording.architecture import FIGURES, count_text, figure_text, with_unit
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.warnings import warning_message

RUN_WARNINGS = ("no_failures", "few_failures", "run_cut_short")


def simulation_section(result: ArchitectureResult, simulation: Simulation) -> Section:
    unit = result.time_unit
    estimates = []
    for name in LONG_RUN_FIGURES:
        field = attrgetter(name.removeprefix("long_run."))
        measured, interval = figure_text(name, field(simulation)), words.interval_text(name, field(simulation.interval))
        estimates.append(
            (with_unit(_(FIGURES[name]), name, unit), measured, interval, figure_text(name, field(result.long_run)))
        )
    counts = [
        (one.name, count_text(one.calls), count_text(one.failures), count_text(one.spread), number(one.downtime))
        for one in simulation.components
    ]
    count_headings = (_("Calls"), _("Own failures"), _("Spread to it"), with_unit(_("Time in recovery"), "TE", unit))
    blocks: list[Block] = [
        *(Callout(warning_message(warning)) for warning in result.warnings if warning.code in RUN_WARNINGS),
        Paragraph(words.run_summary(simulation, unit)),
        figures_table(_("Simulation"), _("Figure"), (_("Simulated"), _("95% interval"), _("By formula")), estimates),
        *([timeline_chart(result, simulation.timeline)] if simulation.timeline else []),
        figures_table(_("Counts by component"), _("Component"), count_headings, counts),
    ]
    return Section("simulation", _("Simulation"), blocks)


def sweeps_section(result: ArchitectureResult) -> Section:
    panels = [
        Panel(
            words.sweep_title(sweep), [Paragraph(words.sweep_scope(sweep), quiet=True), _sweep(sweep, result.time_unit)]
        )
        for sweep in result.sweeps
    ]
    return Section("sweeps", _("Sweeps"), [Gallery(panels)])


def _sweep(sweep: SweepResult, unit: str | None) -> Block:
    x_title = with_unit(words.input_name(sweep.vary), sweep.vary, unit)
    y_title = with_unit(_(FIGURES[sweep.figure]), sweep.figure, unit)
    points = list(zip(sweep.values, sweep.figures[sweep.figure], strict=True))
    rows = [(number(x), figure_text(sweep.figure, y)) for x, y in points]
    table = figures_table(words.sweep_title(sweep), x_title, (y_title,), rows)
    drawn = [(x, y) for x, y in points if can_be_drawn(x) and can_be_drawn(y)]
    if len(drawn) < 2:
        return table
    xs, ys = zip(*drawn, strict=True)
    notes = [f"{number(x)}: {figure_text(sweep.figure, y)}" for x, y in drawn]
    y_axis = axis_around(y_title, ys, is_share=sweep.figure.endswith("availability"))
    return Chart(CurveChart(Axis(x_title, xs[0], xs[-1], sweep.is_log), y_axis, [Curve("", xs, ys, notes)]), table)
