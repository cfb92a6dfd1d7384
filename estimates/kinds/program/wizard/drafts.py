"""A draft of a program, in the wizard."""

from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from coefficients_admin.selectors import edition_to_edit
from estimates import access
from estimates.access import Action
from estimates.editor.drafts import Answers, DraftEditor
from estimates.kinds.program.past_projects import add_past_projects
from estimates.kinds.program.wizard.controls.size_helpers import EarlierProject
from estimates.kinds.program.wizard.form import Form, answers_for, merge, read_answers, with_unasked
from estimates.kinds.program.wizard.questions import path_of
from estimates.kinds.program.wizard.questions.operation import SIMILAR_SYSTEM
from estimates.kinds.program.wizard.reading import Reading
from estimates.models import NAME_LENGTH, Estimate
from reliability.engine.problems import Refusal
from reliability.engine.program.document import Program
from reliability.engine.program.methods import method_of
from reliability.engine.ranges import three_points
from reliability.engine.schema import FORMAT
from reliability.wording.figures import exact
from reliability.wording.language import label

_SIZES_OFFERED = 100


class WizardEditor(DraftEditor):
    kind = "program"
    routes = ("wizard-edit", "wizard-add", "wizard")

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        form = Form.read(answers, self.edition)
        return _document(form.reading, self.base_document) if form.result else None

    def says_the_same(self, answers: Answers, other: Answers) -> bool:
        # A new draft has chosen nothing by being on one path or the other.
        other = other or {"method": path_of(method_of(answers)).methods[0].name}
        saved = self.base_document or {"format": FORMAT}
        first, second = (read_answers(one, self.edition) for one in (answers, other))
        return _document(first, saved) == _document(second, saved) and first.problems == second.problems

    def answers_to_reopen(self, answers: Answers, document: dict[str, Any]) -> Answers:
        """Leaves out an earlier project that was picked and not used, since other members may not see that one."""
        is_used = "size_like" in document
        return {name: answer for name, answer in answers.items() if is_used or not name.startswith("size_like")}

    def answers_for(self, document: dict[str, Any]) -> Answers:
        # Not the draft's own edition, since the draft is made from these answers.
        edition = edition_to_edit(self.estimate.revision.edition_id) if self.estimate else self.edition
        return answers_for(document, edition)

    def form(self) -> Form:
        return Form.read(self.answers, self.edition)

    def settled_form(self) -> Form:
        """On leaving a page, a similar system's answers become its own."""
        form = self.form()
        if form.result and (changes := SIMILAR_SYSTEM.settle(form.reading)):
            self.keep(merge(self.draft.answers, changes))
            return self.form()
        return form

    def save(self, document: dict[str, Any], name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """A similar system that was typed in the wizard joins the user's track record too."""
        assert self.user is not None
        saved = self.estimate.revision.document if self.estimate else {}
        estimate = super().save(document, name, as_new=as_new, over=over)
        known = {past.get("id") for past in saved.get("history") or []}
        if typed := [past for past in document.get("history", []) if past.get("id") and past["id"] not in known]:
            # The track record can score outages only with their share, which the estimate keeps for all its systems.
            if share := document.get("critical_share"):
                shared = {"critical_share": three_points(share)[1]}
                typed = [past | {"program": shared | past["program"]} for past in typed]
            # A full track record is no reason to lose the estimate.
            with suppress(Refusal):
                add_past_projects(owner=self.user, entries=typed)
        return estimate

    def earlier_sizes(self) -> dict[str, str]:
        if not self.user:
            return {}
        # Sorting all the estimates of someone with thousands of projects would take longer than the rest of the page.
        recent = access.projects(self.user, Action.VIEW).order_by("-changed_at").values("pk")[:_SIZES_OFFERED]
        others = Estimate.objects.filter(project__in=recent, kind="program", deleted_at=None).order_by("-created_at")
        others = others.exclude(pk=self.edited.pk) if self.edited else others
        sizes = {}
        for project, name, revision, document, counted in others.values_list(
            "project__name", "name", "current", "current__document", "current__result__lines"
        )[:_SIZES_OFFERED]:
            lines = three_points(document.get("lines") or counted)[1]
            title = f"{project}: {name}"[:NAME_LENGTH]
            sizes[EarlierProject.option_value(str(revision), float(round(lines)), title)] = f"{title} ({exact(lines)})"
        return sizes

    def document_and_name(self, form: Form) -> tuple[dict[str, Any], str]:
        name = form.reading.text("name") if self.project else project_name(form)
        return _document(form.reading, self.base_document), name


def project_name(form: Form) -> str:
    """The name that was typed, else the area's."""
    area = form.reading.edition.table("area.density").get(form.reading.text("area"))
    return form.reading.text("name")[:NAME_LENGTH] or (label(area) if area else _("My program"))


def _document(reading: Reading, saved: dict[str, Any]) -> dict[str, Any]:
    """Gives the reading's document. A step sends its preselected answers too, and those are not the user's."""
    defaults = {field.alias or name: field.default for name, field in Program.model_fields.items()}
    return {
        field: value
        for field, value in with_unasked(reading, saved).items()
        if field in saved or not saved or value != defaults.get(field)
    }
