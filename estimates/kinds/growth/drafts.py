"""Turns a log's document into sheets, and back."""

from typing import Any

from django.utils import timezone

from estimates.editor.drafts import Answers
from estimates.editor.sheets.cells import Row, Sheet, is_blank, rows_of
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from estimates.kinds.growth.row_reports import attach_reports, report_keys, reports_of
from estimates.kinds.growth.sheets import FAILURES, GOAL, PERIODS, SETTINGS, SHEETS, UNLINKED, TimeField
from estimates.kinds.growth.summary import CALENDAR_UNITS
from estimates.models import Estimate
from reliability.engine.growth.document import Growth
from reliability.engine.growth.evaluation import evaluate_growth
from reliability.engine.problems import Problem
from reliability.wording.language import gettext as _

# What a file replaces. The goal, the estimate and the pace of testing outlive it.
_OF_THE_LOG = ("form", "unit", "observed", "start", "until")
_UNSHOWN = ("simulated", "imported", "ahead")


class GrowthEditor(SheetEditor):
    estimate: Estimate
    kind = "growth"
    routes = ("edit-log",)
    sheets = SHEETS

    @classmethod
    def rows_for(cls, document: dict[str, Any]) -> Answers:
        given = {name: value for name, value in document.items() if value is not None and name != "hours"}
        settings = {"unit": "hours"} | given | given.get("requirement", {})
        settings |= {
            "form": PERIODS.name if "periods" in given else FAILURES.name,
            "since": given.get("since") or None,
            "ahead": next(iter(given.get("ahead", ())), None),
        }
        if "program" in given:
            settings["estimate"] = {
                "source": given.get("source", {"estimate": UNLINKED, "revision": 1}),
                "value": {name: given[name] for name in ("program", "result") if name in given},
            }
        records = [
            (SETTINGS, [settings]),
            (FAILURES, [{"time": time} for time in given.get("failures", ())]),
            (PERIODS, given.get("periods", [])),
        ]
        rows = {sheet.name: _with_dates(sheet, rows_of(sheet, own), settings) for sheet, own in records}
        attach_reports(rows[FAILURES.name], given)
        return rows

    def answers_for(self, document: dict[str, Any]) -> Answers:
        answers = super().answers_for(document)
        answers["unshown"] |= {name: document[name] for name in _UNSHOWN if document.get(name)}
        answers["unshown"] |= {"report_keys": keys} if (keys := report_keys(document)) else {}
        return answers

    def take_log(self, log: dict[str, Any]) -> None:
        """Replaces the draft's log with a document's, and keeps the goal and the estimate."""
        answers, taken = self.copy_of(self.draft.answers), self.rows_for(log)
        old, new = answers[SETTINGS.name][0], taken[SETTINGS.name][0]
        if old.get("unit") != new["unit"]:
            old.pop("since", None)
        taken[SETTINGS.name] = [
            {name: value for name, value in old.items() if name not in _OF_THE_LOG}
            | {name: new[name] for name in _OF_THE_LOG if name in new}
        ]
        unshown = {name: value for name, value in answers["unshown"].items() if name not in ("simulated", "imported")}
        unshown |= {"imported": log["imported"]} if log.get("imported") else {}
        unshown["report_keys"] = report_keys(log)
        self.keep(answers | taken | {"unshown": unshown})

    def perform(self, answers: Answers, action: str) -> None:
        if action == "observe-to-last-row":
            answers[SETTINGS.name][0].pop("observed", None)

    def read(self, answers: Answers) -> SheetForm:
        form, row = (
            SheetForm(context=self.context(answers), document=dict(answers["unshown"])),
            answers[SETTINGS.name][0],
        )
        sheet = log_sheet(answers)
        rows = form.filled_rows(sheet, answers)
        keys = form.document.pop("report_keys", ())
        if sheet is PERIODS:
            log: list[Any] = [form.record(sheet, one, f"periods.{place}") for place, one in enumerate(rows)]
        else:
            rows = [one for one in rows if "time" in one]
            log = [_time(form, one) for one in rows]
            form.document |= {"reports": reports} if (reports := reports_of(rows, log, keys)) else {}
        form.document[sheet.name] = log
        if any(not is_blank(one) for one in answers[(FAILURES if sheet is PERIODS else PERIODS).name]):
            unused = _("A log holds times or counts, not both. The other table's rows are not saved.")
            form.cautions[SETTINGS.input_name(row, "form")] = unused
        if not rows:
            form.document.pop("simulated", None)
        _read_settings(form, row)
        self._date_the_end(form.document)
        form.evaluate(
            lambda document: evaluate_growth(Growth.read(document, self.edition), self.edition, with_models=False)
        )
        _place_problems(form, rows)
        _date_late_rows(form, sheet, row)
        return form

    def _date_the_end(self, document: dict[str, Any]) -> None:
        """Keeps the last day true as the log grows: it follows from the first day, or else it is today."""
        saved, until = self.base_document, document.get("until")
        is_outgrown = until and until == saved.get("until") and _length(document) > _length(saved)
        if "start" not in document and (is_outgrown or (not until and "hours_a_day" in document)):
            document["until"] = timezone.localdate().isoformat()
        elif is_outgrown and ("hours_a_day" in document or document.get("unit") in CALENDAR_UNITS):
            del document["until"]


