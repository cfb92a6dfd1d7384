"""Words the test time and the labour."""

import math
from typing import Any

from reliability.engine.program.labour import NORMED_LINES
from reliability.engine.program.result import ProgramResult, RequirementResult
from reliability.wording.figures import NBSP, at_least, exact, number, percent, rounded_up
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext


def testing_sentences(result: ProgramResult) -> list[str]:
    sentences = [_planned(result)]
    if (asked := result.requirement) and math.isfinite(asked.limit):
        proof = _("To prove it at 90% confidence, the program would have to run {time} without a failure.")
        if asked.counts == "outages":
            proof = _("To prove it at 90% confidence, the program would have to run {time} without an outage.")
        # A run without failures proves a rate, and a plan's goal is one of real months.
        proof = "" if result.year else proof.format(time=_test_time(asked.demonstration_hours, None))
        sentences.append(f"{_needed(asked)} {proof}".strip())
    return sentences


def describe_releases(plan: dict[str, Any]) -> str:
    """Words the further releases in a document's `service`."""
    if not (change := plan.get("change")):
        return _("A new system, with no later releases")
    if not (age := plan.get("age")):
        return _("A new system, then {share} as much new code each month").format(share=percent(change, 3))
    return ngettext(
        "A release like those of the last {age} month: {count} a month",
        "A release like those of the last {age} months: {count} a month",
        age,
    ).format(age=number(age, 3), count=number(change, 3))


def _planned(result: ProgramResult) -> str:
    planned = _("As planned, testing takes {length} of the usual time, and finds {share} of the bugs (Q = {Q}).")
    if result.test_length == 1:
        planned = _("As planned, testing takes the usual time, and finds {share} of the bugs (Q = {Q}).")
    sentence = planned.format(
        length=percent(result.test_length or 0, 3), share=percent(1 - 1 / result.Q, 3), Q=number(result.Q, 3)
    )
    return sentence + _in_hours(result.test_hours, result.test_days)


def _needed(asked: RequirementResult) -> str:
    if not asked.length_needed:
        return _("Even with no testing, the chance of meeting the requirement is at least even.")
    needed = _("For an even chance of meeting the requirement, testing must take {length} of the usual time (Q = {Q}).")
    if asked.met:
        needed = _("The chance of meeting the requirement falls to even at {length} of the usual time (Q = {Q}).")
    sentence = needed.format(length=percent(rounded_up(asked.length_needed), 3), Q=at_least(asked.Q_needed))
    return sentence + _in_hours(asked.test_hours_needed, asked.test_days_needed)


def _in_hours(hours: float, days: float | None) -> str:
    if not math.isfinite(hours):
        return ""
    return " " + _("That is {time} of running under a realistic load.").format(time=_test_time(hours, days))


def _test_time(hours: float, days: float | None) -> str:
    written = at_least(hours) + NBSP + _("h")
    if days is None or not math.isfinite(days):
        return written
    on_rigs = ngettext("{days} calendar day on the rigs", "{days} calendar days on the rigs", rounded_up(days))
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
