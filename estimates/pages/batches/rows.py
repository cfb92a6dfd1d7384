"""A batch's rows with their results: all of them for its file, and a part's as the page shows them."""

import heapq
from collections.abc import Iterator
from typing import Any

from django.db.models import Sum

from estimates.pages.batches.models import Batch, Part
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import excerpt
from reliability.files.batch_files import Outcome, requirement_words, row_problem_line
from reliability.reading.own_columns import is_own_column
from reliability.reading.program_columns import choices
from reliability.reading.programs import ProgramRow, cell_of, table_columns, values_of
from reliability.reading.tables import Column
from reliability.wording.figures import between, exact, number, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.warnings import warning_message


class NotEstimated(Exception):
    """Some rows have no result yet."""


class Outcomes:
    """In the order of the file, read a part at a time: all 10,000 at once would fill a worker's memory."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._count = int(batch.parts.aggregate(rows=Sum("size", default=0))["rows"])

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Outcome]:
        yield from heapq.merge(self._of(is_bad=False), self._of(is_bad=True), key=lambda one: one.row.number)

    def _of(self, is_bad: bool) -> Iterator[Outcome]:
        for part in self._batch.parts.filter(is_bad=is_bad).iterator(chunk_size=10):
            if part.is_pending:
                raise NotEstimated
            yield from part.outcomes()


def good_rows(part: Part, edition: Edition) -> list[dict[str, Any]]:
    columns = {column.name: column for column in table_columns(edition)}
    return [
        {
            "number": str(outcome.row.number),
            "name": outcome.row.name or _("Row {number}").format(number=outcome.row.number),
            "answers": list(_answers(outcome.row, columns, edition)),
            **_figures(outcome),
        }
        for outcome in part.outcomes()
    ]


def problem_lines(part: Part) -> list[str]:
    return [row_problem_line(row, problem) for row in part.program_rows() for problem in row.problems]


def _answers(row: ProgramRow, columns: dict[str, Column], edition: Edition) -> Iterator[tuple[str, str]]:
    """Each as it was read, so that a number that was taken the wrong way shows."""
    for name, value in values_of(row.document).items():
        if name == "history":
            yield _("Finished projects"), exact(len(value))
        elif name in columns and name not in ("name", "kind"):
            yield label(columns[name]), _worded(name, value, edition)
        elif is_own_column(name):
            yield name, _worded(name, value, edition)


def _worded(column: str, value: Any, edition: Edition) -> str:
    rows = choices(edition, column)
    return cell_of(
        value, str if column == "method" else exact, lambda key: label(rows[key]) if key in rows else excerpt(key)
    )


def _figures(outcome: Outcome) -> dict[str, Any]:
    if not (result := outcome.result):
        return {}
    band = result.interval
    return {
        "figures": [
            (_("λ, per hour"), number(result.rate, 3), between(band.rate) if band else ""),
            (_("Time to failure"), short_duration(result.mttf), between(band.mttf, short_duration) if band else ""),
            (_("Faults left"), number(result.faults_remaining, 3), between(band.faults_remaining) if band else ""),
        ],
        "requirement": requirement_words(result),
        "is_met": result.requirement and result.requirement.met,
        "warnings": [warning_message(warning) for warning in result.warnings],
    }
