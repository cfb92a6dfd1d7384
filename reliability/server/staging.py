"""Holds every upload between the requests that read it, show what it would change, and apply it.

A reader hands over its items as a stream. They are packed into parts as they come, and read back a part at a time,
so a large file is never in memory as objects. Only what was read is kept, and never the file.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.time_limit import check_time
from reliability.models import StagedImport, StagedPart
from reliability.reading.table_stream import Source
from reliability.server.once import NO_KEY, FormKey

LIFETIME = timedelta(days=1)
# A user keeps this many uploads of each kind.
KEPT = 5
_PART_BYTES = 100_000


def sent_table(request: HttpRequest) -> tuple[Source, str]:
    """Returns the form's `file`, or else its `pasted` cells, with a name. Raises Refusal for neither."""
    if file := request.FILES.get("file"):
        return file, file.name or ""
    if not (pasted := request.POST.get("pasted", "")).strip():
        raise Refusal(Problem("nothing_sent"))
    return pasted, _("Pasted table")


def in_parts(group: str, items: Iterable[Any], most: int = 1000) -> Iterator[StagedPart]:
    """Packs JSON values into parts of at most `most` items. A part also ends once it is large."""
    waiting, size = [], 0
    for item in items:
        check_time()
        waiting.append(item)
        size += len(json.dumps(item))
        if len(waiting) == most or size > _PART_BYTES:
            yield StagedPart.of(group, waiting)
            waiting, size = [], 0
    if waiting:
        yield StagedPart.of(group, waiting)


def stage(
    *,
    owner: Any,
    kind: str,
    parts: Iterable[StagedPart],
    name: str = "",
    target: Any = "",
    key: FormKey = NO_KEY,
    options: Mapping[str, Any] | None = None,
) -> StagedImport:
    """Stores an upload, and drops the owner's oldest of its kind. All of it is read before the database is locked."""
    packed = list(parts)
    with transaction.atomic():
        surplus = StagedImport.objects.filter(**_of(owner), kind=kind).values_list("pk", flat=True)[KEPT - 1 :]
        StagedImport.objects.filter(pk__in=list(surplus)).delete()
        staged = StagedImport.objects.create(
            **_of(owner), kind=kind, name=excerpt(name), target=str(target), options=dict(options or {})
        )
        key.spend(staged)
        _add(staged, packed)
    return staged


@transaction.atomic
def revise(staged: StagedImport, parts: Iterable[StagedPart] = (), **options: Any) -> None:
    """Stores these options, and puts the parts in place of their groups. An import that is gone stays gone."""
    staged.options |= options
    if StagedImport.objects.filter(pk=staged.pk).update(options=staged.options) and (packed := list(parts)):
        staged.parts.filter(group__in={part.group for part in packed}).delete()
        _add(staged, packed)


def uploads(owner: Any, kind: str, target: Any = None) -> QuerySet[StagedImport]:
    """Returns a person's unexpired uploads of one kind, the latest first. They are that person's alone."""
    found = StagedImport.objects.filter(**_of(owner), kind=kind, created_at__gt=timezone.now() - LIFETIME)
    return found if target is None else found.filter(target=str(target))


def find(among: QuerySet[StagedImport], upload_id: str) -> StagedImport | None:
    """Finds one of a person's uploads by the id that a page carries."""
    try:
        return among.filter(pk=UUID(upload_id)).first()
    except ValueError:
        return None


def hand_over(visitor: str, user: Any) -> None:
    StagedImport.objects.filter(**_of(visitor)).update(**_of(user))


def remove_expired() -> None:
    StagedImport.objects.filter(created_at__lte=timezone.now() - LIFETIME).delete()


def _of(owner: Any) -> dict[str, Any]:
    """Returns the fields that name an upload's owner, who is a user or a visitor's random id."""
    return {"owner": None, "visitor": owner} if isinstance(owner, str) else {"owner": owner, "visitor": ""}


def _add(staged: StagedImport, parts: list[StagedPart]) -> None:
    for part in parts:
        part.staged = staged
    StagedPart.objects.bulk_create(parts, batch_size=100)
