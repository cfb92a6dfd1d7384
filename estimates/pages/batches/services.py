"""Every write for an uploaded table of programs."""

import json
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from coefficients_admin.selectors import current_edition, public_edition
from estimates import services
from estimates.accounts.models import User
from estimates.models import NAME_LENGTH, Estimate, Project, searchable
from estimates.pages.batches.models import Batch, Part
from reliability.engine.limits import MAX_ALTERNATIVES
from reliability.engine.problems import excerpt
from reliability.engine.time_limit import check_time, time_limit
from reliability.files.batch_files import outcome_of
from reliability.reading.programs import ProgramRow, read_programs
from reliability.server.matches import Match, pair_up
from reliability.wording.language import decimal_mark

KEPT_A_USER = 5
# A document with a long history takes as long as many rows, so parts are cut by size too.
_PART_BYTES = 100_000
# Adding rows holds the database's write lock, so it gets less time than other work.
_SECONDS_TO_ADD = 5


@dataclass(frozen=True)
class Tally:
    good: int
    bad: int
    pending: int
    not_met: int

    @property
    def done(self) -> int:
        return self.good - self.pending

    @classmethod
    def of(cls, batch: Batch) -> "Tally":
        sums = batch.parts.aggregate(
            good=Sum("size", filter=Q(is_bad=False), default=0),
            bad=Sum("size", filter=Q(is_bad=True), default=0),
            pending=Sum("size", filter=Q(is_pending=True), default=0),
            failing=Sum("not_met", default=0),
        )
        return cls(sums["good"], sums["bad"], sums["pending"], sums["failing"])


@time_limit()
def read_batch(
    *, owner: User, content: bytes, name: str, skip_unknown: bool, project: Project | None
) -> tuple[Batch, list[Part]]:
    """Reads and checks the rows, and estimates and stores none. Raises Refusal where there is no table to read."""
    edition = current_edition()
    programs = read_programs(content, name, edition, decimal_mark(), skip_unknown, check_time, keep_programs=False)
    ignored = list(map(excerpt, programs.ignored))
    batch = Batch(owner=owner, name=excerpt(name), edition_id=edition.id, project=project, ignored_columns=ignored)
    batch.notes = [[note.code, dict(note.params)] for note in programs.notes]
    parts = [
        Part.of(batch, packed, is_bad)
        for is_bad in (False, True)
        for packed in _in_parts(row for row in programs.rows if bool(row.problems) == is_bad)
    ]
    return batch, parts


@transaction.atomic
def store_batch(batch: Batch, parts: Sequence[Part]) -> Batch:
    surplus = list(Batch.objects.filter(owner=batch.owner).values_list("pk", flat=True)[KEPT_A_USER - 1 :])
    Batch.objects.filter(pk__in=surplus).delete()
    batch.save()
    Part.objects.bulk_create(parts)
    return batch


@transaction.atomic
def start(*, batch: Batch, with_intervals: bool) -> None:
    """Starting over the other way discards what was computed."""
    if Batch.objects.filter(pk=batch.pk).exclude(with_intervals=with_intervals).update(with_intervals=with_intervals):
        batch.parts.filter(is_bad=False).update(is_pending=True, results="", not_met=0)
    batch.with_intervals = with_intervals


def advance(*, batch: Batch, seconds: float) -> None:
    """Estimates at least one part, and goes on while there is time. No lock is held meanwhile."""
    edition, until = public_edition(batch.edition_id), time.monotonic() + seconds
    # Another tab may have started over the other way.
    pending = Part.objects.filter(batch=batch, batch__with_intervals=batch.with_intervals, is_pending=True)
    while part := pending.first():
        results = []
        for row in part.program_rows():
            check_time()
            results.append(outcome_of(row, edition, bool(batch.with_intervals)).result)
        pending.filter(pk=part.pk).update(
            is_pending=False,
            results=json.dumps([result.to_json() for result in results if result]),
            not_met=sum(bool(result and result.requirement and not result.requirement.met) for result in results),
        )
        if time.monotonic() >= until:
            return


def namesakes(rows: Sequence[ProgramRow], project: Project | None) -> dict[int, Estimate]:
    """Finds the project's program that has each row's name, by the row's place."""
    names = [searchable(_name_of(row)) for row in rows]
    found = Estimate.objects.filter(project=project, kind="program", deleted_at=None, search_name__in=names)
    return pair_up(names, ((estimate.search_name, estimate) for estimate in found.select_related("current")))


def match_of(batch: Batch, row: ProgramRow, place: int, estimate: Estimate) -> Match:
    saved = estimate.revision
    is_same = (saved.document, saved.edition_id) == (services.as_stored(row.document), batch.edition_id)
    return Match(place, estimate.name, is_same, saved.pk)


@transaction.atomic
@time_limit(_SECONDS_TO_ADD)
def add_to_project(
    *,
    batch: Batch,
    rows: Sequence[ProgramRow],
    project: Project | None,
    author: User,
    updates: Sequence[tuple[ProgramRow, Estimate]] = (),
) -> Project:
    """With no project, to a new one that is named after the file. Each of `updates` makes a revision."""
    common: dict[str, Any] = {"author": author, "edition": public_edition(batch.edition_id)}
    project = project or services.create_project(owner=author, name=batch.name.rpartition(".")[0] or batch.name)
    for row, estimate in updates:
        check_time()
        services.save_estimate(estimate=estimate, base=estimate.revision.number, document=row.document, **common)
    for row in rows:
        check_time()
        services.create_estimate(project=project, document=row.document, name=_name_of(row), **common)
    return project


def _name_of(row: ProgramRow) -> str:
    return row.name.strip()[:NAME_LENGTH] or _("Row {number}").format(number=row.number)


def _in_parts(rows: Iterable[ProgramRow]) -> Iterator[list[str]]:
    """A part has no more rows than one comparison takes."""
    part: list[str] = []
    for row in rows:
        check_time()
        part.append(Part.pack(row))
        if len(part) == MAX_ALTERNATIVES or sum(map(len, part)) > _PART_BYTES:
            yield part
            part = []
    if part:
        yield part
