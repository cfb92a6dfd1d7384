"""Serves an estimate's history: who changed what, each result as it was saved, and the way back to it."""

from functools import partial
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from estimates import access, services
from estimates.access import Action
from estimates.editor import naming, saving
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import report_on
from estimates.models import Estimate, Revision
from estimates.pages.outdated import LIST_PATIENCE, find_moved
from estimates.pages.project_warnings import report_input
from estimates.pages.revisions.changes import changes, summary
from estimates.reports.html.page import render_report
from estimates.web import SignedInRequest
from reliability.engine.formats import read_result

_REVISIONS_A_PAGE = 20


@login_required
@require_safe
def history(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    revisions = estimate.revisions.order_by("-number")
    with_people = revisions.select_related("author").prefetch_related("events__author")
    page = Paginator(with_people, _REVISIONS_A_PAGE).get_page(request.GET.get("page"))
    listed = list(page)
    earlier = [*listed[1:], revisions.filter(number__lt=listed[-1].number).first()]
    moved = find_moved(listed, estimate.project_id, LIST_PATIENCE)
    rows = [
        {
            "revision": revision,
            "what": summary(previous, revision),
            "changes": changes(previous, revision) if previous else [],
            "figures": PRESENTATIONS[estimate.kind].figures(read_result(revision.result, revision.document)),
            "is_outdated": bool(moved.get(revision.pk)),
            "can_restore": _can_restore(estimate, revision),
        }
        for revision, previous in zip(listed, earlier, strict=True)
    ]
    context = {"title": _("History of changes"), "estimate": estimate, "page": page, "rows": rows}
    return render(request, "pages/revisions/history.html", context)


@login_required
@require_safe
def earlier_report(request: SignedInRequest, estimate_id: UUID, number: int) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    revision = get_object_or_404(estimate.revisions, number=number)
    report = report_on(report_input(estimate, revision))
    context = {"estimate": estimate, "revision": revision, "can_restore": _can_restore(estimate, revision)}
    return render_report(request, "pages/revisions/earlier.html", report, **context)


@login_required
@require_POST
def restore(request: SignedInRequest, estimate_id: UUID, number: int) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    earlier = get_object_or_404(estimate.revisions, number=number)
    kind, base = PRESENTATIONS[estimate.kind], saving.revision_number(request.POST) or 0
    name = naming.name_following(estimate, earlier, kind.differences or partial(naming.input_differences, kind.inputs))
    try:
        services.restore_revision(earlier=earlier, base=base, author=request.user, name=name)
    except access.MoveForbidden:
        messages.error(request, _("That revision uses another edition, so only the project's owner can restore it."))
        return redirect("estimate-history", estimate.pk)
    except services.Conflict:
        messages.error(request, _("The estimate has just been saved again. Look at what changed before you restore."))
        return redirect("estimate-history", estimate.pk)
    done = _("Revision {number} is restored. What it replaced stays in the history.")
    messages.success(request, done.format(number=number))
    return redirect(estimate)


def _can_restore(estimate: Estimate, earlier: Revision) -> bool:
    """Returns whether to offer the button. Only the owner moves an estimate to another edition."""
    needed = Action.EDIT if earlier.edition_id == estimate.revision.edition_id else Action.MANAGE
    return earlier.pk != estimate.current_id and access.may(estimate, needed)
