"""Lays out a running service's editor: one page, and its live panel."""

from typing import Any

from estimates.editor.sheets.pages import SheetPage, Step
from estimates.kinds.growth.service.drafts import ServiceEditor
from estimates.kinds.growth.service.sheets import FAILURES, OUTAGES, PERIODS, PRICES, SETTINGS, form_choices
from estimates.kinds.growth.service.summary import short_figures
from reliability.wording.language import gettext_noop as N_

# The settings behind each fold, which is open while one of them has a value.
_FOLDS = {
    "goal": ("mttf", "lambda", "hours", "probability"),
    "plan": ("pace", "pace_months", "testing_length"),
    "prices": PRICES,
    "time": ("observed", "since"),
}


class ServicePage(SheetPage):
    editor_class = ServiceEditor
    steps = {
        "": Step(
            N_("Running service"),
            (FAILURES, PERIODS, OUTAGES),
            tuple(SETTINGS.by_name),
            "kinds/growth/service/editor.html",
        )
    }
    panel_template = "kinds/growth/panel.html"

    def context(self) -> dict[str, Any]:
        row, problems = self.answers[SETTINGS.name][0], self.form.problems
        opened = {name for name in SETTINGS.by_name if name in row or SETTINGS.input_name(row, name) in problems}
        if any(problem.code.startswith("date_") for problem in problems.values()):
            opened.add("observed")
        return super().context() | {
            "form": ServiceEditor.log_sheet(self.answers).name,
            "forms": form_choices(),
            "has_late_rows": "observed" in row and any(one.code == "after_observation" for one in problems.values()),
            "is_simulated": self.form.document.get("simulated"),
            "is_open": {fold: not opened.isdisjoint(names) for fold, names in _FOLDS.items()},
        }

    def panel(self) -> dict[str, Any]:
        result = self.form.result
        return {"figures": short_figures(result) if result else [], "is_waiting": not result}
