"""Finds the project that a file repeats, and what the file would add to it. Nothing there is removed."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils import timezone

from estimates import access
from estimates.access import Action
from estimates.accounts.models import User
from estimates.models import Estimate, Project, Revision, canonical_id, searchable
from estimates.pages.normalise import normalise
from estimates.pages.transfer.importing import ReadProject, Unsaved
from estimates.pages.transfer.references import links_in
from reliability.engine.time_limit import check_time
from reliability.server.matches import Match, pair_up

# Any one of a file's estimates shows where it came from.
_IDS_SOUGHT = 100


@dataclass(frozen=True)
class _Addition:
    source: Unsaved
    estimate: Estimate
    number: int
    document: dict[str, Any]


def repeated_project(read: ReadProject, user: User) -> Project | None:
    """Finds the user's project that the file was exported from, or else their latest of its name."""
    ids = [one for one in map(canonical_id, list(read.estimates)[:_IDS_SOUGHT]) if one]
    theirs = access.projects(user, Action.EDIT).order_by("-changed_at")
    for sought in (
        Q(pk__in=Estimate.objects.filter(pk__in=ids).values("project")),
        Q(search_name=searchable(read.name)),
    ):
        if project := theirs.filter(sought).first():
            return project
    return None


class Update:
    """The revisions of a file that a project lacks. Make it inside the transaction that stores them."""

    def __init__(self, read: ReadProject, project: Project) -> None:
        self._project = project
        # What the project's title page already says stands.
        self.title_page = read.title_page | project.title_page
        self._additions: list[_Addition] = []
        # From an estimate's id and a revision's number as they were read, to what they are in the project.
        self._places: dict[tuple[str, Any], dict[str, Any]] = {}
        existing = _counterparts(read, project)
        # Whatever is linked to goes first, so that a link can be given its new address.
        for key, (estimate, revisions) in sorted(read.estimates.items(), key=lambda item: _has_links(item[1][1])):
            self._take(estimate, revisions, existing.get(key))

    @property
    def match(self) -> Match:
        project = self._project
        is_same = not self._additions and self.title_page == project.title_page
        return Match(0, project.name, is_same, [str(project.pk), project.changed_at.isoformat()])

    def revisions(self) -> list[Unsaved]:
        """Readdresses the revisions that were read, for storing in the project."""
        for addition in self._additions:
            revision = addition.source.revision
            if addition.estimate is not revision.estimate:
                revision.restored_from, revision.created_at = None, timezone.now()
            revision.estimate, revision.number = addition.estimate, addition.number
            revision.document = addition.document
        return [addition.source for addition in self._additions]

    def _take(self, read: Estimate, revisions: list[Unsaved], existing: Estimate | None) -> None:
        stored = Revision.objects.filter(estimate=existing).order_by("number")
        known = {
            _content(document, edition): number
            for document, edition, number in stored.values_list("document", "edition__digest", "number").iterator(20)
        }
        estimate, latest = existing or read, max(known.values(), default=0)
        for one in revisions:
            check_time()
            document = self._relinked(one.revision.document)
            content = _content(document, one.revision.edition_id)
            if not existing or content not in known or (one is revisions[-1] and known[content] != latest):
                latest = known[content] = latest + 1 if existing else one.revision.number
                self._additions.append(_Addition(one, estimate, latest, document))
            self._places[str(read.pk), one.revision.number] = {"estimate": str(estimate.pk), "revision": known[content]}

    def _relinked(self, document: dict[str, Any]) -> dict[str, Any]:
        copied: dict[str, Any] = json.loads(json.dumps(document))
        for link in links_in(copied):
            link.update(self._places.get((link["estimate"], link["revision"]), {}))
        return copied


def _counterparts(read: ReadProject, project: Project) -> dict[str, Estimate]:
    """Pairs the file's estimates with the project's: by id, or else by name."""

    def likeness(estimate: Estimate) -> tuple[str, bool, str]:
        return estimate.kind, estimate.deleted_at is None, estimate.search_name

    here = {str(estimate.pk): estimate for estimate in project.estimates.all()}
    found = {
        key: here.pop(key)
        for key, (estimate, _revisions) in read.estimates.items()
        if key in here and likeness(here[key])[:2] == likeness(estimate)[:2]
    }
    rest = [key for key in read.estimates if key not in found]
    by_name = pair_up(
        (likeness(read.estimates[key][0]) for key in rest), ((likeness(one), one) for one in here.values())
    )
    return found | {rest[place]: estimate for place, estimate in by_name.items()}


def _has_links(revisions: list[Unsaved]) -> bool:
    return any(any(links_in(one.revision.document)) for one in revisions)


def _content(document: dict[str, Any], edition: str | None) -> bytes:
    return hashlib.sha256(json.dumps([normalise(document), edition], sort_keys=True).encode()).digest()
