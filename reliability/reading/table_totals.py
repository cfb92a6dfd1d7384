"""Finds the rows of a table that hold no data: totals, subtotals, and the footer under them."""

from collections.abc import Collection, Sequence

from reliability.engine.problems import Problem
from reliability.reading.table_cells import Row
from reliability.reading.tables import is_total


def set_aside(rows: Sequence[Row], decimal_mark: str = ".", amounts: Collection[int] | None = None) -> list[Problem]:
    """Returns a note for each row that is not data. `amounts` are the places of the columns that a total may sum."""
    return [Problem("total_left_out", {"row": number}) for number, cells in rows[1:] if is_total(cells)]
