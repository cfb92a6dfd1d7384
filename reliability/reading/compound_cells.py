"""Reads cells that hold more than one value: a range, a list of ticks, head counts, several times."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reliability.engine import limits
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.past_program import reuse_band
from reliability.engine.ranges import as_json
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import COUNT
from reliability.reading.ranges import looks_like_range, read_amount
from reliability.reading.table_cells import Cell, Key, KeyOrNumber, Number, Reader, Text, refuse_date

SHARE = Quantity(limits.SHARE, is_share=True)

_LIST = Text(2000)
_BETWEEN_ITEMS = re.compile(r"[;|+\n]")
_PERCENTAGE = re.compile(r"\d+(?:[.,]\d+)?\s?%")
_MAX_COMMAS_IN_A_LABEL = 3
_COUNT_FIRST = re.compile(r"(?P<count>\d[\d.,]*) ?[x×х*]? ?(?P<key>\D.*)")
_COUNT_LAST = re.compile(r"(?P<key>.*?[^\d :=×*])[ :=×*]+(?P<count>-?\d[\d.,]*)")


@dataclass(frozen=True)
class Amount:
    """Reads a number or a range, as a document holds it."""

    quantity: Quantity
    # Among keys such as "20-40", a mistyped "40-50" must not pass for a range.
    needs_dots: bool = False

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if isinstance(cell, str) and looks_like_range(cell):
            refuse_date(cell)
            if self.needs_dots and not re.search(r"\.\.|…", cell):
                raise Refusal(Problem("band_or_range", {"given": excerpt(cell)}))
            return as_json(read_amount(cell, self.quantity, decimal_mark))
        return Number(self.quantity).read(cell, decimal_mark)


@dataclass(frozen=True)
class Ticks:
    """Reads a list of keys, or else a number."""

    key: Key
    number: Reader

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if not isinstance(cell, str) or not (cell.lstrip("[\"' ")[:1].isalpha() or cell == "[]" or self.key.find(cell)):
            return self.number.read(cell, decimal_mark)
        text = _LIST.read(cell).strip("[]")
        return list(dict.fromkeys(key for item in _BETWEEN_ITEMS.split(text) for key in self._keys_in(item)))

    def _keys_in(self, text: str) -> Iterator[str]:
        """Commas part items too, but a label may have commas of its own, so the longest match wins."""
        pieces = [piece.strip() for piece in text.split(",") if piece.strip()]
        while pieces:
            sizes = range(min(len(pieces), _MAX_COMMAS_IN_A_LABEL + 1), 1, -1)
            size = next((size for size in sizes if self.key.find(",".join(pieces[:size]))), 1)
            item, pieces = ",".join(pieces[:size]), pieces[size:]
            is_spaced_list = not self.key.find(item) and all(map(self.key.find, item.split()))
            yield from map(self.key.read, item.split() if is_spaced_list else [item])


@dataclass(frozen=True)
class Team:
    """Reads head counts, as "junior: 2; senior: 1" or "2 junior + 1 senior", or else a key or a number."""

    key: Key
    number: Reader

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if isinstance(cell, str) and not self.key.find(cell):
            items = [item.strip() for item in re.split(r"[;|+\n]|,(?!\d)", _LIST.read(cell).strip("{}"))]
            found = [_COUNT_FIRST.fullmatch(item) or _COUNT_LAST.fullmatch(item) for item in items if item]
            if all(found) and any(match and re.search(r"[^\W\d_]{3}", match["key"]) for match in found):
                refuse_date(cell)
                counts: dict[str, float] = {}
                for match in filter(None, found):
                    key = self.key.read(match["key"].strip())
                    counts[key] = counts.get(key, 0) + HEADS.read(match["count"], decimal_mark)
                return counts
        return KeyOrNumber(self.key, self.number).read(cell, decimal_mark)


@dataclass(frozen=True)
class Reuse:
    """Reads a key, a number, or a percentage of reused code, which stands for its band."""

    key: Key
    number: Reader

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if isinstance(cell, str) and _PERCENTAGE.fullmatch(cell) and not self.key.find(cell):
            return self.key.read(reuse_band(Number(SHARE).read(cell, decimal_mark)))
        return KeyOrNumber(self.key, self.number).read(cell, decimal_mark)


class PassedOver:
    def read(self, cell: Cell, decimal_mark: str = ".") -> None:
        return None


@dataclass(frozen=True)
class Numbers:
    number: Number
    most: int

    def read(self, cell: Cell, decimal_mark: str = ".") -> list[float]:
        if not isinstance(cell, str):
            return [self.number.read(cell, decimal_mark)]
        refuse_date(cell)
        text = _LIST.read(cell).strip("[]")
        # "1,8,24" can only be a list, while "1,5" is one number.
        commas = "," if text.count(",") > 1 and not _BETWEEN_ITEMS.search(text) else ", "
        items = [item.strip() for item in re.split(rf"[;|\n]|{commas}", text) if item.strip()]
        if len(items) > self.most:
            raise Refusal(Problem("too_many", {"limit": self.most}))
        return [self.number.read(item, decimal_mark) for item in items]


# Half a person is a part-timer.
HEADS = Number(Quantity(COUNT.limits))
