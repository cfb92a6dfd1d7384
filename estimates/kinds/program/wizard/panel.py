"""Prepares the live panel's figures, in the units of the draft's method."""

from typing import Any

from estimates.kinds.program.wizard.form import WizardForm
from estimates.kinds.program.wizard.pages import errors
from reliability.engine.program.evaluation import survival
from reliability.engine.program.result import ProgramResult
from reliability.wording.figures import between, chance, estimated_chance, number, short_duration
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.system import availability
from reliability.wording.verdicts import verdict_word
from reliability.wording.warnings import warning_message

# Caveats on the method, which no answer on the planning path can mend.
_FOR_THE_REPORT = ("provisional_coefficient", "untested_tables")


def panel_figures(form: WizardForm) -> dict[str, Any]:
    """Returns the figures that are known so far."""
    result, is_planning = form.result, form.is_planning
    waiting_for = [error["question"] for error in errors(form) if error["name"] != "lines"]
    warnings = [one for one in result.warnings if not (is_planning and one.code in _FOR_THE_REPORT)] if result else []
    shown: dict[str, Any] = {
        "is_planning": is_planning,
        "needs_size": "lines" in form.problems,
        "waiting_for": ", ".join(dict.fromkeys(waiting_for)),
        "warnings": [warning_message(warning) for warning in warnings],
    }
    if not is_planning and form.preview:
        shown |= _rates(form.preview)
    if result:
        shown |= _counts(result) | (_month(result) if is_planning else {})
    return shown


def _rates(result: ProgramResult) -> dict[str, str]:
    return {
        "rate": number(result.rate, 2),
        "mttf": short_duration(result.mttf),
        "mttf_interval": between(result.interval.mttf, short_duration),
        "shift": chance(survival(result.rate, SHIFT_HOURS)),
    }


def _counts(result: ProgramResult) -> dict[str, str]:
    shown = {"faults": number(result.faults_initial, 2), "faults_left": number(result.faults_remaining, 2)}
    if asked := result.requirement:
        can_tell = asked.verdict != "cannot_tell"
        shown["verdict"] = estimated_chance(asked.chance) if can_tell else verdict_word(asked.verdict)
    return shown


def _month(result: ProgramResult) -> dict[str, str]:
    month, band = result.monthly, result.interval.monthly_failures
    assert month is not None
    assert band is not None
    return {
        "incidents": number(month.failures, 2),
        "incidents_interval": between(band),
        "outages": "" if month.outages is None else number(month.outages, 2),
        "availability": "" if month.availability is None else availability(1 - month.availability),
    }
