"""Reads the cells of an .xlsx workbook, a row at a time.

calamine holds a whole sheet in memory, and openpyxl all of a workbook's texts, so the XML is read here.
"""

import datetime
import math
import re
import weakref
import zlib
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice
from tempfile import TemporaryFile
from typing import IO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from reliability.engine.limits import MAX_CELLS, MAX_ROW_LENGTH
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import extend_time
from reliability.reading.progress import report_reading
from reliability.reading.table_cells import (
    LONGEST_CELL,
    Cell,
    DateCell,
    FailedFormula,
    PercentCell,
    Row,
    column_index,
    shortened,
)

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MAX_UNPACKED = 1024 * 2**20
# Spreadsheets pack about tenfold. A small file may do better, and costs nothing to open.
_MAX_PACKING = 100
_ALWAYS_UNPACKED = 2**20
_TEXTS = "xl/sharedstrings.xml"
_MAX_TEXTS, _TEXTS_HELD, _LONGEST_HELD = 10_000_000, 100_000, 80
# The time that unpacked XML is given, beyond a request's own.
_BYTES_A_SECOND = 5 * 2**20
_MAX_INDEX = 10 * 2**20
# Excel's own limits.
_MAX_WIDTH, _MAX_STYLES = 16_384, 65_536
_CHUNK = 2**16
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
_ESCAPE = re.compile("_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
# The built-in formats of dates that only East Asian editions of Excel use.
_ASIAN_DATES = (*range(27, 37), *range(50, 59))
_column_index = lru_cache(_MAX_WIDTH)(column_index)


def is_workbook(file: IO[bytes]) -> bool:
    file.seek(0)
    return file.read(4) in _SIGNATURES


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ParseError, LookupError, ValueError):
        raise Refusal(Problem("not_a_workbook")) from None


class _SharedTexts:
    """Holds the texts that cells refer to by number. Only the first short ones stay in memory."""

    def __init__(self, texts: Iterable[Element]) -> None:
        self._store, self._ends = TemporaryFile(), array("I", [0])  # noqa: SIM115
        weakref.finalize(self, self._store.close)
        self._held: dict[int, str] = {}
        for number, element in enumerate(texts):
            if number == _MAX_TEXTS:
                raise Refusal(Problem("too_many_texts", {"limit": _MAX_TEXTS}))
            text = _text_of(element, element.tag.removesuffix("si"))
            if len(text) < _LONGEST_HELD and len(self._held) < _TEXTS_HELD:
                self._held[number] = text
            self._ends.append(self._ends[-1] + self._store.write(text[: LONGEST_CELL + 1].encode()))

    def __getitem__(self, number: int) -> str:
        if (text := self._held.get(number)) is None:
            self._store.seek(self._ends[number])
            text = shortened(self._store.read(self._ends[number + 1] - self._ends[number]).decode())
        return text


