"""Word's XML for text, equations and tables, which python-docx lacks or builds too slowly. All text is escaped here."""

import re
from collections.abc import Iterator, Sequence
from html import escape

from estimates.reports.print.maths import Node
from estimates.reports.print.paper import TEXT_WIDTH_MM, Grid
from estimates.reports.print.runs import Run
from estimates.reports.print.style import QUIET, WASH, current_style

TEXT_WIDTH_TWIPS = round(TEXT_WIDTH_MM / 25.4 * 1440)
KEEP_WITH_NEXT = "<w:keepNext/>"
TAB = "<w:r><w:tab/></w:r>"
_NUMBER_TWIPS = 700
_SCRIPTS = {"sub": "subscript", "super": "superscript"}
_MAX_ROWS_KEPT_TOGETHER = 7


def runs(parts: Sequence[Run]) -> str:
    return "".join(map(_run, parts))


def _run(run: Run) -> str:
    colour = run.colour or (QUIET if run.quiet else "")
    style = (
        "<w:b/>" * run.bold
        + (f'<w:color w:val="{colour[1:]}"/>' if colour else "")
        + (f'<w:vertAlign w:val="{_SCRIPTS[run.script]}"/>' if run.script else "")
    )
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in run.text.split("\n"))
    return f"<w:r><w:rPr>{style}</w:rPr>{'<w:br/>'.join(lines)}</w:r>"


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field(instruction: str, value: object) -> str:
    """Returns the XML of a field, which shows `value` until Word works it out."""
    return f'<w:fldSimple w:instr=" {instruction} ">{_run(Run(str(value)))}</w:fldSimple>'


def equation(line: Sequence[Node]) -> str:
    return f"<m:oMathPara><m:oMath>{_maths(line)}</m:oMath></m:oMathPara>"


def numbered(lines: str, number: str) -> str:
    """Sets a formula and its number in a row with no rules. Beside a tab, Word would shrink the formula."""
    widths = (_NUMBER_TWIPS, TEXT_WIDTH_TWIPS - 2 * _NUMBER_TWIPS, _NUMBER_TWIPS)
    parts = (paragraph("Equation", ""), lines, paragraph("Equation", number, '<w:jc w:val="right"/>'))
    cells = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>{part}</w:tc>'
        for width, part in zip(widths, parts, strict=True)
    )
    return _table(widths, "", 0, f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{cells}</w:tr>")


def _maths(nodes: Sequence[Node]) -> str:
    return "".join(map(_node, nodes))


def _node(node: Node) -> str:
    match node.form:
        case "text":
            return _upright(node.text)
        case "sub":
            return f"<m:sSub><m:e>{_upright(node.text)}</m:e><m:sub>{_upright(node.script)}</m:sub></m:sSub>"
        case "super":
            return f"<m:sSup><m:e>{_upright(node.text)}</m:e><m:sup>{_upright(node.script)}</m:sup></m:sSup>"
        case "fraction":
            return f"<m:f><m:num>{_maths(node.above)}</m:num><m:den>{_maths(node.below)}</m:den></m:f>"


def _upright(text: str) -> str:
    """Sets mathematics as normal text. Word would otherwise space a decimal comma, and LibreOffice pair brackets."""
    name = "Times New Roman" if current_style().is_formal else "Cambria Math"
    font = f'<w:rPr><w:rFonts w:ascii="{name}" w:hAnsi="{name}"/></w:rPr>'
    return "".join(
        f'<m:r><m:rPr><m:nor/></m:rPr>{font}<m:t xml:space="preserve">{escape(part)}</m:t></m:r>'
        for part in re.split("( ?[=·] )", text)
        if part
    )


def _widths(grid: Grid) -> list[int]:
    return [round(share * TEXT_WIDTH_TWIPS) for share in grid.widths]


def rows(grid: Grid) -> Iterator[str]:
    widths = _widths(grid)
    style, is_marked = current_style().table_sizes[grid.points], not current_style().is_monochrome
    is_short = len(grid.rows) <= _MAX_ROWS_KEPT_TOGETHER

    def row(cells: Sequence[Sequence[Run]], is_head: bool, keeps: bool) -> str:
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{WASH[1:]}"/>' * (is_head and is_marked)
        content = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}</w:tcPr>'
            + paragraph(style, runs(cell), KEEP_WITH_NEXT * keeps + '<w:jc w:val="right"/>' * is_numeric)
            + "</w:tc>"
            for cell, width, is_numeric in zip(cells, widths, grid.numeric, strict=True)
        )
        # A row that may be taller than a page must be free to split.
        is_small = sum(len(run.text) for cell in cells for run in cell) < 600
        return f"<w:tr><w:trPr>{'<w:cantSplit/>' * is_small}{'<w:tblHeader/>' * is_head}</w:trPr>{content}</w:tr>"

    yield row([[run._replace(bold=is_marked) for run in cell] for cell in grid.head], True, True)
    for place, cells in enumerate(grid.rows, 1):
        yield row(cells, False, is_short and place < len(grid.rows))


def table(grid: Grid) -> str:
    """Returns the XML of a table that has no rows yet."""
    style = current_style()
    edges = (
        ("top", "left", "bottom", "right", "insideH", "insideV") if style.is_formal else ("top", "bottom", "insideH")
    )
    borders = "".join(f'<w:{edge} w:val="single" w:sz="4" w:color="{style.colours["rule"][1:]}"/>' for edge in edges)
    return _table(_widths(grid), borders, 80)


def _table(widths: Sequence[int], borders: str, padding: int, content: str = "") -> str:
    margins = "".join(f'<w:{edge} w:w="{padding}" w:type="dxa"/>' for edge in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{TEXT_WIDTH_TWIPS}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{content}</w:tbl>"
    )
