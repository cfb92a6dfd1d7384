"""Opens a saved or pasted table as a stream of rows, before any cell is given a meaning."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import IO

from reliability.engine.limits import MAX_FILE_BYTES
from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_cells import Key, Row
from reliability.reading.table_grid import Grid, read_grids
from reliability.reading.tables import find_tables

# Pasted text, a file's content, or a file that is open for reading bytes and can seek.
Source = str | bytes | IO[bytes]

_HEAD_ROWS = 100


@dataclass(frozen=True)
class SheetStream:
    # The first rows, in which to find the header.
    head: Grid
    # Every row that is not empty, those of the head too. They can be read once, and before the next sheet's.
    rows: Iterator[Row]


def stream_sheets(
    source: Source, headings: Key | None = None, *, separator: str = "", progress: Progress = no_progress
) -> Iterator[SheetStream]:
    """Yields each sheet that is not empty. Known `headings` help to find a text's separator. Raises Refusal."""
    if not isinstance(source, str | bytes):
        source.seek(0)
        source = source.read(MAX_FILE_BYTES + 1)
    found = find_tables(source, headings) if headings and not separator else None
    for grid in [grid for grid, _header in found] if found else read_grids(source, separator):
        head = replace(grid, rows=grid.rows[: grid.first_filled_rows(_HEAD_ROWS)[-1][0]])
        yield SheetStream(head, (Row(*row) for row in grid.filled_rows()))
