"""Renders a system's diagram on a page and on paper."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from django.utils.html import format_html
from django.utils.safestring import SafeString

from estimates.kinds.system.diagram.drawing import PART_TONES, Drawing, key_html, svg
from estimates.kinds.system.diagram.layout import lay_out
from estimates.reports.axes import colour
from estimates.reports.blocks import Block, Paragraph
from estimates.reports.html.page import block_html
from estimates.reports.print.budget import within_boxes
from estimates.reports.print.diagrams import MIN_MM_A_PIXEL, fitted, framed, placed, scale_of, size_of
from estimates.reports.print.layout import on_paper
from estimates.reports.print.paper import NOTE_COLOURS, Item, Prose
from estimates.reports.print.runs import Run, runs_of
from estimates.reports.print.style import INK, current_style
from reliability.engine.system.structure import Group, Node, group, names_in
from reliability.wording import system as words
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _

_MAX_BOXES_A_DIAGRAM = 120
_WIDEST_ROW, _ROW_GAP = 1050, 14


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
    count = len(names_in(drawing.structure))
    return (drawing, count) if count <= min(available, _MAX_BOXES_A_DIAGRAM) else (Paragraph(_left_out()), 0)


@on_paper.register
def _on_paper(drawing: Drawing) -> list[Item]:
    """Draws the diagram. A long series goes on in further rows, and on further pages."""
    uses = Counter(names_in(drawing.structure))
    rows = [svg(replace(drawing, structure=row), uses) for row in _rows(drawing.structure)]
    if any(scale_of(*size_of(row)) < MIN_MM_A_PIXEL for row in rows):
        return [Prose(runs_of(_left_out()))]
    width = max(size_of(row)[0] for row in rows)
    pages, tops = [SafeString()], [0.0]
    for row in rows:
        height = size_of(row)[1]
        if tops[-1] and scale_of(width, tops[-1] + height) < scale_of(width, height):
            pages.append(SafeString())
            tops.append(0)
        pages[-1] += placed(row, 0, tops[-1])
        tops[-1] += height + _ROW_GAP
    key = [*_key(drawing), *([Run(_("Each row goes on in the next, in series."))] if len(rows) > 1 else [])]
    title = _("Reliability diagram")
    return [fitted(title, framed(width, top - _ROW_GAP, page), key) for page, top in zip(pages, tops, strict=True)]


def _rows(root: Node) -> Iterator[Node]:
    if not isinstance(root, Group) or root.form != "series":
        yield root
        return
    row: tuple[Node, ...] = ()
    for member in root.members:
        if row and lay_out(group("series", (*row, member))).width > _WIDEST_ROW:
            yield group("series", row)
            row = ()
        row += (member,)
    yield group("series", row)


def _key(drawing: Drawing) -> Iterator[Run]:
    boxes, names = drawing.boxes.values(), names_in(drawing.structure)
    # With no colours, the table of blocks alone tells their parts.
    parts = set() if current_style().is_monochrome else {box.part or "other" for box in boxes}
    entries = [("■", colour(tone), words.part_name(part)) for part, tone in PART_TONES.items() if part in parts]
    entries.append(("%", INK, _("Share of failures")))
    if any(box.is_single_point for box in boxes):
        entries.append(("!", NOTE_COLOURS["bad"], _("Single point of failure")))
    if len(set(names)) < len(names):
        entries.append(("=", INK, _("One block, drawn more than once")))
    for sign, tone, meaning in entries:
        yield from (Run(sign + NBSP, bold=True, colour=tone), Run(meaning + ".  "))


def _left_out() -> str:
    return _("The diagram is too large to draw here. The table of groups describes it.")
