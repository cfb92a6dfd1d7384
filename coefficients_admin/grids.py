"""Lays an edition's tables out as their sources print them, for the pages that show or edit them."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import HttpRequest

from reliability.engine.authoring.edits import line_of
from reliability.engine.authoring.tables import TABLE_NAMES, table_spec
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import OwnQuestion, own_questions
from reliability.wording.edition_tables import table_symbol, table_title, unit_and_limits
from reliability.wording.figures import exact
from reliability.wording.language import current_language, label
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.terms import source_name, status_name

FILTERS = {
    "": (N_("All rows"), ()),
    "unverified": (N_("Second-hand or provisional"), ("second-hand", "provisional")),
    "provisional": (N_("Provisional only"), ("provisional",)),
}


@dataclass
class ShownRow:
    row: Row
    # The value in the edition that a draft started from, where it was another.
    was: str = ""
    # Only in the editor: each input by its column.
    inputs: dict[str, Any] = field(default_factory=dict)
    is_new: bool = False
    # In a grid, the footnote mark of its source.
    mark: str = ""

    def __post_init__(self) -> None:
        row = self.row
        self.key, self.label, self.anchor = row.key, label(row), f"{row.table}:{row.key}"
        self.value, self.source, self.status = exact(row.value), source_name(row.source), status_name(row.status)
        self.limits = unit_and_limits(row.table, row.key)


@dataclass
class Line:
    key: str
    label: str
    cells: list[ShownRow | None]


@dataclass
class ShownTable:
    name: str
    rows: Sequence[ShownRow]
    as_grid: bool = True
    # The methodologist's own, if these are its answers.
    question: OwnQuestion | None = None

    def __post_init__(self) -> None:
        self.title, self.symbol = table_title(self.name), table_symbol(self.name)
        if self.question:
            self.title = label(self.question)
            self.hint = self.question.hint_ru if current_language() == "ru" else self.question.hint_en
        self.limits = unit_and_limits(self.name)
        self.separator = table_spec(self.name).grid_separator if self.as_grid else ""
        self.columns: dict[str, str] = {}
        self.lines: list[Line] = []
        if self.separator:
            self._lay_out()

    def sources(self) -> list[dict[str, str]]:
        """Lists each distinct source of a grid. The commonest has no mark."""
        counts = Counter((shown.source, shown.row.status) for shown in self.rows)
        return [
            {"source": source, "key": status, "status": status_name(status), "mark": _mark(place)}
            for place, ((source, status), _count) in enumerate(counts.most_common())
        ]

    def _lay_out(self) -> None:
        """Arranges the rows in lines and columns. A key is "line/column" and a label "line; column"."""
        cells = {}
        lines: dict[str, str] = {}
        marks = {(source["source"], source["key"]): source["mark"] for source in self.sources()}
        for shown in self.rows:
            line, column = line_of(shown.row), shown.key.partition(self.separator)[2]
            line_label, found, column_label = shown.label.rpartition("; " if "; " in shown.label else ", ")
            lines.setdefault(line, line_label if found else shown.label)
            self.columns.setdefault(column, column_label if found else column)
            shown.mark = marks[shown.source, shown.row.status]
            cells[line, column] = shown
        self.lines = [
            Line(line, name, [cells.get((line, column)) for column in self.columns]) for line, name in lines.items()
        ]


def shown_rows(rows: Sequence[Row], base: Edition | None) -> list[ShownRow]:
    earlier = {row.key: row.value for row in base.rows_of(rows[0].table)} if base and rows else {}
    return [
        ShownRow(
            row,
            exact(earlier[row.key]) if earlier.get(row.key, row.value) != row.value else "",
            is_new=base is not None and row.key not in earlier,
        )
        for row in rows
    ]


def tables_context(request: HttpRequest, edition: Edition, base: Edition | None = None) -> dict[str, Any]:
    """Returns the context of editions/tables.html: the rows that pass the request's filter, and the filters."""
    chosen = request.GET.get("show", "") if request.GET.get("show") in FILTERS else ""
    statuses = FILTERS[chosen][1]
    questions = {question.table: question for question in own_questions(edition).values()}
    tables = [
        ShownTable(name, shown_rows(rows, base), not statuses, questions.get(name))
        for name in (*questions, *TABLE_NAMES)
        # A draft lists its empty tables too, or no row could be added to them.
        if (rows := _with_status(edition.rows_of(name), statuses)) or (base and not statuses and "@" not in name)
    ]
    filters = [
        {"key": key, "title": _(title), "count": len(_with_status(edition.rows, wanted)), "is_chosen": key == chosen}
        for key, (title, wanted) in FILTERS.items()
    ]
    return {"tables": tables, "filters": filters}


def _with_status(rows: Sequence[Row], statuses: Collection[str]) -> list[Row]:
    return [row for row in rows if not statuses or (row.status in statuses and not row.retired)]


def _mark(place: int) -> str:
    """Returns a footnote's mark. It has no digits, which would read as a power beside a number."""
    return "*†‡§"[(place - 1) % 4] * ((place + 3) // 4)
