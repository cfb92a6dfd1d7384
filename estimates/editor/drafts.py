"""Keeps a person's draft in any editor, and saves it as an estimate."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID, uuid4, uuid5

from django.contrib.sessions.backends.base import SessionBase
from django.db import IntegrityError, transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from coefficients_admin.selectors import current_digest, current_edition, edition_to_edit
from estimates import services
from estimates.accounts.models import User
from estimates.editor.merging import Clash, merged
from estimates.models import Draft, Estimate, Project, Revision
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Refusal

VISITOR = "visitor"

# What an editor keeps between requests, as typed. Its "name" is the estimate's.
Answers = dict[str, Any]


def edition_of(draft: Draft, estimate: Estimate | None) -> Edition:
    """Finds a draft's edition. One that it moves its estimate to counts only while that edition is current."""
    if estimate and not (draft.edition_id and draft.edition_id == current_digest()):
        return edition_to_edit(estimate.revision.edition_id)
    return current_edition()


def begin_trial(user: User, copy: Estimate) -> None:
    """Marks a copy as made to be changed. Its draft has no answers until an editor opens it."""
    Draft.objects.create(user=user, target=str(copy.pk), base=copy.revision.number, is_trial=True)


def estimate_id_of(user: User, key: UUID) -> UUID:
    """Gives the id of the estimate that the user's draft with this key becomes."""
    return uuid5(key, str(user.pk))


