"""Reads a table of finished projects for scoring the model on them, and for the evidence in their columns."""

from collections.abc import Sequence

from reliability.engine.editions.edition import Edition
from reliability.engine.program.study import Observation
from reliability.reading.past_projects import GROUP, TIER, PastRow, read_past_projects
from reliability.reading.table_stream import Source
from reliability.reading.tables import ParsedTable
from reliability.reading.tags import one_spelling, uniform


def read_grouped(source: Source, edition: Edition, decimal_mark: str) -> tuple[ParsedTable, list[PastRow]]:
    return read_past_projects(source, edition, decimal_mark, [GROUP, TIER])


def names_in(rows: Sequence[PastRow], column: str) -> list[str]:
    """Returns each row's group, or its tier."""
    return one_spelling([row.row.values.get(column, "") for row in rows])


def observations(rows: Sequence[PastRow]) -> list[Observation]:
    """Returns the observations of the good rows that have a count of faults."""
    described = zip(rows, names_in(rows, "group"), uniform([row.tags for row in rows]), strict=True)
    return [
        Observation(row.project, group, tags)
        for row, group, tags in described
        if row.project and row.project.faults is not None
    ]
