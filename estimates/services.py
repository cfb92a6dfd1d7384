"""Makes every write to projects and estimates. Each checks its author's role, and computes before it locks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import chain, count
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from estimates import access, bulk, storage
from estimates.access import Action
from estimates.accounts.models import User
from estimates.bulk import PART_REVISIONS, Addition, BulkWrite
from estimates.links import editions_of
from estimates.models import (
    NAME_LENGTH,
    Estimate,
    Event,
    Membership,
    Named,
    Project,
    Revision,
    Role,
    Share,
)
from reliability.engine import ENGINE_VERSION
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.references import relinked, with_fresh_copies
from reliability.engine.schema import FORMAT
from reliability.engine.versions import moved_figures
from reliability.server.once import NO_KEY, FormKey


class Conflict(Exception):
    """Reports that the estimate was saved again after the revision that this save started from."""


def new_project(name: str, title_page: Mapping[str, str] | None = None) -> Project:
    """Returns an unsaved project. Whoever first stores something in it creates it, and becomes its owner."""
    return Project(name=name[:NAME_LENGTH], title_page=dict(title_page or {}))


def first_revision(
    *,
    project: Project,
    author: User,
    document: dict[str, Any],
    edition: Edition,
    name: str = "",
    pk: UUID | None = None,
) -> Revision:
    """Computes the first revision of a new estimate, and stores nothing. Raises Refusal."""
    estimate = Estimate(pk=pk or uuid4(), project=project, name=name)
    return next_revision(estimate=estimate, base=0, author=author, document=document, edition=edition)


def next_revision(
    *, estimate: Estimate, base: int, author: User, document: dict[str, Any], edition: Edition
) -> Revision:
    """Computes the revision that follows number `base`, and stores nothing. Raises Refusal."""
    stored = with_fresh_copies(as_stored(document), editions_of(estimate.project_id))
    return Revision(
        estimate=estimate,
        number=base + 1,
        author=author,
        document=stored,
        edition_id=edition.id,
        result=evaluate_one(stored, edition).to_json(),
        engine_version=ENGINE_VERSION,
    )


def as_stored(document: dict[str, Any]) -> dict[str, Any]:
    """Returns the document without its name, which lives on the estimate so that renaming needs no revision."""
    return {"format": FORMAT} | {field: value for field, value in document.items() if field != "name"}


def store(
    *,
    project: Project,
    author: User,
    revisions: Iterable[Revision],
    private_editions: Sequence[Edition] = (),
    key: FormKey = NO_KEY,
) -> Project:
    """Stores the revisions, all or none, with their estimates and the project where those are new.

    Every stored revision passes through here. An estimate's revisions come in order, and its last becomes current.
    Many are written in parts, so call it outside any transaction. Raises Conflict, `access.Forbidden` and
    `storage.StorageFull`.
    """
    with closing(BulkWrite(private_editions)) as write:
        write.prepare(revisions, lambda: storage.usage_behind(project, author))
        with transaction.atomic():
            key.spend(project)
            if project._state.adding:
                project.save()
                Membership.objects.create(project=project, user=author, role=Role.OWNER)
            else:
                _open(project, author, Action.EDIT)
                _check_continuations(project, author, write.additions)
            storage.usage_behind(project, author).require_room(write.size)
            write.finish(project)
            for estimate, addition in write.additions.items():
                if addition.is_new and not estimate.name:
                    _give_default_name(estimate)
    return project


def _check_continuations(project: Project, author: User, additions: Mapping[Estimate, Addition]) -> None:
    """Requires that each estimate is continued from its current revision, and changes edition only for the owner."""
    continued = {estimate.pk: addition for estimate, addition in additions.items() if not addition.is_new}
    found = list(
        project.estimates.filter(pk__in=continued).values_list("pk", "current__number", "current__edition__digest")
    )
    if len(found) < len(continued):
        raise access.Forbidden
    if any(continued[pk].first_number != number + 1 for pk, number, _edition in found):
        raise Conflict
    if any(continued[pk].editions != {edition} for pk, _number, edition in found):
        access.require(author, Action.MANAGE, project, access.MoveForbidden)


def _give_default_name(estimate: Estimate) -> None:
    estimate.refresh_from_db(fields=["project", "position"])
    name = _("Baseline") if estimate.position == 1 else _("Alternative {number}").format(number=estimate.position)
    estimate.name = unused_name(name, estimate.project.estimates.all())
    estimate.save(update_fields=["name", "search_name"])


@transaction.atomic
def store_revision(revision: Revision, key: FormKey = NO_KEY) -> Estimate:
    """Stores one computed revision, unless the estimate holds the same already, and returns the estimate as it is then.

    It may join a transaction of the caller's that computes nothing.
    """
    estimate, stored = revision.estimate, Estimate.objects.select_related("current", "project")
    key.spend(estimate)
    if not estimate._state.adding:
        access.lock(revision.author, Action.EDIT, estimate.project)
        estimate = get_object_or_404(stored, pk=estimate.pk)
        current = estimate.revision
        is_same = (current.document, current.edition_id) == (revision.document, revision.edition_id)
        if is_same and not moved_figures(current.result, revision.result):
            return estimate
    store(project=estimate.project, author=revision.author, revisions=[revision])
    return stored.get(pk=estimate.pk)


def create_project(
    *, owner: User, name: str, title_page: Mapping[str, str] | None = None, key: FormKey = NO_KEY
) -> Project:
    return store(project=new_project(name, title_page), author=owner, revisions=[], key=key)


def create_estimate(
    *,
    project: Project,
    author: User,
    document: dict[str, Any],
    edition: Edition,
    name: str = "",
    pk: UUID | None = None,
    key: FormKey = NO_KEY,
) -> Estimate:
    revision = first_revision(project=project, author=author, document=document, edition=edition, name=name, pk=pk)
    return store_revision(revision, key)


def save_estimate(
    *, estimate: Estimate, base: int, author: User, document: dict[str, Any], edition: Edition
) -> Estimate:
    """Saves the document as the revision after number `base`, unless the estimate holds it with the same figures."""
    revision = next_revision(estimate=estimate, base=base, author=author, document=document, edition=edition)
    return store_revision(revision)


@transaction.atomic
def restore_revision(*, earlier: Revision, base: int, author: User, name: str = "") -> Estimate:
    """Brings an earlier revision back as a new one with the very same figures, so that the history only grows."""
    copy = _copy_of(earlier, estimate=earlier.estimate, number=base + 1, author=author, restored_from=earlier.number)
    is_renamed = name not in ("", earlier.estimate.name)
    estimate = store_revision(copy)
    if is_renamed:
        rename(item=estimate, name=name, author=author)
    return estimate


def copy_estimate(*, estimate: Estimate, author: User, name: str = "", key: FormKey = NO_KEY) -> Estimate:
    """Adds a copy to the estimate's project, with the same edition and the very same figures."""
    copy = Estimate(project=estimate.project, name=name)
    return store_revision(_copy_of(estimate.revision, estimate=copy, number=1, author=author), key)


