"""Turns a log's document into sheets, and back."""

from datetime import date
from typing import Any, ClassVar

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.sheets.cells import Row, Sheet, is_blank, rows_of
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from estimates.kinds.growth.dates import date_the_end, is_future
from estimates.kinds.growth.inputs import log_inputs
from estimates.kinds.growth.priorities import take_ticks
from estimates.kinds.growth.row_reports import attach_reports, report_keys, reports_of
from estimates.kinds.growth.sheets import FAILURE_TIME, FAILURES, GOAL, PERIODS, SETTINGS, SHEETS, UNLINKED, TimeField
from reliability.engine.growth.document import Growth
from reliability.engine.growth.evaluation import evaluate_growth
from reliability.engine.growth.result import GrowthResult
from reliability.engine.growth.service.document import SERVICE
from reliability.engine.problems import Problem, Refusal
from reliability.wording.growth import date_text
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# What a file replaces. The goal, the estimate and the pace of testing outlive it.
_OF_THE_LOG = ("form", "unit", "observed", "start", "until")
_UNSHOWN = ("simulated", "imported", "ahead")
# The goals that are offered, as multiples of the time between failures now.
GOAL_STEPS = (1, 2, 4)


class GrowthEditor(SheetEditor):
    inputs: ClassVar["staticmethod[[dict[str, Any], Any], dict[str, str]]"] = staticmethod(log_inputs)
    kind = "growth"
    routes = ("edit-log", "add-log", "new-log")
    templates = {"testing": N_("Failure log"), SERVICE: N_("Running service")}
    sheets = SHEETS
    empty_log: ClassVar[dict[str, Any]] = {"kind": "growth", "failures": []}

    def blank_answers(self) -> Answers:
        return self.answers_for(self.empty_log)

    @property
    def import_path(self) -> str:
        return f"{self.path()}import/"

    @classmethod
    def log_sheet(cls, answers: Answers) -> Sheet:
        """Returns the table that holds the log. The other keeps its rows until the draft is saved."""
        return cls.sheets[PERIODS.name if answers[SETTINGS.name][0].get("form") == PERIODS.name else FAILURES.name]

    @classmethod
    def rows_for(cls, document: dict[str, Any]) -> Answers:
        given = {name: value for name, value in document.items() if value is not None and name != "hours"}
        settings = {"unit": "hours"} | given | given.get("requirement", {}) | cls._settings_for(given)
        settings |= {"form": PERIODS.name if "periods" in given else FAILURES.name, "since": given.get("since") or None}
        times = [{"time": time} for time in given.get("failures", ())]
        records = given | {SETTINGS.name: [settings], FAILURES.name: times}
        rows = {
            name: _with_dates(sheet, rows_of(sheet, records.get(name, [])), settings)
            for name, sheet in cls.sheets.items()
        }
        rows[SETTINGS.name][0] |= {"serious": given["serious"]} if "serious" in given else {}
        attach_reports(rows[FAILURES.name], given)
        return rows

    @staticmethod
    def _settings_for(given: dict[str, Any]) -> Row:
        """Returns the settings that this phase's editor holds otherwise than a document does."""
        settings = {name: given.get(name) or None for name in ("days_off", "serious_only")}
        settings["ahead"] = next(iter(given.get("ahead", ())), None)
        if "program" in given:
            settings["estimate"] = {
                "source": given.get("source", {"estimate": UNLINKED, "revision": 1}),
                "value": {name: given[name] for name in ("program", "result") if name in given},
            }
        return settings

    def answers_for(self, document: dict[str, Any]) -> Answers:
        answers = super().answers_for(document)
        answers["unshown"] |= {name: document[name] for name in _UNSHOWN if document.get(name)}
        answers["unshown"] |= {"report_keys": keys} if (keys := report_keys(document)) else {}
        return answers

    def drafted_log(self) -> dict[str, Any]:
        """Returns the draft's log for a file to add to, without the goal and whatever rows are still wrong."""
        answers = self.copy_of(self.draft.answers)
        row = answers[SETTINGS.name][0]
        answers[SETTINGS.name] = [{name: row[name] for name in ("id", "no_outages", *_OF_THE_LOG) if name in row}]
        if (form := self.read(answers)).result:
            return form.document
        for sheet in self.sheets.values():
            for one in answers[sheet.name]:
                wrong = [name for name in sheet.by_name if sheet.input_name(one, name) in form.problems]
                for name in sheet.by_name if wrong and sheet.name != SETTINGS.name else wrong:
                    one.pop(name, None)
        return self.document_of(answers) or dict(self.empty_log)

    def take_log(self, log: dict[str, Any]) -> None:
        """Replaces the draft's log with a document's, and keeps the goal and the estimate."""
        answers, taken = self.copy_of(self.draft.answers), self.rows_for(log)
        old, new = answers[SETTINGS.name][0], taken[SETTINGS.name][0]
        if old.get("unit") != new["unit"]:
            old.pop("since", None)
            # A date outlives a change of unit, and a time does not.
            if not isinstance(old.get("ship"), str):
                old.pop("ship", None)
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
        for times in GOAL_STEPS:
            if action == f"goal-{times}":
                self._set_goal(answers, times)

    def take_inputs(self, answers: Answers, posted: QueryDict) -> None:
        take_ticks(answers, posted)
        super().take_inputs(answers, posted)

    def paste(self, answers: Answers, text: str, input_name: str) -> None:
        """Takes a spreadsheet's row of failure times as a column."""
        is_row = self.sheet_of(input_name) is FAILURES and "\n" not in text.strip()
        super().paste(answers, text.strip().replace("\t", "\n") if is_row else text, input_name)

    def read(self, answers: Answers) -> SheetForm:
        form, row = (
            SheetForm(context=self.context(answers), document=dict(answers["unshown"])),
            answers[SETTINGS.name][0],
        )
        sheet = self.log_sheet(answers)
        rows = form.filled_rows(sheet, answers)
        keys = form.document.pop("report_keys", ())
        if sheet is PERIODS:
            log: list[Any] = [form.record(sheet, one, f"periods.{place}") for place, one in enumerate(rows)]
        else:
            timed = [(one, _times(form, one)) for one in rows if "time" in one]
            # A row's report stays with its first time.
            rows = [each for one, times in timed for each in (one, *[{"id": one["id"]}] * (len(times) - 1))]
            log = [time for _one, times in timed for time in times]
            form.document |= {"reports": reports} if (reports := reports_of(rows, log, keys)) else {}
        form.document[sheet.name] = log
        self._warn_of_other_table(form, answers)
        if not rows:
            form.document.pop("simulated", None)
        _read_settings(form, row)
        self._date_the_end(form, row)
        form.evaluate(
            lambda document: evaluate_growth(Growth.read(document, self.edition), self.edition, with_models=False)
        )
        _place_problems(form, rows)
        _refuse_future(form, row, sheet, rows, log)
        self._date_late_rows(form, sheet, row)
        return form

    def _warn_of_other_table(self, form: SheetForm, answers: Answers) -> None:
        other = FAILURES if self.log_sheet(answers).name == PERIODS.name else PERIODS
        if not all(map(is_blank, answers[other.name])):
            unused = _("A log holds times or counts, not both. The other table's rows are not saved.")
            form.cautions[SETTINGS.input_name(answers[SETTINGS.name][0], "form")] = unused

    def _date_late_rows(self, form: SheetForm, sheet: Sheet, settings: Row) -> None:
        """Has the message on a row after the end of observation name dates, where the boxes hold dates."""
        fields = {"time": sheet.fields[0], "observed": self.sheets[SETTINGS.name].by_name["observed"]}
        for name, problem in form.problems.items():
            if problem.code == "after_observation":
                shown = {
                    param: field.kept_of(problem.params[param], settings)
                    for param, field in fields.items()
                    if isinstance(field, TimeField)
                }
                form.problems[name] = Problem(problem.code, shown, problem.field)

    def _date_the_end(self, form: SheetForm, row: Row) -> None:
        date_the_end(form.document, self.base_document)
        if "until" in row and (until := str(form.document.get("until", row["until"]))) != row["until"]:
            moved = _("The log has grown, so this will be saved as {date}. Correct it if that is wrong.")
            form.remarks[SETTINGS.input_name(row, "until")] = moved.format(date=date_text(date.fromisoformat(until)))

    def _set_goal(self, answers: Answers, times: int) -> None:
        """Sets a goal of so many times the time between failures now, in place of any other."""
        row = answers[SETTINGS.name][0]
        if isinstance(result := self.read(answers).result, GrowthResult) and result.goal_rate[1] > 0:
            for name in GOAL:
                row.pop(name, None)
            row["mttf"] = goal_of(result, times)


