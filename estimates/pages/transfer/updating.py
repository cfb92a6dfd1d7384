"""Works out what a staged project file adds to a project, and stores that. Nothing here is removed or rolled back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from uuid import UUID, uuid4

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from estimates import access, services
from estimates.access import Action
from estimates.accounts.models import User
from estimates.models import Estimate, Project, Revision, canonical_id, searchable
from estimates.pages.revisions.changes import changes
from estimates.pages.transfer.importing import (
    StagedEstimate,
    StagedRevision,
    content_hash,
    private_editions,
    staged_estimates,
    staged_revisions,
)
from reliability.engine.references import Reference, relinked
from reliability.models import StagedImport
from reliability.server.importing import Change, Difference, pair_up
from reliability.server.once import NO_KEY, FormKey

# Any one of a file's estimates shows where it came from.
_IDS_SOUGHT = 100
_MAX_WORDED = 200


@dataclass
class _Step:
    """Says what becomes of one of the file's estimates."""

    source: StagedEstimate
    estimate: Estimate
    # From each revision's number in the file to its number here, for those that are here or will be.
    numbers: dict[int, int] = field(default_factory=dict)
    added: list[StagedRevision] = field(default_factory=list)
    note: str = ""


def repeated_project(staged: StagedImport, user: User) -> Project | None:
    """Finds the user's project that the file was exported from, or else their latest of its name."""
    ids = [found for one in staged_estimates(staged)[:_IDS_SOUGHT] if (found := canonical_id(one.id))]
    theirs = access.projects(user, Action.EDIT).order_by("-changed_at")
    for sought in (
        Q(pk__in=Estimate.objects.filter(pk__in=ids).values("project")),
        Q(search_name=searchable(staged.options["project_name"])),
    ):
        if project := theirs.filter(sought).first():
            return project
    return None


class Update:
    """Brings a file into one of the user's projects, or with none into a new one."""

    def __init__(self, staged: StagedImport, user: User, project: Project | None = None) -> None:
        self._staged, self._user = staged, user
        self.project = project or services.new_project(staged.options["project_name"], staged.options["title_page"])
        self._may_move = not project or access.may(project, Action.MANAGE)
        sources = staged_estimates(staged)
        self._histories = _histories(project) if project else {}
        found = _counterparts(sources, project, self._histories) if project else {}
        self._steps = {
            source.id: self._update(source, found[place]) if place in found else _addition(source, place)
            for place, source in enumerate(sources)
        }
        used = {one.edition for step in self._steps.values() for one in step.added}
        self.editions = [edition for edition in private_editions(staged) if edition.id in used]
        self.flagged = [step.estimate for step in self._steps.values() if step.added and step.source.is_flagged]

    def differences(self) -> list[Difference]:
        """Words what each estimate would gain, or why it stays as it is."""
        steps = [step for step in self._steps.values() if step.added or step.note]
        worded = {step.source.id: step for step in steps[:_MAX_WORDED] if step.added and step.estimate.current_id}
        changed = {
            source_id: changes(step.estimate.revision, revision)
            for source_id, revision in (self._linked(staged_revisions(self._staged)) if worded else ())
            if (step := worded.get(source_id)) and revision.number == step.added[-1].number
        }
        found = [Difference([Change(_("Title page"), "", "; ".join(self._title.values()))])] if self._title else []
        for step in steps:
            gained = [Change(_("Revisions added"), "", str(len(step.added)))] if step.added else []
            note = step.note if step.estimate.current_id else _("This estimate is new.")
            found.append(Difference([*changed.get(step.source.id, ()), *gained], note, step.estimate.name))
        return found

    def apply(self, key: FormKey = NO_KEY) -> Project:
        """Stores the additions, all or none. Raises `services.Conflict`."""
        services.store(
            project=self.project,
            author=self._user,
            revisions=self._revisions(),
            private_editions=self.editions,
            key=key,
        )
        if self._title:
            title_page = self.project.title_page | self._title
            services.set_title_page(project=self.project, title_page=title_page, author=self._user)
        return self.project

    @property
    def _title(self) -> dict[str, str]:
        """Returns the fields that the title page gains. What it already says stands."""
        given: dict[str, str] = self._staged.options["title_page"]
        return {name: text for name, text in given.items() if name not in self.project.title_page}

    def _update(self, source: StagedEstimate, estimate: Estimate) -> _Step:
        history = self._histories[estimate.pk]
        current, last, known = history[-1], source.history[-1], {one.content: one.number for one in history}
        step = _Step(
            source, estimate, {one.number: known[one.content] for one in source.history if one.content in known}
        )
        if estimate.deleted_at and not source.is_deleted:
            step.note = _("It was deleted here, and stays deleted.")
        elif last.content == current.content:
            pass
        elif not _is_newer(source.history, history):
            step.note = _("It has newer work here than in the file, and stays as it is.")
        elif last.edition != current.edition and not self._may_move:
            step.note = _(
                "The file has it on another edition. Only the project's owner may move an estimate to another "
                "edition, so it stays as it is."
            )
        else:
            lacking = (one for one in source.history if one.content not in known or one is last)
            step.added = [one for one in lacking if self._may_move or one.edition == current.edition]
            step.numbers |= {one.number: number for number, one in enumerate(step.added, current.number + 1)}
            if all(one.content != current.content for one in source.history):
                step.note = _("The file does not have its latest revision, which stays in its history.")
        return step

    def _revisions(self) -> Iterator[Revision]:
        added = {(source_id, one.number) for source_id, step in self._steps.items() for one in step.added}
        wanted = (pair for pair in staged_revisions(self._staged) if (pair[0], pair[1].number) in added)
        is_new = {source_id: not step.estimate.current_id for source_id, step in self._steps.items()}
        for source_id, revision in self._linked(wanted):
            step = self._steps[source_id]
            revision.estimate, revision.number = step.estimate, step.numbers[revision.number]
            revision.restored_from = revision.restored_from if is_new[source_id] else None
            yield revision

    def _linked(self, revisions: Iterable[tuple[str, Revision]]) -> Iterator[tuple[str, Revision]]:
        """Gives each link its address here. One that leads out of the file must reach no estimate at all."""
        nowhere: dict[str, UUID] = defaultdict(uuid4)

        def address(link: Reference) -> dict[str, Any]:
            step, number = self._steps.get(link.estimate), link.target["revision"]
            if step and number in step.numbers:
                return {"estimate": str(step.estimate.pk), "revision": step.numbers[number]}
            return {"estimate": str(nowhere[link.estimate])}

        for source_id, revision in revisions:
            revision.document = relinked(revision.document, address)
            yield source_id, revision


