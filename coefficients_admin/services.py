"""Every write to editions, one transaction each."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.utils import timezone

from coefficients_admin.models import CurrentEdition, Edition, PublishedEditionError, Row
from reliability.engine import edition as engine
from reliability.engine.bundled import bundled_edition
from reliability.engine.edition_checks import edition_problems
from reliability.engine.problems import Problem, Refusal


@transaction.atomic
def create_draft(*, name: str, rows: Iterable[engine.Row], based_on: Edition | None = None) -> Edition:
    draft = Edition.objects.create(name=name, based_on=based_on)
    Row.objects.bulk_create(Row(edition=draft, position=place, **vars(row)) for place, row in enumerate(rows, 1))
    return draft


def copy_to_draft(*, edition: Edition, name: str) -> Edition:
    return create_draft(name=name, rows=edition.content().rows, based_on=edition)


def lock_draft(draft: Edition) -> Edition:
    """Inside a transaction, keeps the draft from being published, or changed by anyone else, until it ends."""
    locked = Edition.objects.select_for_update().get(pk=draft.pk)
    if locked.is_published:
        raise PublishedEditionError
    return locked


@transaction.atomic
def publish(*, draft: Edition, user: Any = None, make_current: bool = True) -> Edition:
    edition = lock_draft(draft)
    content = edition.content()
    if problems := edition_problems(content):
        raise Refusal(*problems)
    if twin := Edition.objects.filter(digest=content.id).first():
        raise Refusal(Problem("same_edition", {"name": twin.name}))
    edition.digest, edition.published_at, edition.published_by = content.id, timezone.now(), user
    edition.save()
    if make_current:
        CurrentEdition.objects.update_or_create(id=1, defaults={"edition": edition})
    return edition


@transaction.atomic
def load_bundled_edition() -> None:
    """Adds it beside the others. It becomes current only on a new installation."""
    bundled = bundled_edition()
    if not Edition.objects.filter(digest=bundled.id).exists():
        draft = create_draft(name=bundled.name, rows=bundled.rows)
        publish(draft=draft, make_current=not CurrentEdition.objects.exists())
