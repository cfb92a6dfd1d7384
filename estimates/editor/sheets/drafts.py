"""Keeps a draft made of sheets, and reads it as a document."""

import copy
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar
from uuid import UUID

from django.db.models import QuerySet
from django.http import QueryDict

from estimates.accounts.throttle import VISITORS_BYTES
from estimates.editor.drafts import VISITOR, Answers, DraftEditor
from estimates.editor.fields import Context
from estimates.editor.forms import without_stale_reasons
from estimates.editor.linking import Linkable
from estimates.editor.sheets import tables
from estimates.editor.sheets.cells import SETTINGS, EstimateField, Row, Sheet, is_blank, named_rows, put
from estimates.editor.sheets.form import SheetForm
from estimates.editor.sheets.rows import Rows
from estimates.models import NAME_LENGTH, Estimate
from reliability.models import StagedImport, StagedPart
from reliability.reading.table_grid import Grid
from reliability.reading.table_stream import Source
from reliability.server import staging

# The fields of a document that no editor shows, and that saving must not lose.
_UNSHOWN = ("seed", "reasons", "hours")
_MAX_ID_DIGITS = 9


class SheetEditor(DraftEditor):
    """Edits a draft that holds a list of rows under each sheet's name. A kind supplies `rows_for` and `read`."""

    sheets: ClassVar[Mapping[str, Sheet]]

    @classmethod
    def rows_for(cls, document: dict[str, Any]) -> Answers:
        """Turns a document into each sheet's rows."""
        raise NotImplementedError

    def read(self, answers: Answers) -> SheetForm:
        """Turns the rows into a document, with its result or its problems."""
        raise NotImplementedError

    def perform(self, answers: Answers, action: str) -> None:
        """Does what a button of the kind's own asks, in place."""

    def import_table(self, source: Source, sheet: Sheet, context: Context) -> tables.Imported:
        """Reads a file or a pasted table as the sheet's rows. Raises Refusal."""
        return tables.import_table(source, sheet, context)

    def is_whole_table(self, pasted: Grid, sheet: Sheet, context: Context) -> bool:
        """Tells whether pasted cells bring their own header, and so are an import wherever they land."""
        return tables.has_header(pasted, sheet)

    def paste(self, answers: Answers, text: str, input_name: str) -> None:
        """Fills the cells from this input on, in place. Raises Refusal."""
        if not (place := self.place_of(input_name)) or place[0].is_settings:
            return
        sheet, _row_id, start = place
        block, _context = tables.pasted_block(text, Context())
        pasted = self.copy_of(answers)
        tables.paste_cells(pasted, text, *place, self.context(pasted))
        # Names alone are a renaming. With figures they are other rows, which must not inherit the old ones' links.
        if start == "name" and max(map(len, block), default=0) > 1:
            Rows(self.sheets, pasted).follow_names(sheet, answers[sheet.name])
        answers.update(pasted)

    def replace_rows(self, answers: Answers, sheet: Sheet, rows: list[Row], settings: Row) -> None:
        """Puts in an imported table."""
        Rows(self.sheets, answers).replace(sheet, rows)
        answers[SETTINGS][0].update(settings)

    def stage(self, kind: str, target: UUID, part: StagedPart, **options: Any) -> StagedImport:
        self.charge(part)
        return staging.stage(owner=self.owner, kind=kind, target=target, parts=[part], options=options)

    def charge(self, part: StagedPart) -> None:
        """Counts what a visitor uploads against their address. Raises Throttled."""
        if not self.user:
            VISITORS_BYTES.spend(self.page.client, len(part.content))

    def uploads(self, kind: str, target: UUID) -> QuerySet[StagedImport]:
        # Looking makes no session.
        return staging.uploads(self.user or self.request.session.get(VISITOR, ""), kind, target)

    def sheet_of(self, input_name: str) -> Sheet | None:
        return place[0] if (place := self.place_of(input_name)) else None

    def says_the_same(self, answers: Answers, other: Answers) -> bool:
        return all(answers[name] == other[name] for name in self.sheets)

    def answers_to_reopen(self, answers: Answers, document: dict[str, Any]) -> Answers:
        return {name: answers[name] for name in (*self.sheets, "unshown")}

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        form = self.read(answers)
        return form.document if form.result else None

    def answers_for(self, document: dict[str, Any]) -> Answers:
        unshown = {name: document[name] for name in _UNSHOWN if name in document}
        return self.rows_for(document) | {"unshown": {"kind": self.kind, **unshown}}

    def save(self, document: dict[str, Any], name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        return super().save(without_stale_reasons(document, self.base_document), name, as_new=as_new, over=over)

    def copy_of(self, answers: Answers) -> Answers:
        """Copies the answers, to change them in place. A cell is only ever replaced, so the copy shares the cells."""
        return {
            name: list(map(dict, part)) if name in self.sheets else copy.deepcopy(part)
            for name, part in answers.items()
        }

    def with_inputs(self, posted: QueryDict) -> Answers:
        """Returns the draft's answers with a form's inputs, which may be of any page."""
        answers = self.copy_of(self.draft.answers)
        self.take_inputs(answers, posted)
        return answers

    def take_inputs(self, answers: Answers, posted: QueryDict) -> None:
        if "name" in posted:
            answers["name"] = " ".join(str(posted["name"]).replace("\0", "").split())[:NAME_LENGTH]
        context = self.context(answers)
        by_id = {name: {row["id"]: row for row in answers[name]} for name in self.sheets}
        for input_name, text in posted.dict().items():
            if place := self.place_of(input_name):
                sheet, row_id, field_name = place
                rows = by_id[sheet.name]
                row = rows.get(row_id, {"id": row_id})
                put(row, sheet.by_name[field_name], str(text), context, as_typed=True)
                # One row over the limit is kept, so that it is refused and not silently lost.
                if row_id not in rows and not is_blank(row) and len(rows) <= sheet.max_rows:
                    rows[row_id] = row
                    answers[sheet.name].append(row)

    def place_of(self, input_name: str) -> tuple[Sheet, int, str] | None:
        match input_name.split("."):
            case [name, row_id, field_name] if name in self.sheets and field_name in self.sheets[name].by_name:
                if row_id.isdecimal() and len(row_id) <= _MAX_ID_DIGITS:
                    return self.sheets[name], int(row_id), field_name
        return None

    @cached_property
    def linkable(self) -> Linkable:
        return Linkable(self.request.user, self.project.pk if self.project else None)

    def context(self, answers: Answers) -> Context:
        return Context(named_rows(self.sheets, answers), self.linkable, settings=answers[SETTINGS][0])

    def outdated(self) -> list[str]:
        return self.linkable.outdated(row[one.name]["source"] for row, one in self._linked_cells(self.draft.answers))

    def with_latest_values(self) -> Answers:
        answers = self.copy_of(self.draft.answers)
        for row, one in self._linked_cells(answers):
            row[one.name] = self.linkable.copy(row[one.name]["source"]["estimate"], one.figure) or row[one.name]
        return dict(answers)

    def _linked_cells(self, answers: Answers) -> Iterator[tuple[Row, EstimateField]]:
        for sheet in self.sheets.values():
            for one in sheet.fields:
                if isinstance(one, EstimateField):
                    yield from ((row, one) for row in answers[sheet.name] if isinstance(row.get(one.name), dict))
