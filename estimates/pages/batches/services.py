"""Stages an uploaded table of programs, and estimates its rows a part at a time."""

import heapq
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q, Sum
from django.urls import reverse

from coefficients_admin.selectors import current_edition, public_edition
from estimates.accounts.models import User
from estimates.models import Project
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import MAX_ALTERNATIVES
from reliability.engine.problems import Problem, excerpt
from reliability.engine.time_limit import check_time, time_limit
from reliability.files.batch_files import Outcome, outcome_of
from reliability.models import StagedImport, StagedPart
from reliability.reading.programs import ProgramRow, read_programs
from reliability.reading.table_stream import Source
from reliability.server import staging
from reliability.server.once import NO_KEY, FormKey
from reliability.wording.language import decimal_mark

KIND = "programs"
# The groups of a table's parts. Each part is a page, and has no more rows than one comparison takes.
ROWS, ERRORS = "rows", "errors"


class NotEstimated(Exception):
    """Reports that some rows have no result yet."""


@dataclass(frozen=True)
class RowCounts:
    good: int
    bad: int
    pending: int
    not_met: int

    @classmethod
    def of(cls, batch: StagedImport) -> "RowCounts":
        sums = batch.parts.aggregate(
            good=Sum("size", filter=Q(group=ROWS), default=0),
            bad=Sum("size", filter=Q(group=ERRORS), default=0),
            pending=Sum("size", filter=Q(group=ROWS, computed=None), default=0),
            not_met=Sum("flagged", default=0),
        )
        return cls(**sums)


@time_limit()
def stage_batch(
    *, owner: User, content: Source, name: str, skip_unknown: bool, project: Project | None, key: FormKey = NO_KEY
) -> StagedImport:
    """Checks and stages the rows, and estimates none. Raises Refusal where there is no table to read."""
    edition = current_edition()
    programs = read_programs(content, name, edition, decimal_mark(), skip_unknown, check_time, keep_programs=False)
    good = (_as_item(row) for row in programs.rows if not row.problems)
    bad = (_as_item(row) for row in programs.rows if row.problems)
    return staging.stage(
        owner=owner,
        kind=KIND,
        name=name,
        target=project.pk if project else "",
        parts=[*staging.in_parts(ROWS, good, MAX_ALTERNATIVES), *staging.in_parts(ERRORS, bad, MAX_ALTERNATIVES)],
        key=key,
        options={
            "edition": edition.id,
            # None while the table is only a preview.
            "with_intervals": None,
            "ignored": list(map(excerpt, programs.ignored)),
            "notes": [[note.code, dict(note.params)] for note in programs.notes],
        },
    )


def url_of(batch: StagedImport) -> str:
    return reverse("batch", args=[batch.pk])


def edition_of(batch: StagedImport) -> Edition:
    return public_edition(batch.options["edition"])


def stem_of(batch: StagedImport) -> str:
    """Returns the file's name without its ending."""
    return batch.name.rpartition(".")[0] or batch.name


def rows_in(part: StagedPart) -> list[ProgramRow]:
    return [
        ProgramRow(number, document, [Problem(**problem) for problem in problems], texts)
        for number, document, problems, texts in part.items()
    ]


def outcomes_in(part: StagedPart) -> list[Outcome]:
    return [Outcome.stored(row, result) for row, result in zip(rows_in(part), part.results(), strict=True)]


@transaction.atomic
def start(*, batch: StagedImport, with_intervals: bool) -> None:
    """Begins the estimating. Starting over the other way discards what was computed."""
    batch.options["with_intervals"] = with_intervals
    changing = StagedImport.objects.filter(pk=batch.pk).exclude(options__with_intervals=with_intervals)
    if changing.update(options=batch.options):
        batch.parts.update(computed=None, flagged=0)


def advance(*, batch: StagedImport, seconds: float) -> None:
    """Estimates at least one part, and goes on while there is time. No lock is held meanwhile."""
    edition, with_intervals, until = edition_of(batch), batch.options["with_intervals"], time.monotonic() + seconds
    # Another tab may have started over the other way.
    pending = batch.parts.filter(staged__options__with_intervals=with_intervals, group=ROWS, computed=None)
    while part := pending.first():
        results = []
        for row in rows_in(part):
            check_time()
            results.append(outcome_of(row, edition, with_intervals).result)
        pending.filter(pk=part.pk).update(
            computed=StagedPart.pack([result and result.to_json() for result in results]),
            flagged=sum(bool(result and result.requirement and not result.requirement.met) for result in results),
        )
        if time.monotonic() >= until:
            return


class Outcomes:
    """Gives every row's outcome in the file's order, a part at a time: 10,000 at once would fill a worker's memory."""

    def __init__(self, batch: StagedImport) -> None:
        self._batch = batch
        self._count = int(batch.parts.aggregate(rows=Sum("size", default=0))["rows"])

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Outcome]:
        yield from heapq.merge(self._of(ROWS), self._of(ERRORS), key=lambda one: one.row.number)

    def _of(self, group: str) -> Iterator[Outcome]:
        for part in self._batch.parts.filter(group=group).iterator(chunk_size=10):
            if group == ROWS and part.computed is None:
                raise NotEstimated
            yield from outcomes_in(part)


def _as_item(row: ProgramRow) -> list[Any]:
    return [row.number, row.document, [vars(problem) for problem in row.problems], row.texts]
