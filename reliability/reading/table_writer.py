"""Writes tables that open cleanly in a spreadsheet, and that the table reader reads back unchanged."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_cells import escape_formula

Rows = Iterable[Sequence[str | float | None]]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_SHEET_NAME = re.compile(r"[\\/?*\[\]:'\x00-\x1f]")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_WIDEST_COLUMN = 60
_ROWS_MEASURED = 1000


def write_csv(rows: Rows, decimal_mark: str = ".") -> bytes:
    """Writes CSV for Excel: with a byte-order mark, and with semicolons where the decimal mark is a comma."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_mark == "," else ",")
    for row in rows:
        writer.writerow(
            "" if cell is None else escape_formula(cell) if isinstance(cell, str) else _digits(cell, decimal_mark)
            for cell in row
        )
    return text.getvalue().encode("utf-8-sig", errors="replace")


def write_xlsx(sheets: Mapping[str, Rows], progress: Progress = no_progress) -> bytes:
    """Writes a workbook with a sheet for each name. The first row is bold, and stays in view."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def written(value: str | float | None, is_header: bool) -> Any:
        if value is None or value == "":
            return None
        # A spreadsheet keeps 15 digits, so a longer number survives only as text.
        is_text = isinstance(value, str) or float(f"{value:.15g}") != value
        if not is_text and not is_header:
            return value
        cell = WriteOnlyCell(sheet, None if is_text else value)
        if is_text:
            put_text(cell, value if isinstance(value, str) else _digits(value, "."))
        if is_header:
            cell.font = Font(bold=True)
        return cell

    # Row by row, so that a long table needs little memory and can report its progress.
    workbook = Workbook(write_only=True)
    for name, given in sheets.items():
        sheet, rows = workbook.create_sheet(_NOT_IN_SHEET_NAME.sub(" ", name)[:31].strip() or None), list(given)
        for place, column in enumerate(zip_longest(*rows[:_ROWS_MEASURED]), 1):
            if width := max((len(str(value)) for value in column if value is not None), default=0):
                sheet.column_dimensions[get_column_letter(place)].width = min(width + 3, _WIDEST_COLUMN)
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            sheet.append([written(value, number == 1) for value in row])
            progress(number, len(rows))
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def put_text(cell: Any, text: str) -> None:
    cell.value = _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub(" ", text))
    # openpyxl takes "=1+1" for a formula; the text format keeps it text when somebody edits it.
    cell.data_type, cell.number_format = "s", "@"


def _digits(value: float, decimal_mark: str) -> str:
    text = repr(float(value)).removesuffix(".0")
    # 1,125 could be taken for a thousand and more.
    return (text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text).replace(".", decimal_mark)
