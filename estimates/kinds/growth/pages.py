"""Lays out the log editor: one page, and its live panel."""

from typing import Any

from estimates.editor.sheets.pages import SheetPage, Step
from estimates.kinds.growth.drafts import GOAL_STEPS, GrowthEditor, goal_of
from estimates.kinds.growth.priorities import priority_ticks
from estimates.kinds.growth.sheets import FAILURES, GOAL, PERIODS, SETTINGS, form_choices
from estimates.kinds.growth.summary import short_figures
from reliability.wording.figures import exact
from reliability.wording.growth import amount
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# The settings behind each fold, which is open while one of them has a value.
_FOLDS = {
    "goal": ("lambda", "hours", "probability"),
    "dates": ("start", "until"),
    "days_off": ("days_off",),
    "costs": ("delay_cost", "fault_cost"),
    "serious": ("serious", "serious_only", "max_serious_open"),
    "since": ("since",),
    "prior": ("estimate", "planned"),
    "ahead": ("ahead",),
}


class GrowthPage(SheetPage):
    editor_class = GrowthEditor
    steps = {"": Step(N_("Failure log"), (FAILURES, PERIODS), tuple(SETTINGS.by_name), "kinds/growth/editor.html")}
    panel_template = "kinds/growth/panel.html"

    def context(self) -> dict[str, Any]:
        row, form = self.answers[SETTINGS.name][0], GrowthEditor.log_sheet(self.answers).name
        return super().context() | {
            "form": form,
            "forms": form_choices(),
            "is_empty": not self.answers[form],
            "has_late_rows": any(one.code == "after_observation" for one in self.form.problems.values()),
            "is_simulated": self.form.document.get("simulated"),
            "priorities": priority_ticks(self.answers, self.form),
            "goals": {} if row.keys() & GOAL else self._goals(),
            "is_open": {fold: any(name in row for name in names) for fold, names in _FOLDS.items()},
        }

    def _goals(self) -> dict[str, str]:
        """Returns the goals that the log's own rate suggests, by their buttons' actions."""
        result = self.form.result
        if not (result and result.failures and result.goal_rate[1] > 0):
            return {}
        labels = (_("As now: {time}"), _("Half the rate: {time}"), _("A quarter of the rate: {time}"))
        return {
            f"goal-{times}": label.format(time=amount(exact(goal_of(result, times)), result.unit))
            for times, label in zip(GOAL_STEPS, labels, strict=True)
        }

    def panel(self) -> dict[str, Any]:
        result = self.form.result
        return {"figures": short_figures(result) if result else [], "is_waiting": not result}
