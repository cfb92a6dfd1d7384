"""A person's work in the wizard: where its draft lives, and how it becomes a saved estimate."""

import secrets
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib.sessions.backends.base import SessionBase
from django.db import IntegrityError, transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from coefficients_admin.selectors import current_edition, published_edition
from estimates import services
from estimates.accounts.models import User
from estimates.models import NAME_LENGTH, Draft, Estimate, Project, Revision
from estimates.wizard.form import Form, answers_for, merge, unasked_fields
from estimates.wizard.reading import Answers
from reliability.engine.edition import Edition
from reliability.engine.formats import upgrade
from reliability.wording.language import label

VISITOR = "visitor"


@dataclass
class Work:
    """It edits `estimate`, or adds one to `project`, or with neither starts a project. A visitor has no `user`."""

    user: User | None
    session: SessionBase
    project: Project | None = None
    estimate: Estimate | None = None

    @cached_property
    def draft(self) -> Draft:
        """Not stored until something is typed."""
        visitor = "" if self.user else self.session.get(VISITOR, "")
        target = self.estimate or self.project
        identity = {"user": self.user, "visitor": visitor, "target": str(target.pk) if target else ""}
        for stored in Draft.objects.filter(**identity):
            return stored
        draft = Draft(**identity)
        if self.estimate:
            _start_from(draft, self.estimate.revision)
        return draft

    @cached_property
    def edition(self) -> Edition:
        digest = self.draft.edition_id or (self.estimate.revision.edition_id if self.estimate else None)
        return published_edition(digest) if digest else current_edition()

    @property
    def is_stale(self) -> bool:
        return self.estimate is not None and self.draft.base != self.estimate.revision.number

    def form(self) -> Form:
        name = {"name": self.estimate.name} if self.estimate else {}
        return Form.read(name | self.draft.answers, self.edition)

    def url(self, step: str) -> str:
        if self.estimate:
            return reverse("wizard-edit", args=[self.estimate.pk, step])
        if self.project:
            return reverse("wizard-add", args=[self.project.pk, step])
        return reverse("wizard", args=[step])

    def keep(self, changes: Answers, seen_revision: int | None) -> None:
        """Autosave. `seen_revision` is the one that the page showed, which another tab may have replaced since."""
        draft = self.draft
        if self.estimate and not draft.pk and seen_revision not in (None, draft.base):
            _start_from(draft, get_object_or_404(self.estimate.revisions, number=seen_revision))
        answers = merge(draft.answers, changes)
        if self.estimate and answers.get("name") == self.estimate.name:
            # Or saving this draft would undo a later renaming.
            del answers["name"]
        if not self.user and not draft.visitor:
            draft.visitor = self.session[VISITOR] = secrets.token_urlsafe(24)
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
            self.keep(changes, seen_revision)

    def discard(self) -> None:
        if self.draft.pk:
            self.draft.delete()

    @transaction.atomic
    def save(self, form: Form, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """Raises `Conflict` for a stale draft, unless it is saved `as_new` or knowingly `over` the newer revision."""
        assert self.user is not None
        document: dict[str, Any] = dict(form.reading.document)
        name = document.pop("name", "")
        common: dict[str, Any] = {"author": self.user, "edition": self.edition}
        if self.estimate:
            document |= unasked_fields(upgrade(self.estimate.revision.document))
        if self.estimate and not as_new:
            base = over or self.draft.base or 0
            estimate = services.save_estimate(estimate=self.estimate, base=base, document=document, **common)
            if name and name != self.estimate.name:
                services.rename(item=estimate, name=name)
        elif self.project:
            own_name = "" if self.estimate and name == self.estimate.name else name
            estimate = services.create_estimate(project=self.project, name=own_name, document=document, **common)
        else:
            project = services.create_project(owner=self.user, name=project_name(form))
            estimate = services.create_estimate(project=project, document=document, **common)
        self.discard()
        return estimate


def project_name(form: Form) -> str:
    """The name that was typed, else the area's."""
    area = form.reading.edition.table("area.density").get(form.reading.text("area"))
    return form.reading.text("name")[:NAME_LENGTH] or (label(area) if area else _("My program"))


def has_unsaved_changes(user: User, estimate: Estimate) -> bool:
    for draft in Draft.objects.filter(user=user, target=str(estimate.pk)):
        form = Form.read(draft.answers, published_edition(draft.edition_id or estimate.revision.edition_id))
        saved = upgrade(estimate.revision.document)
        return form.result is None or form.reading.document | unasked_fields(saved) != saved
    return False


def _start_from(draft: Draft, revision: Revision) -> None:
    draft.base, draft.answers = revision.number, answers_for(upgrade(revision.document))
