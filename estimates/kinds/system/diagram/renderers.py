"""Renders a system's diagram on a page and on paper."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.kinds.system.diagram.drawing import PART_TONES, Drawing, key_of
from estimates.kinds.system.diagram.layout import is_series, lay_out
from estimates.kinds.system.diagram.svg import cause_rows, svg
from estimates.reports.axes import colour
from estimates.reports.blocks import Block, Paragraph
from estimates.reports.html.page import block_html
from estimates.reports.print.budget import within_boxes
from estimates.reports.print.diagrams import MIN_MM_A_PIXEL, fitted, framed, placed, scale_of, size_of
from estimates.reports.print.layout import on_paper
from estimates.reports.print.paper import NOTE_COLOURS, Item, Prose
from estimates.reports.print.runs import Run, runs_of
from estimates.reports.print.style import INK, current_style
from reliability.engine.system.structure import Node, group, names_in
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _

_MAX_BOXES_A_DIAGRAM = 120
_WIDEST_ROW, _ROW_GAP = 1050, 14
_SIGNS_ON_PAPER = {"bar": "%", "idle": "- - -", "cause": "[A]"}


def key_html(drawing: Drawing) -> SafeString:
    entries = (
        (f"swatch series-{PART_TONES[mark]}" if mark in PART_TONES else f"key-{mark}", sign, meaning)
        for mark, sign, meaning in key_of(drawing)
    )
    listed = format_html_join("", '<li><span class="{}">{}</span>{}</li>', entries)
    return format_html('<ul class="diagram-key">{}</ul>', listed)


@block_html.register
def _on_a_page(drawing: Drawing) -> SafeString:
    return format_html(
        '<div class="drawing"><div class="diagram" role="group" tabindex="0" aria-label="{}">{}</div>'
        '<label class="fit"><input type="checkbox">{}</label>{}</div>',
        _("Reliability diagram"),
        svg(drawing),
        _("Show it whole"),
        key_html(drawing),
    )


@within_boxes.register
def _within_boxes(drawing: Drawing, available: int) -> tuple[Block, int]:
    count = len(names_in(drawing.structure)) + len(drawing.causes)
    return (drawing, count) if count <= min(available, _MAX_BOXES_A_DIAGRAM) else (Paragraph(_left_out()), 0)


@on_paper.register
def _on_paper(drawing: Drawing) -> list[Item]:
    """Draws the diagram. A long series goes on in further rows, and on further pages."""
    uses = Counter(names_in(drawing.structure))
    rows = [svg(replace(drawing, structure=row, causes=()), uses) for row in _rows(drawing.structure)]
    if any(scale_of(*size_of(row)) < MIN_MM_A_PIXEL for row in rows):
        return [Prose(runs_of(_left_out()))]
    width = max(size_of(row)[0] for row in rows)
    key = [*_key_on_paper(drawing), *([Run(_("Each row goes on in the next, in series."))] if len(rows) > 1 else [])]
    rows += cause_rows(drawing, width)
    pages, tops = [SafeString()], [0.0]
    for row in rows:
        height = size_of(row)[1]
        if tops[-1] and scale_of(width, tops[-1] + height) < scale_of(width, height):
            pages.append(SafeString())
            tops.append(0)
        pages[-1] += placed(row, 0, tops[-1])
        tops[-1] += height + _ROW_GAP
    title = _("Reliability diagram")
    return [fitted(title, framed(width, top - _ROW_GAP, page), key) for page, top in zip(pages, tops, strict=True)]


def _rows(root: Node) -> Iterator[Node]:
    if isinstance(root, str) or not is_series(root):
        yield root
        return
    row: tuple[Node, ...] = ()
    for member in root.members:
        if row and lay_out(group("series", (*row, member))).width > _WIDEST_ROW:
            yield group("series", row)
            row = ()
        row += (member,)
    yield group("series", row)


def _key_on_paper(drawing: Drawing) -> Iterator[Run]:
    for mark, sign, meaning in key_of(drawing):
        if mark not in PART_TONES:
            yield Run(
                _SIGNS_ON_PAPER.get(mark, sign) + NBSP,
                bold=True,
                colour=NOTE_COLOURS["bad"] if mark == "danger" else INK,
            )
        elif current_style().is_monochrome:
            continue  # With no colours, the table of blocks alone tells their parts.
        else:
            yield Run("■" + NBSP, bold=True, colour=colour(PART_TONES[mark]))
        yield Run(meaning + ".  ")


def _left_out() -> str:
    return _("The diagram is too large to draw here. The table of groups describes it.")
