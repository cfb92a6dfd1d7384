"""Compares two editions, cell by cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from reliability.engine.authoring.tables import table_names
from reliability.engine.editions.edition import Edition, Row

CELLS = ("value", "label_en", "label_ru", "source", "status", "retired")
# In place of a cell's name: a row that only one side has, and the order of a table's rows.
ROW, ORDER = "row", "order"


@dataclass(frozen=True)
class Change:
    """Describes one change in plain JSON values, so that the audit trail can keep it."""

    table: str
    key: str
    column: str
    before: Any
    after: Any
    label_en: str = ""
    label_ru: str = ""


def edition_changes(before: Edition, after: Edition) -> list[Change]:
    names = table_names(before, after)
    return [change for name in names for change in table_changes(before.rows_of(name), after.rows_of(name))]


def table_changes(before: Sequence[Row], after: Sequence[Row]) -> Iterator[Change]:
    old, new = ({row.key: row for row in rows} for rows in (before, after))
    for key, row in (old | new).items():
        labels = row.label_en, row.label_ru
        if key not in old or key not in new:
            sides = (vars(side[key]) if key in side else None for side in (old, new))
            yield Change(row.table, key, ROW, next(sides), next(sides), *labels)
            continue
        for column in CELLS:
            if getattr(old[key], column) != getattr(row, column):
                yield Change(row.table, key, column, getattr(old[key], column), getattr(row, column), *labels)
    old_order, new_order = [key for key in old if key in new], [key for key in new if key in old]
    if old_order != new_order:
        yield Change(after[0].table, "", ORDER, old_order, new_order)
