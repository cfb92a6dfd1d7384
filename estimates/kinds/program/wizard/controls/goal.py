"""Asks in a service's own units for a goal of so many incidents or outages a month, and for an outage's length."""

from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from reliability.engine import limits
from reliability.engine.problems import Problem
from reliability.engine.program.methods import method_of
from reliability.engine.year.downtime import MEAN_OVER_USUAL
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import short_hours
from reliability.wording.figures import short_duration
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_COUNTS = "requirement.counts"
_UNIT = "requirement.per_month~unit"
_USUAL = "usual"


def _tells_outages(document: dict[str, Any]) -> bool:
    """Tells whether a document has a rate of outages, from their share or from a system that counted them."""
    has_counted = any(past.get("counts") == "outages" for past in document.get("history") or ())
    return bool(document.get("critical_share")) or (has_counted and method_of(document).forecasts_service)


def _counted_parts(document: dict[str, Any]) -> set[str]:
    """Returns the parts of the requirement that `counts` applies to. A real month's downtime is always of outages."""
    apart = {"counts", "availability"} if method_of(document).forecasts_service else {"counts"}
    return set(document.get("requirement") or ()) - apart


class OutageLength(NumberBox):
    """Asks for the mean length of an outage, which a document holds, or for the usual one, which people remember."""

    units: ChoiceField

    def __init__(self, label: str) -> None:
        quantity = short_hours(limits.AMOUNT)
        super().__init__(
            "mttr", label, quantity, N_("hours"), has_reason=False, takes_range=False, example=N_("30 min")
        )
        self.units = ChoiceField(
            "mttr~kind", N_("Unit"), choices=lambda: {"mean": _("h on average"), _USUAL: _("h usually")}
        )

    def number(self, form: AnswerForm) -> float | None:
        if (length := super().number(form)) is None or form.text(self.units.name) != _USUAL:
            return length
        mean = float(f"{length * MEAN_OVER_USUAL:.4g}")
        form.remarks[self.name] = _("That is {time} on average.").format(time=short_duration(mean))
        return mean

    def context(self, form: AnswerForm) -> dict[str, Any]:
        if form.is_planning or form.text(self.units.name) == _USUAL:
            return super().context(form)
        return {"input": form.box(self)}


class MonthlyGoal(NumberBox):
    """Asks for a monthly limit. Its unit says what the requirement counts, whatever the share of outages."""

    def __init__(self, label: str) -> None:
        super().__init__("requirement.per_month", label, Quantity(limits.RATE), has_reason=False, takes_range=False)
        self.units = ChoiceField(
            _UNIT, N_("Unit"), choices=lambda: {"failures": _("incidents a month"), "outages": _("outages a month")}
        )

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        super().fill(document, answers)
        if self.name in answers:
            counts_outages = _tells_outages(document) and document["requirement"].get("counts") != "failures"
            answers[_UNIT] = "outages" if counts_outages else "failures"

    def agree_with_requirement(self, form: AnswerForm) -> None:
        """Makes the requirement count what the unit says, once every answer is read."""
        asked = form.document.get("requirement", {})
        if "per_month" not in asked:
            return
        counts_outages = form.text(_UNIT) == "outages"
        if not (form.text("critical_share") or _tells_outages(form.document)):
            if counts_outages:
                form.problems["critical_share"] = Problem("needed_for_outages")
        elif counts_outages == (asked.get("counts") == "failures"):
            if _counted_parts(form.document) != {"per_month"}:
                form.problems[self.name] = Problem("one_goal")
            else:
                asked["counts"] = "outages" if counts_outages else "failures"


def leave_counts_to_unit(document: dict[str, Any], answers: Answers) -> None:
    """Clears what a monthly goal counts, which its unit says, so that a later goal does not inherit it."""
    if _counted_parts(document) == {"per_month"} and _tells_outages(document):
        answers.pop(_COUNTS, None)
