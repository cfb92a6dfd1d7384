"""Prepares the live panel's figures, in the units of the draft's method."""

from typing import Any

from estimates.kinds.program.wizard.form import WizardForm
from estimates.kinds.program.wizard.pages import errors
from estimates.reports.year.answer import total_title
from estimates.reports.year.months import DOWNTIME, INCIDENTS
from reliability.engine.program.evaluation import survival
from reliability.engine.program.result import BriefRequirement, BriefResult, ProgramResult
from reliability.wording.figures import between, chance, estimated_chance, money, number, short_duration
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word
from reliability.wording.warnings import warning_message
from reliability.wording.ways import months_missed

# Caveats on the method, which no answer on the planning path can mend.
_FOR_THE_REPORT = ("provisional_coefficient", "untested_tables")


def panel_figures(form: WizardForm, result: ProgramResult | BriefResult | None) -> dict[str, Any]:
    """Returns the figures that are known so far."""
    is_planning = form.is_planning
    waiting_for = [error["question"] for error in errors(form) if error["name"] != "lines"]
    warnings = [one for one in result.warnings if not (is_planning and one.code in _FOR_THE_REPORT)] if result else []
    shown: dict[str, Any] = {
        "is_planning": is_planning,
        "needs_size": "lines" in form.problems,
        "waiting_for": ", ".join(dict.fromkeys(waiting_for)),
        "warnings": [warning_message(warning) for warning in warnings],
    }
    if not is_planning and (rated := result or form.preview):
        shown |= _rates(rated)
    if result:
        shown |= _year(result) if is_planning else _counts(result)
    return shown


def _rates(result: ProgramResult | BriefResult) -> dict[str, str]:
    assert result.interval is not None
    return {
        "rate": number(result.rate, 2),
        "mttf": short_duration(result.mttf),
        "mttf_interval": between(result.interval.mttf, short_duration),
        "shift": chance(survival(result.rate, SHIFT_HOURS)),
    }


def _counts(result: ProgramResult | BriefResult) -> dict[str, str]:
    shown = {"faults": number(result.faults_initial, 2), "faults_left": number(result.faults_remaining, 2)}
    if asked := result.requirement:
        shown["verdict"] = _chance(asked)
    return shown


def _year(result: ProgramResult | BriefResult) -> dict[str, Any]:
    """Returns the months missed, or with no goal the incidents, and then the year's other figures."""
    year = result.year
    assert year is not None
    incidents = {"title": total_title(INCIDENTS, year.months), "figure": INCIDENTS.typical(year), "id": "incidents"}
    rows = [incidents | {"note": f"{_('Typically. 90% band:')} {INCIDENTS.ends(year)}"}]
    if year.downtime_minutes:
        rows.append({"title": total_title(DOWNTIME, year.months), "figure": DOWNTIME.typical(year), "id": "downtime"})
    if year.cost is not None and result.expected_cost is not None:
        cost = money(number(result.expected_cost, 2), year.currency or "")
        rows.append({"title": _("Expected cost"), "figure": cost, "id": "cost"})
    if (asked := result.requirement) and year.missed:
        if asked.verdict != "cannot_tell":
            note = _("In a bad case: {count}").format(count=number(year.missed[-1]))
            missed = {"title": _("Months that miss the goal"), "figure": months_missed(year), "note": note}
            rows.insert(0, missed | {"id": "missed"})
        rows.insert(2, {"title": _("Chance in the worst month"), "figure": _chance(asked), "id": "verdict"})
    return {"year": rows}


def _chance(asked: BriefRequirement) -> str:
    return verdict_word(asked.verdict) if asked.verdict == "cannot_tell" else estimated_chance(asked.chance)
