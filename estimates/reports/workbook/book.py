"""Writes the workbook: sheets that calculate, and then the report's own tables."""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence

from estimates.reports.blocks import Block, Callout, Chart, Content, Gallery, Paragraph, Table, Toggle
from estimates.reports.notices import cautions_in
from estimates.reports.print.chapters import Chapter
from estimates.reports.print.paper import Front
from estimates.reports.print.runs import clean, plain
from estimates.reports.workbook.sheet import Book, Sheet
from reliability.wording.figures import NO_VALUE
from reliability.wording.language import gettext as _

_NOTE_COLUMNS = 4
_EMPTY_FORMULA = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)<v(?: ?/>|></v>)')


def write_workbook(front: Front, chapters: Sequence[Chapter], add_calculations: Callable[[Book], bool]) -> bytes:
    """Returns the XLSX file. `add_calculations` adds the first sheets, and says if every alternative got formulas."""
    printed = (block for chapter in chapters for block in Content(chapter.blocks, chapter.sections).blocks)
    book = Book(list(dict.fromkeys(caution.text for caution in cautions_in(printed))))
    book.file.properties.title, book.file.properties.creator = clean(f"{front.kind}: {front.title}")[:255], "relicast"
    is_whole = add_calculations(book)
    sheet = Sheet(book, _("Report"), [42, 34, 26, 36, *[18] * 6])
    sheet.line(f"{front.kind}: {front.title}", "title")
    sheet.note(
        _("This sheet holds the report's text and tables as they are printed. Nothing on it recalculates."),
        _NOTE_COLUMNS,
    )
    if not is_whole:
        sheet.note(
            _("A model that is too large or too interlinked for formulas has no calculation sheet."), _NOTE_COLUMNS
        )
    for label, value in front.facts:
        sheet.note(f"{label}: {value}", _NOTE_COLUMNS)
    sheet.warn(_NOTE_COLUMNS)
    for chapter in chapters:
        if chapter.key == "calculation":
            continue
        for title, blocks in [(chapter.title, chapter.blocks), *((one.title, one.blocks) for one in chapter.sections)]:
            if contents := list(_contents(blocks)):
                sheet.line(title, "heading", skipped=1)
            for part in contents:
                if isinstance(part, Table):
                    _write_table(sheet, part)
                else:
                    sheet.note(part, _NOTE_COLUMNS)
    content = io.BytesIO()
    book.file.save(content)
    return _with_figures(content, book)


def _contents(blocks: Sequence[Block]) -> Iterator[str | Table]:
    """Yields the words and the tables. Formulas have their own sheet, and warnings stand at the top."""
    charted = [block.table.rows for block in blocks if isinstance(block, Chart)]
    for block in blocks:
        match block:
            case Table() if block.rows not in charted:
                yield block
            case Chart():
                yield block.table
            case Paragraph(is_lead=False):
                yield plain(block.text).replace("\n", " ")
            case Callout():
                yield ". ".join(filter(None, [block.title, plain(block.text)]))
            case Gallery() | Toggle():
                for panel in block.panels:
                    yield from (panel.title, *_contents(panel.blocks))


def _write_table(sheet: Sheet, table: Table) -> None:
    sheet.next_row()
    for place, column in enumerate(table.columns, 1):
        sheet.text(sheet.row, place, plain(column.heading), "head right" if column.numeric else "head")
    for row in table.rows:
        sheet.next_row()
        for place, (column, cell) in enumerate(zip(table.columns, row, strict=True), 1):
            sheet.text(sheet.row, place, plain(cell), "figure" if column.numeric else "text")
    sheet.next_row()


def _with_figures(saved: io.BytesIO, book: Book) -> bytes:
    """Stores each formula's value. openpyxl does not, which leaves it blank in a preview or in Protected View."""

    def filled(found: re.Match[str]) -> str:
        cell, attributes, formula = found.groups()
        value = float(figures[cell])
        kind, text = ("", repr(value)) if math.isfinite(value) else (' t="str"', NO_VALUE)
        return f'<c r="{cell}"{attributes}{kind}>{formula}<v>{text}</v>'

    by_part = {f"xl/worksheets/sheet{place}.xml": sheet.figures for place, sheet in enumerate(book.sheets, 1)}
    content = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            part = source.read(name)
            if figures := by_part.get(name, {}):
                part = _EMPTY_FORMULA.sub(filled, part.decode()).encode()
            target.writestr(name, part)
    return content.getvalue()
