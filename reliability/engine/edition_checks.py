"""What would break the engine if an edition were published. A problem's field reads `table:key`."""

import math
import re
from collections import Counter
from collections.abc import Iterator

from reliability.engine.edition import STATUSES, Edition, Row
from reliability.engine.problems import Problem, unknown
from reliability.engine.tables import CONSTANTS_BY_METHOD, NOVELTY_CATEGORIES, TABLE_NAMES, TABLES

_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_/-]*")
_THRESHOLD = re.compile(r"0|[1-9][0-9]{0,11}")
_RANGE_WORDS = ("low", "value", "high")


def edition_problems(edition: Edition) -> list[Problem]:
    problems = [problem.under(f"{row.table}:{row.key}") for row in edition.rows for problem in row_problems(row)]
    repeats = Counter(f"{row.table}:{row.key}" for row in edition.rows)
    problems += [Problem("repeated_row", field=place) for place, times in repeats.items() if times > 1]
    problems += [Problem("missing_row", field=place) for place in dict.fromkeys(_missing_rows(edition))]
    return [*problems, *_stage_problems(edition)]


def row_problems(row: Row) -> Iterator[Problem]:
    if row.table not in TABLE_NAMES:
        yield unknown("unknown_table", row.table, TABLE_NAMES)
        return
    table = TABLE_NAMES[row.table]
    if table.by_threshold and not _THRESHOLD.fullmatch(row.key):
        yield Problem("bad_threshold")
    elif not _KEY.fullmatch(row.key) or row.key in _RANGE_WORDS:
        yield Problem("bad_key")
    if not table.limits_of(row.key).admit(row.value):
        yield table.limits_of(row.key).problem()
    elif row.table == "complexity.trait_category" and row.value != int(row.value):
        yield Problem("not_whole")
    if row.status not in STATUSES:
        yield unknown("unknown_key", row.status, STATUSES)
    if not (row.label_en.strip() and row.label_ru.strip()):
        yield Problem("missing_label")
    if not row.source.strip():
        yield Problem("missing_source")


def _missing_rows(edition: Edition) -> Iterator[str]:
    for name, table in TABLES.items():
        yield from (f"{name}:{key}" for key in table.required if key not in edition.table(name))
    for method, keys in CONSTANTS_BY_METHOD.items():
        yield from (f"constant@{method}:{key}" for key in keys if key not in edition.table("constant", method))
    yield from (f"area.load:{key}" for key in edition.table("area.density") if key not in edition.table("area.load"))


def _stage_problems(edition: Edition) -> Iterator[Problem]:
    for category in NOVELTY_CATEGORIES:
        total = sum(row.value for key, row in edition.table("labour.stage").items() if key.startswith(f"{category}/"))
        if not math.isclose(total, 1, abs_tol=1e-6):
            yield Problem("shares_do_not_sum", {"total": total}, f"labour.stage:{category}")
