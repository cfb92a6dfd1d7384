"""Keeps a program's draft in the wizard, and saves it."""

from typing import Any

from django.utils.translation import gettext as _

from coefficients_admin.selectors import edition_to_edit
from estimates import access
from estimates.access import Action
from estimates.editor.drafts import Answers, DraftEditor
from estimates.kinds.program.report.choice import what_differs, worded_differences
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.history import with_own_answers
from estimates.kinds.program.wizard.controls.size_helpers import EarlierProject
from estimates.kinds.program.wizard.form import WizardForm, answers_for, with_unasked
from estimates.kinds.program.wizard.questions import CONTINUE, path_of
from estimates.kinds.program.wizard.recording import record_similar_systems
from estimates.models import NAME_LENGTH, Estimate
from estimates.reports.report_input import ReportInput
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
    first_step = CONTINUE

    @property
    def new_name(self) -> str:
        return self.document_and_name(WizardForm(self.answers, self.edition))[1]

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        form = WizardForm.read(answers, self.edition)
        return _document(form, self.base_document) if form.result else None

    def says_the_same(self, answers: Answers, other: Answers) -> bool:
        # A new draft has chosen nothing by being on one path or the other.
        other = other or {"method": path_of(method_of(answers)).methods[0].name}
        saved = self.base_document or {"format": FORMAT}
        first, second = (WizardForm(one, self.edition) for one in (answers, other))
        return _document(first, saved) == _document(second, saved) and first.problems == second.problems

    def answers_to_reopen(self, answers: Answers, document: dict[str, Any]) -> Answers:
        """Leaves out an earlier project that was picked and not used, since other members may not see that one."""
        is_used = "size_like" in document
        return {name: answer for name, answer in answers.items() if is_used or not name.startswith("size_like")}

    def answers_for(self, document: dict[str, Any]) -> Answers:
        # Not the draft's own edition, since the draft is made from these answers.
        edition = edition_to_edit(self.estimate.revision.edition_id) if self.estimate else self.edition
        return answers_for(document, edition)

    def first_answers(self) -> Answers:
        answers = super().first_answers()
        return with_own_answers(answers, self.base_document) if self.estimate and not self.edited else answers

    def differences(self, subject: ReportInput[Any], other: ReportInput[Any]) -> dict[str, str]:
        return worded_differences(subject, other)

    def what_differs(self, copy: ReportInput[Any], original: ReportInput[Any]) -> str:
        return what_differs(copy, original)

    def form(self) -> WizardForm:
        return WizardForm.read(self.answers, self.edition)

    def save(self, document: dict[str, Any], name: str, *, as_new: bool = False, over: int | None = None) -> Estimate:
        """Saves the estimate, and its similar systems in the user's track record."""
        assert self.user is not None
        before = self.base_document
        estimate = super().save(document, name, as_new=as_new, over=over)
        record_similar_systems(self.user, before, document)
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

    def document_and_name(self, form: WizardForm) -> tuple[dict[str, Any], str]:
        name = form.text("name") if self.project else project_name(form)
        return _document(form, self.base_document), name


def project_name(form: WizardForm) -> str:
    """Returns the name that was typed, or else the area's."""
    area = form.edition.table("area.density").get(form.text("area"))
    return form.text("name")[:NAME_LENGTH] or (label(area) if area else _("My program"))


def _document(form: AnswerForm, saved: dict[str, Any]) -> dict[str, Any]:
    """Returns the form's document. A step sends its preselected answers too, and those are not the user's."""
    defaults = {field.alias or name: field.default for name, field in Program.model_fields.items()}
    return {
        field: value
        for field, value in with_unasked(form, saved).items()
        if field in saved or not saved or value != defaults.get(field)
    }