def copy_project(*, project: Project, owner: User, key: FormKey = NO_KEY) -> Project:
    """Copies a project with every revision under its own number, since a link between estimates names a revision."""
    access.require(owner, Action.MANAGE, project)
    copy = new_project(unused_name(copy_name(project), projects_of(owner)), project.title_page)
    return store(project=copy, author=owner, revisions=_copied_revisions(project), key=key)


def _copied_revisions(project: Project) -> Iterator[Revision]:
    # One query lists them, so the copy is of one moment, however long it takes.
    live = Revision.objects.filter(estimate__project=project, estimate__deleted_at=None)
    fields = ("pk", "estimate", "estimate__name", "estimate__position", "estimate__report_title")
    listed = list(live.order_by("estimate__position", "number").values_list(*fields))
    copies = {
        estimate: Estimate(name=name, position=position, report_title=title)
        for _pk, estimate, name, position, title in listed
    }
    ids = {str(original): str(copy.pk) for original, copy in copies.items()}
    for start in range(0, len(listed), PART_REVISIONS):
        part = Revision.objects.filter(pk__in=[row[0] for row in listed[start : start + PART_REVISIONS]])
        for source in part.order_by("estimate__position", "number"):
            kept = {field: getattr(source, field) for field in ("number", "author_id", "created_at", "restored_from")}
            document = relinked(source.document, lambda link: {"estimate": ids.get(link.estimate, link.estimate)})
            yield _copy_of(source, estimate=copies[source.estimate_id], document=document, **kept)


