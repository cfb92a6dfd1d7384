"""Packs a stream of rows by column, so that a wide table fits in memory and any column can be chosen later."""

import json
import os
import weakref
import zlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import compress, count, islice
from tempfile import SpooledTemporaryFile

from reliability.engine.limits import MAX_TABLE_BYTES, MAX_TEXT
from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, Row

# Stands for a cell that was too long to keep.
LEFT_OUT = "…"

_LONGEST_KEPT = 200
_SAMPLE = 50
_ROWS_AT_ONCE, _CELLS_AT_ONCE = 500, 50_000
_ENCODER = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False)
_IN_MEMORY = 2**22


class _Store:
    """Keeps compressed pieces, in a temporary file once they are many. It lasts as long as a column needs it."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self.size = 0
        weakref.finalize(self, self._file.close)

    def put(self, piece: bytes) -> tuple[int, int]:
        """Returns where the piece starts, and its length."""
        start = self._file.seek(0, os.SEEK_END)
        self.size += self._file.write(piece)
        return start, len(piece)

    def get(self, start: int, length: int) -> bytes:
        self._file.seek(start)
        return self._file.read(length)


class PackedColumn:
    """Holds a column's cells compressed, with what is needed to tell its kind without unpacking them."""

    def __init__(self, store: _Store) -> None:
        # The first cells that are not empty.
        self.sample: list[Cell] = []
        # How many cells are not empty, and how many of those are `LEFT_OUT`.
        self.filled = self.left_out = 0
        self._store = store
        # With zlib's usual window, 500 columns would take 130 MB.
        self._packer = zlib.compressobj(1, wbits=11, memLevel=2)
        self._pieces: list[tuple[int, int]] = []

    def content(self) -> bytes:
        """Returns the cells as a JSON array, compressed by zlib."""
        return b"".join(self._store.get(*piece) for piece in self._pieces)

    def cells(self) -> list[Cell]:
        return list(json.loads(zlib.decompress(self.content())))

    def add(self, cells: Sequence[Cell]) -> None:
        filled = len(cells) - cells.count("")
        if filled and self.filled < _SAMPLE:
            self.sample += islice((cell for cell in cells if cell != ""), _SAMPLE - self.filled)
        self.filled += filled
        items = _ENCODER.encode(cells)[1:-1] if filled else '"",' * (len(cells) - 1) + '""'
        text = ("," if self._pieces else "[") + items
        if (piece := self._packer.compress(text.encode())) or not self._pieces:
            self._pieces.append(self._store.put(piece))

    def close(self) -> None:
        self._pieces.append(self._store.put(self._packer.compress(b"]") + self._packer.flush()))
        del self._packer


class ColumnPacker:
    """Packs rows as they come. Only the columns at the places in `whole` keep their long cells."""

    def __init__(self, whole: Collection[int] = ()) -> None:
        self._whole, self._store = whole, _Store()
        self._columns: list[PackedColumn] = []
        self._waiting: list[list[Cell]] = []
        self._packed = self._long_text = 0

    def add(self, cells: Sequence[Cell]) -> None:
        while len(self._columns) < len(cells):
            self._columns.append(PackedColumn(self._store))
            if self._packed:
                self._columns[-1].add([""] * self._packed)
        kept = list(cells)
        for place in compress(count(), cells):
            if isinstance(cell := cells[place], str) and len(cell) > _LONGEST_KEPT:
                if place in self._whole:
                    self._long_text += len(cell)
                else:
                    kept[place] = LEFT_OUT
                    self._columns[place].left_out += 1
        if self._long_text > MAX_TEXT:
            raise Refusal(Problem("too_much_text", {"limit": MAX_TEXT}))
        self._waiting.append(kept)
        if len(self._waiting) * len(self._columns) > _CELLS_AT_ONCE or len(self._waiting) == _ROWS_AT_ONCE:
            self._pack()

    def columns(self) -> list[PackedColumn]:
        """Ends the packing, and returns the columns."""
        if self._waiting:
            self._pack()
        for column in self._columns:
            column.close()
        return self._columns

    def _pack(self) -> None:
        for column, cells in zip(self._columns, _by_column(self._waiting, len(self._columns)), strict=True):
            column.add(cells)
        self._packed += len(self._waiting)
        self._waiting = []
        # A workbook can repeat its texts far past its own size.
        if self._store.size > MAX_TABLE_BYTES:
            raise Refusal(Problem("table_too_large", {"megabytes": MAX_TABLE_BYTES // 2**20}))


def _by_column(rows: Sequence[list[Cell]], width: int) -> Iterator[Sequence[Cell]]:
    return zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)


def pack_columns(
    rows: Iterable[Row], max_rows: int, whole: Collection[int] = ()
) -> tuple[list[int], list[PackedColumn]]:
    """Returns the rows' numbers, and the columns. Only those at the places in `whole` keep their long cells."""
    numbers: list[int] = []
    packer = ColumnPacker(whole)
    for number, cells in rows:
        if len(numbers) == max_rows:
            raise Refusal(Problem("too_many_rows", {"limit": max_rows}))
        numbers.append(number)
        packer.add(cells)
    return numbers, packer.columns()