def _addition(source: StagedEstimate, place: int) -> _Step:
    estimate = Estimate(name=source.name, position=place + 1, created_at=_time(source.history[0]))
    estimate.deleted_at = timezone.now() if source.is_deleted else None
    return _Step(source, estimate, {one.number: one.number for one in source.history}, source.history)


def _histories(project: Project) -> dict[UUID, list[StagedRevision]]:
    """Sums up each estimate's revisions as those of a file are, in order."""
    stored = Revision.objects.filter(estimate__project=project).order_by("number").defer("result")
    histories = defaultdict(list)
    for one in stored.iterator(chunk_size=20):
        edition, content = str(one.edition_id), content_hash(one.document, one.edition_id)
        histories[one.estimate_id].append(StagedRevision(one.number, one.created_at.isoformat(), edition, content))
    return histories


def _counterparts(
    sources: list[StagedEstimate], project: Project, histories: dict[UUID, list[StagedRevision]]
) -> dict[int, Estimate]:
    """Pairs the file's estimates with the project's: by id, else by name, else by their first revision."""
    theirs = [_likenesses(one.id, one.kind, one.name, one.is_deleted, one.history[0]) for one in sources]
    here = {
        one: _likenesses(str(one.pk), one.kind, one.name, bool(one.deleted_at), histories[one.pk][0])
        for one in project.estimates.all()
        if one.pk in histories
    }
    found: dict[int, Estimate] = {}
    for way in range(len(theirs[0]) if theirs else 0):
        taken = set(found.values())
        found |= pair_up(
            (None if place in found else keys[way] for place, keys in enumerate(theirs)),
            ((keys[way], one) for one, keys in here.items() if one not in taken),
        )
    return found


def _likenesses(id: str, kind: str, name: str, is_deleted: bool, first: StagedRevision) -> list[tuple[object, ...]]:
    # The last finds one that was renamed or deleted since an earlier import.
    return [(kind, id), (kind, is_deleted, searchable(name)), (_time(first), first.content)]


def _is_newer(theirs: list[StagedRevision], ours: list[StagedRevision]) -> bool:
    """Returns whether the file's history goes on from ours or, where the two have parted, ends no earlier."""
    return not _is_within(theirs, ours) and (_is_within(ours, theirs) or _time(theirs[-1]) >= _time(ours[-1]))


def _is_within(some: list[StagedRevision], others: list[StagedRevision]) -> bool:
    """Returns whether the others say all that some say, in the same order."""
    rest = (one.content for one in others)
    return all(one.content in rest for one in some)


def _time(revision: StagedRevision) -> datetime:
    return datetime.fromisoformat(revision.created_at)
