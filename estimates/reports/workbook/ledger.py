"""Writes a sheet with a row for each quantity and a column for each alternative."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from estimates.reports.formulas import Expression, Quantity
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.cells import Cell, in_cells
from estimates.reports.workbook.sheet import Book, Sheet
from reliability.wording.language import gettext as _

_SYMBOL_COLUMN, _FIRST_COLUMN = 2, 3


@dataclass(frozen=True)
class Entry:
    """Fills one alternative's cell: a quantity's formula if it has one, and otherwise its figure, as an input."""

    title: str
    content: Quantity | str
    style: str = ""
    # Alternatives share a row if they give it the same key, or with none the same title.
    key: str = ""
    # In place of the quantity's own.
    symbol: str = ""
    # An input that all the alternatives share, which stands where the symbol would.
    parameter: Quantity | None = None
    # For the columns that follow those of the alternatives.
    remarks: Sequence[str] = ()


# An alternative's entries, under their headings.
Entries = Mapping[str, Sequence[Entry]]


def reported(title: str, quantity: Quantity) -> Entry:
    """Returns an entry that holds the engine's figure, to set beside the formula's."""
    return Entry(title, Quantity("", quantity.value), "figure")


def add_ledger(
    book: Book, subjects: Sequence[ReportInput[Any]], columns: Sequence[Entries], remarks: Sequence[str] = ()
) -> None:
    """Lays the rows out, and then writes each formula after those that it refers to."""
    sheet = _headed_sheet(book, subjects, remarks)
    places: dict[Expression, tuple[Quantity, int, int, str]] = {}
    for number, heading in enumerate(_merged(map(list, columns))):
        sheet.line(heading, "heading", skipped=bool(number))
        by_key = [{entry.key or entry.title: entry for entry in column.get(heading, ())} for column in columns]
        for key in _merged(map(list, by_key)):
            entries = {column: own[key] for column, own in enumerate(by_key, _FIRST_COLUMN) if key in own}
            first = next(iter(entries.values()))
            row = _add_row(sheet, first, len(columns))
            if first.parameter:
                places[first.parameter] = first.parameter, row, _SYMBOL_COLUMN, ""
            for column, entry in entries.items():
                if isinstance(entry.content, str):
                    sheet.text(row, column, entry.content, "figure")
                else:
                    places[entry.content] = entry.content, row, column, entry.style
    cells: dict[Expression, Cell] = {}

    def cell_of(letter: Expression) -> Cell | None:
        if letter in places and letter not in cells:
            quantity, row, column, style = places[letter]
            content = in_cells(quantity.formula, cell_of) if quantity.formula else quantity.value
            cells[letter] = sheet.put(row, column, content, style)
        return cells.get(letter)

    for letter in places:
        cell_of(letter)


def _headed_sheet(book: Book, subjects: Sequence[ReportInput[Any]], remarks: Sequence[str]) -> Sheet:
    count = len(subjects)
    sheet = Sheet(book, _("The calculation"), [50, 13, *[19] * count, *[48] * len(remarks)])
    note_columns = _FIRST_COLUMN + min(count + len(remarks) - 1, 2)
    sheet.introduce(subjects[0].name if count == 1 else _("Comparison of alternatives"), note_columns)
    names = [_("Value")] if count == 1 else [f"({place}) {one.name}" for place, one in enumerate(subjects, 1)]
    sheet.head([_("Figure"), _("Symbol")], names)
    for column, words in enumerate(remarks, _FIRST_COLUMN + count):
        sheet.text(sheet.row, column, words, "head")
    sheet.cells.freeze_panes = f"{'A' if count == 1 else 'C'}{sheet.row + 1}"
    sheet.cells.print_title_rows = f"{sheet.row}:{sheet.row}"
    # Above the head they would be frozen with it, and could fill the screen.
    sheet.warn(note_columns)
    return sheet


def _add_row(sheet: Sheet, entry: Entry, count: int) -> int:
    sheet.line(entry.title, "text")
    symbol = entry.symbol or ("" if isinstance(entry.content, str) or entry.parameter else entry.content.symbol)
    texts = dict(enumerate([symbol, *[""] * count, *entry.remarks], _SYMBOL_COLUMN))
    for column in range(_SYMBOL_COLUMN, len(sheet.widths) + 1):
        sheet.text(sheet.row, column, texts.get(column, ""), "quiet")
    return sheet.row


def _merged(orders: Iterable[Sequence[str]]) -> list[str]:
    """Returns every key once. One that the earlier orders lack follows the key that it follows in its own."""
    merged: list[str] = []
    for order in orders:
        place = 0
        for key in order:
            if key not in merged:
                merged.insert(place, key)
            place = merged.index(key) + 1
    return merged
