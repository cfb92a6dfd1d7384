"""An estimate's report and a project's comparison, as their owners see them."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from estimates import access
from estimates.access import Action
from estimates.projects.selection import selected_estimates, selection_query
from estimates.reports.comparison import comparison_report
from estimates.reports.page import render_report
from estimates.reports.program import program_report
from estimates.subjects import Subject
from estimates.web import SignedInRequest
from estimates.wizard.drafts import has_unsaved_changes
from reliability.engine.comparison import compare
from reliability.engine.limits import MAX_ALTERNATIVES


@login_required
@require_safe
def report(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    return render_report(
        request,
        "reports/estimate.html",
        program_report(Subject.of(estimate)),
        estimate=estimate,
        project=estimate.project,
        can_compare=estimate.project.estimates.filter(deleted_at=None).exclude(pk=estimate.pk).exists(),
        has_draft=has_unsaved_changes(request.user, estimate),
    )


@login_required
@require_safe
def comparison(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    project = access.get_project(request.user, Action.VIEW, project_id)
    estimates = selected_estimates(request, project)
    if len(estimates) < 2 or ("ticked" in request.GET and "e" not in request.GET):
        messages.info(request, _("A comparison needs at least two alternatives. Tick them, or add one."))
        return redirect(project)
    subjects = [Subject.of(estimate) for estimate in estimates]
    urls = [estimate.get_absolute_url() for estimate in estimates]
    built = comparison_report(
        _("Comparison of alternatives"), subjects, compare([one.result for one in subjects]), urls
    )
    return render_report(
        request,
        "reports/comparison.html",
        built,
        project=project,
        estimates=estimates,
        selection=selection_query(estimates),
        is_full=len(estimates) == MAX_ALTERNATIVES,
    )
