"""Saves a draft for the buttons of editor/save_buttons.html."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from estimates import services
from estimates.editor.drafts import DraftEditor
from estimates.editor.versions import whole_number
from estimates.models import Draft
from estimates.web import Request

SAVE_BUTTONS = ("report", "save-as-new", "replace")


def revision_number(posted: QueryDict, name: str = "base") -> int | None:
    return whole_number(posted, name)


def save_and_show(request: Request, editor: DraftEditor, document: Any, name: str, step: str = "") -> HttpResponse:
    """Does what a button of editor/save_buttons.html asks. A conflict leads back to `step`. A visitor only looks."""
    if not editor.user:
        return redirect(f"{reverse('visitor-report')}?{editor.draft.query}")
    go = request.POST.get("go")
    over = whole_number(request.POST, "latest") if go == "replace" else None
    was_stale = editor.is_stale
    try:
        estimate = editor.save(document, name, as_new=go == "save-as-new", over=over)
    except services.Conflict:
        # If it was not stale, the other save came this very moment, and may yet merge.
        Draft.objects.filter(pk=editor.draft.pk).update(must_choose=was_stale)
        return redirect(editor.url(step))
    if was_stale and go not in ("save-as-new", "replace"):
        messages.info(request, _("Your changes are merged with those that were saved while you were editing."))
    return redirect(estimate)
