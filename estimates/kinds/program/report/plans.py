"""What it takes: hours of testing, and person-days of labour."""

import math
from collections.abc import Sequence
from itertools import chain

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
from reliability.engine.program.trace import effectiveness_of, length_for
from reliability.wording import plans
from reliability.wording.figures import NBSP, exact, number, percent, times
from reliability.wording.language import gettext as _
from reliability.wording.monthly import counted_a_month, counted_title
from reliability.wording.terms import source_name, stage_name
from reliability.wording.warnings import warning_message

_POINTS = 10
_PLANS = {"testing.hours", "testing.length"}
_ABOUT_TESTING = ("budget_optimistic", "beyond_evidence", "q_typed")


def testing_plan(subject: ProgramInput) -> list[Block]:
    result = subject.result
    blocks: list[Block] = [Paragraph(sentence) for sentence in plans.testing_sentences(result)]
    blocks += [Callout(warning_message(warning)) for warning in result.warnings if warning.code in _ABOUT_TESTING]
    if not result.method.gives_test_hours:
        return blocks + _length_chart(subject)
    hours = [result.test_hours, *([result.requirement.test_hours_needed] if result.requirement else [])]
    is_planning = result.requirement or result.test_days is not None or result.factors.keys() & _PLANS
    if is_planning and all(map(math.isfinite, hours)):
        blocks.append(_hours_chart(subject, max(hours)))
    return blocks


def _hours_chart(subject: ProgramInput, longest: float) -> Chart:
    """In Musa's basic model λ and the faults left fall as exp(−τ·λ0/N0). The other law agrees at the usual time."""
    result = subject.result
    per_fault = result.lambda_initial / result.faults_initial
    step = round_up(max(longest, 1 / per_fault) / _POINTS * 1.1)
    hours = [step * place for place in range(min(math.ceil(max(longest, 1 / per_fault) * 1.1 / step), _POINTS) + 1)]
    left = [math.exp(max(-per_fault * tested, -200)) for tested in hours]
    rates = {_("Musa's basic model"): [result.lambda_initial * share for share in left]}
    usual, usual_hours = result.factors["testing"].default or 1, plans.usual_test_hours(result)
    if usual_hours > 0:
        slower = [result.lambda_initial / effectiveness_of(tested / usual_hours, usual) for tested in hours]
        rates[_("The law that public test logs favour")] = slower

    labels, title = [number(tested) for tested in hours], _("Failure rate λ, per hour")
    written = {name: [number(rate, 3) for rate in values] for name, values in rates.items()}
    curves = [
        Curve(
            name, hours, values, [f"{at}{NBSP}{_('h')}: {rate}" for at, rate in zip(labels, written[name], strict=True)]
        )
        for name, values in rates.items()
    ]
    limits = rate_limits([subject])
    marks = [
        Mark(_("as planned"), result.test_hours, result.rate),
        *(Mark(label, y=limit) for limit, label in limits.items()),
    ]
    x, y = Axis(_("Testing, hours"), 0, hours[-1]), log_axis(title, [*chain(*rates.values()), *limits])
    faults = [number(result.faults_initial * share, 3) for share in left]
    headings = (*(f"λ: {name}" for name in rates), _("Faults left, by the basic model"))
    rows = list(zip(labels, *written.values(), faults, strict=True))
    return Chart(CurveChart(x, y, curves, marks), figures_table(title, x.title, headings, rows))


def _length_chart(subject: ProgramInput) -> list[Block]:
    result = subject.result
    planned, usual = result.test_length or 0, result.factors["testing"].default or 1
    if not math.isfinite(planned):
        return []
    needed = result.requirement.length_needed if result.requirement else None
    # Nothing is known past the highest Q in public data.
    shown = min(needed, length_for(result.testing_seen, usual)) if needed and math.isfinite(needed) else 0
    step = round_up(max(planned, shown, 2) * 1.1 / _POINTS)
    lengths = [step * place / 2 for place in range(1, 2 * math.ceil(max(planned, shown, 2) * 1.1 / step) + 1)]
    lengths = sorted({*lengths, min(planned, lengths[0])})
    counts = [counted_a_month(result, result.lambda_initial / effectiveness_of(length, usual)) for length in lengths]
    rows = [
        (times(length), number(count, 2), number(result.faults_initial / effectiveness_of(length, usual), 2))
        for length, count in zip(lengths, counts, strict=True)
    ]
    limits = [counted_a_month(result, limit) for limit in rate_limits([subject])]
    marks = [
        Mark(_("as planned"), planned, counted_a_month(result, result.rate)),
        *(Mark(_("requirement"), y=limit) for limit in limits),
    ]
    x, y = Axis(_("Test time, against the usual"), 0, lengths[-1]), log_axis(counted_title(result), [*counts, *limits])
    curve = Curve("", lengths, counts, [f"{length}: {count}" for length, count, _left in rows])
    table = figures_table(y.title, x.title, (y.title, _("Bugs that escape")), rows)
    return [Chart(CurveChart(x, y, [curve], marks), table)]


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
