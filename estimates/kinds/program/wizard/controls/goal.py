"""Asks for a goal in a service's own units: so many incidents, or outages, a month."""

from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from reliability.engine import limits
from reliability.engine.problems import Problem
from reliability.reading.numbers import Quantity
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_COUNTS = "requirement.counts"
_UNIT = "requirement.per_month~unit"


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
            counts_outages = document.get("critical_share") and document["requirement"].get("counts") != "failures"
            answers[_UNIT] = "outages" if counts_outages else "failures"

    def agree_with_requirement(self, form: AnswerForm) -> None:
        """Makes the requirement count what the unit says, once every answer is read. All its parts count one thing."""
        asked = form.document.get("requirement", {})
        if "per_month" not in asked:
            return
        counts_outages = form.text(_UNIT) == "outages"
        if not form.text("critical_share"):
            if counts_outages:
                form.problems["critical_share"] = Problem("needed_for_outages")
        elif counts_outages == (asked.get("counts") == "failures"):
            if asked.keys() - {"per_month", "counts"}:
                form.problems[self.name] = Problem("one_goal")
            else:
                asked["counts"] = "outages" if counts_outages else "failures"


def leave_counts_to_unit(document: dict[str, Any], answers: Answers) -> None:
    """Clears what a monthly goal counts, which its unit says, so that a later goal does not inherit it."""
    if (document.get("requirement") or {}).keys() == {"per_month", "counts"} and document.get("critical_share"):
        answers.pop(_COUNTS, None)
