"""Makes every write to editions: one transaction each, with its entry in the audit trail."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from coefficients_admin.models import AuditEntry, CurrentEdition, Edition, PublishedEditionError, Row
from coefficients_admin.roles import manages_editions
from reliability.engine.authoring.additions import missing_rows, only_extends
from reliability.engine.authoring.checks import conflicting_rows, edition_problems, row_problems
from reliability.engine.authoring.diff import Change, edition_changes, table_changes
from reliability.engine.authoring.edits import TableEdits
from reliability.engine.editions import edition as engine
from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.problems import Problem, Refusal
from reliability.server.once import NO_KEY, FormKey

NAME_LENGTH = 100

Action, Via = AuditEntry.Action, AuditEntry.Via


@dataclass(frozen=True)
class Actor:
    """Says who writes: a user, or with no `user` a release or whoever may run the command on this machine."""

    name: str
    via: str
    user: Any = None

    @classmethod
    def of(cls, user: Any) -> "Actor":
        return cls(user.get_username(), Via.ADMIN, user)


RELEASE = Actor("relicast", Via.RELEASE)


class EditConflict(Exception):
    """Reports that somebody else has changed the same cells since they were read."""


@transaction.atomic
def copy_to_draft(*, edition: Edition, name: str, by: Actor, reason: str = "", key: FormKey = NO_KEY) -> Edition:
    # A draft can be deleted, so it is nobody's base.
    draft = _store(name, edition.content().rows, edition if edition.is_published else edition.based_on)
    _record(Action.CREATED, draft, by, reason, previous=edition)
    key.spend(draft)
    return draft


@transaction.atomic
def import_draft(
    *, content: engine.Edition, by: Actor, reason: str = "", key: FormKey = NO_KEY
) -> tuple[Edition, list[Change]]:
    """Stores the content as a draft, and returns that and how it differs from the current edition."""
    current = CurrentEdition.objects.get().edition
    draft = _store(content.name, content.rows, current)
    changes = edition_changes(current.content(), content)
    _record(Action.IMPORTED, draft, by, reason, changes, current)
    key.spend(draft)
    return draft, changes


@transaction.atomic
def draft_with_new_tables(*, name: str, by: Actor, reason: str = "", key: FormKey = NO_KEY) -> Edition:
    """Makes a draft of the current edition, with the bundled tables that it lacks."""
    current = CurrentEdition.objects.get().edition
    content = current.content()
    draft = _store(name, [*content.rows, *missing_rows(content)], current)
    _record(Action.CREATED, draft, by, reason, edition_changes(content, draft.content()), current)
    key.spend(draft)
    return draft


@transaction.atomic
def save_table(
    *, draft: Edition, table: str, edits: TableEdits, by: Actor, reason: str = "", key: FormKey = NO_KEY
) -> list[Change]:
    """Applies the edits, and keeps others' edits to other cells. Raises EditConflict where both changed one cell."""
    key.spend(draft)
    content = _lock(draft).content()
    before = content.rows_of(table)
    if edits.clashes(before):
        raise EditConflict
    after = edits.apply(before)
    others = [row for row in content.rows if row.table != table]
    if refused := [
        Problem(code, params) for row, code, params in conflicting_rows([*others, *after]) if row in edits.added
    ]:
        raise Refusal(*refused)
    if changes := list(table_changes(before, after)):
        draft.rows.filter(table=table).delete()
        _add_rows(draft, after)
        _record(Action.EDITED, draft, by, reason, changes)
    return changes


@transaction.atomic
def put_rows(
    *,
    draft: Edition,
    rows: Sequence[engine.Row],
    by: Actor,
    reason: str = "",
    seen: str | None = None,
    dropped: Sequence[str] = (),
    key: FormKey = NO_KEY,
) -> None:
    """Adds each row, or replaces the one with its table and key, after emptying the `dropped` tables.

    `seen` is the hash of the draft that the rows are meant for.
    """
    key.spend(draft)
    content = _lock(draft, seen).content()
    after = with_rows(content, rows, dropped)
    problems = [problem for row in rows for problem in row_problems(row)]
    if problems := problems + [
        Problem(code, params) for row, code, params in conflicting_rows(after.rows) if row in rows
    ]:
        raise Refusal(*problems)
    if changes := edition_changes(content, after):
        draft.rows.all().delete()
        _add_rows(draft, after.rows)
        _record(Action.EDITED, draft, by, reason, changes)


def with_rows(content: engine.Edition, rows: Sequence[engine.Row], dropped: Sequence[str] = ()) -> engine.Edition:
    """Returns what `put_rows` would make of a draft's content."""
    kept = (row for row in content.rows if row.table not in dropped)
    return engine.Edition(content.name, {(row.table, row.key): row for row in (*kept, *rows)}.values())


@transaction.atomic
def delete_draft(*, draft: Edition, by: Actor, seen: str | None = None) -> None:
    locked = _lock(draft, seen)
    _record(Action.DELETED, locked, by)
    locked.delete()


