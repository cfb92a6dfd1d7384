"""P(t), for one program or several."""

import math
from collections.abc import Sequence

from estimates.reports.axes import needs_log, round_up
from estimates.reports.blocks import Axis, Chart, Column, Curve, CurveChart, Marker, Table, Text
from estimates.subjects import ProgramSubject
from reliability.engine.program.evaluation import survival
from reliability.wording.figures import NBSP, chance, exact, number, probability
from reliability.wording.language import gettext as _

_POINTS = 30
_USUAL_HOURS = (1, 8, 24)


def survival_chart(subjects: Sequence[ProgramSubject]) -> Chart:
    lifetimes = [subject.result.mttf for subject in subjects]
    title = _("Running time t, hours")
    if needs_log(lifetimes):
        axis = Axis(title, round_up(min(lifetimes) / 100), round_up(max(lifetimes) * 4), is_log=True)
        times = [axis.low * (axis.high / axis.low) ** (point / (2 * _POINTS)) for point in range(2 * _POINTS + 1)]
    else:
        axis = Axis(title, 0, 5 * round_up(max(lifetimes) * 0.45))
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
    plot = CurveChart(axis, Axis(_("Chance of no failure, P(t)"), 0, 1.02, is_share=True), curves)
    return Chart(plot, _table(subjects, lifetimes))


def _hours(hours: float) -> str:
    return f"{number(hours, 3)}{NBSP}{_('h')}"


def _table(subjects: Sequence[ProgramSubject], lifetimes: Sequence[float]) -> Table:
    caption = _("Chance of no failure, P(t)")
    if len(subjects) == 1:
        result = subjects[0].result
        times = sorted({*filter(None, result.hours), *(round_up(result.mttf * part) for part in (0.02, 0.1, 0.5, 2))})
        rows = [(exact(hours), probability(survival(result.rate, hours))) for hours in times]
        return Table(caption, [Column(_("Running time t, hours")), Column("P(t)", numeric=True)], rows)

    middle = math.sqrt(min(lifetimes) * max(lifetimes))
    times = sorted({*_USUAL_HOURS, round_up(middle / 2), round_up(middle * 2)})
    by_alternative: list[list[Text]] = [
        [(Marker(place), subject.name), *(probability(survival(subject.result.rate, hours)) for hours in times)]
        for place, subject in enumerate(subjects, 1)
    ]
    columns = [Column(_("Alternative")), *(Column(f"P({_hours(hours)})", numeric=True) for hours in times)]
    return Table(caption, columns, by_alternative)
