"""Shows an estimate's saved figures beside those of today's engine, and saves the new ones as a revision."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.selectors import published_edition
from estimates import access, services
from estimates.access import Action
from estimates.editor import saving
from estimates.kinds.registry import PRESENTATIONS, before_and_after
from estimates.kinds.reports import report_on
from estimates.models import Estimate, Revision
from estimates.pages import outdated, project_warnings
from estimates.reports.html.page import blocks_html, render_report
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine import ENGINE_VERSION
from reliability.engine.problems import Refusal
from reliability.engine.versions import moved_figures
from reliability.wording.problems import problem_line


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def recompute(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    is_post = request.method == "POST"
    estimate = access.get_estimate(request.user, Action.EDIT if is_post else Action.VIEW, estimate_id)
    try:
        return _save(request, estimate) if is_post else _show(request, estimate)
    except Refusal as refusal:
        context: dict[str, Any] = {
            "title": _("Old and new figures"),
            "estimate": estimate,
            "problems": [problem_line(problem) for problem in refusal.problems],
            "editor_url": PRESENTATIONS[estimate.kind].editor_url(estimate),
        }
        return render(request, "pages/revisions/not_recomputed.html", context)


def _show(request: SignedInRequest, estimate: Estimate) -> HttpResponse:
    document, result = outdated.recompute(estimate.revision, estimate.project_id)
    if not moved_figures(estimate.revision.result, result):
        messages.info(request, _("These figures are up to date."))
        return redirect(estimate)
    unsaved = Revision(document=document, result=result, engine_version=ENGINE_VERSION)
    after = project_warnings.report_input(estimate, unsaved)
    figures, _factors = before_and_after(ReportInput.of(estimate).result, after.result)
    context = {"estimate": estimate, "project": estimate.project, "figures": blocks_html([figures]), "is_preview": True}
    return render_report(request, "pages/revisions/recompute.html", report_on(after), **context)


def _save(request: SignedInRequest, estimate: Estimate) -> HttpResponse:
    current = estimate.revision
    try:
        saved = services.save_estimate(
            estimate=estimate,
            base=saving.revision_number(request.POST) or 0,
            author=request.user,
            document=current.document,
            edition=published_edition(current.edition_id),
        )
    except services.Conflict:
        messages.error(request, _("The estimate has just been saved again. Look at the figures again."))
        return redirect("recompute", estimate.pk)
    if saved.current_id == current.pk:
        messages.info(request, _("These figures are up to date."))
    else:
        messages.success(request, _("The new figures are saved. The old ones stay in the history."))
    return redirect(estimate)
