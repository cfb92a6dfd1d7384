"""Declares what one of an edition's tables may hold."""

from dataclasses import dataclass, field

from reliability.engine.limits import Limits


@dataclass(frozen=True)
class TableSpec:
    limits: Limits
    # Rows whose limits differ from the table's.
    limits_by_key: dict[str, Limits] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    # An edition may lack the whole table, and the required rows with it.
    optional: bool = False
    # Keys are whole numbers: the least amount that each row applies to.
    by_threshold: bool = False
    # A row of `table@method` may override the general one.
    per_method: bool = False
    # The calculation knows these keys and no others. Empty leaves the table open to new rows.
    only_keys: tuple[str, ...] = ()
    # In a table that the source prints as a grid, what parts a key into its line and its column.
    grid_separator: str = ""

    def limits_of(self, key: str) -> Limits:
        return self.limits_by_key.get(key, self.limits)
