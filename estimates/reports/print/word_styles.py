"""Makes a blank Word document with our styles, so that its owner can restyle it all at once."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from estimates.reports.print.paper import TEXT_WIDTH_MM
from estimates.reports.print.style import current_style

_NUMBERING = 90


def blank_document(language: str) -> Any:
    document: Any = docx.Document()
    page, look = document.sections[0], current_style()
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = map(Mm, look.margins_mm)
    styles = document.styles
    for name, (size, colour, is_bold, before, after, lines, indent_mm) in look.faces.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc")).base_style = styles[
                "Normal"
            ]
        style = styles[name]
        # The template's own come with theme fonts and a ruled title.
        for part in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:numPr"):
            part.getparent().remove(part)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold = "Times New Roman", Pt(size), is_bold
        font.color.rgb = RGBColor.from_string(colour[1:].upper())
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), lines
        if indent_mm:
            spacing.first_line_indent = Mm(indent_mm)
    for name in ("Picture", "Equation"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    if look.is_formal:
        _arrange_formally(document)
    else:
        styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    for element in styles.element.xpath("w:docDefaults//w:lang"):
        element.set(qn("w:val"), {"en": "en-GB", "ru": "ru-RU"}[language])
    # Or Word opens it in the mode of Word 2010.
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    _number_headings(document)
    return document


def _arrange_formally(document: Any) -> None:
    styles = document.styles
    document.sections[0].footer_distance = Mm(10)
    styles["Body Text"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    styles["Footer"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    # Or the parts of the title page would close up.
    for part in styles["Title"].element.xpath("w:pPr/w:contextualSpacing"):
        part.getparent().remove(part)
    styles["Heading 1"].paragraph_format.page_break_before = True
    for level in (1, 2, 3):
        stops = styles[f"toc {level}"].paragraph_format.tab_stops
        stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)


def update_fields_on_opening(document: Any) -> None:
    [compatibility] = document.settings.element.xpath("w:compat")
    compatibility.addprevious(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))


def _number_headings(document: Any) -> None:
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="Heading{level + 1}"/>'
        f'<w:suff w:val="space"/><w:lvlText w:val="{pattern}"/></w:lvl>'
        for level, pattern in enumerate(("%1", "%1.%2", "%1.%2.%3"))
    )
    numbering = document.part.numbering_part.element
    numbering.insert(
        0,
        parse_xml(
            f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{_NUMBERING}"><w:multiLevelType w:val="multilevel"/>'
            f"{levels}</w:abstractNum>"
        ),
    )
    number = numbering.add_num(_NUMBERING).numId
    for level in range(3):
        properties = document.styles[f"Heading {level + 1}"].element.get_or_add_pPr().get_or_add_numPr()
        properties.get_or_add_ilvl().val, properties.get_or_add_numId().val = level, number
