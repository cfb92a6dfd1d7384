"""Stages an uploaded log by its columns, with the user's choices about it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Self
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from estimates.kinds.growth.drafts import GrowthEditor
from reliability.models import StagedImport, StagedPart
from reliability.reading.failure_logs.log import ReadLog, read_log
from reliability.reading.failure_logs.memory import recalled
from reliability.reading.failure_logs.questions import Choices
from reliability.reading.failure_logs.sheets import LogSheet, read_sheets
from reliability.reading.table_stream import Source
from reliability.server import staging
from reliability.wording.language import decimal_mark

KIND = "failure-log"
# An upload that release 0.2.0 held, which a migration has turned into text.
_UNREAD = "log"

_SHEETS = "sheets"


@dataclass
class Upload:
    """Reads an uploaded log under the user's choices. The pages carry its id, so no tab answers for another's file."""

    # The log that the file would update.
    saved: dict[str, Any]
    sheets: list[LogSheet]
    choices: Choices

    @classmethod
    def of(cls, staged: StagedImport, editor: GrowthEditor) -> Self:
        def packed(sheet: int, column: int) -> Callable[[], bytes]:
            return lambda: bytes(staged.parts.get(group=_group(sheet, column)).content)

        sheets = [LogSheet.from_json(one, partial(packed, place)) for place, one in enumerate(staged.items(_SHEETS))]
        return cls(_log_of(editor), sheets, Choices(**staged.options["choices"]))

    @cached_property
    def read(self) -> ReadLog:
        return read_log(self.sheets, self.choices, self.saved, timezone.localdate())

    def choose(self, choices: Choices, staged: StagedImport) -> None:
        """Keeps new choices. Those about one sheet do not carry over to another."""
        if (name := choices.answers.get("sheet")) != self.choices.answers.get("sheet"):
            own = [sheet for sheet in self.sheets if sheet.name == name]
            choices = recalled(own, self.saved, timezone.localdate()) if own else Choices()
            choices.answers |= {"sheet": own[0].name} if own else {}
        self.choices = choices
        staging.revise(staged, choices=vars(choices))


def stage_log(editor: GrowthEditor, source: Source) -> StagedImport:
    """Stages a file in place of the log's last one, starting from the choices made then. Raises Refusal."""
    sheets = read_sheets(source, decimal_mark())
    choices = recalled(sheets, _log_of(editor), timezone.localdate())
    outline = StagedPart.of(_SHEETS, [sheet.as_json() for sheet in sheets])
    with transaction.atomic():
        editor.uploads(KIND, _target(editor)).delete()
        staged = editor.stage(KIND, _target(editor), outline, choices=vars(choices))
        # A column at a time, since together they may take most of the file's size.
        for part in _columns(sheets):
            editor.charge(part)
            part.staged = staged
            part.save()
    return staged


def staged_log(editor: GrowthEditor, upload_id: str) -> StagedImport | None:
    return staging.find(editor.uploads(KIND, _target(editor)), upload_id)


def restage(editor: GrowthEditor, upload_id: str) -> StagedImport | None:
    """Reads an upload that was left unfinished before the upgrade. Raises Refusal."""
    if not (held := staging.find(editor.uploads(_UNREAD, _target(editor)), upload_id)):
        return None
    text = next(held.items("text"))
    held.delete()
    return stage_log(editor, text)


def _target(editor: GrowthEditor) -> UUID:
    return editor.estimate.pk if editor.estimate else editor.draft.key


def _log_of(editor: GrowthEditor) -> dict[str, Any]:
    """Returns the saved log, or the draft of one that is not saved yet."""
    if editor.estimate:
        return dict(editor.estimate.revision.document)
    return editor.drafted_log()


def _columns(sheets: list[LogSheet]) -> Iterator[StagedPart]:
    for place, sheet in enumerate(sheets):
        for column in sheet.kept_columns:
            yield StagedPart(group=_group(place, column.index), size=len(sheet.rows), content=column.packed())


def _group(sheet: int, column: int) -> str:
    return f"column {sheet}.{column}"
