"""Stores drafts so that no tab changes what another shows.

A page names the version of the draft that it showed, and its inputs are applied to that version. The outcome replaces
the draft, unless another page has written to it since. It then becomes a draft of its own.
"""

import json
from dataclasses import dataclass, field
from typing import Any, Self
from uuid import UUID, uuid4

from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, QueryDict
from django.utils import timezone

from estimates import storage
from estimates.accounts.throttle import VISITORS_BYTES, client_of
from estimates.editor.patches import difference, patched
from estimates.models import Draft, canonical_id

_MAX_EARLIER_VERSIONS = 500
_MAX_HISTORY_BYTES = 1_000_000


@dataclass(frozen=True)
class PageState:
    """Holds what an editor's page says of itself, in its address and in editor/page_state.html."""

    # The draft's key, and the version that the page showed. With no version, the latest is meant.
    key: UUID = field(default_factory=uuid4)
    version: int | None = None
    # Each page that is served has its own.
    id: UUID = field(default_factory=uuid4)
    # The revision that the page started from, and the name that it showed.
    base: int | None = None
    name: str | None = None
    # What a draft that is not stored yet starts from, as in `Draft`.
    start: str = ""
    # The sender's address, which a visitor's drafts are charged to.
    client: str = ""

    @classmethod
    def of(cls, request: HttpRequest, posted: QueryDict) -> Self:
        return cls(
            key=_uuid(posted.get("draft")) or _uuid(request.GET.get("draft")) or uuid4(),
            version=whole_number(posted, "version"),
            id=_uuid(posted.get("page")) or uuid4(),
            base=whole_number(posted, "base"),
            name=posted.get("base_name"),
            start=request.GET.get("start", ""),
            client=client_of(request),
        )


def whole_number(posted: QueryDict, name: str) -> int | None:
    text = str(posted.get(name, ""))
    return int(text) if text.isdecimal() and len(text) < 10 else None


def _uuid(text: Any) -> UUID | None:
    return UUID(text) if canonical_id(text) else None


def rewind(draft: Draft, version: int) -> bool:
    """Gives an unsaved `draft` the base and answers of an earlier version, and tells whether that is still known."""
    links, patches = {earlier: (later, patch) for earlier, later, patch in draft.history}, []
    reached = version
    while reached in links:
        reached, patch = links[reached]
        patches.append(patch)
    if version and reached != draft.version:
        return False
    state = _state(draft)
    for patch in reversed(patches):
        state = patched(state, patch)
    draft.version, (draft.base, draft.answers) = version, state if version else (None, {})
    return True


def written_by(drafts: QuerySet[Draft], page: PageState) -> Draft | None:
    """Finds the draft that the page may replace, and locks it."""
    unchanged = Q(key=page.key) & (Q() if page.version is None else Q(version=page.version))
    return drafts.select_for_update().filter(Q(writer=page.id) | unchanged).order_by("-pk").first()


def write(drafts: QuerySet[Draft], page: PageState, draft: Draft) -> None:
    """Stores `draft` as the page's new version among `drafts`, and gives it the key and version that it got."""
    try:
        _write(drafts, page, draft)
    except IntegrityError:
        # Two first writes raced, and the other one is there now.
        _write(drafts, page, draft)


@transaction.atomic
def _write(drafts: QuerySet[Draft], page: PageState, draft: Draft) -> None:
    draft.writer, draft.changed_at = page.id, timezone.now()
    if not (stored := written_by(drafts, page)):
        is_taken = page.version or Draft.objects.filter(key=page.key).exists()
        draft.pk, draft.key, draft.version, draft.history = None, uuid4() if is_taken else page.key, 1, []
        _save(draft, page, 0)
        return
    draft.pk, draft.key, draft.version, draft.history = stored.pk, stored.key, stored.version, stored.history
    if stored.saved_as_id and stored.writer == page.id:
        # Save was pressed twice, and the second request must not reopen what the first has closed.
        return
    if _state(draft) != _state(stored):
        draft.version += 1
        draft.history = _history(stored, draft, page.version if page.key == stored.key else None)
    _save(draft, page, stored.size)


def _save(draft: Draft, page: PageState, size_before: int) -> None:
    """Saves the draft if there is room for what it gains. One that is being emptied always may be."""
    draft.size = storage.size_of(draft.answers, draft.history)
    if draft.answers and (growth := draft.size - size_before) > 0:
        if draft.user:
            storage.drafts_usage(draft.user).require_room(growth, "drafts_full")
        else:
            VISITORS_BYTES.spend(page.client, growth)
    draft.save()


def _history(stored: Draft, draft: Draft, shown: int | None) -> list[Any]:
    """Adds the way back to the version that is replaced, and to the one that the writing page showed."""
    links = [[stored.version, draft.version, difference(_state(draft), _state(stored))]]
    if shown and shown != stored.version and rewind(stored, shown):
        # A page may write any number of times, so its own version must not age with the others.
        links.append([shown, draft.version, difference(_state(draft), _state(stored))])
    older = [link for link in stored.history if link[0] != shown][-_MAX_EARLIER_VERSIONS:]
    room = _MAX_HISTORY_BYTES
    for link in reversed(older):
        if (room := room - len(json.dumps(link))) < 0:
            break
        links.insert(0, link)
    return links


def _state(draft: Draft) -> list[Any]:
    return [draft.base, draft.answers]
