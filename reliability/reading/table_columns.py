"""Packs a stream of rows by column, so that a wide table fits in memory and any column can be chosen later."""

import json
import zlib
from collections.abc import Collection, Iterable, Sequence
from itertools import islice, zip_longest

from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, Row

# Stands for a cell that was too long to keep.
LEFT_OUT = "…"

_LONGEST_KEPT = 200
_SAMPLE = 50
_ROWS_AT_ONCE = 200


class PackedColumn:
    """Holds a column's cells compressed, with what is needed to tell its kind without unpacking them."""

    def __init__(self, is_whole: bool = False) -> None:
        # The first cells that are not empty.
        self.sample: list[Cell] = []
        # How many cells are not empty, and how many of those are `LEFT_OUT`.
        self.filled = self.left_out = 0
        # The cells as a JSON array, compressed by zlib.
        self.content = b""
        self._is_whole = is_whole
        # With zlib's usual window, 500 columns would take 130 MB.
        self._packer = zlib.compressobj(1, wbits=12, memLevel=4)
        self._pieces: list[bytes] = []

    def cells(self) -> list[Cell]:
        return list(json.loads(zlib.decompress(self.content)))

    def add(self, cells: Sequence[Cell]) -> None:
        filled = len(cells) - cells.count("")
        if filled and not self._is_whole:
            cells = [LEFT_OUT if isinstance(cell, str) and len(cell) > _LONGEST_KEPT else cell for cell in cells]
            self.left_out += cells.count(LEFT_OUT)
        if filled and self.filled < _SAMPLE:
            self.sample += islice((cell for cell in cells if cell != ""), _SAMPLE - self.filled)
        self.filled += filled
        items = json.dumps(cells, separators=(",", ":"))[1:-1]
        self._pieces.append(self._packer.compress((("," if self._pieces else "[") + items).encode()))

    def close(self) -> None:
        self.content = b"".join([*self._pieces, self._packer.compress(b"]"), self._packer.flush()])
        self._pieces.clear()


def pack_columns(
    rows: Iterable[Row], max_rows: int, whole: Collection[int] = ()
) -> tuple[list[int], list[PackedColumn]]:
    """Returns the rows' numbers, and the columns. Only those at the places in `whole` keep their long cells."""
    numbers: list[int] = []
    columns: list[PackedColumn] = []
    rows = iter(rows)
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        if len(numbers) + len(batch) > max_rows:
            raise Refusal(Problem("too_many_rows", {"limit": max_rows}))
        for place in range(len(columns), max(len(row.cells) for row in batch)):
            columns.append(PackedColumn(place in whole))
            if numbers:
                columns[place].add([""] * len(numbers))
        cells = zip_longest(*(row.cells for row in batch), fillvalue="")
        for column in columns:
            column.add(next(cells, None) or [""] * len(batch))
        numbers += (row.number for row in batch)
    for column in columns:
        column.close()
    return numbers, columns
