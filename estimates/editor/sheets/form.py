"""Reads a draft's sheets as a document."""

from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.forms import BoundForm
from estimates.editor.sheets.cells import Row, Sheet, is_blank
from reliability.engine.problems import Problem


class SheetForm(BoundForm):
    """Reads rows. A problem of a whole sheet goes by the sheet's name."""

    def record(self, sheet: Sheet, row: Row, path: str, only: tuple[str, ...] = ()) -> dict[str, Any]:
        """Turns the row into an object of the document, which will stand at `path`. Bad cells are left out."""
        values = {}
        for name in only or sheet.by_name:
            input_name = sheet.input_name(row, name)
            self.inputs.setdefault(f"{path}.{name}".lstrip("."), input_name)
            if name in row and (value := self.clean(sheet.by_name[name], row[name], input_name)) is not None:
                values[name] = value
        return values

    def filled_rows(self, sheet: Sheet, answers: Answers) -> list[Row]:
        """Returns the rows that are not blank, and notes a problem if they are too many."""
        rows = [row for row in answers[sheet.name] if not is_blank(row)]
        if len(rows) > sheet.max_rows:
            self.problems[sheet.name] = Problem("too_many_rows", {"limit": sheet.max_rows})
        return rows
