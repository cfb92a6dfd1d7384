"""Reads the cells of an .xlsx workbook. Only the process that `workbook_process` starts may call this.

calamine gives the values. It gives neither formats nor failed formulas, and allocates whatever a sheet asks for, so
one pass over the sheet's XML goes first, to find those and to check the sizes.
"""

import datetime
import io
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, DateCell, FailedFormula, PercentCell, column_index

MAX_CELLS = 2_000_000

_MAX_UNPACKED = 64 * 2**20
# Spreadsheets pack about tenfold. A small file may do better, and costs nothing to open.
_MAX_PACKING = 100
_ALWAYS_UNPACKED = 2**20
_MAX_TEXT = 64_000_000
_BUILT_IN_PERCENTAGES = {"9": "0%", "10": "0.00%"}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')

# Each sheet's rows, by its name.
Sheets = dict[str, list[list[Cell]]]
# A cell's row and column, counted from 0.
Place = tuple[int, int]


def cells_of(content: bytes) -> Sheets:
    """Returns the rows of each visible sheet."""
    try:
        return _read(content)
    except (Refusal, MemoryError, ImportError, KeyboardInterrupt):
        raise
    except BaseException:
        # The archive, the XML and calamine each fail in their own ways, and a Rust panic is not even an Exception.
        raise Refusal(Problem("not_a_workbook")) from None


