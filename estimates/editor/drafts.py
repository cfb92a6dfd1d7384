"""Opens a tab's draft in any editor, keeps what is typed into it, and saves it as an estimate."""

import hashlib
import json
import secrets
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import Any, ClassVar, Self
from urllib.parse import urlencode
from uuid import uuid5

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.fields.json import KT
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from coefficients_admin.selectors import current_digest, current_edition, edition_to_edit
from estimates import access, services, storage
from estimates.access import Action
from estimates.accounts.models import User
from estimates.editor import naming, versions
from estimates.editor.merging import Clash, merged
from estimates.editor.versions import PageState
from estimates.links import document_to_edit
from estimates.models import NAME_LENGTH, Draft, Estimate, Project, Revision, TypedAnswers
from estimates.reports.report_input import ReportInput
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Refusal
from reliability.server.once import NO_KEY, FormKey, SentBefore
from reliability.wording.language import gettext

# In the session: the random id that a visitor's drafts belong to.
VISITOR = "visitor"
# The `start` of a draft that begins as an estimate's answers, and is saved as a new estimate.
ALTERNATIVE = "alternative"
_MAX_OFFERED = 5

# What an editor keeps between requests, as typed. Its "name" is the estimate's.
Answers = dict[str, Any]
Json = dict[str, Any]


def drafts_of(request: HttpRequest, target: Estimate | Project | None) -> QuerySet[Draft]:
    """Returns the person's drafts of an estimate, of new estimates in a project, or with neither of new projects."""
    drafts = Draft.objects.filter(target=str(target.pk) if target else "")
    if request.user.is_authenticated:
        return drafts.filter(user=request.user.pk)
    return drafts.filter(user=None, visitor=request.session[VISITOR]) if VISITOR in request.session else drafts.none()


def unfinished(request: HttpRequest, target: Estimate | Project | None) -> QuerySet[Draft]:
    """Returns the latest of the person's drafts that hold unsaved changes, to be offered for continuing."""
    drafts = drafts_of(request, target).filter(has_changes=True)
    # Most pages have none, and the full query takes a tenth of a report's time to build.
    if not drafts.exists():
        return drafts.none()
    return drafts.defer("answers", "history").annotate(name=KT("answers__name")).order_by("-changed_at")[:_MAX_OFFERED]


