"""A draft of a program, in the wizard."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from coefficients_admin.selectors import published_edition
from estimates.drafts import Answers, Work
from estimates.models import NAME_LENGTH, Draft, Estimate
from estimates.wizard.form import Form, answers_for, merge, unasked_fields
from reliability.engine.formats import upgrade
from reliability.wording.language import label


class WizardWork(Work):
    def answers_for(self, document: dict[str, Any]) -> Answers:
        return answers_for(document)

    def merge(self, answers: Answers, changes: Answers) -> Answers:
        return merge(answers, changes)

    def form(self) -> Form:
        return Form.read(self.answers, self.edition)

    def url(self, step: str) -> str:
        if self.estimate:
            return reverse("wizard-edit", args=[self.estimate.pk, step])
        if self.project:
            return reverse("wizard-add", args=[self.project.pk, step])
        return reverse("wizard", args=[step])

    def document_and_name(self, form: Form) -> tuple[dict[str, Any], str]:
        carried_over = unasked_fields(upgrade(self.estimate.revision.document)) if self.estimate else {}
        return form.reading.document | carried_over, form.reading.text("name") if self.project else project_name(form)


def project_name(form: Form) -> str:
    """The name that was typed, else the area's."""
    area = form.reading.edition.table("area.density").get(form.reading.text("area"))
    return form.reading.text("name")[:NAME_LENGTH] or (label(area) if area else _("My program"))


def has_unsaved_changes(draft: Draft, estimate: Estimate) -> bool:
    form = Form.read(draft.answers, published_edition(draft.edition_id or estimate.revision.edition_id))
    saved = upgrade(estimate.revision.document)
    return form.result is None or form.reading.document | unasked_fields(saved) != saved
