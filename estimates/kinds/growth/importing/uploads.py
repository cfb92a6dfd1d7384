"""Stages an uploaded log as its dates and counts, with the user's answers about it."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from django.http import QueryDict

from estimates.accounts.models import User
from estimates.models import Estimate
from reliability.engine.problems import excerpt
from reliability.models import StagedImport, StagedPart
from reliability.reading.failure_logs import updates
from reliability.reading.failure_logs.columns import LogSheet, read_sheets
from reliability.reading.failure_logs.log import ReadLog, read_log
from reliability.reading.failure_logs.rows import categories_of, likely_failures
from reliability.server import staging
from reliability.wording.language import decimal_mark

KIND = "log"
# The answers that are typed or ticked, and not chosen among a question's options.
SETTINGS = ("start", "until", "observed", "unit", "skip", "later", "missing")

_SHEETS = "sheets"
_MENDED_CELL = re.compile(r"cell\.(\d{1,4})\.(\d{1,9})")
_MAX_SKIP_LENGTH = 2000


@dataclass
class Upload:
    """Reads an uploaded log under the user's answers. The pages carry its id, so no tab answers for another's file."""

    estimate: Estimate
    sheets: list[LogSheet]
    answers: dict[str, str] = field(default_factory=dict)
    where: dict[str, list[str]] = field(default_factory=dict)
    _last_read: tuple[str, ReadLog] | None = None

    @classmethod
    def of(cls, staged: StagedImport, estimate: Estimate) -> Self:
        sheets = list(map(LogSheet.from_json, staged.items(_SHEETS)))
        return cls(estimate, sheets, dict(staged.options["answers"]), dict(staged.options["where"]))

    @classmethod
    def stage(cls, user: User, estimate: Estimate, source: bytes | str) -> StagedImport:
        """Stages a file in place of the log's last one, starting from the choices made then. Raises Refusal."""
        upload = cls(estimate, read_sheets(source, decimal_mark()))
        upload.answers = updates.remembered_answers(upload.imported)
        # What was chosen for the last export may not be on offer in this one.
        while upload.answers and (
            lapsed := [
                question.key
                for question in upload.read.questions
                if upload.answers.get(question.key, question.answer) != question.answer
            ]
        ):
            del upload.answers[lapsed[0]]
        upload._tick()
        upload._span_the_saved_log()
        staging.uploads(user, KIND, estimate.pk).delete()
        options = {"answers": upload.answers, "where": upload.where}
        return staging.stage(owner=user, kind=KIND, target=estimate.pk, parts=upload._parts(), options=options)

    @cached_property
    def saved(self) -> dict[str, Any]:
        """Returns the log's saved document."""
        return dict(self.estimate.revision.document)

    @property
    def imported(self) -> dict[str, Any]:
        return self.saved.get("imported") or {}

    @property
    def read(self) -> ReadLog:
        """Reads the log, and does so again only when an answer has changed, since a long one takes seconds."""
        state = repr((self.answers, self.where))
        if not self._last_read or self._last_read[0] != state:
            unit = None if self.saved.get("start") and self.saved.get("unit") == "days" else self.saved.get("unit")
            self._last_read = state, read_log(self.sheets, self.answers, self.where, unit or "hours")
        return self._last_read[1]

    @property
    def could_keep_missing(self) -> bool:
        new = self.read.fields
        return bool(new and updates.can_be_joined(self.saved, new) and updates.change_between(self.saved, new).missing)

    @cached_property
    def log(self) -> dict[str, Any]:
        """Returns the fields that the document would get, or none while anything stands in the way."""
        is_joined = self.could_keep_missing and self.answers.get("missing") == "keep"
        return updates.joined(self.saved, self.read.fields) if is_joined else self.read.fields

    @property
    def choices(self) -> dict[str, Any]:
        """Returns the choices to remember for the next export."""
        start = {"start": self.answers["start"]} if "start" in self.answers.keys() & self.read.settings else {}
        return updates.choices_in(self.read) | start

    def take(self, posted: QueryDict, staged: StagedImport) -> None:
        """Keeps the preview's answers. One that is only the page's default is not kept, so that it can change."""
        before = self.read
        for question in before.questions:
            if (answer := posted.get(f"answer.{question.key}")) in question.options:
                self._answer(question.key, str(answer), question.evident)
        for name in SETTINGS:
            text = str(posted.get(name, "")).strip()
            text = text[:_MAX_SKIP_LENGTH].replace("\0", "") if name == "skip" else excerpt(text)
            if name in posted or name == "later":
                self._answer(name, text, str(before.settings.get(name, "")))
        for category in before.categories:
            if category.column in posted.getlist("category"):
                ticked = posted.getlist(f"tick.{category.column}")
                self.where[category.column] = [value for value in category.counts if value in ticked]
        if is_mended := bool(before.sheet and _mend(before.sheet, posted)):
            self._last_read = None
        if self.answers.get("sheet", "") != (before.sheet.name if before.sheet else "") and len(self.sheets) > 1:
            self.answers = {key: answer for key, answer in self.answers.items() if key == "sheet"}
            self._tick()
        staging.revise(staged, self._parts() if is_mended else (), answers=self.answers, where=self.where)

    def _parts(self) -> list[StagedPart]:
        return [StagedPart.of(_SHEETS, [sheet.as_json()]) for sheet in self.sheets]

    def _answer(self, key: str, answer: str, default: str) -> None:
        if answer and answer != default:
            self.answers[key] = answer
        else:
            self.answers.pop(key, None)

    def _span_the_saved_log(self) -> None:
        """Widens the time of observation to what the saved log already says."""
        if self.saved.get("simulated"):
            return
        ends = (("start", self.saved.get("start"), min), ("until", updates.last_day(self.saved), max))
        for name, day, outermost in ends:
            if day and name not in self.answers and (default := self.read.settings.get(name)):
                self._answer(name, outermost(day, str(default)), str(default))

    def _tick(self) -> None:
        self.where = {}
        if sheet := self.sheets[0] if len(self.sheets) == 1 else self.read.sheet:
            self.where = updates.remembered_ticks(self.imported, likely_failures(sheet), categories_of(sheet))


def _mend(sheet: LogSheet, posted: QueryDict) -> bool:
    """Puts what was typed beside a problem into its cell, and returns whether there was any."""
    columns, is_changed = {column.index: column for column in sheet.value_columns}, False
    for name, text in posted.dict().items():
        found, mended = _MENDED_CELL.fullmatch(name), excerpt(str(text).strip())
        if found and mended and int(found[1]) in columns and int(found[2]) < len(sheet.rows):
            columns[int(found[1])].cells[int(found[2])], is_changed = mended, True
    return is_changed
