"""The cells of an .xlsx workbook."""

import datetime
import io
import re
import zipfile
import zlib
from typing import Any

from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, DateCell, FailedFormula, column_index
from reliability.reading.text import check_size

MAX_CELLS = 2_000_000

_MOST_UNPACKED = 64 * 2**20
# Spreadsheets pack about tenfold. A small file may do better, and costs nothing to open.
_MOST_PACKING = 100
_ALWAYS_UNPACKED = 2**20
# A column of nothing but failed formulas lies outside what calamine returns.
_BLANK_COLUMNS = 20
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?=[^<>]*+(?<!/)>)[^<>]*?\br=["']([A-Za-z]{1,9})(\d{1,12})["']""")
_FAILED_FORMULA = re.compile(rb'\st="e"|</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_sheets(content: bytes) -> list[list[list[Cell]]]:
    """The rows of each visible sheet."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    check_size(content)
    parts = _unpacked(content)
    _check_extent(parts)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            sheet.name: _rows(workbook.get_sheet_by_name(sheet.name))
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
        if any(_FAILED_FORMULA.search(part) for part in parts):
            _mark_failed_formulas(content, sheets)
    except (CalamineError, KeyError, SyntaxError, ValueError):
        raise Refusal(Problem("not_a_workbook")) from None
    return list(sheets.values())


def _unpacked(content: bytes) -> list[bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            allowed = min(_MOST_UNPACKED, max(_ALWAYS_UNPACKED, _MOST_PACKING * len(content)))
            if sum(entry.file_size for entry in archive.infolist()) > allowed:
                raise Refusal(Problem("unpacks_too_large"))
            if "xl/workbook.xml" not in archive.namelist():
                raise Refusal(Problem("not_a_workbook"))
            # Reading stops at the declared size, and an entry that understates it fails its checksum.
            return [archive.open(entry).read(entry.file_size + 1) for entry in archive.infolist()]
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError):
        raise Refusal(Problem("not_a_workbook")) from None


def _check_extent(parts: list[bytes]) -> None:
    """calamine makes room for the whole rectangle, so one stray cell far away would exhaust the memory."""
    cells = 0
    for part in parts:
        if places := _FILLED_CELL.findall(part):
            width = max(column_index(letters.decode()) for letters in {letters for letters, _row in places}) + 1
            cells += width * max(int(row) for _letters, row in places)
    if cells > MAX_CELLS:
        raise Refusal(Problem("too_many_cells", {"limit": MAX_CELLS}))


def _rows(sheet: Any) -> list[list[Cell]]:
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    # Cells merged down a column say the same of every row that they span.
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; the rest is the binary noise of its formulas.
        return float(f"{value:.15g}")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    return str(value).replace("\r\n", "\n").strip()


def _mark_failed_formulas(content: bytes, sheets: dict[str, list[list[Cell]]]) -> None:
    """calamine gives #DIV/0!, and a formula that was never computed, as an empty cell."""
    from openpyxl import load_workbook

    written, computed = (load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (False, True))
    for name, rows in sheets.items():
        extent = (1, len(rows), 1, max(map(len, rows), default=0) + _BLANK_COLUMNS)
        pairs = zip(written[name].iter_rows(*extent), computed[name].iter_rows(*extent), strict=False)
        for row, (formulas, results) in zip(rows, pairs, strict=False):
            for index, (formula, result) in enumerate(zip(formulas, results, strict=False)):
                never_computed = formula.data_type == "f" and result.value is None and result.data_type == "n"
                if result.data_type == "e" or never_computed:
                    row += [""] * (index + 1 - len(row))
                    row[index] = FailedFormula(str(result.value or formula.value))
