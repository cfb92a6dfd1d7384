"""Writes and removes many revisions in short transactions, so that other writers get their turns in between.

What is half written or half removed lies in a deleted project with no members, which nobody can reach.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import chain, count, islice
from typing import Any

from django.db import transaction
from django.db.models import F, Max, OuterRef, QuerySet, Subquery
from django.utils import timezone

from coefficients_admin.services import keep_private
from estimates import storage
from estimates.accounts.models import Token
from estimates.models import Draft, Estimate, Project, Revision, searchable
from reliability.engine.editions.edition import Edition

# One transaction's share: either limit takes a few hundredths of a second.
PART_REVISIONS = 50
_PART_BYTES = 1_000_000
# Far longer than any request lasts.
_ABANDONED_AFTER = timedelta(hours=1)


@dataclass
class Addition:
    """Sums up the revisions that one estimate gains."""

    is_new: bool
    first_number: int
    editions: set[str] = field(default_factory=set)
    size: int = 0


class BulkWrite:
    """Adds revisions to a project. `prepare` does the long work unseen, and `finish` shows all of it at once."""

    def __init__(self, private_editions: Sequence[Edition]) -> None:
        self.additions: dict[Estimate, Addition] = {}
        # The bytes that the revisions and their private editions are charged.
        self.size = 0
        self._private_editions = private_editions
        self._edition_sizes = {one.id: storage.size_of(repr(one.rows)) for one in private_editions}
        self._positions = count(1)
        self._only_part: list[Revision] = []
        self._hidden: Project | None = None
        # In the hidden project, these hold the revisions of estimates that exist already.
        self._stand_ins: dict[Estimate, Estimate] = {}

    def prepare(self, revisions: Iterable[Revision], find_usage: Callable[[], storage.Usage]) -> None:
        """Writes the revisions into a hidden project, unless they fit one transaction. Stops where the room ends."""
        parts = self._in_parts(revisions)
        first_two = list(islice(parts, 2))
        if len(first_two) < 2:
            self._only_part = list(chain(*first_two))
            return
        (usage := find_usage()).require_room(self.size)
        self._keep_editions()
        self._hidden = Project.objects.create(deleted_at=timezone.now())
        for part in chain(first_two, parts):
            usage.require_room(self.size)
            for estimate in {one.estimate for one in part if not self.additions[one.estimate].is_new}:
                self._stand_ins.setdefault(estimate, Estimate(position=0))
            with transaction.atomic():
                self._insert(part, self._hidden, 0)

    def finish(self, project: Project) -> None:
        """Puts the revisions in the project, and makes each estimate's last one current. It needs a transaction."""
        last = project.estimates.aggregate(last=Max("position", default=0))["last"]
        if self._hidden:
            for estimate, stand_in in self._stand_ins.items():
                # Past the refusal to change a revision, since nobody has seen these yet.
                QuerySet(Revision).filter(estimate=stand_in).update(estimate=estimate)
            self._hidden.estimates.exclude(position=0).update(project=project, position=F("position") + last)
        else:
            self._keep_editions()
            self._insert(self._only_part, project, last)
        for estimate, addition in self.additions.items():
            # A new estimate was inserted with its size so far, so few need a query here.
            if uncharged := addition.size - (estimate.size if addition.is_new else 0):
                storage.charge(estimate, uncharged)
        latest = Revision.objects.filter(estimate=OuterRef("pk")).order_by("-number").values("pk")[:1]
        Estimate.objects.filter(pk__in=[estimate.pk for estimate in self.additions]).update(current=Subquery(latest))

    def close(self) -> None:
        """Removes the hidden project, with whatever `finish` has not taken from it."""
        if self._hidden:
            purge(self._hidden)

    def _in_parts(self, revisions: Iterable[Revision]) -> Iterator[list[Revision]]:
        part: list[Revision] = []
        size_before = 0
        for revision in revisions:
            self._note(revision)
            part.append(revision)
            if len(part) == PART_REVISIONS or self.size - size_before > _PART_BYTES:
                yield part
                part, size_before = [], self.size
        if part:
            yield part

    def _note(self, revision: Revision) -> None:
        estimate = revision.estimate
        if estimate not in self.additions:
            self.additions[estimate] = Addition(estimate._state.adding, revision.number)
            if estimate._state.adding:
                estimate.kind, estimate.search_name = revision.result["kind"], searchable(estimate.name)
                estimate.position = estimate.position or next(self._positions)
        self.additions[estimate].editions.add(revision.edition_id)
        size = storage.size_of(revision.document, revision.result) + self._edition_sizes.pop(revision.edition_id, 0)
        self.additions[estimate].size += size
        self.size += size

    def _keep_editions(self) -> None:
        for edition in self._private_editions:
            keep_private(content=edition)

    def _insert(self, part: list[Revision], project: Project, last_position: int) -> None:
        for revision in part:
            revision.estimate = self._stand_ins.get(revision.estimate, revision.estimate)
        new = [estimate for estimate in dict.fromkeys(one.estimate for one in part) if estimate._state.adding]
        for estimate in new:
            estimate.project, estimate.position = project, last_position + estimate.position
            estimate.size = self.additions[estimate].size if estimate in self.additions else 0
        Estimate.objects.bulk_create(new)
        Revision.objects.bulk_create(part)


@transaction.atomic
def hide(project: Project) -> None:
    """Puts a project out of everybody's reach, to be purged."""
    Project.objects.filter(pk=project.pk).update(deleted_at=timezone.now())
    project.memberships.all().delete()
    Token.objects.filter(invitation__project=project).delete()
    project.estimates.update(current=None)


def purge(project: Project) -> None:
    """Removes a project for good. It is out of everybody's reach after the first transaction."""
    hide(project)
    targets = [str(pk) for pk in (project.pk, *project.estimates.values_list("pk", flat=True))]
    for start in range(0, len(targets), PART_REVISIONS):
        Draft.objects.filter(target__in=targets[start : start + PART_REVISIONS]).delete()
    _delete_in_parts(Revision.objects.filter(estimate__project=project))
    _delete_in_parts(project.shares.all())
    _delete_in_parts(project.estimates.all())
    Project.objects.filter(pk=project.pk).delete()


def _delete_in_parts(rows: QuerySet[Any]) -> None:
    while part := list(rows.values_list("pk", flat=True)[:PART_REVISIONS]):
        rows.filter(pk__in=part).only("pk").delete()


def purge_abandoned() -> None:
    """Removes the hidden projects of workers that were stopped halfway."""
    for project in Project.objects.filter(memberships=None, deleted_at__lt=timezone.now() - _ABANDONED_AFTER):
        purge(project)