def log_sheet(answers: Answers) -> Sheet:
    """Returns the table that holds the log. The other keeps its rows until the draft is saved."""
    return PERIODS if answers[SETTINGS.name][0].get("form") == PERIODS.name else FAILURES


def _with_dates(sheet: Sheet, rows: list[Row], settings: Row) -> list[Row]:
    for field in sheet.fields:
        if isinstance(field, TimeField) and "start" in settings:
            for row in rows:
                if field.name in row:
                    row[field.name] = field.kept_of(row[field.name], settings)
    return rows


def _time(form: SheetForm, row: Row) -> float:
    """Reads a failure's time, sparing a long log the record of each input."""
    if not isinstance(time := row["time"], str):
        return float(time)
    return float(form.clean(FAILURES.fields[0], time, FAILURES.input_name(row, "time")) or 0)


def _place_problems(form: SheetForm, rows: list[Row]) -> None:
    """Moves the engine's problems with a failure time to its input."""
    reported = [row for row in rows if "report" in row]
    for path in list(form.problems):
        match path.split("."):
            case ["reports", place, _]:
                form.problems.setdefault(FAILURES.input_name(reported[int(place)], "time"), form.problems.pop(path))
            case ["failures", place]:
                form.problems.setdefault(FAILURES.input_name(rows[int(place)], "time"), form.problems.pop(path))


def _date_late_rows(form: SheetForm, sheet: Sheet, settings: Row) -> None:
    """Has the message on a row after the end of observation name dates, where the boxes hold dates."""
    fields = {"time": sheet.fields[0], "observed": SETTINGS.by_name["observed"]}
    for name, problem in form.problems.items():
        if problem.code == "after_observation":
            shown = {
                param: field.kept_of(problem.params[param], settings)
                for param, field in fields.items()
                if isinstance(field, TimeField)
            }
            form.problems[name] = Problem(problem.code, shown, problem.field)


def _read_settings(form: SheetForm, row: Row) -> None:
    document = form.document
    document |= form.record(SETTINGS, row, "", ("unit", "observed", "start", "until", "since"))
    # The page hides this box for any other unit.
    if document.get("unit", "hours") in ("hours", "minutes", "seconds"):
        document |= form.record(SETTINGS, row, "", ("hours_a_day",))
    if goal := form.record(SETTINGS, row, "requirement", GOAL):
        document["requirement"] = goal
    # The editor shows the first span, and keeps any others.
    spans = [*form.record(SETTINGS, row, "spans", ("ahead",)).values(), *document.pop("ahead", ())[1:]]
    if spans:
        document["ahead"] = spans
    if "estimate" in row and "planned" not in row:
        form.problems[SETTINGS.input_name(row, "planned")] = Problem("required")
    elif "estimate" in row:
        prior = form.record(SETTINGS, row, "", ("estimate", "planned"))
        document |= prior.pop("estimate") | prior if len(prior) == 2 else {}


def _length(document: dict[str, Any]) -> float:
    ends = (period.get("end", 0) for period in document.get("periods") or ())
    return float(max(document.get("observed") or 0, *(document.get("failures") or ()), *ends, 0))
