"""Warns of likely slips in an edition that the engine could still compute with. A field reads `table:key`."""

from collections.abc import Iterator
from itertools import pairwise

from reliability.engine.authoring.tables import TABLES
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import QUESTION_TABLE, question_name
from reliability.engine.problems import Problem
from reliability.engine.program.labour import NOVELTY_CATEGORIES

_SUSPICIOUS_RATIO = 10 * (1 - 1e-9)
_BANDS = ("size_band.low", "size_band.high")
# Keys whose values should not rise from one to the next.
_FALLING = (
    ("team", ("student", "junior", "middle", "senior")),
    ("reuse", ("none", "under-20", "20-40", "40-60", "60-plus")),
    ("reuse@empirical", ("none", "under-20", "20-40", "40-60", "60-plus")),
    ("novelty", ("A-both", "A-os", "A", "C")),
    ("novelty", ("A-both", "A-computer", "A")),
    ("novelty", ("A-both", "B-both", "B-os", "C")),
    ("novelty", ("B-both", "B-computer", "C")),
    ("complexity.trait_count", ("4", "3", "2")),
    ("testing.methods", ("few", "usual", "most")),
    ("testing.effort", ("about-40", "over-40")),
    ("testing.testers", ("low/small", "high/small")),
    ("testing.testers", ("low/large", "high/large")),
)


def edition_warnings(edition: Edition, baseline: Edition) -> list[Problem]:
    """Returns the likely slips in an edition. `baseline` is the edition that it would replace."""
    return [
        *_against_baseline(edition, baseline),
        *_out_of_order(edition),
        *_crossed_bands(edition),
        *_unusable(edition, baseline),
        *_uncategorised(edition),
        *_untranslated(edition),
    ]


def _against_baseline(edition: Edition, baseline: Edition) -> Iterator[Problem]:
    rows = {(row.table, row.key): row for row in edition.rows}
    for before in baseline.rows:
        after = rows.get((before.table, before.key))
        if after is None:
            if not before.retired:
                yield _warning("row_dropped", before)
        elif after.value != before.value and not after.retired:
            low, high = sorted((before.value, after.value))
            if high >= low * _SUSPICIOUS_RATIO:
                yield _warning("tenfold_change", after, before=before.value, after=after.value)
            if after.source == before.source and after.status in ("published", "second-hand"):
                yield _warning("source_unchanged", after)


def _out_of_order(edition: Edition) -> Iterator[Problem]:
    for name, keys in _FALLING:
        rows = [edition.table(name)[key] for key in keys if key in edition.table(name)]
        for worse, better in pairwise(rows):
            if better.value > worse.value:
                labels = {"label_en": worse.label_en, "label_ru": worse.label_ru}
                yield _warning("out_of_order", better, value=better.value, other=worse.value, **labels)


def _crossed_bands(edition: Edition) -> Iterator[Problem]:
    for lines in sorted({int(key) for name in _BANDS for key in edition.table(name) if key.isdecimal()}):
        bottom, top = (edition.step(name, lines) for name in _BANDS)
        if bottom and top and bottom.value > top.value:
            yield _warning("band_crossed", bottom, value=bottom.value, other=top.value)


def _unusable(edition: Edition, baseline: Edition) -> Iterator[Problem]:
    areas = {row.key for row in edition.rows_of("area.density")}
    for row in edition.rows:
        if row.table.startswith("area.load") and not row.retired and row.key not in areas:
            yield _warning("load_without_area", row)
    for name in TABLES:
        if baseline.table(name) and not edition.table(name):
            yield _warning("table_emptied", next(iter(baseline.table(name).values())))


def _uncategorised(edition: Edition) -> Iterator[Problem]:
    for key, row in edition.table("novelty").items():
        if key.partition("-")[0] not in NOVELTY_CATEGORIES:
            yield _warning("no_category", row)


def _untranslated(edition: Edition) -> Iterator[Problem]:
    """Yields own questions and answers that are the same in both languages, but for a name such as "Scrum"."""
    for row in edition.rows:
        is_name = row.label_en.isascii() and " " not in row.label_en and not row.table.startswith(QUESTION_TABLE)
        if question_name(row.table) and not row.retired and row.label_en == row.label_ru and not is_name:
            yield _warning("same_labels", row)


def _warning(code: str, row: Row, **params: float | str) -> Problem:
    return Problem(code, params, f"{row.table}:{row.key}")
