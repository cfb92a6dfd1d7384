"""Removes and replaces a draft's rows in place, keeping the references between its sheets sound."""

from collections.abc import Mapping
from dataclasses import dataclass

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import ReferenceField, Row, Sheet


@dataclass(frozen=True)
class Rows:
    sheets: Mapping[str, Sheet]
    answers: Answers

    def remove(self, sheet: Sheet, row_id: int) -> None:
        """Removes a row, and those that refer to it."""
        for name, field in [(sheet.name, "id"), *((name, one.name) for name, one in self._references(sheet))]:
            self.answers[name] = [row for row in self.answers[name] if row.get(field) != row_id]

    def clear(self, sheet: Sheet) -> None:
        """Empties a sheet, and those that refer to it."""
        for name in (sheet.name, *(name for name, _field in self._references(sheet))):
            self.answers[name] = []

    def replace(self, sheet: Sheet, rows: list[Row]) -> None:
        """Replaces a sheet's rows. A reference finds its row again by name, or keeps the name and shows as an error."""
        before, self.answers[sheet.name] = self.answers[sheet.name], rows
        self.follow_names(sheet, before)

    def follow_names(self, sheet: Sheet, earlier: list[Row]) -> None:
        """Points each reference at the row that now has the name which its row had in `earlier`."""
        before, after = Context(earlier), Context(self.answers[sheet.name])
        for name, field in self._references(sheet):
            for row in self.answers[name]:
                if target := field.shown(row.pop(field.name, ""), before):
                    row[field.name] = after.ids.get(target, target)

    def orphans(self, context: Context) -> set[tuple[str, int]]:
        """Finds the rows that name a row which is not there, each as its sheet and id."""
        return {
            (name, row["id"])
            for sheet in self.sheets.values()
            for name, field in self._references(sheet)
            for row in self.answers[name]
            if isinstance(row.get(field.name), str) and row[field.name] not in context.ids
        }

    def remove_orphans(self, context: Context) -> None:
        orphans = self.orphans(context)
        for name in self.sheets:
            self.answers[name] = [row for row in self.answers[name] if (name, row["id"]) not in orphans]

    def _references(self, target: Sheet) -> list[tuple[str, ReferenceField]]:
        """Lists the columns that refer to this sheet, each with its own sheet's name."""
        columns = ((name, field) for name, sheet in self.sheets.items() for field in sheet.fields)
        return [(name, field) for name, field in columns if target.is_named and isinstance(field, ReferenceField)]
