"""Declares sheets, and the fields that only their cells have."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.safestring import SafeString

from estimates.editor.fields import ChoiceField, Context, Field, NumberField
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.reading import table_cells
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# A row's cells by field, and its "id", which never changes. An empty cell is left out.
Row = dict[str, Any]

# The name of the sheet whose one row holds an editor's settings.
SETTINGS = "settings"


class NumberCell(NumberField):
    """Takes a number in a table, where a chance is written as the papers write it."""

    attributes = SafeString(' class="number" inputmode="decimal"')
    shows_percent = False


class ReferenceField(Field):
    """Names a row of the sheet that `is_named`. A known row is kept as its id, so that it follows a renaming."""

    input_type = "reference"
    attributes = SafeString(' list="row-names"')

    def parse(self, cell: table_cells.Cell, context: Context) -> int | str:
        row_id = context.find(cell)
        return table_cells.cell_text(cell) if row_id is None else row_id

    def shown(self, kept: int | str, context: Context) -> str:
        return kept if isinstance(kept, str) else context.names.get(kept, "")

    def value(self, kept: int | str, context: Context) -> str | None:
        return self.shown(kept, context) or None


class UnitField(ChoiceField):
    """Chooses the unit that stands beside every field that `has_unit`."""

    attributes = SafeString(" data-sets-unit")


@dataclass(eq=False, kw_only=True)
class EstimateField(Field):
    """Copies a figure from one of the project's programs, with the revision that it came from."""

    figure: str
    limits: Limits
    input_type = "choice"

    def parse(self, cell: table_cells.Cell, context: Context) -> dict[str, Any] | str:
        copied = context.estimates and context.estimates.copy(str(cell), self.figure)
        return copied or str(cell)

    def shown(self, kept: dict[str, Any] | str, context: Context) -> str:
        return kept if isinstance(kept, str) else str(kept["source"]["estimate"])

    def value(self, kept: dict[str, Any] | str, context: Context) -> dict[str, Any]:
        if isinstance(kept, str):
            raise Refusal(Problem("estimate_not_offered"))
        if kept["value"] is None or not self.limits.admit(kept["value"]):
            shown = "∞" if kept["value"] is None else exact(kept["value"])
            raise Refusal(self.limits.problem("unusable_estimate", value=shown))
        return kept

    def remark(self, text: str, value: dict[str, Any], context: Context) -> str:
        words = {"symbol": self.symbol, "value": number(value["value"]), "revision": value["source"]["revision"]}
        return _("{symbol} = {value}, copied from revision {revision}.").format(**words)

    def options(self, kept: Any, context: Context) -> Mapping[str, str]:
        """Lists the estimates. A copied value outlives its own, which then stays listed for this cell alone."""
        own = {kept["source"]["estimate"]: kept["source"].get("name") or "?"} if isinstance(kept, dict) else {}
        return {"": "—"} | own | (context.estimates.names if context.estimates else {})


@dataclass(frozen=True)
class Sheet:
    """Declares a table of an editor. Its inputs are named sheet.row.field. Its words are marked, not translated."""

    name: str
    fields: tuple[Field, ...]
    max_rows: int = 1
    title: str = ""
    hint: str = ""
    # The columns that an imported table must have. With none, it takes no import.
    required: tuple[str, ...] = ()
    import_hint: str = ""
    clear_question: str = N_("Remove every row of this table?")
    # Whether other sheets refer to its rows, by their "name". An editor has at most one such sheet.
    is_named: bool = False
    # Django limits the fields of a request, so a page shows a part of a long sheet.
    rows_a_page: int = 50
    # For a sheet that grows at its end: its last page is the one that opens.
    opens_at_end: bool = False

    @property
    def is_settings(self) -> bool:
        return self.name == SETTINGS

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {one.name: one for one in self.fields}

    def input_name(self, row: Row, field_name: str) -> str:
        return f"{self.name}.{row['id']}.{field_name}"


def named_rows(sheets: Mapping[str, Sheet], answers: Mapping[str, Any]) -> list[Row]:
    return next((answers[name] for name, sheet in sheets.items() if sheet.is_named), [])


def is_blank(row: Row) -> bool:
    return len(row) == 1


def next_id(rows: list[Row]) -> int:
    return max((row["id"] for row in rows), default=-1) + 1


def put(row: Row, one: Field, cell: table_cells.Cell, context: Context, as_typed: bool = False) -> None:
    if (kept := one.keep(cell, row.pop(one.name, None), context, as_typed)) is not None:
        row[one.name] = kept


def rows_of(sheet: Sheet, records: list[dict[str, Any]]) -> list[Row]:
    """Makes rows of a document's objects."""
    return [
        {"id": place} | {name: record[name] for name in sheet.by_name if record.get(name) is not None}
        for place, record in enumerate(records)
    ]
