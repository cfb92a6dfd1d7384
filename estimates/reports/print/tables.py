"""Fits a table to the width of a page."""

import re
from collections.abc import Sequence

from estimates.reports.blocks import Table
from estimates.reports.print.paper import TEXT_WIDTH_MM, Grid
from estimates.reports.print.runs import Run, clean, runs_of
from estimates.reports.print.style import current_style

# A letter's width for each point of its size, and a cell's padding.
_LETTER_MM, _PADDING_MM = 0.195, 3.4
_LONGEST_WORD, _LONGEST_LINE = 20, 60


def grid_of(table: Table) -> Grid:
    """Chooses a table's type size and column widths, and leaves out a column that is empty throughout."""
    rows = [[runs_of(cell) for cell in row] for row in table.rows]
    kept = [place for place in range(len(table.columns)) if not place or any(row[place] for row in rows)]
    rows = [[row[place] for place in kept] for row in rows]
    head = [runs_of(table.columns[place].heading) for place in kept]
    spans = [_span(heading, cells) for heading, *cells in zip(head, *rows, strict=True)]
    room = TEXT_WIDTH_MM - _PADDING_MM * len(kept)
    least = sum(narrowest for narrowest, _widest in spans)
    sizes = current_style().table_sizes
    points = next((size for size in sizes if (least + 6) * size * _LETTER_MM <= room), min(sizes))
    letters = room / points / _LETTER_MM
    # Room goes to the columns that would wrap, and what is still over is shared by all.
    wanted = sum(widest for _narrowest, widest in spans) - least
    given = min(max(letters - least, 0) / wanted, 1) if wanted else 0
    widths = [narrowest + given * (widest - narrowest) for narrowest, widest in spans]
    shares = [(width / sum(widths) * room + _PADDING_MM) / TEXT_WIDTH_MM for width in widths]
    return Grid(clean(table.caption), head, rows, [table.columns[place].numeric for place in kept], shares, points)


def _span(heading: Sequence[Run], cells: Sequence[Sequence[Run]]) -> tuple[float, float]:
    """Returns the lengths of a column's longest word and longest line, in letters."""
    title, *texts = ("".join(run.text for run in cell) for cell in (heading, *cells))
    body = "\n".join(texts)
    words = [*(len(word) + 1 for word in re.split("[ \n]", body)), *(len(word) * 1.3 for word in title.split(" "))]
    narrowest = min(max(*words, 2), _LONGEST_WORD)
    return narrowest, max(narrowest, min(max(*map(len, body.split("\n")), len(title) * 0.6), _LONGEST_LINE))