@dataclass
class DraftEditor:
    """Edits `estimate`, or adds one to `project`, or with neither starts a project. A visitor has no `user`."""

    user: User | None
    session: SessionBase
    project: Project | None = None
    estimate: Estimate | None = None

    @classmethod
    def has_unsaved_changes(cls, draft: Draft, estimate: Estimate) -> bool:
        """Whether the draft says anything but what the revision that it started from says. Looking is no change."""
        raise NotImplementedError

    def answers_for(self, document: dict[str, Any]) -> Answers:
        """Turns a document into the answers that a draft starts from."""
        raise NotImplementedError

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        """Turns answers that started from the draft's base into a document, unless they have problems."""
        raise NotImplementedError

    def merge(self, answers: Answers, changes: Answers) -> Answers:
        return answers | changes

    @cached_property
    def draft(self) -> Draft:
        """The stored draft, or a new one that is not stored until something is typed."""
        visitor = "" if self.user else self.session.get(VISITOR, "")
        target = self.estimate or self.project
        identity = {"user": self.user, "visitor": visitor, "target": str(target.pk) if target else ""}
        draft = next(iter(Draft.objects.filter(**identity)), None) or Draft(**identity, key=uuid4())
        if self.estimate:
            is_behind = draft.base != self.estimate.revision.number
            if not draft.answers or (is_behind and not self._has_changes(draft)):
                self._start_from(draft, self.estimate.revision)
        return draft

    @property
    def answers(self) -> Answers:
        name: Answers = {"name": self.estimate.name} if self.estimate else {}
        return name | dict(self.draft.answers)

    @cached_property
    def edition(self) -> Edition:
        return edition_of(self.draft, self.estimate)

    @property
    def base_document(self) -> dict[str, Any]:
        """The document that the draft started from, which is empty for a new estimate."""
        return base_document(self.draft, self.estimate) if self.estimate else {}

    @property
    def is_stale(self) -> bool:
        return self.estimate is not None and self.draft.base != self.estimate.revision.number

    @cached_property
    def has_conflict(self) -> bool:
        """Whether the draft is known not to merge with what was saved after it began."""
        if not self.is_stale:
            return False
        document = self.document_of(self.draft.answers)
        return self.draft.must_choose or (document is not None and self._with_saved_changes(document) is None)

    def keep(self, changes: Answers, seen_revision: int | None, seen_name: str | None = None) -> None:
        """Stores the changes. The revision and name are those that the page showed, and may be outdated."""
        draft = self.draft
        if self.estimate and seen_revision and draft.base and seen_revision != draft.base:
            if not draft.pk or not self._has_changes(draft):
                self._start_from(draft, get_object_or_404(self.estimate.revisions, number=seen_revision))
            else:
                # The page and the draft began at different revisions, so nothing can tell what was changed.
                draft.base, draft.must_choose = min(seen_revision, draft.base), True
        answers = self.merge(draft.answers, changes)
        if self.estimate and "name" in answers and answers["name"] in (self.estimate.name, seen_name):
            # Or saving this draft would undo a later renaming.
            del answers["name"]
        if not self.user:
            # Set every time, which renews the session.
            draft.visitor = self.session[VISITOR] = draft.visitor or secrets.token_urlsafe(24)
        draft.answers, draft.changed_at = answers, timezone.now()
        if draft.pk:
            draft.save()
            return
        try:
            with transaction.atomic():
                draft.save()
        except IntegrityError:
            # An autosave and a button's request raced to create it.
            del self.draft
            self.keep(changes, seen_revision, seen_name)

    @transaction.atomic
    def discard(self) -> Estimate | Project | None:
        """Drops the draft, with the copy that was made only for it. Gives what is left to show."""
        self._delete_draft()
        if (
            self.user
            and self.estimate
            and self.draft.is_trial
            and services.remove_if_unused(estimate=self.estimate, author=self.user)
        ):
            return self.project
        return self.estimate

    @transaction.atomic
    def save(self, document: dict[str, Any], name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """Saves the document as an estimate, and drops the draft.

        A stale draft is merged with the newer revision, unless it is saved `as_new` or knowingly `over` that one.
        Raises `Conflict` where it cannot be. With no project yet, the name is the new project's.
        """
        assert self.user is not None
        common: dict[str, Any] = {"author": self.user, "edition": self.edition}
        if self.estimate and not as_new:
            estimate = self._save_revision(document, over, common)
            if name and name != self.estimate.name:
                services.rename(item=estimate, name=name, author=self.user)
        else:
            project = self.project or services.create_project(owner=self.user, name=name)
            own_name = "" if not self.project or (self.estimate and name == self.estimate.name) else name
            estimate = services.create_estimate(
                project=project, name=own_name, document=document, pk=self._new_id(), **common
            )
        self._delete_draft()
        return estimate

    def _save_revision(self, document: dict[str, Any], over: int | None, common: dict[str, Any]) -> Estimate:
        assert self.estimate is not None
        if self.is_stale and not over and (both := self._with_saved_changes(document)):
            # Changes that are valid apart may be invalid together.
            with suppress(Refusal):
                latest = self.estimate.revision.number
                return services.save_estimate(estimate=self.estimate, base=latest, document=both, **common)
        base = over or self.draft.base or 0
        return services.save_estimate(estimate=self.estimate, base=base, document=document, **common)

    def _with_saved_changes(self, document: dict[str, Any]) -> dict[str, Any] | None:
        """Merges the draft's document with the current revision's, unless they clash."""
        assert self.estimate is not None
        if self.draft.must_choose:
            return None
        base = self.base_document
        try:
            # What the editor merely writes in its own way is no change of its user's.
            mine = merged(self.document_of(self.answers_for(base)) or base, document, base)
        except Clash:
            mine = {"format": base["format"]} | document
        try:
            return dict(merged(base, mine, self.estimate.revision.document))
        except Clash:
            return None

    def _new_id(self) -> UUID | None:
        assert self.user is not None
        pk = estimate_id_of(self.user, self.draft.key) if self.draft.key else None
        # A page can outlive the estimate that it became, and start another.
        return None if Estimate.objects.filter(pk__in=[pk]).exists() else pk

    def _has_changes(self, draft: Draft) -> bool:
        assert self.estimate is not None
        return draft.must_choose or "name" in draft.answers or self.has_unsaved_changes(draft, self.estimate)

    def _delete_draft(self) -> None:
        if self.draft.pk:
            self.draft.delete()

    def _start_from(self, draft: Draft, revision: Revision) -> None:
        draft.base, draft.answers = revision.number, self.answers_for(revision.document)
        draft.must_choose = False


def base_document(draft: Draft, estimate: Estimate) -> dict[str, Any]:
    is_current = draft.base == estimate.revision.number
    return (estimate.revision if is_current else get_object_or_404(estimate.revisions, number=draft.base)).document