class DraftEditor:
    """Edits `estimate`, or adds one to `project`, or with neither starts a project. A visitor has no `user`.

    `draft` is the version that `page` showed. It is not stored until something is typed.
    """

    kind: ClassVar[str]
    # It gives a saved document's inputs in words, by their labels.
    inputs: ClassVar["staticmethod[[dict[str, Any], Any], dict[str, str]]"]
    # The names of the routes that edit an estimate, add one to a project and start a project.
    routes: ClassVar[tuple[str, ...]]
    # The step at which a draft is continued, for an editor whose addresses have steps.
    first_step: ClassVar[str] = ""
    # The titles of the templates that a new estimate may start from, by key. They are marked, not translated.
    templates: ClassVar[Mapping[str, str]] = {}

    def __init__(
        self,
        request: HttpRequest,
        page: PageState,
        project: Project | None = None,
        estimate: Estimate | None = None,
    ) -> None:
        self.request, self.page, self.project, self.estimate = request, page, project, estimate
        self.user = request.user if isinstance(request.user, User) else None
        self.draft = self._drafts.filter(key=page.key).first() or self._new_draft()
        # Whether the version that the page showed is forgotten, so that the latest stands in for it.
        self.is_guessed = False
        if page.version is not None and not versions.rewind(self.draft, page.version):
            own = self._drafts.filter(writer=page.id).first()
            self.draft, self.is_guessed = own or self.draft, not own
        base = self._wanted_base()
        if not self.draft.answers or base != self.draft.base:
            self.draft.base, self.draft.must_choose = base, False
            self.draft.answers = self.first_answers()

    def answers_for(self, document: Json) -> Answers:
        """Turns a document into the answers that a draft starts from."""
        raise NotImplementedError

    def document_of(self, answers: Answers) -> Json | None:
        """Turns answers that started from the draft's base into a document, unless they have problems."""
        raise NotImplementedError

    def says_the_same(self, answers: Answers, other: Answers) -> bool:
        """Tells whether two sets of answers differ in nothing that their typist would miss."""
        raise NotImplementedError

    def blank_answers(self) -> Answers:
        """Returns the answers that a new estimate starts from."""
        return {}

    def answers_to_reopen(self, answers: Answers, document: Json) -> Answers:
        """Returns the part of a saved draft that the project's editors see when they open its `document` again."""
        return answers

    @classmethod
    def new_url(cls, project: Project | None, step: str = "") -> str:
        """Returns the address that drafts a new estimate in the project, or in a new one."""
        return _address(cls.routes[1 if project else 2], project, step or cls.first_step)

    def path(self, step: str = "") -> str:
        return _address(self.routes[0], self.estimate, step) if self.estimate else self.new_url(self.project, step)

    def url(self, step: str = "", /, **query: str) -> str:
        """Returns the address of one of this draft's pages."""
        return f"{self.path(step)}?{self.draft.query}" + (f"&{urlencode(query)}" if query else "")

    @property
    def edited(self) -> Estimate | None:
        """Returns the estimate that saving will change. An alternative changes none."""
        return None if self.draft.start == ALTERNATIVE else self.estimate

    @property
    def template_key(self) -> str:
        """Returns the template that a new estimate starts from, which is the kind's first unless another was chosen."""
        return "" if self.estimate else self.draft.start or next(iter(self.templates), "")

    @property
    def title(self) -> str:
        """Returns the estimate's name, or the one that a new estimate from a template gets unless another is typed."""
        if self.template_key:
            title = gettext(self.templates[self.template_key])
            return services.unused_name(title, self.project.estimates.all()) if self.project else title
        return self.edited.name if self.edited else ""

    @property
    def new_name(self) -> str:
        """Returns the name that saving a new draft gives it."""
        return str(self.answers.get("name") or self.title)

    @property
    def owner(self) -> User | str:
        """Returns the user, or else the random id that a visitor's drafts and uploads belong to."""
        if self.user:
            return self.user
        # Set every time, which renews the session.
        self.request.session[VISITOR] = visitor = self.request.session.get(VISITOR) or secrets.token_urlsafe(24)
        return str(visitor)

    @property
    def answers(self) -> Answers:
        name: Answers = {"name": self.edited.name} if self.edited else {}
        return name | dict(self.draft.answers)

    @cached_property
    def edition(self) -> Edition:
        """Returns the estimate's edition. One that the draft moves it to counts only while that edition is current."""
        if self.estimate and not (self.draft.edition_id and self.draft.edition_id == current_digest()):
            return edition_to_edit(self.estimate.revision.edition_id)
        return current_edition()

    @cached_property
    def base_revision(self) -> Revision | None:
        if not self.estimate:
            return None
        if self.draft.base == self.estimate.revision.number:
            return self.estimate.revision
        return get_object_or_404(self.estimate.revisions, number=self.draft.base)

    @cached_property
    def base_document(self) -> Json:
        """Returns the document that the draft started from, which is empty for a new estimate."""
        return self._document_in(self.base_revision) if self.base_revision else {}

    def _document_in(self, revision: Revision) -> Json:
        assert self.estimate is not None
        return document_to_edit(revision, self.estimate.project_id)

    @property
    def is_stale(self) -> bool:
        """Tells whether the saved answers have changed since the draft began.

        A move to another edition changes none.
        """
        if not self.edited or self.draft.base == self.edited.revision.number:
            return False
        return self.base_document != self._document_in(self.edited.revision)

    @cached_property
    def has_conflict(self) -> bool:
        """Tells whether the draft is known not to merge with what was saved after it began."""
        if not self.is_stale:
            return False
        document = self.document_of(self.draft.answers)
        return self.draft.must_choose or (document is not None and self._with_saved_changes(document) is None)

    @property
    def others(self) -> list[Draft]:
        """Lists the person's other unfinished drafts, which a draft with no changes of its own offers in its place."""
        if self.draft.has_changes:
            return []
        drafts = unfinished(self.request, self.estimate or self.project)
        return [draft for draft in drafts if self.estimate or draft.kind == self.kind]

    def continued(self, *, by_visitor: bool = False) -> Self | None:
        """Opens the estimate that this draft was saved as, for a page that was showing the saved answers.

        Those are a page that is being served, the one that saved, and a visitor's whose draft was saved by signing in.
        Any other is another tab, with a draft of its own.
        """
        saved = self._drafts.filter(saved_as__deleted_at=None).exclude(saved_as=None)
        if self.draft.saved_as_id and (self.page.version is None or (by_visitor and self.page.version)):
            saved = saved.filter(key=self.page.key)
        elif self.page.version is not None:
            saved = saved.filter(writer=self.page.id)
        else:
            return None
        editable = access.estimates(self.request.user, Action.EDIT).select_related("project", "current")
        if not (self.user and (estimate := editable.filter(pk__in=saved.values("saved_as")).first())):
            return None
        key = uuid5(self.page.id, "saved")
        page = PageState(key, version=0, id=key, base=None if self.page.version is None else 1, name=self.page.name)
        return type(self)(self.request, page, estimate.project, estimate)

    def keep(self, answers: Answers) -> None:
        """Stores the answers as the draft's next version."""
        if self.edited and answers.get("name", self.edited.name) in (self.edited.name, self.page.name):
            # Saving this draft later must not undo a renaming.
            answers = {name: answer for name, answer in answers.items() if name != "name"}
        if isinstance(owner := self.owner, str):
            self.draft.visitor = owner
        self.draft.answers, self.draft.has_changes, self.draft.saved_as = answers, self._has_changes(answers), None
        versions.write(self._drafts, self.page, self.draft)

    @transaction.atomic
    def close(self, saved_as: Estimate | None = None) -> None:
        """Empties the draft, unless another tab has taken it over. Its history stays for the pages still open."""
        if versions.written_by(self._drafts, self.page):
            draft = self.draft
            draft.answers, draft.has_changes, draft.must_choose, draft.edition = {}, False, False, None
            draft.saved_as = saved_as
            versions.write(self._drafts, self.page, self.draft)

    def save(self, document: Json, name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """Saves the document as an estimate, with the answers as they were typed, and closes the draft.

        A stale draft is merged with the newer revision, unless it is saved `as_new` or knowingly `over` that one.
        Raises `Conflict` where it cannot be. With no project yet, the name is the new project's.
        """
        assert self.user is not None
        edited = None if as_new else self.edited
        revision = self._next_revision(edited, document, over) if edited else self._first_revision(document, name)
        typed = self._typed_for(revision.document, document)
        if edited and name in ("", edited.name):
            name = naming.name_following(edited, revision, self.differences)
        try:
            with transaction.atomic():
                estimate = services.store_revision(revision, FormKey.of(self.request))
                if not edited:
                    self._key_of(document, name).spend(estimate)
                elif name != edited.name:
                    services.rename(item=estimate, name=name, author=self.user)
                _keep_typed(estimate, typed)
                self.close(None if edited else estimate)
        except SentBefore:
            self.close()
            raise
        return estimate

    def _key_of(self, document: Json, name: str) -> FormKey:
        """Returns a key that duplicated tabs share while they show the same answers, so that they create once."""
        if self.page.version is None:
            return NO_KEY
        shown = [str(self.page.key), self.page.version, self.draft.user_id, self.draft.target, name, document]
        return FormKey(hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest())

    @property
    def _drafts(self) -> QuerySet[Draft]:
        drafts = drafts_of(self.request, self.estimate or self.project)
        return drafts if self.estimate else drafts.filter(kind=self.kind)

    def _new_draft(self) -> Draft:
        target = self.estimate or self.project
        return Draft(
            user=self.user,
            target=str(target.pk) if target else "",
            kind=self.kind,
            start=self.page.start if self.page.start in ([ALTERNATIVE] if self.estimate else self.templates) else "",
            key=self.page.key,
            version=0,
            has_changes=False,
        )

    def _wanted_base(self) -> int | None:
        """Returns the revision to edit from. A draft with no changes follows the estimate when a page is served."""
        if not self.estimate:
            return None
        stays = self.draft.answers and (self.draft.has_changes or self.page.version is not None)
        return self.page.base or (self.draft.base if stays else None) or self.estimate.revision.number

    def _has_changes(self, answers: Answers) -> bool:
        """Tells whether the draft says anything that its start did not. Looking is no change."""
        if self.draft.must_choose or self.draft.edition_id or answers.get("name"):
            return True
        if not self.estimate:
            return not self.says_the_same(answers, self.blank_answers())
        return not any(start and self.says_the_same(answers, start) for start in (self._plain_answers, self._typed))

    def first_answers(self) -> Answers:
        """Returns the answers as they were typed, where they still give the base's document, or else its own."""
        if not self.estimate:
            return self.blank_answers()
        document = self.document_of(self._typed) if self._typed else None
        return self._typed if document and document == self.document_of(self._plain_answers) else self._plain_answers

    @cached_property
    def _plain_answers(self) -> Answers:
        return self.answers_for(self.base_document)

    @cached_property
    def _typed(self) -> Answers:
        """Returns the answers last typed up to the base revision, with what has changed by other ways since."""
        kept = TypedAnswers.objects.filter(revision__estimate=self.estimate, revision__number__lte=self.draft.base)
        if not (last := kept.order_by("-revision__number").first()) or not last.answers:
            return {}
        if self.base_revision and last.revision_id == self.base_revision.pk:
            return dict(last.answers)
        return _following(last.answers, self.answers_for(last.revision.document), self._plain_answers)

    def _typed_for(self, saved: Json, document: Json) -> Answers:
        """Returns the answers to keep beside the `saved` document, which may be the draft's own merged with another."""
        plain, typed = self.answers_for(saved), self.answers_to_reopen(self.draft.answers, document)
        if self.is_stale:
            typed = _following(typed, self.answers_for(document), plain)
        typed = {name: answer for name, answer in typed.items() if name != "name"}
        return {} if typed == plain else typed

    def _first_revision(self, document: Json, name: str) -> Revision:
        assert self.user is not None
        is_own_name = (self.project or self.template_key) and not (self.edited and name in ("", self.edited.name))
        revision = services.first_revision(
            project=self.project or services.new_project(self._project_name(name)),
            author=self.user,
            document=document,
            edition=self.edition,
            name=(name or self.title) if is_own_name else "",
        )
        if self.estimate and not revision.estimate.name:
            copy = ReportInput.stored("", revision.document, revision.result)
            if differs := self.what_differs(copy, ReportInput.of(self.estimate)):
                revision.estimate.name = services.unused_name(
                    differs[:NAME_LENGTH], self.estimate.project.estimates.all()
                )
        return revision

    def _project_name(self, name: str) -> str:
        """Returns the name that was typed, or else the template's title, numbered if a project has it already."""
        assert self.user is not None
        is_usual = self.template_key and name in ("", self.title)
        return services.unused_name(self.title, services.projects_of(self.user)) if is_usual else name

    def differences(self, subject: ReportInput[Any], other: ReportInput[Any]) -> dict[str, str]:
        return naming.input_differences(self.inputs, subject, other)

    def what_differs(self, copy: ReportInput[Any], original: ReportInput[Any]) -> str:
        return naming.name_for(self.differences(copy, original))

    def _next_revision(self, estimate: Estimate, document: Json, over: int | None) -> Revision:
        assert self.user is not None
        compute = partial(services.next_revision, estimate=estimate, author=self.user, edition=self.edition)
        latest = estimate.revision.number
        if self.is_stale and not over and (both := self._with_saved_changes(document)):
            # Changes that are valid apart may be invalid together.
            with suppress(Refusal):
                return compute(base=latest, document=both)
        return compute(base=over or (self.draft.base if self.is_stale else latest) or 0, document=document)

    def _with_saved_changes(self, document: Json) -> Json | None:
        """Merges the draft's document with the current revision's, unless they clash."""
        assert self.estimate is not None
        if self.draft.must_choose:
            return None
        base = self.base_document
        try:
            # What the editor merely writes in its own way is no change of its user's.
            mine = merged(self.document_of(self._plain_answers) or base, document, base)
        except Clash:
            mine = {"format": base["format"]} | document
        try:
            return dict(merged(base, mine, self._document_in(self.estimate.revision)))
        except Clash:
            return None


def _address(route: str, target: Estimate | Project | None, step: str) -> str:
    return reverse(route, args=[*([target.pk] if target else []), *([step] if step else [])])


def _keep_typed(estimate: Estimate, typed: Answers) -> None:
    """Stores the answers beside the estimate's current revision, and charges the estimate for what they add."""
    kept, _is_new = TypedAnswers.objects.get_or_create(revision=estimate.revision, defaults={"answers": {}})
    storage.charge(estimate, storage.size_of(typed) - storage.size_of(kept.answers))
    kept.answers = typed
    kept.save()


def _following(typed: Answers, before: Answers, after: Answers) -> Answers:
    """Returns the typed answers, with each one replaced that differs between two documents' own answers."""
    changed = {name for name in before.keys() | after.keys() if before.get(name) != after.get(name)}
    kept = {name: answer for name, answer in typed.items() if name not in changed}
    return kept | {name: answer for name, answer in after.items() if name in changed}
