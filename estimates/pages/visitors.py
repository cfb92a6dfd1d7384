"""Shows a visitor's draft as a report, and gives their drafts to their account at sign-up or sign-in."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from estimates.accounts.models import User
from estimates.accounts.throttle import metered
from estimates.accounts.views import LANDING
from estimates.editor.drafts import VISITOR, DraftEditor, drafts_of, unfinished
from estimates.editor.versions import PageState
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import report_on
from estimates.models import Draft
from estimates.reports.html.page import render_report
from estimates.reports.report_input import ReportInput
from estimates.storage import StorageFull
from reliability.engine.evaluation import evaluate_one
from reliability.server import staging


@metered
@require_safe
def report(request: HttpRequest) -> HttpResponse:
    """Shows a visitor's estimate, which is their draft, evaluated."""
    if not (editor := visitor_editor(request)):
        return redirect("home")
    visitors = PRESENTATIONS[editor.kind].visitors
    assert visitors is not None
    if not (subject := draft_input(editor)):
        return redirect(editor.url(editor.first_step))
    context = {
        "editor": editor,
        "editor_url": editor.url(visitors.review_step),
        "warnings": [one.code for one in subject.result.warnings],
        "owner_template": visitors.template,
    }
    return render_report(request, "pages/visitor.html", report_on(subject), **context)


def visitor_editor(request: HttpRequest) -> DraftEditor | None:
    """Opens the visitor's draft that the address names, or else their latest."""
    if request.user.is_authenticated:
        return None
    named = drafts_of(request, None).filter(key=PageState.of(request, QueryDict()).key)
    draft = (named if "draft" in request.GET else unfinished(request, None)).first()
    return _editor_of(request, draft) if draft else None


def draft_input(editor: DraftEditor) -> ReportInput[Any] | None:
    """Evaluates a draft as saving would, unless it has problems."""
    document = editor.document_of(editor.answers)
    return ReportInput(editor.new_name, document, evaluate_one(document, editor.edition)) if document else None


def claim_drafts(request: HttpRequest, user: User, **kwargs: Any) -> None:
    """Makes the visitor's drafts the user's, saves each complete one in a new project, and leads to one of them.

    That is the one that the address names as to be kept, or else the latest.
    """
    if VISITOR not in request.session:
        return
    visitor = request.session.pop(VISITOR)
    drafts = Draft.objects.filter(user=None, visitor=visitor)
    changed = list(drafts.filter(has_changes=True).order_by("changed_at").only("key", "kind", "start"))
    drafts.update(user=user, visitor="")
    staging.hand_over(visitor, user)
    changed.sort(key=lambda draft: str(draft.key) == request.GET.get("keep"))
    projects, saved = 0, None
    for draft in changed:
        editor, saved = _editor_of(request, draft), None
        # With no room it stays a draft, and Save then says why.
        with suppress(StorageFull):
            saved = editor.save(document, editor.new_name) if (document := editor.document_of(editor.answers)) else None
        request.session[LANDING] = saved.get_absolute_url() if saved else editor.url(editor.first_step)
        projects += saved is not None
    if projects > 1 or (projects and not saved):
        told = _("Each estimate that you finished is saved in a project of its own. Any other is kept as a draft.")
        messages.success(request, told, fail_silently=True)
    elif projects:
        messages.success(request, _("Your answers are saved in a new project."), fail_silently=True)


def _editor_of(request: HttpRequest, draft: Draft) -> DraftEditor:
    visitors = PRESENTATIONS[draft.kind].visitors
    assert visitors is not None
    return visitors.editor_class(draft.start)(request, PageState(draft.key))
