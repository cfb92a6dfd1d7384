"""Lays out the log editor: one page, and its live panel."""

from typing import Any

from estimates.editor.sheets.pages import SheetPage, Step
from estimates.kinds.growth.drafts import GrowthEditor, log_sheet
from estimates.kinds.growth.sheets import FAILURES, PERIODS, SETTINGS, form_choices
from estimates.kinds.growth.summary import short_figures
from reliability.wording.language import gettext_noop as N_

# The settings behind each fold, which is open while one of them has a value.
_FOLDS = {
    "goal": ("lambda", "hours", "probability"),
    "dates": ("start", "until"),
    "since": ("since",),
    "prior": ("estimate", "planned"),
    "ahead": ("ahead",),
}


class GrowthPage(SheetPage):
    editor_class = GrowthEditor
    steps = {"": Step(N_("Failure log"), (FAILURES, PERIODS), tuple(SETTINGS.by_name), "kinds/growth/editor.html")}
    panel_template = "kinds/growth/panel.html"

    def context(self) -> dict[str, Any]:
        row, form = self.answers[SETTINGS.name][0], log_sheet(self.answers).name
        return super().context() | {
            "form": form,
            "forms": form_choices(),
            "is_empty": not self.answers[form],
            "has_late_rows": any(one.code == "after_observation" for one in self.form.problems.values()),
            "is_simulated": self.form.document.get("simulated"),
            "is_open": {fold: any(name in row for name in names) for fold, names in _FOLDS.items()},
        }

    def panel(self) -> dict[str, Any]:
        result = self.form.result
        return {"figures": short_figures(result) if result else [], "is_waiting": not result}
