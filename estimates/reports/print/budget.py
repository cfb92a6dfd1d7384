"""Keeps a file's size, and so the work of making it, bounded. Whatever is cut says so."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import singledispatch

from estimates.reports.blocks import Block, Paragraph, Table
from estimates.reports.print.chapters import Chapter
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _

# On paper, the tables of the largest system fit.
MAX_CELLS = {"pdf": 18_000, "docx": 18_000, "xlsx": 100_000}
_MAX_BOXES = 600
# A table is never cut shorter than the largest comparison's.
_MIN_ROWS = 50


def within_budget(chapters: Sequence[Chapter], max_cells: int) -> list[Chapter]:
    cells, boxes = max_cells, _MAX_BOXES

    def bounded(blocks: Sequence[Block]) -> Iterator[Block]:
        nonlocal cells, boxes
        for block in blocks:
            if isinstance(block, Table):
                rows = block.rows[: max(cells // len(block.columns), _MIN_ROWS)]
                cells -= len(rows) * len(block.columns)
                yield replace(block, rows=rows)
                if len(rows) < len(block.rows):
                    cut = _("Shown here: the first {shown} rows of {total}.")
                    yield Paragraph(cut.format(shown=exact(len(rows)), total=exact(len(block.rows))), quiet=True)
            else:
                kept, count = within_boxes(block, boxes)
                boxes -= count
                yield kept

    return [
        replace(
            chapter,
            blocks=list(bounded(chapter.blocks)),
            sections=[replace(section, blocks=list(bounded(section.blocks))) for section in chapter.sections],
        )
        for chapter in chapters
    ]


@singledispatch
def within_boxes(block: Block, available: int) -> tuple[Block, int]:
    """Returns the block or its stand-in, and how many boxes that draws. A kind registers its diagrams here."""
    return block, 0