@transaction.atomic
def publish(
    *, draft: Edition, note: str, by: Actor, name: str = "", seen: str | None = None, as_current: bool = True
) -> Edition:
    """Publishes the draft. `seen` is the hash of the content that the publisher looked at."""
    # Publishers take turns, so that names stay distinct and the trail tells what each one replaced.
    pointer = CurrentEdition.objects.select_for_update().first()
    edition = _lock(draft, seen)
    edition.name = name or edition.name
    content = edition.content()
    problems = edition_problems(content)
    if not note.strip() and by != RELEASE:
        problems.append(Problem("missing_note"))
    published = Edition.objects.exclude(digest=None)
    if twin := published.filter(digest=content.id).first():
        problems.append(Problem("same_edition", {"name": twin.name}))
    elif by != RELEASE and published.filter(name=edition.name).exists():
        problems.append(Problem("name_taken", {"name": edition.name}))
    if problems:
        raise Refusal(*problems)
    _drop_private_twin(content.id)
    edition.digest, edition.note = content.id, note
    edition.published_at, edition.published_by = timezone.now(), by.user
    edition.save()
    previous = pointer.edition if pointer else None
    changes = edition_changes(previous.content(), content) if previous else []
    _record(Action.PUBLISHED, edition, by, note, changes, previous)
    if as_current:
        make_current(edition=edition, by=by)
    return edition


@transaction.atomic
def make_current(*, edition: Edition, by: Actor, reason: str = "") -> None:
    """Makes new estimates use the edition from now on. Stored ones stay on their own editions."""
    if not edition.is_published:
        raise ValueError("only a published edition can be current")
    pointer = CurrentEdition.objects.select_for_update().first()
    previous = pointer.edition if pointer else None
    if previous != edition:
        CurrentEdition.objects.update_or_create(id=1, defaults={"edition": edition})
        _record(Action.MADE_CURRENT, edition, by, reason, previous=previous)


@transaction.atomic
def load_bundled_editions() -> None:
    """Stores the bundled editions, with the older ones that exported projects and API callers name."""
    for bundled in bundled_editions():
        if not Edition.objects.filter(digest=bundled.id).exists():
            as_current = bundled is bundled_editions()[-1] and _takes_over(bundled)
            publish(draft=_store(bundled.name, bundled.rows, None), note="", by=RELEASE, as_current=as_current)


def _takes_over(newest: engine.Edition) -> bool:
    """Returns whether it becomes current: where nobody has chosen an edition, or it only extends the chosen one."""
    if any(
        CurrentEdition.objects.filter(edition_id=one.id).exists() and only_extends(newest, one)
        for one in bundled_editions()
    ):
        return True
    return not (
        AuditEntry.objects.filter(action=Action.MADE_CURRENT).exclude(via=Via.RELEASE).exists()
        or CurrentEdition.objects.filter(edition__published_by__isnull=False).exists()
    )


@transaction.atomic
def keep_private(*, content: engine.Edition) -> None:
    """Stores an edition that came in a project's file, unless its hash is here already. It leaves no audit entry."""
    if problems := edition_problems(content):
        raise Refusal(*problems)
    # Takes its turn with publishers and other imports.
    CurrentEdition.objects.select_for_update().first()
    stored = Edition.with_private.filter(digest=content.id).first()
    if stored is None:
        edition = _store(content.name, content.rows, None)
        edition.digest, edition.is_private, edition.published_at = content.id, True, timezone.now()
        edition.save()
    elif stored.is_private and stored.name != content.name:
        # Two projects call the same tables by different names, and neither may learn the other's.
        _unguarded(stored).update(name=content.id[:12])


def _drop_private_twin(digest: str) -> None:
    """Deletes the private edition of this hash. Its revisions name it by the hash, which the new edition takes over."""
    if twin := Edition.with_private.filter(digest=digest, is_private=True).first():
        _unguarded(twin).update(digest=None)
        Edition.with_private.filter(pk=twin.pk).delete()


def _unguarded(private: Edition) -> QuerySet[Edition]:
    """Returns a query that passes the refusal to change a published edition, which is about its rows."""
    return QuerySet(Edition).filter(pk=private.pk, is_private=True)


def _lock(draft: Edition, seen: str | None = None) -> Edition:
    """Keeps the draft from being published, or changed by anyone else, until the transaction ends."""
    locked = Edition.objects.select_for_update().get(pk=draft.pk)
    if locked.is_published:
        raise PublishedEditionError
    if seen is not None and seen != locked.content().id:
        raise Refusal(Problem("draft_changed"))
    return locked


def _store(name: str, rows: Iterable[engine.Row], based_on: Edition | None) -> Edition:
    draft = Edition.objects.create(name=name[:NAME_LENGTH], based_on=based_on)
    _add_rows(draft, rows)
    return draft


def _add_rows(draft: Edition, rows: Iterable[engine.Row]) -> None:
    Row.objects.bulk_create(Row(edition=draft, position=place, **vars(row)) for place, row in enumerate(rows, 1))


def _record(
    action: str,
    edition: Edition,
    by: Actor,
    reason: str = "",
    changes: Sequence[Change] = (),
    previous: Edition | None = None,
) -> None:
    """Adds the entry to the audit trail. No write goes without one, so this is where the writer's role is checked."""
    if by.user and not manages_editions(by.user):
        raise PermissionDenied
    AuditEntry.objects.create(
        who=by.name,
        via=by.via,
        action=action,
        edition_number=edition.pk,
        edition_name=edition.name,
        previous_name=previous.name if previous else "",
        reason=reason,
        changes=[asdict(change) for change in changes],
    )
