"""A draft of a program, in the wizard."""

from contextlib import suppress
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from coefficients_admin.selectors import edition_to_edit
from estimates import access
from estimates.access import Action
from estimates.editor.drafts import Answers, DraftEditor, base_document, edition_of
from estimates.kinds.program.past_projects import add_past_projects
from estimates.kinds.program.wizard.controls.size_helpers import EarlierProject
from estimates.kinds.program.wizard.form import Form, answers_for, merge, read_answers, with_unasked
from estimates.kinds.program.wizard.questions import path_of
from estimates.kinds.program.wizard.questions.operation import SIMILAR_SYSTEM
from estimates.kinds.program.wizard.reading import Reading
from estimates.models import NAME_LENGTH, Draft, Estimate
from reliability.engine.problems import Refusal
from reliability.engine.program.document import Program
from reliability.engine.program.methods import method_of
from reliability.engine.ranges import three_points
from reliability.engine.schema import FORMAT
from reliability.wording.figures import exact
from reliability.wording.language import label

# In the session: the target of the last new draft to be saved, and the estimate that it became.
# The next new draft ends it, since Back then leads to that draft's pages.
JUST_SAVED = "just_saved"
_SIZES_OFFERED = 100


class WizardEditor(DraftEditor):
    @classmethod
    def has_unsaved_changes(cls, draft: Draft, estimate: Estimate) -> bool:
        return has_unsaved_changes(draft, estimate)

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        form = Form.read(answers, self.edition)
        return _document(form.reading, self.base_document) if form.result else None

    @property
    def is_untouched(self) -> bool:
        """Whether a new draft says no more than an empty one."""
        start = {"method": path_of(method_of(self.draft.answers)).methods[0].name}
        typed, empty = (read_answers(answers, self.edition) for answers in (self.draft.answers, start))
        blank = {"format": FORMAT}
        is_same = _document(typed, blank) == _document(empty, blank) and typed.problems == empty.problems
        return is_same and not typed.text("name")

    def keep(self, changes: Answers, seen_revision: int | None, seen_name: str | None = None) -> None:
        if not self.estimate:
            self.session.pop(JUST_SAVED, None)
        super().keep(changes, seen_revision, seen_name)

    def answers_for(self, document: dict[str, Any]) -> Answers:
        # Not the draft's own edition, since the draft is made from these answers.
        assert self.estimate is not None
        return answers_for(document, edition_to_edit(self.estimate.revision.edition_id))

    def merge(self, answers: Answers, changes: Answers) -> Answers:
        return merge(answers, changes)

    def form(self) -> Form:
        return Form.read(self.answers, self.edition)

    def settled_form(self) -> Form:
        """On leaving a page, a similar system's answers become its own."""
        form = self.form()
        if form.result and (changes := SIMILAR_SYSTEM.settle(form.reading)):
            self.keep(changes, None)
            return self.form()
        return form

    @transaction.atomic
    def save(self, document: dict[str, Any], name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """A similar system that was typed in the wizard joins the user's track record too."""
        assert self.user is not None
        saved = self.estimate.revision.document if self.estimate else {}
        known = {past.get("id") for past in saved.get("history") or []}
        if typed := [past for past in document.get("history", []) if past.get("id") and past["id"] not in known]:
            # The track record can score outages only with their share, which the estimate keeps for all its systems.
            if share := document.get("critical_share"):
                shared = {"critical_share": three_points(share)[1]}
                typed = [past | {"program": shared | past["program"]} for past in typed]
            # A full track record is no reason to lose the estimate.
            with suppress(Refusal):
                add_past_projects(owner=self.user, entries=typed)
        estimate = super().save(document, name, as_new=as_new, over=over)
        if not self.estimate:
            self.session[JUST_SAVED] = (self.draft.target, str(estimate.pk))
        return estimate

    def earlier_sizes(self) -> dict[str, str]:
        if not self.user:
            return {}
        # Sorting all the estimates of someone with thousands of projects would take longer than the rest of the page.
        recent = access.projects(self.user, Action.VIEW).order_by("-changed_at").values("pk")[:_SIZES_OFFERED]
        others = Estimate.objects.filter(project__in=recent, kind="program", deleted_at=None).order_by("-created_at")
        others = others.exclude(pk=self.estimate.pk) if self.estimate else others
        sizes = {}
        for project, name, revision, document, counted in others.values_list(
            "project__name", "name", "current", "current__document", "current__result__lines"
        )[:_SIZES_OFFERED]:
            lines = three_points(document.get("lines") or counted)[1]
            title = f"{project}: {name}"[:NAME_LENGTH]
            sizes[EarlierProject.option_value(str(revision), float(round(lines)), title)] = f"{title} ({exact(lines)})"
        return sizes

    def url(self, step: str) -> str:
        if self.estimate:
            return reverse("wizard-edit", args=[self.estimate.pk, step])
        if self.project:
            return reverse("wizard-add", args=[self.project.pk, step])
        return reverse("wizard", args=[step])

    def document_and_name(self, form: Form) -> tuple[dict[str, Any], str]:
        name = form.reading.text("name") if self.project else project_name(form)
        return _document(form.reading, self.base_document), name


def project_name(form: Form) -> str:
    """The name that was typed, else the area's."""
    area = form.reading.edition.table("area.density").get(form.reading.text("area"))
    return form.reading.text("name")[:NAME_LENGTH] or (label(area) if area else _("My program"))


def has_unsaved_changes(draft: Draft, estimate: Estimate) -> bool:
    if not draft.answers:
        return False
    edition, saved = edition_of(draft, estimate), base_document(draft, estimate)
    reading = read_answers(draft.answers, edition)
    unedited = _document(read_answers(answers_for(saved, edition), edition), saved)
    return _document(reading, saved) not in (saved, unedited) or Form.of(reading).result is None


def _document(reading: Reading, saved: dict[str, Any]) -> dict[str, Any]:
    """Gives the reading's document. A step sends its preselected answers too, and those are not the user's."""
    defaults = {field.alias or name: field.default for name, field in Program.model_fields.items()}
    return {
        field: value
        for field, value in with_unasked(reading, saved).items()
        if field in saved or not saved or value != defaults.get(field)
    }
