"""Charts λ and P(t) for one program or several."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.requirement import rate_limits
from estimates.reports.axes import log_axis, needs_log, round_up
from estimates.reports.blocks import Axis, Bar, BarChart, Chart, Curve, CurveChart, Mark, Table, Text, figures_table
from reliability.engine.program.evaluation import survival
from reliability.wording.figures import NBSP, between, chance, exact, number, running_chance
from reliability.wording.language import gettext as _

_POINTS = 30
_USUAL_HOURS = (1, 8, 24)


def rate_chart(subjects: Sequence[ProgramInput]) -> Chart:
    limits = rate_limits(subjects)
    bars = []
    rows: list[tuple[Text, ...]] = []
    for place, subject in enumerate(subjects, 1):
        rate, (low, _middle, high) = subject.result.rate, subject.result.interval.rate
        bars.append(Bar(subject.name, rate, number(rate, 2), tone=place, whiskers=(low, high)))
        rows.append((subject.name, number(rate), between((low, high))))
    spanned = [*limits, *(end for subject in subjects for end in (subject.result.rate, *subject.result.interval.rate))]
    axis = log_axis(_("Failure rate λ, per hour (log scale)"), spanned, room_below=1.5)
    table = figures_table(_("Failure rate λ, per hour"), _("Alternative"), (_("λ, per hour"), _("90% band")), rows)
    marks = [Mark(label, x=limit) for limit, label in limits.items()]
    return Chart(BarChart(axis, bars, marks), table)


def time_axis(lifetimes: Sequence[float]) -> Axis:
    title = _("Running time t, hours")
    if needs_log(lifetimes):
        return Axis(title, round_up(min(lifetimes) / 100), round_up(max(lifetimes) * 4), is_log=True)
    return Axis(title, 0, 5 * round_up(max(lifetimes) * 0.45))


def survival_chart(subjects: Sequence[ProgramInput], height: int = CurveChart.height) -> Chart:
    lifetimes = [subject.result.mttf for subject in subjects]
    axis = time_axis(lifetimes)
    if axis.is_log:
        times = [axis.low * (axis.high / axis.low) ** (point / (2 * _POINTS)) for point in range(2 * _POINTS + 1)]
    else:
        # Closer together near zero, where the steepest curve falls.
        times = [axis.high * (point / _POINTS) ** 2 for point in range(_POINTS + 1)]
    times = [float(f"{hours:.3g}") for hours in times]
    labels = [_hours(hours) for hours in times]

    curves = []
    for subject in subjects:
        chances = [survival(subject.result.rate, hours) for hours in times]
        notes = [
            f"{label}: {chance(value)}" if hours else label
            for label, value, hours in zip(labels, chances, times, strict=True)
        ]
        curves.append(
            Curve(subject.name if len(subjects) > 1 else "", times, [round(value, 5) for value in chances], notes)
        )
    # Bands would hide one another, so a comparison shows the baseline's alone.
    least, _middle, most = subjects[0].result.interval.rate
    lower, upper = ([round(survival(rate, hours), 4) for hours in times] for rate in (most, least))
    curves[0] = replace(curves[0], bands=[(lower, upper)])
    marks = [_requirement_mark(limit, label, subjects, axis) for limit, label in rate_limits(subjects).items()]
    plot = CurveChart(axis, Axis("P(t)", 0, 1.02, is_share=True), curves, marks, height=height)
    return Chart(plot, _table(subjects, lifetimes))


def _requirement_mark(limit: float, label: str, subjects: Sequence[ProgramInput], axis: Axis) -> Mark:
    """Marks the requirement by one point. These curves never cross, so a curve above it meets the requirement."""
    stated = (subjects[0].document.get("requirement") or {}).get("hours") or 1 / limit
    hours = min(max(stated, axis.low * 2), axis.high * 0.8)
    return Mark(label, hours, survival(limit, hours))


def _hours(hours: float) -> str:
    return f"{number(hours, 3)}{NBSP}{_('h')}"


def _table(subjects: Sequence[ProgramInput], lifetimes: Sequence[float]) -> Table:
    caption = _("Chance of no failure, P(t)")
    if len(subjects) == 1:
        result = subjects[0].result
        times = sorted({*filter(None, result.hours), *(round_up(result.mttf * part) for part in (0.02, 0.1, 0.5, 2))})
        least, _middle, most = result.interval.rate
        rows = [
            (
                exact(hours),
                running_chance(result.rate, hours),
                between((most, least), partial(running_chance, hours=hours, figures=2)),
            )
            for hours in times
        ]
        return figures_table(caption, _("Running time t, hours"), ("P(t)", _("90% band")), rows)

    middle = math.sqrt(min(lifetimes) * max(lifetimes))
    times = sorted({*_USUAL_HOURS, round_up(middle / 2), round_up(middle * 2)})
    by_alternative: list[list[Text]] = [
        [subject.name, *(running_chance(subject.result.rate, hours) for hours in times)] for subject in subjects
    ]
    return figures_table(caption, _("Alternative"), tuple(f"P({_hours(hours)})" for hours in times), by_alternative)
