"""Writes on a worksheet, in the workbook's few styles."""

import math
from collections.abc import Sequence
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.cell import Cell as FileCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter

from estimates.reports.formulas import Expression
from estimates.reports.print.paper import NOTE_COLOURS
from estimates.reports.print.style import ACCENT, INK, QUIET, RULE, WASH
from estimates.reports.workbook.cells import Cell, formula_text
from reliability.reading.table_writer import put_text
from reliability.wording.direction import isolated_alone
from reliability.wording.figures import NO_VALUE
from reliability.wording.language import gettext as _

# Past this, older versions of Excel show a cell in the text format as ####.
_LONGEST_IN_TEXT_FORMAT = 255
_LINE_POINTS, _TALLEST_ROW = 13, 409
_LONGEST_MEASURED = 5000
# These run across the sheet, and the other styles fill one cell.
_STYLES_OF_LINES = ("title", "heading", "note", "warning")


class Book:
    def __init__(self, warnings: Sequence[str] = ()) -> None:
        self.warnings = warnings
        self.file = Workbook()
        self.file.remove(self.file.worksheets[0])
        self.sheets: list[Sheet] = []
        _add_styles(self.file)


def calculation_name(place: int, count: int) -> str:
    """Names an alternative's sheet by its number, since a user's own name may hold what a sheet's may not."""
    return _("The calculation") + (f" {place}" if count > 1 else "")


def _add_styles(workbook: Workbook) -> None:
    def add(
        name: str, colour: str = INK, bold: bool = False, size: int = 10, fill: str = "", side: str = "left"
    ) -> None:
        style = NamedStyle(f"relicast {name}", Font("Arial", size, bold, color=colour[1:]))
        style.alignment = Alignment(
            horizontal=side, vertical="top", indent=1, wrap_text=name not in ("title", "heading")
        )
        if fill:
            style.fill = PatternFill("solid", fgColor=fill[1:])
        if name not in _STYLES_OF_LINES:
            style.border = Border(bottom=Side("thin", color=RULE[1:]))
        workbook.add_named_style(style)

    add("title", ACCENT, True, 14)
    add("heading", ACCENT, True, 11)
    add("note", QUIET)
    add("warning", NOTE_COLOURS["warning"], True)
    add("head", bold=True, fill=WASH)
    add("head right", bold=True, fill=WASH, side="right")
    add("text")
    add("quiet", QUIET)
    add("input", "#1c3fb5", fill="#fff8dc", side="right")
    add("figure", side="right")
    add("result", bold=True, side="right")


class Sheet:
    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        book.sheets.append(self)
        self.warnings = book.warnings
        self.cells = book.file.create_sheet(name)
        self.widths = widths
        # The last row in use.
        self.row = 0
        # What each formula comes to, by its cell.
        self.figures: dict[str, float] = {}
        for column, width in enumerate(widths, 1):
            self.cells.column_dimensions[get_column_letter(column)].width = width
        self.cells.sheet_view.showGridLines = False
        self.cells.sheet_properties.pageSetUpPr.fitToPage = True
        setup = self.cells.page_setup
        setup.orientation, setup.paperSize, setup.fitToHeight = "landscape", self.cells.PAPERSIZE_A4, 0
        setup.fitToWidth = math.ceil(sum(widths) / 260)

    def next_row(self, skipped: int = 0) -> int:
        self.row += 1 + skipped
        return self.row

    def text(self, row: int, column: int, words: str, style: str = "text") -> None:
        cell = self._styled(row, column, style)
        if words:
            put_text(cell, isolated_alone(words))
            if style not in _STYLES_OF_LINES:
                self._make_room(row, words, self.widths[min(column, len(self.widths)) - 1])
        if len(words) > _LONGEST_IN_TEXT_FORMAT:
            cell.number_format, cell.quotePrefix = "General", True

    def line(self, words: str, style: str, skipped: int = 0) -> None:
        self.text(self.next_row(skipped), 1, words, style)

    def introduce(self, title: str, columns: int) -> None:
        """Opens a sheet of formulas with its title, and with how to use it."""
        self.line(title, "title")
        use = _(
            "Shaded cells are inputs: change one, and the formulas follow. “In the report” is relicast's own figure, "
            "which stays as it is."
        )
        self.note(use, columns)

    def warn(self, columns: int) -> None:
        """Writes the report's warnings, which belong on every sheet that shows its figures."""
        for warning in self.warnings:
            self.note(warning, columns, "warning")

    def note(self, words: str, columns: int, style: str = "note") -> None:
        self.line(words, style)
        self.cells.merge_cells(start_row=self.row, end_row=self.row, start_column=1, end_column=columns)
        self._make_room(self.row, words, sum(self.widths[:columns]))

    def head(self, left: Sequence[str], right: Sequence[str], skipped: int = 1) -> None:
        self.next_row(skipped)
        for column, words in enumerate([*left, *right], 1):
            self.text(self.row, column, words, "head" if column <= len(left) else "head right")

    def put(self, row: int, column: int, content: Expression | float, style: str = "") -> Cell:
        """Writes a formula of cells, or a number, which is an input unless a style says otherwise. Returns the cell."""
        is_formula = isinstance(content, Expression)
        value = content.evaluate() if isinstance(content, Expression) else content
        cell = self._styled(row, column, style or ("figure" if is_formula else "input"))
        if isinstance(content, Expression):
            text = formula_text(content)
            cell.value = f"={text}" if math.isfinite(value) else f'=IFERROR({text},"{NO_VALUE}")'
            self.figures[cell.coordinate] = value
        else:
            cell.value = value if math.isfinite(value) else NO_VALUE
        if cell.style != "relicast input" or 0 < abs(value) < 1e-4:
            cell.number_format = _number_format(value)
        return Cell(cell.coordinate, value)

    def _make_room(self, row: int, words: str, width: float) -> None:
        """Grows a row to fit its text. Not every viewer does that, and none does for merged cells."""
        letters = int(width - 2)
        if len(words) > letters or "\n" in words:
            lines = sum(len(wrap(line, letters)) or 1 for line in words[:_LONGEST_MEASURED].split("\n"))
            size = self.cells.row_dimensions[row]
            size.height = min(max(_LINE_POINTS * lines + 3, size.height or 0), _TALLEST_ROW)

    def _styled(self, row: int, column: int, style: str) -> FileCell:
        cell: FileCell = self.cells.cell(row, column)
        cell.style = f"relicast {style}"
        return cell


def _number_format(value: float) -> str:
    """Returns a format of five figures or more, and enough that a chance short of 1 does not show as 1."""
    size = abs(value)
    if not math.isfinite(size) or size == 0 or (size == round(size) and size < 10_000):
        return "General"
    if not 1e-3 <= size < 1e10:
        return "0.0000E+00"
    if 0.999 < size < 1:
        return "0." + "0" * min(3 - math.floor(math.log10(1 - size)), 15)
    places = 4 - math.floor(math.log10(size))
    return "#,##0" if places <= 0 else "#,##0.0" + "#" * (places - 1)
