"""Finds what would break the engine if an edition were published. A problem's field reads `table:key`."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from reliability.engine.authoring.tables import (
    MAX_TABLE_ROWS,
    TABLE_NAMES,
    TABLES,
    is_table,
    table_spec,
)
from reliability.engine.editions.edition import KEY, STATUSES, Edition, Row
from reliability.engine.editions.own_questions import own_questions, question_name
from reliability.engine.limits import MAX_OWN_FACTORS
from reliability.engine.problems import Problem, unknown
from reliability.engine.program.document import COMPLEXITY_TABLES, PastProject, Program
from reliability.engine.program.factors import FACTORS
from reliability.engine.program.labour import NOVELTY_CATEGORIES
from reliability.engine.program.methods import METHODS

_THRESHOLD = re.compile(r"0|[1-9][0-9]{0,11}")
_RANGE_WORDS = ("low", "value", "high")
# An own question is a column of a table of programs too, beside these.
_BUILT_IN_NAMES = {*Program.model_fields, *PastProject.model_fields, *FACTORS, *_RANGE_WORDS}


def edition_problems(edition: Edition) -> list[Problem]:
    problems = [
        Problem(problem.code, problem.params, f"{row.table}:{row.key}")
        for row in edition.rows
        for problem in row_problems(row)
    ]
    problems += [
        Problem(code, params, f"{row.table}:{row.key}") for row, code, params in conflicting_rows(edition.rows)
    ]
    problems += [Problem("missing_row", field=place) for place in dict.fromkeys(_missing_rows(edition))]
    return [*problems, *_pairing_problems(edition), *_stage_problems(edition), *_question_problems(edition)]


def row_problems(row: Row) -> Iterator[Problem]:
    """Yields what is wrong with a row on its own. Here a problem's field is the row's column."""
    if not is_table(row.table):
        yield unknown("unknown_table", row.table, TABLE_NAMES).under("table")
        return
    if question_name(row.table).replace("-", "_").casefold() in _BUILT_IN_NAMES:
        yield Problem("built_in_name", {"given": question_name(row.table)}, "table")
    table = table_spec(row.table)
    if table.only_keys and row.key not in table.only_keys:
        yield unknown("unknown_key", row.key, table.only_keys).under("key")
    elif table.by_threshold and not _THRESHOLD.fullmatch(row.key):
        yield Problem("bad_threshold", field="key")
    elif not KEY.fullmatch(row.key) or row.key in _RANGE_WORDS:
        yield Problem("bad_key", field="key")
    if not table.limits_of(row.key).admit(row.value):
        yield table.limits_of(row.key).problem().under("value")
    elif row.table == "complexity.trait_category" and row.value != int(row.value):
        yield Problem("not_whole", field="value")
    if row.status not in STATUSES:
        yield unknown("unknown_key", row.status, STATUSES).under("status")
    if not (row.label_en.strip() and row.label_ru.strip()):
        yield Problem("missing_label", field="label_ru" if row.label_en.strip() else "label_en")
    if not row.source.strip():
        yield Problem("missing_source", field="source")


def conflicting_rows(rows: Sequence[Row]) -> Iterator[tuple[Row, str, dict[str, int]]]:
    """Yields the rows that cannot join those before them, each with a problem's code and parameters."""
    seen: set[tuple[str, str]] = set()
    sizes: Counter[str] = Counter()
    for row in rows:
        # Files are read whatever their case and hyphens, and one list of ticks serves both complexity tables.
        table = COMPLEXITY_TABLES[0] if row.table in COMPLEXITY_TABLES else row.table
        place = table, re.sub(r"(?<!\d)[-_]|[-_](?!\d)", "", row.key).replace("_", "-").casefold()
        sizes[row.table] += 1
        if place in seen:
            yield row, "repeated_row", {}
        elif sizes[row.table] == MAX_TABLE_ROWS + 1:
            yield row, "too_many_rows", {"limit": MAX_TABLE_ROWS}
        seen.add(place)


def _missing_rows(edition: Edition) -> Iterator[str]:
    for name, table in TABLES.items():
        if edition.table(name) or not table.optional:
            yield from (f"{name}:{key}" for key in table.required if key not in edition.table(name))
    for method in METHODS.values():
        # A method that is not the papers' is optional, but needs all its own constants once it has any.
        table_name = f"constant@{method.name}"
        rows = method.constants_in(edition) if method.is_published else edition.table(table_name)
        if rows or method.is_published:
            yield from (f"{table_name}:{key}" for key in method.constants if key not in rows)


def _pairing_problems(edition: Edition) -> Iterator[Problem]:
    areas = edition.table("area.density")
    for key in areas:
        if key not in edition.table("area.load") and key not in TABLES["area.load"].required:
            yield Problem("area_without_load", field=f"area.load:{key}")
    for row in edition.rows:
        # The wizard would offer such an area under that method, and the calculation would then refuse it.
        if row.table.startswith("area.density@") and not row.retired and row.key not in areas:
            yield Problem("override_without_area", field=f"{row.table}:{row.key}")
        if row.table.startswith("reuse@") and not row.retired and row.key not in edition.table("reuse"):
            yield Problem("override_without_row", field=f"{row.table}:{row.key}")


def _question_problems(edition: Edition) -> Iterator[Problem]:
    """Yields the problems of own questions. One whose answers are all retired is retired itself."""
    asked = 0
    for question in own_questions(edition).values():
        answers = list(edition.table(question.table))
        if len(answers) == 1 or not edition.rows_of(question.table):
            yield Problem("too_few_answers", field=f"{question.table}:{''.join(answers)}")
        elif answers and (asked := asked + 1) > MAX_OWN_FACTORS:
            yield Problem("too_many_questions", {"limit": MAX_OWN_FACTORS}, f"{question.table}:{answers[0]}")


def _stage_problems(edition: Edition) -> Iterator[Problem]:
    for category in NOVELTY_CATEGORIES:
        total = sum(row.value for key, row in edition.table("labour.stage").items() if key.startswith(f"{category}/"))
        if not math.isclose(total, 1, abs_tol=1e-6):
            yield Problem("shares_do_not_sum", {"total": total}, f"labour.stage:{category}")
