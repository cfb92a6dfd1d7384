"""Reads one table as a form.

Only what the person changed counts as an edit, so others' work on other cells survives.
"""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import Any

from django.core import signing

from reliability.engine.authoring.checks import row_problems
from reliability.engine.authoring.diff import CELLS
from reliability.engine.authoring.edits import CellEdit, TableEdits
from reliability.engine.authoring.tables import LONGEST, table_spec
from reliability.engine.editions.edition import STATUSES, Row
from reliability.engine.problems import Problem, Refusal
from reliability.files.edition_files import new_key, value_reader
from reliability.reading.table_cells import Key, Text
from reliability.wording.figures import typed
from reliability.wording.language import current_language, decimal_mark, use_language
from reliability.wording.terms import BUNDLED_SOURCES, source_name

# The prefix of the inputs for a new row. No key begins with "~".
NEW = "~new"
_NEW_TEXTS = ("key", "label_en", "label_ru", "source")
_STATUS = Key(dict.fromkeys(STATUSES, ()))


def input_name(key: str, column: str) -> str:
    return f"{key}:{column}"


def input_text(row: Row, column: str) -> str:
    if column == "retired":
        return "on" if row.retired else ""
    if column == "value":
        return typed(row.value)
    # A browser drops line breaks from an input, which must not pass for an edit.
    return source_name(row.source) if column == "source" else str(getattr(row, column)).replace("\n", " ")


def seen_token(table: str, rows: Sequence[Row]) -> str:
    """Returns a token of what the page shows, and in which language. It comes back with the form."""
    return signing.dumps([current_language(), [astuple(row) for row in rows]], salt=table, compress=True)


class TableForm:
    def __init__(self, table: str, posted: Mapping[str, Any], kept: Sequence[Row]) -> None:
        """Raises BadSignature. `kept` are the rows of the draft's base, which can be retired but not removed."""
        self.table, self.posted = table, posted
        self.edits = TableEdits()
        # Both by input name.
        self.typed: dict[str, str] = {}
        self.problems: dict[str, Problem] = {}
        language, stored = signing.loads(posted.get("seen", ""), salt=table)
        seen = [Row(*fields) for fields in stored]
        action, _colon, target = posted.get("do", "").partition(":")
        with use_language(language):
            for row in seen:
                if (action, target) == ("remove", row.key) and all(row.key != other.key for other in kept):
                    self.edits.removed.append(row)
                else:
                    self._read_row(row)
            self._read_new(seen)
        if action in ("up", "down"):
            self.edits.move = (target, -1 if action == "up" else 1)

    def _read_row(self, row: Row) -> None:
        for column in CELLS:
            name, shown = input_name(row.key, column), input_text(row, column)
            # An unticked box sends nothing.
            text = self.posted.get(name, "" if column == "retired" else shown).strip()
            if text != shown:
                self.typed[name] = text
                value = self._read_cell(name, row.key, column, text)
                if value != getattr(row, column):
                    self.edits.cells.append(CellEdit(row.key, column, getattr(row, column), value))

    def _read_cell(self, name: str, key: str, column: str, text: str) -> Any:
        """Returns a cell's value, or None for a bad one."""
        try:
            if column == "retired":
                return bool(text)
            if not text:
                raise Refusal(Problem("empty"))
            if column == "value":
                value = value_reader(self.table, key).read(text, decimal_mark())
                for problem in row_problems(Row(self.table, key, value, "", "", "", "")):
                    if problem.field == "value":
                        raise Refusal(problem)
                return value
            if column == "status":
                return _STATUS.read(text)
            if column == "source":
                text = next((source for source in sorted(BUNDLED_SOURCES) if source_name(source) == text), text)
            return Text(LONGEST[column]).read(" ".join(text.splitlines()))
        except Refusal as refusal:
            self.problems[name] = refusal.problems[0]
            return None

    def _read_new(self, seen: Sequence[Row]) -> None:
        given = {name: str(text).strip() for name, text in self.posted.items() if name.startswith(NEW)}
        if not any(text for name, text in given.items() if name != input_name(NEW, "status")):
            return
        self.typed |= given

        def read(column: str, key: str = "", suffix: str = "") -> Any:
            name = input_name(NEW, column) + suffix
            return self._read_cell(name, key, column, given.get(name, ""))

        cells = {column: read(column) for column in (*_NEW_TEXTS, "status")}
        key = new_key(self.table, cells.pop("key") or "")
        # A whole line of a grid: a value under each column, labelled as the column's other rows are.
        columns = {
            column: model
            for column, model in grid_columns(self.table, seen).items()
            if given.get(f"{input_name(NEW, 'value')}:{column}")
        }
        values = {column: read("value", key, f":{column}") for column in columns}
        if not columns:
            # The problem of a missing value goes to the first box that the page has.
            values[""] = read("value", key, next((f":{column}" for column in grid_columns(self.table, seen)), ""))
        if any(name.startswith(NEW) for name in self.problems):
            return
        for column, value in values.items():
            own: dict[str, Any] = dict(cells, key=key)
            if column:
                own["key"] += f"/{column}"
                for language in ("label_en", "label_ru"):
                    own[language] += "; " + getattr(columns[column], language).rpartition("; ")[2]
            self._add(Row(self.table, value=value, **own))

    def _add(self, row: Row) -> None:
        too_long = [
            Problem("too_long", {"limit": most}, column)
            for column, most in LONGEST.items()
            if len(getattr(row, column)) > most
        ]
        for problem in (*too_long, *row_problems(row)):
            self.problems.setdefault(input_name(NEW, problem.field), problem)
        self.edits.added.append(row)


def grid_columns(table: str, rows: Sequence[Row]) -> dict[str, Row]:
    """Returns the columns under which a whole new line can be typed, each with its first row."""
    columns: dict[str, Row] = {}
    if table_spec(table).grid_separator == "/" and not table_spec(table).only_keys:
        for row in rows:
            if column := row.key.partition("/")[2]:
                columns.setdefault(column, row)
    return columns