def _read(content: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    unpacked = _unpack(content)
    scanner, workbook = _Scanner(ZipFile(io.BytesIO(unpacked))), CalamineWorkbook.from_filelike(io.BytesIO(unpacked))
    sheets: Sheets = {}
    for listed in workbook.sheets_metadata:
        if listed.typ == SheetTypeEnum.WorkSheet and listed.visible == SheetVisibleEnum.Visible:
            marks, sheet = scanner.scan(listed.name), workbook.get_sheet_by_name(listed.name)
            rows = sheets[listed.name] = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            marks.apply(rows)
            _fill_merged(rows, sheet.merged_cell_ranges or [])
    return sheets


def _unpack(content: bytes) -> bytes:
    """Returns the archive uncompressed. Python keeps to the sizes that it declares, and calamine would not."""
    room = min(_MAX_UNPACKED, max(_ALWAYS_UNPACKED, _MAX_PACKING * len(content)))
    unpacked = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as source, ZipFile(unpacked, "w") as target:
        entries = source.infolist()
        if sum(entry.file_size for entry in entries) > room:
            raise Refusal(Problem("unpacks_too_large", {"times": _MAX_PACKING, "megabytes": _MAX_UNPACKED // 2**20}))
        # No spreadsheet packs in another way, and Python would unpack the others without a bound.
        is_usual = all(entry.compress_type in (ZIP_STORED, ZIP_DEFLATED) for entry in entries)
        if not is_usual or len({entry.filename.lower() for entry in entries}) < len(entries):
            raise Refusal(Problem("not_a_workbook"))
        for entry in entries:
            with source.open(entry) as packed, target.open(entry.filename, "w") as part:
                shutil.copyfileobj(packed, part)
    return unpacked.getvalue()


@dataclass
class _Marks:
    """Holds what a sheet's values do not show."""

    # The power of ten that turns each cell's value into the percentage that it shows.
    percentages: dict[Place, int] = field(default_factory=dict)
    # Each cell's error, or its formula if that was never computed.
    failed_formulas: dict[Place, str] = field(default_factory=dict)

    def apply(self, rows: list[list[Cell]]) -> None:
        for (row, column), power in self.percentages.items():
            if isinstance(value := rows[row][column], float):
                rows[row][column] = PercentCell(f"{Decimal(repr(value)).scaleb(power).normalize():f}%")
        for (row, column), text in self.failed_formulas.items():
            # These may lie outside what calamine returns.
            rows += ([] for _missing in range(len(rows), row + 1))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = FailedFormula(text)


class _Scanner:
    """Finds the marks of a workbook's sheets, and refuses as soon as they are too large together."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower(): name for name in archive.namelist()}
        self._paths = self._sheet_paths()
        self._powers = self._percentage_styles()
        # A text is stored once, and calamine copies it for each cell that shows it.
        self._lengths = [sum(map(len, text.itertext())) for text in self._elements("xl/sharedStrings.xml", "si")]
        self._cells = self._characters = 0

    def scan(self, sheet: str) -> _Marks:
        marks, height, width = _Marks(), 0, 0
        for place, cell in self._filled_cells(self._paths[sheet]):
            if place[0] >= height or place[1] >= width:
                # calamine makes room for the whole rectangle, so one stray cell far away would exhaust the memory.
                height, width = max(height, place[0] + 1), max(width, place[1] + 1)
                _check_cells(self._cells + height * width)
            children = {child.tag.rpartition("}")[2]: child.text or "" for child in cell}
            kind, value = cell.get("t", "n"), children.get("v", "")
            if kind == "s" and value:
                self._characters += self._lengths[int(value)]
                if self._characters > _MAX_TEXT:
                    raise Refusal(Problem("too_much_text", {"limit": _MAX_TEXT}))
            elif kind == "e" or (kind == "n" and not value and "f" in children):
                marks.failed_formulas[place] = value or "=" + children.get("f", "")
            elif kind == "n" and value and cell.get("s", "0") in self._powers:
                marks.percentages[place] = self._powers[cell.get("s", "0")]
        self._cells += height * width
        return marks

    def _filled_cells(self, path: str) -> Iterator[tuple[Place, Element]]:
        """Yields each cell that holds anything. A row or cell that states no place follows the one before it."""
        row = -1
        for cells in self._elements(path, "row"):
            row, column = int(cells.get("r", row + 2)) - 1, -1
            for cell in cells:
                if reference := cell.get("r"):
                    letters = reference.rstrip("0123456789")
                    row, column = int(reference[len(letters) :]) - 1, column_index(letters)
                else:
                    column += 1
                if len(cell):
                    yield (row, column), cell

    def _sheet_paths(self) -> dict[str, str]:
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
        return {
            sheet.get("name", ""): f"xl/{targets.get(link)}"
            for sheet in self._elements("xl/workbook.xml", "sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id")
        }

    def _percentage_styles(self) -> dict[str, int]:
        """Returns the power of ten for each style that shows a percent sign. A quoted sign multiplies nothing."""
        own = self._elements("xl/styles.xml", "numFmts")
        codes = _BUILT_IN_PERCENTAGES | {one.get("numFmtId"): one.get("formatCode", "") for part in own for one in part}
        return {
            str(number): 2 if "%" in _LITERAL_IN_FORMAT.sub("", code) else 0
            for styles in self._elements("xl/styles.xml", "cellXfs")
            for number, style in enumerate(styles)
            if "%" in (code := codes.get(style.get("numFmtId"), ""))
        }

    def _elements(self, path: str, tag: str) -> Iterator[Element]:
        """Yields a part's elements of one tag in any namespace, since Strict Open XML has its own."""
        if name := self._names.get(path.lower()):
            ending = "}" + tag
            for _event, element in iterparse(self._archive.open(name)):
                if element.tag.endswith(ending) or element.tag == tag:
                    yield element
                    element.clear()


def _check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Refusal(Problem("too_many_cells", {"limit": MAX_CELLS}))


def _fill_merged(rows: list[list[Cell]], merged: list[tuple[Place, Place]]) -> None:
    """Copies a cell that is merged down a column into every row that it spans."""
    _check_cells(sum(len(range(top, min(bottom, len(rows)))) for (top, _left), (bottom, _right) in merged))
    for (top, left), (bottom, _right) in merged:
        for row in rows[top + 1 : bottom + 1]:
            if left < min(len(row), len(rows[top])):
                row[left] = rows[top][left]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; the rest is the binary noise of its formulas.
        return float(f"{value:.15g}")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    return str(value).replace("\r\n", "\n").strip()
