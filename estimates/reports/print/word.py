"""Writes DOCX, with real headings, tables, captions and equations."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, assert_never

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from estimates.reports.print import word_front
from estimates.reports.print import word_xml as xml
from estimates.reports.print.paper import (
    Contents,
    Cover,
    Extent,
    Formula,
    Front,
    Grid,
    Heading,
    Item,
    Note,
    PageBreak,
    Picture,
    Prose,
    figure_label,
)
from estimates.reports.print.pdf import Pagination, as_png, paginate
from estimates.reports.print.runs import Run, clean
from estimates.reports.print.style import current_style
from estimates.reports.print.word_styles import blank_document, update_fields_on_opening
from estimates.reports.print.word_xml import KEEP_WITH_NEXT, TAB
from reliability.wording.language import gettext as _

_LONGEST_PROPERTY, _LONGEST_IN_FOOTER = 255, 70
_FLUSH = '<w:ind w:firstLine="0"/>'
_CENTRED = _FLUSH + '<w:jc w:val="center"/>'
_UNNUMBERED = '<w:numPr><w:numId w:val="0"/></w:numPr>'
# A free line around a formula, and a little room under a table.
_FREE_LINE_TWIPS, _UNDER_A_TABLE = 180, '<w:spacing w:before="200"/>'


def write_docx(front: Front, items: Sequence[Item]) -> bytes:
    writer = _Writer(front, items)
    for item in items[:-1] if isinstance(items[-1], PageBreak) else items:
        writer.write(item)
    content = io.BytesIO()
    writer.document.save(content)
    return content.getvalue()


def _parsed(content: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{content}</w:body>"))


def _words(text: str, quiet: bool = False) -> str:
    return xml.runs([Run(clean(text), quiet=quiet)])


def _with_pages(text: str, pages: int = 1) -> str:
    fields = {"{page}": xml.field("PAGE", 1), "{pages}": xml.field("NUMPAGES", pages)}
    return "".join(fields.get(part) or _words(part) for part in re.split("({.*?})", text))


def _counted(sequence: str, number: str) -> str:
    """Returns a number as a field. An appendix has a sequence of its own, after its letter."""
    letter, dot, count = number.rpartition(".")
    return _words(letter + dot) + xml.field(f"SEQ {sequence}{letter} \\* ARABIC", count)


def _title_and_page(title: str) -> str:
    title = title if len(title) <= _LONGEST_IN_FOOTER else title[: _LONGEST_IN_FOOTER - 1] + "…"
    return _words(title) + TAB + _with_pages(_("Page {page} of {pages}"))


class _Writer:
    def __init__(self, front: Front, items: Sequence[Item]) -> None:
        self.document = blank_document(front.language)
        self.end = self.document.element.body.sectPr
        self.images = iter(as_png([item for item in items if isinstance(item, Picture)]))
        self.listed = [item for item in items if isinstance(item, Heading) and item.is_listed]
        self.is_formal = current_style().is_formal
        # Only a word processor knows its own pages. Until it counts them, the fields show those of the PDF.
        has_contents = any(isinstance(item, Contents) for item in items)
        self.pagination = paginate(front, items) if has_contents else Pagination(1, ())
        self.follows_table = False
        self.headings = 0
        self.separator = " — " if front.language == "ru" or self.is_formal else ". "
        properties = self.document.core_properties
        properties.title = clean(f"{front.kind}: {front.title}")[:_LONGEST_PROPERTY]
        properties.author, properties.comments, properties.language = "relicast", "", front.language
        properties.created = properties.modified = datetime.now(UTC)
        if self.is_formal:
            self.footer(xml.field("PAGE", 1))
            return
        self.add(xml.paragraph("Subtitle", _words(front.kind)) + xml.paragraph("Title", _words(front.title)))
        facts = (_words(f"{label} ", quiet=True) + _words(value) for label, value in front.facts)
        self.add(xml.paragraph("Fact", _words("  ·  ", quiet=True).join(facts)))
        self.footer(_title_and_page(" ".join(front.title.split())))

    def add(self, content: str) -> None:
        for element in _parsed(content):
            self.end.addprevious(element)

    def footer(self, content: str) -> None:
        blank = self.document.sections[0].footer.paragraphs[0]._p
        blank.getparent().replace(blank, _parsed(xml.paragraph("Footer", content))[0])

    def caption(self, label: str, item: Grid | Picture, properties: str) -> None:
        """Adds a caption that Word numbers by its label, so that one inserted later joins the count."""
        words = _words(f"{label} ") + _counted(label, item.number) + _words(self.separator + item.caption)
        self.add(xml.paragraph("Caption", words, properties))

    def write(self, item: Item) -> None:
        gap = _UNDER_A_TABLE * (self.is_formal and self.follows_table)
        self.follows_table = isinstance(item, Grid)
        match item:
            case Heading():
                self.heading(item)
            case Prose(runs, quiet, leads, is_legend):
                placing = KEEP_WITH_NEXT * leads + gap + _FLUSH * is_legend
                self.add(xml.paragraph("Remark" if quiet else "BodyText", xml.runs(runs), placing))
            case Note(runs, colour):
                bar = f'<w:pBdr><w:left w:val="single" w:sz="18" w:space="8" w:color="{colour[1:]}"/></w:pBdr>'
                self.add(xml.paragraph("Note", xml.runs(runs), f'<w:keepLines/>{bar}<w:ind w:left="200"/>'))
            case Formula():
                self.add(xml.paragraph("BodyText", xml.runs(item.lead), KEEP_WITH_NEXT + gap))
                self.formula(item)
            case Cover():
                self.document.sections[0].different_first_page_header_footer = True
                self.add(word_front.cover(item))
            case Contents():
                update_fields_on_opening(self.document)
                self.add("".join(word_front.contents(self.listed, self.pagination.headings)))
            case Extent(text):
                self.add(xml.paragraph("BodyText", _with_pages(text, self.pagination.pages)))
            case Grid():
                self.caption(_("Table"), item, KEEP_WITH_NEXT)
                self.add(xml.table(item))
                # Row by row: moving a whole long table between trees takes quadratic time.
                table = self.end.getprevious()
                for row in xml.rows(item):
                    table.extend(_parsed(row))
            case Picture():
                self.picture(item)
            case PageBreak():
                self.document.add_page_break()
            case _:
                assert_never(item)

    def heading(self, heading: Heading) -> None:
        words, placing = _words(heading.text), "<w:pageBreakBefore/>" * heading.is_appendix
        placing += "" if heading.is_numbered else _UNNUMBERED + _CENTRED * (self.is_formal and heading.level == 1)
        if not heading.is_listed:
            # Contents that Word builds would take any paragraph in a heading's style.
            bold = xml.runs([Run(heading.text, bold=True)])
            self.add(xml.paragraph("Normal", bold, f"{KEEP_WITH_NEXT}<w:pageBreakBefore/>{_CENTRED}"))
            return
        self.headings += 1
        words = word_front.bookmarked(self.headings, words) if self.is_formal else words
        self.add(xml.paragraph(f"Heading{heading.level}", words, placing))

    def formula(self, formula: Formula) -> None:
        lines = ""
        for place, line in enumerate(formula.lines, 1):
            is_last = place == len(formula.lines)
            room = f'<w:spacing w:before="{_FREE_LINE_TWIPS * (place == 1)}" w:after="{_FREE_LINE_TWIPS * is_last}"/>'
            keeps = KEEP_WITH_NEXT * (bool(formula.legend) or not is_last)
            lines += xml.paragraph("Equation", xml.equation(line), keeps + room * self.is_formal)
        self.add(xml.numbered(lines, _words("(") + _counted("Formula", formula.number) + _words(")")))

    def picture(self, picture: Picture) -> None:
        paragraph = self.document.add_paragraph(style="Picture")
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(io.BytesIO(next(self.images)), width=Mm(picture.width_mm))
        shape._inline.attrib.update({"distL": "0", "distR": "0"})
        shape._inline.docPr.set("descr", picture.caption)
        if picture.key:
            self.add(xml.paragraph("Picture", xml.runs(picture.key), KEEP_WITH_NEXT))
        self.caption(figure_label(), picture, '<w:jc w:val="center"/>')
