"""Words a difference between editions."""

from dataclasses import dataclass
from typing import Any

from reliability.engine.authoring.diff import ORDER, ROW, Change
from reliability.wording.edition_tables import COLUMN_NAMES, table_title
from reliability.wording.figures import NO_VALUE, exact, times
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.terms import source_name, status_name


@dataclass(frozen=True)
class WordedChange:
    table: str
    row: str
    key: str
    what: str
    before: str
    after: str
    ratio: str

    def __str__(self) -> str:
        place = f"{self.table} · {self.row} ({self.key})" if self.key else self.table
        return f"{place}: {self.what}: {self.before} → {self.after}" + (f" ({self.ratio})" if self.ratio else "")


def word_change(change: Change) -> WordedChange:
    if change.column == ROW:
        what = _("Row added") if change.after else _("Row removed")
    else:
        what = _("Order of rows") if change.column == ORDER else _(COLUMN_NAMES[change.column])
    before, after = (cell_words(change.column, side) for side in (change.before, change.after))
    ratio = times(change.after / change.before) if change.column == "value" and change.before else ""
    return WordedChange(table_title(change.table), label(change), change.key, what, before, after, ratio)


def cell_words(column: str, held: Any) -> str:
    if held is None or held == "":
        return NO_VALUE
    if column == ROW:
        cells = [cell_words(name, held[name]) for name in ("value", "label_en", "label_ru", "source", "status")]
        return " · ".join([*cells, _("retired")] if held["retired"] else cells)
    if column == ORDER:
        return ", ".join(held)
    if column == "retired":
        return _("yes") if held else _("no")
    if column == "value":
        return exact(held)
    return status_name(held) if column == "status" else source_name(held) if column == "source" else str(held)
