"""Turns a running service's document into sheets, and back."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from django.utils import timezone

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import Row, is_blank
from estimates.editor.sheets.form import SheetForm
from estimates.kinds.growth.drafts import GrowthEditor
from estimates.kinds.growth.row_reports import reports_of
from estimates.kinds.growth.service.sheets import (
    FAILURES,
    GOAL,
    ISO_MONTH,
    OUTAGES,
    PERIODS,
    PRICES,
    SETTINGS,
    SHEETS,
)
from estimates.kinds.growth.service.summary import service_inputs
from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.log import SLACK
from reliability.engine.growth.service.calendar import time_of
from reliability.engine.growth.service.document import SERVICE, Plan
from reliability.engine.growth.service.evaluation import evaluate_service
from reliability.engine.problems import Problem
from reliability.wording.language import gettext as _


class ServiceEditor(GrowthEditor):
    inputs = staticmethod(service_inputs)
    sheets = SHEETS
    empty_log = {"kind": "growth", "phase": SERVICE, "unit": "months", "periods": []}

    @staticmethod
    def _settings_for(given: dict[str, Any]) -> Row:
        return _plan_settings(given.get("service", {})) | {
            "no_outages": given.get("outages") == [] or None,
            "counts": given.get("requirement", {}).get("counts") or _usual_count(given),
        }

    def take_log(self, log: dict[str, Any]) -> None:
        """Replaces the draft's log with a document's. The outages stay, unless the document lists its own."""
        before = self.copy_of(self.draft.answers)
        super().take_log(log)
        answers = self.copy_of(self.draft.answers)
        settings, old_unit = answers[SETTINGS.name][0], before[SETTINGS.name][0].get("unit")
        if log.get("outages") is None:
            scale = HOURS_IN.get(old_unit, 1) / HOURS_IN.get(settings["unit"], 1)
            answers[OUTAGES.name] = [_rescaled(row, scale) for row in before[OUTAGES.name]]
        elif log["outages"]:
            settings.pop("no_outages", None)
        else:
            settings["no_outages"] = True
        self.keep(answers)

    def context(self, answers: Answers) -> Context:
        """Takes the log to begin with its first row's month, where no first day is given."""
        context = super().context(answers)
        first = next((row.get("end") for row in answers[PERIODS.name] if not is_blank(row)), None)
        if self.log_sheet(answers) is PERIODS and isinstance(first, str) and ISO_MONTH.fullmatch(first):
            return replace(context, settings={"start": f"{first}-01"} | context.settings)
        return context

    def read(self, answers: Answers) -> SheetForm:
        form = SheetForm(context=self.context(answers), document=answers["unshown"] | {"phase": SERVICE})
        document, row = form.document, form.context.settings
        document |= form.record(SETTINGS, row, "", ("unit", "observed", "start", "since", "mttr", *PRICES))
        keys, sheet = document.pop("report_keys", ()), self.log_sheet(answers)
        rows = form.filled_rows(sheet, answers)
        if sheet is PERIODS:
            document[sheet.name] = _periods(form, rows)
            self._refuse_unfinished(form, rows)
        else:
            rows = [one for one in rows if "time" in one]
            document[sheet.name] = times = [_time(form, one, place) for place, one in enumerate(rows)]
            document |= {"reports": reports} if (reports := reports_of(rows, times, keys)) else {}
        self._warn_of_other_table(form, answers)
        if not rows:
            document.pop("simulated", None)
        outages = [_outage(form, one, place) for place, one in enumerate(form.filled_rows(OUTAGES, answers))]
        if outages or "no_outages" in row:
            document["outages"] = outages
        parts = {"requirement": self._goal(form, row), "service": _plan(form, row)}
        document |= {name: part for name, part in parts.items() if part}
        form.evaluate(lambda given: evaluate_service(Growth.read(given, self.edition), self.edition))
        self._date_late_rows(form, OUTAGES, row)
        return form

    def _refuse_unfinished(self, form: SheetForm, rows: list[Row]) -> None:
        """Refuses a new period that ends after today, since its count so far would pass for the whole."""
        document, saved = form.document, self.base_document.get("periods") or [{}]
        if rows and (end := document["periods"][-1].get("end")) and end != saved[-1].get("end"):
            with suppress(KeyError, ValueError):
                tomorrow = datetime.combine(timezone.localdate() + timedelta(days=1), datetime.min.time())
                if end > time_of(tomorrow, date.fromisoformat(document["start"]), document["unit"]) * SLACK:
                    form.problems[PERIODS.input_name(rows[-1], "end")] = Problem("period_not_over")

    def _goal(self, form: SheetForm, row: Row) -> dict[str, Any]:
        """Reads the goal. It names what its limits count only where the document would otherwise mean the other."""
        goal = form.record(SETTINGS, row, "requirement", GOAL)
        counts, saved = goal.pop("counts", "failures"), self.base_document.get("requirement") or {}
        is_needed = _has_counting_limit(goal) and counts != _usual_count(form.document | {"requirement": goal})
        return goal | {"counts": counts} if is_needed or (goal and saved.get("counts")) else goal