class Workbook:
    @_damage_refused()
    def __init__(self, file: IO[bytes], size: int) -> None:
        self._archive, self._size = ZipFile(file), size
        self._parts = {part.filename.lower().replace("\\", "/"): part for part in self._archive.infolist()}
        self._unpacked = sum(part.file_size for part in self._parts.values())
        if self._unpacked > min(_MAX_UNPACKED, max(_ALWAYS_UNPACKED, _MAX_PACKING * size)):
            raise Refusal(Problem("unpacks_too_large", {"times": _MAX_PACKING, "megabytes": _MAX_UNPACKED // 2**20}))
        # No spreadsheet packs in another way, and Python would unpack the others without a bound.
        if any(
            part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or not 0 <= part.header_offset < size
            for part in self._parts.values()
        ):
            raise BadZipFile
        extend_time(self._unpacked // _BYTES_A_SECOND)
        self._parsed: dict[str, int] = {}
        book = self._whole("xl/workbook.xml")
        self._paths = self._sheet_paths(book)
        self._shown_as = self._number_styles(book)
        self._texts = _SharedTexts(self._children(_TEXTS, "*") if _TEXTS in self._parts else ())
        # The names of the visible sheets that are not empty.
        self.sheets = [name for name in self._paths if next(self._rows(name), None)]

    def rows(self, sheet: str) -> Iterator[Row]:
        """Yields a sheet's rows that are not empty. A cell that is merged down a column stands in each of them."""
        with _damage_refused():
            merged = self._merged(self._paths[sheet])
            # By column: the last row that a cell spans, and the cell.
            spanning: dict[int, tuple[int, Cell]] = {}
            for number, cells in self._rows(sheet):
                spanning = {column: span for column, span in spanning.items() if span[0] >= number}
                for column, (_bottom, cell) in spanning.items():
                    _put(cells, column, cell)
                spanning |= {at: (bottom, cells[at]) for at, bottom in merged.get(number, ()) if at < len(cells)}
                yield Row(number, cells)

    def _rows(self, sheet: str) -> Iterator[tuple[int, list[Cell]]]:
        """Yields the rows as they are stored. A row or cell that states no place follows the one before it."""
        number = 0
        for row in self._children(self._paths[sheet], "*/{*}sheetData"):
            previous, number = number, int(row.get("r", number + 1))
            if number <= previous:
                raise BadZipFile
            # Strict Open XML has a namespace of its own.
            space, column = row.tag.removesuffix("row"), -1
            cells: list[Cell] = []
            for cell in row:
                place = cell.get("r")
                column = _column_index(place.rstrip("0123456789")[:4]) if place else column + 1
                if len(cell) and (value := self._value(cell, space)) != "":
                    _put(cells, column, value)
            if cells:
                yield number, cells

    def _value(self, cell: Element, space: str) -> Cell:
        kind, value = cell.get("t", "n"), cell.findtext(space + "v")
        if kind == "inlineStr":
            return shortened(_text_of(cell.find(space + "is"), space))
        if not value:
            formula = cell.findtext(space + "f") if kind == "n" else None
            return "" if formula is None else FailedFormula("=" + shortened(formula))
        if kind == "s":
            return self._texts[int(value)]
        if kind == "n" and math.isfinite(number := float(value)):
            # A spreadsheet shows 15 digits; the rest is the binary noise of its formulas.
            number = float(f"{number:.15g}") if len(value) > 15 else number
            shown_as = self._shown_as.get(cell.get("s", "0"))
            return shown_as(number) if shown_as else number
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        text = shortened(_tidy(value))
        return FailedFormula(text) if kind == "e" else DateCell(text) if kind == "d" else text

    def _sheet_paths(self, book: Element) -> dict[str, str]:
        links = self._whole("xl/_rels/workbook.xml.rels")
        targets = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
        names = {
            f"xl/{targets[link]}".lower(): sheet.get("name", "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and sheet.get("state", "visible") == "visible"
        }
        return {name: path for path, name in names.items()}

    def _number_styles(self, book: Element) -> dict[str, Callable[[float], Cell]]:
        """Returns how each style that shows a date or a percentage turns a number into a cell."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

        is_1904 = any(one.get("date1904") in ("1", "true") for one in book.iterfind("{*}workbookPr"))
        codes = {str(key): code for key, code in (BUILTIN_FORMATS | dict.fromkeys(_ASIAN_DATES, "y")).items()}
        codes |= {one.get("numFmtId", ""): one.get("formatCode", "")[:255] for one in self._styles("numFmts")}
        found: dict[str, Callable[[float], Cell]] = {}
        for number, style in enumerate(self._styles("cellXfs")):
            if is_date_format(code := codes.get(style.get("numFmtId", ""), "")):
                found[str(number)] = partial(_date, MAC_EPOCH if is_1904 else WINDOWS_EPOCH, is_timedelta_format(code))
            elif "%" in code:
                # A quoted sign multiplies nothing.
                found[str(number)] = partial(_percentage, 2 if "%" in _LITERAL_IN_FORMAT.sub("", code) else 0)
        return found

    def _styles(self, tag: str) -> Iterator[Element]:
        if (path := "xl/styles.xml") in self._parts:
            yield from islice(self._children(path, "*/{*}" + tag), _MAX_STYLES)

    def _merged(self, path: str) -> dict[int, list[tuple[int, int]]]:
        """Returns the column and last row of each cell that is merged downwards, by its first row.

        They are listed after the rows, and a search finds them far sooner than a parser would.
        """
        merged: dict[int, list[tuple[int, int]]] = {}
        count, rest = 0, b""
        for chunk in self._chunks(path):
            found = [one for one in _MERGED.finditer(rest + chunk) if one.end() > len(rest) and one[2] != one[3]]
            if (count := count + len(found)) > MAX_CELLS // 10:
                raise Refusal(Problem("too_many_cells", {"limit": MAX_CELLS}))
            for one in found:
                merged.setdefault(int(one[2]), []).append((_column_index(one[1].decode()), int(one[3])))
            rest = chunk[-50:]
        return merged

    def _whole(self, path: str) -> Element:
        if self._parts[path].file_size > _MAX_INDEX:
            raise BadZipFile
        root = Element("")
        root.extend(list(self._children(path, "*")))
        return root

    def _children(self, path: str, parent_path: str) -> Iterator[Element]:
        """Yields the children of one element of a part, and holds only those that are being read."""
        builder = TreeBuilder()
        # An element around the document gives a hold on the tree while it grows.
        holder, parser = builder.start("holder", {}), XMLParser(target=builder)
        parent, parsed, waited = None, 0, 0
        for chunk in self._chunks(path):
            parser.feed(chunk)
            parsed, waited = parsed + len(chunk), waited + len(chunk)
            self._parsed[path] = parsed
            report_reading(self._size * sum(self._parsed.values()) // self._unpacked, self._size)
            parent = holder.find(parent_path)
            if parent is not None and parent not in (holder[0], *holder[0][-1:]):
                break
            # Each element's last child may be unfinished.
            for growing in [*holder, *holder.findall("*/*")[-1:]] if parent is None else [parent]:
                if finished := growing[:-1]:
                    del growing[:-1]
                    waited = 0
                    yield from finished if growing is parent else ()
            if waited > MAX_ROW_LENGTH:
                raise Refusal(Problem("row_too_long", {"limit": MAX_ROW_LENGTH}))
        else:
            parser.close()
        yield from () if parent is None else parent

    def _chunks(self, path: str) -> Iterator[bytes]:
        with self._archive.open(self._parts[path]) as part:
            while chunk := part.read(_CHUNK):
                # No workbook declares one, and it could swell a hundredfold.
                if b"<!ENTITY" in chunk:
                    raise BadZipFile
                yield chunk


def _put(cells: list[Cell], column: int, cell: Cell) -> None:
    if not 0 <= column < _MAX_WIDTH:
        raise BadZipFile
    if column >= len(cells):
        cells += [""] * (column + 1 - len(cells))
    cells[column] = cell


def _text_of(holder: Element | None, space: str) -> str:
    """Returns a text, which is plain or in runs. The readings of Japanese words are left out."""
    if holder is None:
        return ""
    plain = holder.findtext(space + "t")
    return _tidy(plain or "".join(run.findtext(space + "t", "") for run in holder.findall(space + "r")))


def _tidy(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return text.replace("\r\n", "\n").strip()


def _percentage(power: int, number: float) -> Cell:
    return PercentCell(f"{Decimal(repr(number)).scaleb(power).normalize():f}%")


def _date(epoch: datetime.datetime, is_duration: bool, number: float) -> Cell:
    from openpyxl.utils.datetime import from_excel

    try:
        return DateCell(str(from_excel(number, epoch, is_duration)).removesuffix(" 00:00:00"))
    except (OverflowError, ValueError):
        return number
