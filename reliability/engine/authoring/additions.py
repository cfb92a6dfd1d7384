"""Finds the bundled rows of the optional parts that an edition lacks."""

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.features import has_languages
from reliability.engine.program.methods import METHODS


def missing_rows(edition: Edition) -> list[Row]:
    """Returns the bundled rows of the parts that an edition lacks, less overrides of rows that it does not offer."""
    taken = {(row.table, row.key) for row in edition.rows}

    def fits(row: Row) -> bool:
        general = row.table.partition("@")[0]
        return general in (row.table, "constant") or row.key in edition.table(general)

    rows = (row for row in bundled_edition().rows if (row.table, row.key) not in taken)
    return [row for row in rows if _is_of_missing_part(row, edition) and fits(row)]


def only_extends(later: Edition, earlier: Edition) -> bool:
    """Returns whether two editions differ only in parts that the earlier lacks, so that no result would change."""
    return earlier.id == later.id or _in_use(later, earlier) == _in_use(earlier, earlier)


def _in_use(edition: Edition, earlier: Edition) -> list[Row]:
    return [row for row in edition.rows if not _is_of_missing_part(row, earlier)]


def _is_of_missing_part(row: Row, edition: Edition) -> bool:
    if row.table == "language":
        return not has_languages(edition)
    method = METHODS.get(row.table.partition("@")[2])
    return method is not None and not method.is_offered_by(edition)
