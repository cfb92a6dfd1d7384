"""Chooses the rows that are failures, by the ticked values of their type, labels, status and the like."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from reliability.engine.problems import Problem, excerpt, unknown
from reliability.reading.failure_logs.headings import Meaning
from reliability.reading.failure_logs.layout import TICKED, Role
from reliability.reading.failure_logs.questions import TYPES, Condition
from reliability.reading.failure_logs.rows import Reason, Rows
from reliability.reading.failure_logs.sheets import LogColumn
from reliability.reading.failure_logs.vocabulary import INCIDENTS, NO_FAILURE, OTHER_WORK, SYMPTOMS, UNMARKED, is_bug
from reliability.reading.table_cells import Cell, cell_text, folded

# So many of a column's values can be ticked and remembered. The rarer ones go as new values do.
MAX_VALUES = 200
# The answer that confirms the first ticks, where no type is known to mean a bug.
AS_TICKED = "as-ticked"

_BETWEEN_VALUES = re.compile(r"\s*[,;\n]\s*")
_MAX_SUGGESTED = 10


@dataclass
class Category:
    """Holds a column's values, each in its commonest spelling. "" stands for an empty cell."""

    column: LogColumn
    role: Role
    cells: Sequence[Cell]
    # How many rows have each value, the commonest first.
    counts: Mapping[str, int]
    # The values in each distinct cell. A cell of labels or versions may hold several.
    values_in: Mapping[Cell, Sequence[str]]
    ticked: set[str] = field(default_factory=set)
    # The values that leave a row out unless they are ticked, whatever other labels it has.
    vetoes: set[str] = field(default_factory=set)
    # Whether it tells bugs from other work, and the file has both.
    is_mixed: bool = False

    @property
    def listed(self) -> list[str]:
        """Returns the values to show, which include every one that says what a row is."""
        telling = {value for value in self.counts if value in self.vetoes or is_bug(value)}
        rest = [value for value in self.counts if value not in telling][: max(MAX_VALUES - len(telling), 0)]
        shown = telling.union(rest)
        return [value for value in self.counts if value in shown][:MAX_VALUES]

    def values_of(self, place: int) -> Sequence[str]:
        return self.values_in[self.cells[place]]

    def matching(self, given: Collection[str]) -> set[str]:
        wanted = {folded(value) for text in given for value in _split(text, self.role)}
        return {value for value in self.counts if folded(value) in wanted}

    def obstacle(self, values: Sequence[str]) -> str | None:
        """Returns what keeps a row with these values from counting, or None if it counts."""
        if vetoed := [value for value in values if value in self.vetoes and value not in self.ticked]:
            return vetoed[0]
        ordinary = [value for value in values if value not in self.vetoes] or values
        return None if self.ticked.intersection(ordinary) else ordinary[0]


def category_of(rows: Rows, column: LogColumn, filled: Sequence[Cell] = ()) -> Category:
    """Returns the values of a column, or of the `filled` cells that stand for its own."""
    role, own = rows.layout.role(column), filled or column.cells
    cells = Counter(own[place] for place in rows.places)
    spelled = {cell: _split(cell_text(cell), role) for cell in cells}
    spellings: Counter[str] = Counter()
    for cell, values in spelled.items():
        spellings.update(dict.fromkeys(values, cells[cell]))
    fold = cache(folded)
    usual = {fold(value): value for value, _count in reversed(spellings.most_common())}
    values_in = {cell: list(dict.fromkeys(usual[fold(one)] for one in values)) for cell, values in spelled.items()}
    counts: Counter[str] = Counter()
    for cell, values in values_in.items():
        counts.update(dict.fromkeys(values, cells[cell]))
    return Category(column, role, own, dict(counts.most_common()), values_in)


def _split(text: str, role: Role) -> list[str]:
    values = _BETWEEN_VALUES.split(text) if role in (Role.LABELS, Role.FILTER) else [text]
    return [excerpt(value) for value in values if value] or [""]


def choose_rows(rows: Rows) -> list[Category]:
    """Sets aside the pull requests and the rows that are not ticked, and returns what there is to tick."""
    layout = rows.layout
    for marks in layout.columns(Role.PULL_REQUEST):
        marked = (place for place in rows.places if cell_text(marks.cells[place]) not in UNMARKED)
        rows.set_aside(marked, "pull_request")
    conditions: dict[LogColumn | None, list[Condition]] = {}
    if not layout.questions.problems:
        for condition in rows.choices.where:
            conditions.setdefault(layout.named(condition.column, "where"), []).append(condition)
    columns = dict.fromkeys([*layout.columns(*TICKED), *filter(None, conditions)])
    categories = [category_of(rows, column) for column in columns]
    if labels := next((one for one in categories if one.role == Role.LABELS), None):
        categories = [_types_from_labels(rows, one, labels) if one.role == Role.TYPE else one for one in categories]
    _tick_the_likely(rows, categories, conditions.keys())
    for category in categories:
        _apply_ticks(category, rows.choices.ticks.get(category.column.name, {}))
        _apply_conditions(category, conditions.get(category.column, ()), rows)
        obstacles = {cell: category.obstacle(values) for cell, values in category.values_in.items()}
        name, cells = category.column.name, category.cells
        reasons = {cell: Reason("unticked", name, value) for cell, value in obstacles.items() if value is not None}
        rows.set_each_aside({place: reasons[cells[place]] for place in rows.places if cells[place] in reasons})
    for name, ticks in rows.choices.ticks.items():
        is_narrowed = any(not is_ticked and value not in NO_FAILURE for value, is_ticked in ticks.items())
        if is_narrowed and ":" not in name and all(name != column.name for column in rows.sheet.columns):
            rows.notes.append(Problem("filter_lapsed", {"given": name}))
    return categories


