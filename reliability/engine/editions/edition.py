"""Defines an edition, which is an immutable set of coefficient tables, identified by its content."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType

STATUSES = ("published", "second-hand", "measured", "provisional")
# What a row's key may be.
KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_/-]*")


@dataclass(frozen=True)
class Row:
    table: str
    key: str
    value: float
    status: str
    source: str
    label_en: str
    label_ru: str
    retired: bool = False


class Edition:
    """Holds rows by table, in the order given. A row of `table@method` overrides that of `table`."""

    def __init__(self, name: str, rows: Iterable[Row]) -> None:
        self.name = name
        self.rows = tuple(sorted(rows, key=lambda row: row.table))
        self.id = _content_hash(self.rows)
        self._tables: dict[str, dict[str, Row]] = {}
        for row in self.rows:
            self._tables.setdefault(row.table, {})[row.key] = row
        self._in_use: dict[tuple[str, str], Mapping[str, Row]] = {}

    def table(self, name: str, method: str = "") -> Mapping[str, Row]:
        """Returns, by key, the rows that can be chosen, which are all but the retired."""
        if (name, method) not in self._in_use:
            general, own = self._live_rows(name), self._live_rows(f"{name}@{method}")
            self._in_use[name, method] = MappingProxyType(general | own)
        return self._in_use[name, method]

    @cached_property
    def with_retired_answers(self) -> "Edition":
        """Returns the edition with retired answers revived, since what a finished project was stays a fact."""
        has_load = self._tables.get("area.load", {})

        def revived(row: Row) -> Row:
            is_answer = "@" not in row.table and row.table not in ("constant", "complexity.trait_count")
            is_usable = row.table != "area.density" or row.key in has_load
            return replace(row, retired=False) if row.retired and is_answer and is_usable else row

        return Edition(self.name, map(revived, self.rows))

    def rows_of(self, name: str) -> tuple[Row, ...]:
        """Returns exactly that table's rows, the retired among them."""
        return tuple(self._tables.get(name, {}).values())

    def retired(self, name: str, key: str) -> Row | None:
        row = self._tables.get(name, {}).get(key)
        return row if row and row.retired else None

    def step(self, name: str, position: float) -> Row | None:
        """Returns the row of the highest threshold that `position` reaches, in a table keyed by thresholds."""
        reached = [row for row in self.table(name).values() if row.key.isdecimal() and int(row.key) <= position]
        return max(reached, key=lambda row: int(row.key), default=None)

    def _live_rows(self, name: str) -> dict[str, Row]:
        return {key: row for key, row in self._tables.get(name, {}).items() if not row.retired}


def _content_hash(rows: Iterable[Row]) -> str:
    # Stored results and exported files carry this hash, so its recipe must never change.
    content = [
        [row.table, row.key, float(row.value) + 0.0, row.status, row.source, row.label_en, row.label_ru, row.retired]
        for row in rows
    ]
    return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()
