"""A sheet with a row for each quantity and a column for each alternative."""

from collections.abc import Sequence
from typing import Any

from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.formulas import Formula
from estimates.reports.workbook.sheet import Book, Sheet
from reliability.wording.language import gettext as _

_FIRST_COLUMN = 3


def how_to_use() -> str:
    return _(
        "Shaded cells are inputs: change one, and the formulas follow. “In the report” is relicast's own figure, which "
        "stays as it is."
    )


class Ledger:
    """Rows are laid out first, so that the alternatives can fill them in any order."""

    def __init__(self, book: Book, subjects: Sequence[ReportInput[Any]], remarks: Sequence[str] = ()) -> None:
        is_alone = len(subjects) == 1
        self.count, self.remarks = len(subjects), len(remarks)
        self.sheet = Sheet(book, _("The calculation"), [50, 13, *[19] * self.count, *[48] * len(remarks)])
        self.rows: dict[str, int] = {}
        self.sheet.line(subjects[0].name if is_alone else _("Comparison of alternatives"), "title")
        note_columns = _FIRST_COLUMN + min(self.count + len(remarks) - 1, 2)
        self.sheet.note(how_to_use(), note_columns)
        names = [_("Value")] if is_alone else [f"({place}) {one.name}" for place, one in enumerate(subjects, 1)]
        self.sheet.head([_("Figure"), _("Symbol")], names)
        for column, words in enumerate(remarks, _FIRST_COLUMN + self.count):
            self.sheet.text(self.sheet.row, column, words, "head")
        self.sheet.cells.freeze_panes = f"{'A' if is_alone else 'C'}{self.sheet.row + 1}"
        self.sheet.cells.print_title_rows = f"{self.sheet.row}:{self.sheet.row}"
        # Above the head they would be frozen with it, and could fill the screen.
        self.sheet.warn(note_columns)

    def heading(self, words: str) -> None:
        self.sheet.line(words, "heading", skipped=bool(self.rows))

    def add_row(self, key: str, name: str, symbol: str = "") -> int:
        self.sheet.line(name, "text")
        row = self.rows[key] = self.sheet.row
        for column in range(2, _FIRST_COLUMN + self.count + self.remarks):
            self.sheet.text(row, column, symbol if column == 2 else "", "quiet")
        return row

    def put(self, key: str, place: int, content: Formula | float, style: str = "") -> Formula:
        return self.sheet.put(self.rows[key], _FIRST_COLUMN + place, content, style)

    def say(self, key: str, place: int, words: str, style: str = "figure") -> None:
        self.sheet.text(self.rows[key], _FIRST_COLUMN + place, words, style)