def _has_counting_limit(goal: dict[str, Any]) -> bool:
    return any(value is not None for name, value in goal.items() if name not in ("availability", "counts"))


def _usual_count(document: dict[str, Any]) -> str:
    """Returns what the document's limits count unless it says otherwise. A limit yet to be typed is on incidents."""
    return "outages" if "outages" in document and _has_counting_limit(document.get("requirement", {})) else "failures"


def _rescaled(outage: Row, scale: float) -> Row:
    """Returns an outage's row in another unit. A date needs no change."""
    times = {name: time for name in ("at", "ended") if isinstance(time := outage.get(name), int | float)}
    return outage | {name: time * scale for name, time in times.items()}


def _plan_settings(plan: dict[str, Any]) -> Row:
    """Returns the plan as the editor asks for it: one pace and its months, unless the months differ."""
    pace = plan.get("pace") or []
    if len(set(pace)) != 1:
        return plan | {"pace": pace or None}
    is_throughout = len(pace) == (plan.get("months") or Plan().months)
    return plan | {"pace": pace[:1], "pace_months": None if is_throughout else len(pace)}


def _plan(form: SheetForm, row: Row) -> dict[str, Any]:
    plan = form.record(SETTINGS, row, "service", ("months", "pace", "pace_months", "testing_length"))
    months, pace = plan.pop("pace_months", None), plan.get("pace", ())
    if len(pace) == 1:
        plan["pace"] = pace * (months or plan.get("months") or Plan().months)
    elif months:
        form.cautions[SETTINGS.input_name(row, "pace_months")] = _(
            "This is used only with one figure for the new code."
        )
    return plan


def _time(form: SheetForm, row: Row, place: int) -> float:
    name = form.inputs[f"failures.{place}"] = FAILURES.input_name(row, "time")
    return float(form.clean(FAILURES.fields[0], row["time"], name) or 0)


def _periods(form: SheetForm, rows: list[Row]) -> list[dict[str, Any]]:
    """Reads the periods. In a log by months, a row with no end is the month after the one before it."""
    periods: list[dict[str, Any]] = []
    for place, row in enumerate(rows):
        period, before = form.record(PERIODS, row, f"periods.{place}"), periods[-1].get("end", 0) if periods else 0
        if form.document.get("unit") == "months":
            period = ({} if "end" in row else {"end": before + 1}) | period
            if ISO_MONTH.fullmatch(str(row.get("end"))) and period.get("end", 0) >= before + 2:
                skipped = _("A month before this one has no row, so this count is taken to cover it too.")
                form.cautions[PERIODS.input_name(row, "end")] = skipped
        periods.append(period)
    return periods


def _outage(form: SheetForm, row: Row, place: int) -> dict[str, Any]:
    outage, name = form.record(OUTAGES, row, f"outages.{place}"), OUTAGES.input_name(row, "ended")
    if (ended := outage.pop("ended", None)) is None or "at" not in outage:
        return outage
    if "minutes" in row:
        form.problems[name] = Problem("length_or_end")
    elif any(isinstance(row[one], str) and ":" not in row[one] for one in ("at", "ended")):
        form.problems[name] = Problem("end_needs_clock")
    else:
        form.inputs[f"outages.{place}.minutes"] = name
        outage["minutes"] = round(_minutes_between(outage["at"], ended, row, form.context.settings), 3)
    return outage


def _minutes_between(began: float, ended: float, row: Row, settings: Row) -> float:
    if isinstance(row["at"], str) and isinstance(row["ended"], str):
        return (datetime.fromisoformat(row["ended"]) - datetime.fromisoformat(row["at"])) / timedelta(minutes=1)
    return (ended - began) * HOURS_IN.get(settings.get("unit", ""), 1) * 60
