"""Builds the answer for one program, which fits a screen and a printed page."""

from dataclasses import replace

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import (
    by_severity,
    can_be_drawn,
    is_about_a_change,
    is_severe,
    own_judgement,
    plain_warning,
    usual_caveat,
)
from estimates.kinds.program.report.chain import chain
from estimates.kinds.program.report.changes import greatest_change
from estimates.kinds.program.report.rate_charts import survival_chart
from estimates.kinds.program.report.requirement import verdict_line
from estimates.kinds.program.report.uncertainty import accuracy_link
from estimates.reports.answer import CHART_HEIGHT, Answer, inputs_section
from estimates.reports.blocks import ByMedium, Content, Link, Strong, Text, Tile
from estimates.reports.costs import costs_section
from estimates.reports.year.answer import year_answer
from reliability.engine.program.choosing import bill_of
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.result import ProgramResult
from reliability.engine.year.result import Year
from reliability.wording import headline
from reliability.wording.calibration import calibration_effect
from reliability.wording.figures import between, number, short_duration, times
from reliability.wording.inputs import answered_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.verdicts import verdict_title
from reliability.wording.warnings import warning_message


def answer(subject: ProgramInput) -> Content:
    result = subject.result
    shape = _year_answer(subject, result.year) if result.year else _rate_answer(subject)
    warnings = [warning for warning in by_severity(result) if not is_about_a_change(warning, result)]
    calibrated = calibration_effect(result)
    return replace(
        shape,
        assumed=(calibrated and f"{calibrated} ", shape.assumed),
        caveat=warning_message(warnings.pop(0)) if warnings and is_severe(warnings[0]) else usual_caveat(result),
        change=greatest_change(result),
        notes=[*(plain_warning(warning, result) for warning in warnings), *_own_factors(result)],
        sections=[*shape.sections, inputs_section(answered_inputs(subject.document, result))],
    ).content()


def _year_answer(subject: ProgramInput, year: Year) -> Answer:
    result, verdict = subject.result, subject.result.requirement and subject.result.requirement.verdict
    shape = year_answer(year, bill_of(result), can_tell=verdict != "cannot_tell")
    if verdict and verdict != "cannot_tell":
        # A document that is handed in needs the verdict in the words of its requirement.
        shape = replace(shape, context=(ByMedium("", (Strong(f"{verdict_title(verdict)}."), " ")), shape.context))
    return replace(shape, assumed=(headline.assumed_service(result), accuracy_link()))


def _rate_answer(subject: ProgramInput) -> Answer:
    """Answers in λ and P(t): for the papers' methods, and for a plan that an earlier release stored with no year."""
    result, band = subject.result, subject.result.interval
    rate = result.rate
    figures = [
        Tile(_("Failure rate λ, per hour"), number(rate, 2), band=between(band.rate)),
        Tile(_("Mean time to failure"), short_duration(result.mttf), band=between(band.mttf, short_duration)),
        Tile(_("8 hours with no failure"), headline.shift_chance(rate), band=headline.shift_band(band.rate)),
    ]
    chart = replace(survival_chart([subject], CHART_HEIGHT), prints_table=False) if can_be_drawn(result) else None
    return Answer(
        verdict=headline.headline(result),
        context=verdict_line(subject),
        figures=figures,
        footnote=" → ".join(f"{step.title}: {step.typical}" for step in chain(result)),
        chart=chart,
        assumed=(_assumed(result), accuracy_link()),
        sections=[costs_section(bill_of(result))],
    )


def _assumed(result: ProgramResult) -> Text:
    if result.method.forecasts_service:
        alone = _("This is the first month of one delivery, with no other releases in service.")
        return " ".join(filter(None, [alone, headline.similar_systems(result)]))
    link = Link(_("See the same answers as incidents, by the empirical method."), f"./?tab={EMPIRICAL.name}")
    return headline.measure_sentence(result), " ", headline.load_sentence(result), ByMedium((" ", link))


def _own_factors(result: ProgramResult) -> list[str]:
    own = [one for one in result.trace if own_judgement(one)]
    listed = "; ".join(
        f"{label(one.title) if one.title else one.name.removeprefix(OWN_FACTOR)} {times(one.value)}" for one in own
    )
    return [_("These factors are the team's own judgement, not data: {factors}.").format(factors=listed)] if own else []