def _types_from_labels(rows: Rows, types: Category, labels: Category) -> Category:
    """Takes a bug's label for its type where that is empty, as it is on GitHub's issues from before it had types."""
    bug = next(filter(is_bug, types.counts), None)
    if not bug or "" not in types.counts:
        return types
    labelled = {cell for cell, values in labels.values_in.items() if any(map(is_bug, values))}
    pairs = zip(types.cells, labels.cells, strict=True)
    return category_of(rows, types.column, [bug if own == "" and other in labelled else own for own, other in pairs])


def _tick_the_likely(rows: Rows, categories: Sequence[Category], conditioned: Collection[LogColumn | None]) -> None:
    """Ticks the bugs, by their type or else by their labels, but not the duplicates and the rejected."""
    is_typed, unclear = False, []
    for category in categories:
        values = set(category.counts)
        # An export with no bugs this week still comes from a tracker that has them.
        ever = values | rows.choices.ticks.get(category.column.name, {}).keys()
        bugs = {value for value in ever if is_bug(value) or (rows.layout.is_service and value in INCIDENTS)}
        failures = bugs | {value for value in ever if value in SYMPTOMS}
        work = {value for value in values if value in OTHER_WORK}
        category.vetoes = {value for value in values if value in NO_FAILURE}
        category.ticked = values - category.vetoes
        if rows.layout.column(Role.COUNT) and not bugs:
            # Beside counts of failures, words such as "Regression" and "Test" say how those were found.
            continue
        if category.role == Role.TYPE:
            # Beside planned work, a type such as "Error" is the tracker's word for a bug.
            is_known = bool(bugs or (failures and work))
            failures |= {value for value in values if value in INCIDENTS}
            category.ticked &= failures if is_known else values - work
            category.is_mixed = len(values - category.vetoes) > 1 and not values <= failures
            is_typed = is_typed or is_known or category.column in conditioned
            unclear += [] if is_typed else [category]
        elif category.role == Role.LABELS and not is_typed and (bugs or work) and not _are_keywords(category):
            category.ticked &= failures
            category.is_mixed = any(failures.isdisjoint(own) for own in category.values_in.values())
            # A team that files everything as a task tells its bugs by the label alone.
            for types in (one for one in unclear if bugs and not one.ticked):
                types.ticked = set(types.counts) - types.vetoes
            unclear = []
        elif category.column.meaning == Meaning.PRIORITY:
            # Bugzilla files an enhancement as a severity.
            category.ticked -= work
    if unclear and not (conditioned or is_typed):
        _ask_about_types(rows, unclear[0])


def _ask_about_types(rows: Rows, types: Category) -> None:
    """Asks the user to check the ticks, if types of unknown meaning are ticked. Changing any is an answer too."""
    if types.is_mixed and any(value not in SYMPTOMS and value not in INCIDENTS for value in types.ticked):
        sample = ", ".join(value for value in types.counts if value in types.ticked)
        chosen = AS_TICKED if types.column.name in rows.choices.ticks else ""
        rows.layout.questions.ask(TYPES, [AS_TICKED], chosen, types.column.name, sample)


def _are_keywords(labels: Category) -> bool:
    """Tells whether these are Bugzilla's keywords, which describe a few of the bugs and do not define them."""
    return folded(labels.column.heading) == folded("keywords")


def _apply_ticks(category: Category, ticks: Mapping[str, bool]) -> None:
    """Takes the user's ticks. Where they picked a few values out of many, a new value is not among those."""
    by_folded = {folded(value): is_ticked for value, is_ticked in ticks.items()}
    ordinary = Counter(is_ticked for value, is_ticked in ticks.items() if value not in NO_FAILURE)
    is_picked = category.role in (Role.TYPE, Role.LABELS, Role.FILTER) and 0 < ordinary[False] >= ordinary[True]
    likely = {value for value in category.ticked if is_bug(value) or value in SYMPTOMS or not is_picked}
    category.ticked = {value for value in category.counts if by_folded.get(folded(value), value in likely)}


def _apply_conditions(category: Category, conditions: Sequence[Condition], rows: Rows) -> None:
    for condition in conditions:
        if not category.matching([condition.value]):
            wrong = unknown("value_not_found", condition.value, list(filter(None, category.counts))[:_MAX_SUGGESTED])
            rows.notes.append(Problem(wrong.code, wrong.params, "where"))
    if wanted := [one.value for one in conditions if one.is_wanted]:
        category.ticked = category.matching(wanted)
    elif conditions and category.role == Role.TYPE:
        category.ticked = set(category.counts) - category.vetoes
    unwanted = category.matching([one.value for one in conditions if not one.is_wanted])
    category.ticked -= unwanted
    category.vetoes |= unwanted