def goal_of(result: GrowthResult, times: int) -> float:
    """Returns so many times the time between failures now, to two digits."""
    return float(f"{times / result.goal_rate[1]:.2g}")


def _with_dates(sheet: Sheet, rows: list[Row], settings: Row) -> list[Row]:
    for field in sheet.fields:
        if isinstance(field, TimeField) and "start" in settings:
            for row in rows:
                if field.name in row:
                    row[field.name] = field.kept_of(row[field.name], settings)
    return rows


def _times(form: SheetForm, row: Row) -> list[float]:
    """Reads a row's times of failure, sparing a long log the record of each input."""
    if not isinstance(kept := row["time"], str):
        return [float(kept)]
    name = FAILURES.input_name(row, "time")
    try:
        times = FAILURE_TIME.values(kept, form.context)
    except Refusal as refusal:
        form.problems[name] = refusal.problems[0]
        return [0.0]
    if len(times) > 1:
        form.remarks[name] = _("Failures on this line: {count}.").format(count=len(times))
    elif remark := FAILURE_TIME.remark(kept, times[0], form.context):
        form.remarks[name] = remark
    return times


def _refuse_future(form: SheetForm, settings: Row, sheet: Sheet, rows: list[Row], log: list[Any]) -> None:
    """Refuses a last day that has not come, at the input that sets it."""
    calendar, document = form.result and form.result.calendar, form.document
    if not (calendar and is_future(calendar.until)):
        return
    if "until" in document:
        name = SETTINGS.input_name(settings, "until")
    elif "observed" in document or not rows:
        name = SETTINGS.input_name(settings, "observed")
    else:
        name = sheet.input_name(rows[-1 if sheet is PERIODS else log.index(max(log))], sheet.fields[0].name)
    form.problems[name], form.result = Problem("future_day"), None


def _place_problems(form: SheetForm, rows: list[Row]) -> None:
    """Moves the engine's problems with a failure time to its input."""
    reported = [row for row in rows if "report" in row]
    for path in list(form.problems):
        match path.split("."):
            case ["reports", place, _]:
                form.problems.setdefault(FAILURES.input_name(reported[int(place)], "time"), form.problems.pop(path))
            case ["failures", place]:
                form.problems.setdefault(FAILURES.input_name(rows[int(place)], "time"), form.problems.pop(path))


def _read_settings(form: SheetForm, row: Row) -> None:
    document = form.document
    document |= form.record(SETTINGS, row, "", ("unit", "observed", "start", "until", "since", "days_off"))
    document |= form.record(SETTINGS, row, "", ("ship", "delay_cost", "fault_cost", "currency"))
    # The page shows these only for a log with priorities.
    if any(report.get("priority") for report in document.get("reports", ())):
        document |= form.record(SETTINGS, row, "", ("serious_only", "max_serious_open"))
        document |= {"serious": row["serious"]} if "serious" in row else {}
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
