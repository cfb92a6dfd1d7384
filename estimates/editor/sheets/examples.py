"""Clears a starter's example out of a draft, so that the user's own table inherits nothing from it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import Row, Sheet, UnitField, named_rows

# A row as it is shown, which is the same whatever ids it and its references have.
_Shown = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Example:
    """What a draft still holds of any of the `starters`, which are answers too."""

    sheets: Mapping[str, Sheet]
    answers: Answers
    starters: Sequence[Answers]

    def gives_way_to(self, sheet: Sheet, covered: Sequence[Row], names: Collection[str]) -> bool:
        """Whether rows with these names are a table of the user's own, laid over the example's rows."""
        if not sheet.is_named or not any(self._holds(sheet, row) for row in covered):
            return False
        known = {row["name"] for starter in self.starters for row in starter[sheet.name]}
        return 2 * sum(name in known for name in names) < len(names)

    def cleared(self) -> Answers:
        """Gives the answers without it. Its named rows stay as blanks, for a paste to land in."""
        cleared = dict(self.answers)
        for name, sheet in self.sheets.items():
            rows = self.answers[name]
            if sheet.is_settings:
                cleared[name] = [self._own_settings(sheet, rows[0])]
            elif sheet.is_named:
                cleared[name] = [{"id": row["id"]} if self._holds(sheet, row) else dict(row) for row in rows]
            else:
                cleared[name] = [dict(row) for row in rows if not self._holds(sheet, row)]
        return cleared

    def _own_settings(self, sheet: Sheet, row: Row) -> Row:
        # The unit stays, since it stood in the headings that the user pasted under.
        theirs = {
            one.name
            for starter in self.starters
            for one in sheet.fields
            if not isinstance(one, UnitField) and starter[sheet.name][0].get(one.name) == row.get(one.name)
        }
        return {name: value for name, value in row.items() if name not in theirs}

    def _holds(self, sheet: Sheet, row: Row) -> bool:
        return _shown(sheet, row, self._context) in self._rows[sheet.name]

    @cached_property
    def _context(self) -> Context:
        return Context(named_rows(self.sheets, self.answers))

    @cached_property
    def _rows(self) -> dict[str, set[_Shown]]:
        contexts = [(starter, Context(named_rows(self.sheets, starter))) for starter in self.starters]
        return {
            name: {_shown(sheet, row, context) for starter, context in contexts for row in starter[name]}
            for name, sheet in self.sheets.items()
        }


def _shown(sheet: Sheet, row: Row, context: Context) -> _Shown:
    return frozenset((one.name, one.shown(row[one.name], context)) for one in sheet.fields if one.name in row)