def _copy_of(source: Revision, **changes: Any) -> Revision:
    fields = ("document", "edition_id", "result", "engine_version")
    return Revision(**{field: getattr(source, field) for field in fields} | changes)


def projects_of(member: User) -> QuerySet[Project]:
    return Project.objects.filter(pk__in=Membership.objects.filter(user=member).values("project"))


def unused_name(name: str, among: QuerySet[Project] | QuerySet[Estimate]) -> str:
    """Returns a name that relicast has made up, with a number after it if one of those has it already."""
    stem = name[: NAME_LENGTH - 6]
    taken = set(among.filter(deleted_at=None, name__startswith=stem).values_list("name", flat=True))
    return next(one for one in chain([name], (f"{stem} {number}" for number in count(2))) if one not in taken)


def copy_name(original: Named) -> str:
    return _("{name} (copy)").format(name=original.name[: NAME_LENGTH - 10])


@transaction.atomic
def rename(*, item: Project | Estimate, name: str, author: User) -> None:
    _open(item, author, access.to_change(item))
    old_name, item.name = item.name, name
    item.save(update_fields=["name", "search_name"])
    if name != old_name:
        _record(item, author, Event.What.RENAMED, old_name=old_name, new_name=name)


@transaction.atomic
def set_title_page(*, project: Project, title_page: Mapping[str, str], author: User) -> None:
    access.lock(author, Action.EDIT, project)
    if title_page != project.title_page:
        project.title_page, project.changed_at = dict(title_page), timezone.now()
        project.save(update_fields=["title_page", "changed_at"])


@transaction.atomic
def set_report_title(*, estimate: Estimate, title: str, author: User) -> None:
    access.lock(author, Action.EDIT, estimate.project)
    estimate.report_title = title
    estimate.save(update_fields=["report_title"])


@transaction.atomic
def set_deleted(*, item: Project | Estimate, deleted: bool, author: User) -> None:
    _open(item, author, access.to_change(item))
    item.deleted_at = timezone.now() if deleted else None
    item.save(update_fields=["deleted_at"])
    _record(item, author, Event.What.DELETED if deleted else Event.What.UNDELETED)


def delete_for_good(*, item: Project | Estimate, author: User, key: FormKey = NO_KEY) -> None:
    """Removes a deleted project or estimate, with its history, share links and drafts. Only the owner may."""
    with transaction.atomic():
        key.spend()
        _open(item, author, Action.MANAGE)
        if not type(item).objects.filter(pk=item.pk).exclude(deleted_at=None).exists():
            raise access.Forbidden
        if isinstance(item, Estimate):
            hidden = Project.objects.create()
            # They show its figures, and would work again without it.
            Share.objects.filter(estimates=item).update(project=hidden)
            Estimate.objects.filter(pk=item.pk).update(project=hidden)
        else:
            hidden = item
        bulk.hide(hidden)
    bulk.purge(hidden)


def _record(item: Project | Estimate, author: User, what: str, **names: str) -> None:
    if isinstance(item, Estimate):
        Event.objects.create(revision=item.revision, author=author, what=what, **names)


def _open(item: Project | Estimate, author: User, action: Action) -> None:
    """Locks the item's project, checks the author's role, and marks the project as changed."""
    project = item.project if isinstance(item, Estimate) else item
    access.lock(author, action, project)
    Project.objects.filter(pk=project.pk).update(changed_at=timezone.now())
