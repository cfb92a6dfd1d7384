"""Shows what a program takes in hours of testing and person-days of labour."""

import math
from collections.abc import Callable, Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.requirement import rate_limits
from estimates.reports.axes import log_axis, round_up
from estimates.reports.blocks import (
    Aside,
    Axis,
    Block,
    Callout,
    Chart,
    Curve,
    CurveChart,
    Mark,
    Paragraph,
    Point,
    PointChart,
    Status,
    Strong,
    Text,
    figures_table,
)
from reliability.engine.program.labour import STAGES
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.testing import effectiveness_of, length_for
from reliability.wording import plans
from reliability.wording.figures import exact, number, percent, times
from reliability.wording.language import gettext as _
from reliability.wording.monthly import counted_a_month, counted_title
from reliability.wording.terms import source_name, stage_name
from reliability.wording.warnings import warning_message

_POINTS = 10
_PLANS = {"testing.hours", "testing.length"}
_ABOUT_TESTING = ("beyond_evidence", "q_typed")


def testing_plan(subject: ProgramInput) -> list[Block]:
    result = subject.result
    blocks: list[Block] = [Paragraph(sentence) for sentence in plans.testing_sentences(result)]
    blocks += [Callout(warning_message(warning)) for warning in result.warnings if warning.code in _ABOUT_TESTING]
    is_planning = result.requirement or result.test_days is not None or result.factors.keys() & _PLANS
    if not math.isfinite(result.test_length or 0):
        return blocks
    if not result.method.gives_test_hours:
        blocks.append(_testing_chart(subject, _("Test time, against the usual"), 1, times))
    elif is_planning and 0 < result.usual_test_hours < 1e100:
        blocks.append(_testing_chart(subject, _("Testing, hours"), result.usual_test_hours, number))
    return blocks


def _testing_chart(subject: ProgramInput, title: str, usual_time: float, write_time: Callable[[float], str]) -> Chart:
    """Charts the failures against the test time, whose unit is the one that `usual_time` is in."""
    result = subject.result
    rate_title, scale, figures = _("Failure rate λ, per hour"), 1.0, 3
    limits = rate_limits([subject])
    if result.year:
        rate_title, scale, figures = _("Incidents in all, on average"), result.year.incidents_mean / result.rate, 2
    elif result.method.forecasts_service:
        rate_title, scale, figures = counted_title(result), counted_a_month(result, 1), 2
        limits = dict.fromkeys(limits, _("requirement"))
    planned = (result.test_length or 0) * usual_time
    needed = result.requirement.length_needed if result.requirement else None
    # Nothing is known past the highest Q in public data.
    shown = min(needed, length_for(result.testing_seen, result.usual_Q)) if needed and math.isfinite(needed) else 0
    longest = max(planned, shown * usual_time, 2 * usual_time) * 1.1
    step = round_up(longest / _POINTS) / 2
    points = sorted({min(planned, step), *(step * place for place in range(1, 2 * math.ceil(longest / step / 2) + 1))})
    Qs = [effectiveness_of(time / usual_time, result.usual_Q) for time in points]
    rates = [result.lambda_initial / Q * scale for Q in Qs]
    rows = [
        (write_time(time), number(rate, figures), number(result.faults_initial / Q, figures))
        for time, rate, Q in zip(points, rates, Qs, strict=True)
    ]
    marks = [
        Mark(_("as planned"), planned, result.rate * scale),
        *(Mark(label, y=limit * scale) for limit, label in limits.items()),
    ]
    x, y = Axis(title, 0, points[-1]), log_axis(rate_title, [*rates, *(limit * scale for limit in limits)])
    curve = Curve("", points, rates, [f"{time}: {rate}" for time, rate, _left in rows])
    table = figures_table(y.title, x.title, (y.title, _("Bugs that escape")), rows)
    return Chart(CurveChart(x, y, [curve], marks), table)


def labour_blocks(result: ProgramResult) -> list[Block]:
    labour = result.labour
    rows: list[tuple[Text, ...]] = [
        (stage_name(stage), percent(labour.stages[stage] / result.labour_days), number(labour.stages[stage], 3))
        for stage in STAGES
    ]
    rows.append((Strong(_("In all")), "", Strong(number(result.labour_days, 3))))
    method = _(
        "The norm for complexity category {category} is {factor} × L to the power {exponent}, times the factors for "
        "complexity, novelty and tools. Ready-made modules shorten the working design alone."
    ).format(category=labour.category, factor=exact(labour.factor), exponent=exact(labour.exponent))
    return [
        Paragraph(plans.labour_sentence(result)),
        figures_table(_("Labour"), _("Stage"), (_("Share of the total"), _("Labour, person-days")), rows),
        Paragraph((method, Aside((source_name(labour.source), " ", Status(labour.status)))), quiet=True),
    ]


def labour_against_rate(subjects: Sequence[ProgramInput]) -> list[Block]:
    # Rounded, so that noise in the last digit beats nothing.
    costs = [(float(f"{one.result.labour_days:.9g}"), float(f"{one.result.rate:.9g}")) for one in subjects]
    points, rows = [], list[tuple[Text, ...]]()
    for place, (subject, (days, rate)) in enumerate(zip(subjects, costs, strict=True), 1):
        is_unbeaten = not any(other != (days, rate) and other[0] <= days and other[1] <= rate for other in costs)
        written = number(days, 3), number(rate, 3)
        points.append(Point(subject.name, days, rate, "; ".join(written), place, is_unbeaten))
        name = subject.name
        rows.append(((name, Aside("◆ " + _("nothing beats it on both"))) if is_unbeaten else name, *written))
    limits = rate_limits(subjects)
    x = log_axis(_("Labour, person-days"), [point.x for point in points])
    y = log_axis(_("Failure rate λ, per hour"), [*(point.y for point in points), *limits])
    note = _(
        "Lower and further left is better. A diamond marks an alternative that no other beats on both labour and λ."
    )
    if any(subject.result.labour.extrapolated for subject in subjects):
        note += " " + plans.labour_is_extrapolated()
    table = figures_table(_("Labour against failure rate"), _("Alternative"), (x.title, _("λ, per hour")), rows)
    plot = PointChart(x, y, points, marks=[Mark(label, y=limit) for limit, label in limits.items()])
    return [Paragraph(note, quiet=True), Chart(plot, table)]
