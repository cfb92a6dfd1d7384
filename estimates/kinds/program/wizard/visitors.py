"""Gives a visitor's drafts to a report or a download, and to the visitor's account at sign-up or sign-in."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _

from estimates.accounts.models import User
from estimates.accounts.views import LANDING
from estimates.editor.drafts import VISITOR, unfinished
from estimates.editor.versions import PageState
from estimates.kinds.program.wizard.drafts import WizardEditor, project_name
from estimates.kinds.program.wizard.questions import CONTINUE
from estimates.models import Draft
from estimates.reports.report_input import ReportInput
from estimates.storage import StorageFull


def visitor_editor(request: HttpRequest) -> WizardEditor:
    """Opens the draft that the address names, or else the latest."""
    latest = None if "draft" in request.GET else unfinished(request, None).first()
    return WizardEditor(request, PageState(latest.key) if latest else PageState.of(request, QueryDict()))


def visitor_input(request: HttpRequest) -> ReportInput[Any] | None:
    form = visitor_editor(request).form()
    return ReportInput(project_name(form), form.document, form.result) if form.result else None


def claim_drafts(request: HttpRequest, user: User, **kwargs: Any) -> None:
    """Makes the visitor's drafts the user's, saves each complete one in a new project, and leads to the latest."""
    if VISITOR not in request.session:
        return
    drafts = Draft.objects.filter(user=None, visitor=request.session.pop(VISITOR))
    keys = list(drafts.filter(has_changes=True).order_by("changed_at").values_list("key", flat=True))
    drafts.update(user=user, visitor="")
    is_any_saved = False
    for key in keys:
        editor = WizardEditor(request, PageState(key))
        form = editor.form()
        saved = None
        # With no room it stays a draft, and Save then says why.
        with suppress(StorageFull):
            saved = editor.save(*editor.document_and_name(form)) if form.result else None
        request.session[LANDING] = saved.get_absolute_url() if saved else editor.url(CONTINUE)
        is_any_saved |= saved is not None
    if is_any_saved:
        messages.success(request, _("Your answers are saved in a new project."), fail_silently=True)
