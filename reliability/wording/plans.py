"""Test time and labour in sentences."""

import math

from reliability.engine.program.labour import NORMED_LINES
from reliability.engine.program.planning import hours_to_reach
from reliability.engine.program.result import ProgramResult, RequirementResult
from reliability.engine.results import divide
from reliability.wording.figures import NBSP, at_least, exact, number, percent, rounded_up
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext


def usual_test_hours(result: ProgramResult) -> float:
    """What the usual Q takes by Musa's basic model."""
    usual = result.factors["testing"].default or math.nan
    return hours_to_reach(usual, divide(result.lambda_initial, result.faults_initial))


def testing_sentences(result: ProgramResult) -> list[str]:
    sentences = [_planned_hours(result) if result.method.gives_test_hours else _planned_length(result)]
    if (asked := result.requirement) and math.isfinite(asked.limit):
        proof = _("To prove it at 90% confidence, the program would have to run {time} without a failure.")
        if asked.counts == "outages":
            proof = _("To prove it at 90% confidence, the program would have to run {time} without an outage.")
        sentences.append(f"{_needed(result, asked)} {proof.format(time=_test_time(asked.demonstration_hours, None))}")
    return sentences


def _planned_length(result: ProgramResult) -> str:
    planned = _("As planned, testing takes {length} × the usual time, and finds {share} of the bugs (Q = {Q}).")
    if result.test_length == 1:
        planned = _("As planned, testing takes the usual time, and finds {share} of the bugs (Q = {Q}).")
    return planned.format(
        length=number(result.test_length or 0, 3), share=percent(1 - 1 / result.Q, 3), Q=number(result.Q, 3)
    )


def _planned_hours(result: ProgramResult) -> str:
    planned = _("By Musa's basic model, the planned Q of {Q} takes {time} of running under a realistic load.")
    sentence = planned.format(Q=number(result.Q, 3), time=_test_time(result.test_hours, result.test_days))
    if result.factors["testing"].origin == "assumed":
        return f"{sentence} {_('That is the usual test time.')}"
    return f"{sentence} {_by_length(result, result.test_length)}".strip()


def _needed(result: ProgramResult, asked: RequirementResult) -> str:
    if not result.method.gives_test_hours:
        needed = _("For an even chance of meeting the requirement, it needs {length} × the usual time.")
        return needed.format(length=at_least(asked.length_needed or 0))
    needed = _("The requirement needs a Q of {Q}, which takes {time}.").format(
        Q=at_least(asked.Q_needed), time=_test_time(asked.test_hours_needed, asked.test_days_needed)
    )
    return f"{needed} {_by_length(result, asked.length_needed)}".strip()


def _by_length(result: ProgramResult, length: float | None) -> str:
    if not length or not math.isfinite(hours := length * usual_test_hours(result)):
        return ""
    favoured = _("By the law that public test logs favour, it takes {length} × the usual test time, or {time}.")
    return favoured.format(length=at_least(length), time=_test_time(hours, None))


def _test_time(hours: float, days: float | None) -> str:
    written = at_least(hours) + NBSP + _("h")
    if days is None or not math.isfinite(days):
        return written
    on_rigs = ngettext("{days} calendar day on your rigs", "{days} calendar days on your rigs", rounded_up(days))
    return f"{written} ({on_rigs.format(days=at_least(days))})"


def labour_sentence(result: ProgramResult) -> str:
    days = float(f"{result.labour_days:.2g}")
    sentence = ngettext(
        "About {days} person-day by the decree's norms.", "About {days} person-days by the decree's norms.", days
    )
    return sentence.format(days=number(days, 2)) + (
        " " + labour_is_extrapolated() if result.labour.extrapolated else ""
    )


def labour_is_extrapolated() -> str:
    return _("Labour is extrapolated: the norms cover {low} to {high} lines.").format(
        low=exact(NORMED_LINES.low), high=exact(NORMED_LINES.high)
    )
