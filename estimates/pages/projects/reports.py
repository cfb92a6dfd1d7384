"""Serves an estimate's report and a project's comparison to the project's members."""

from collections.abc import Container
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from coefficients_admin.selectors import changes_nothing, current_digest, published_edition
from estimates import access
from estimates.access import Action
from estimates.editor.drafts import unfinished
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import comparison_of, report_on
from estimates.models import Estimate
from estimates.pages import project_warnings
from estimates.pages.outdated import OUTDATED
from estimates.pages.projects.selection import in_phase, phase_of, selected_estimates, selection_query
from estimates.reports.blocks import Block
from estimates.reports.html.page import asked_tab, blocks_html, cached_report, report_context
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.comparison import compare
from reliability.engine.kinds import KINDS
from reliability.engine.limits import MAX_ALTERNATIVES


@login_required
@require_safe
def report(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    subject, kind, tab = project_warnings.report_input(estimate), PRESENTATIONS[estimate.kind], asked_tab(request)
    live = Estimate.objects.filter(project=estimate.project_id, deleted_at=None)
    counts = dict(live.order_by().values_list("kind").annotate(Count("pk")))
    alike, compared = counts[estimate.kind], {"kind": estimate.kind}
    if kind.phase_plurals and alike > 1:
        compared["phase"] = phase_of(estimate)
        alike = in_phase(live.filter(kind=estimate.kind), compared["phase"]).count()
    identity = report_identity(estimate, subject.result.warnings)
    context = {
        "estimate": estimate,
        "project": estimate.project,
        "editor_url": kind.editor_url(estimate),
        "edit_label": _(kind.edit_label),
        "is_outdated": subject.result.warns(OUTDATED),
        "is_kept_up": kind.is_kept_up,
        "comparison_query": urlencode(compared) if alike > 1 else "",
        "drafts": unfinished(request, estimate),
        "owner_template": kind.owner_template,
        "remarks": blocks_html(_remarks(request, estimate, counts)),
        **edition_notice(estimate),
        **kind.owner_context(request, estimate, subject),
        **cached_report((identity, tab), lambda: report_context(report_on(subject), tab)),
    }
    return render(request, "pages/projects/estimate.html", context)


@login_required
@require_safe
def comparison(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    project = access.get_project(request.user, Action.VIEW, project_id)
    estimates = selected_estimates(request, project)
    if len(estimates) < 2 or ("ticked" in request.GET and "e" not in request.GET):
        messages.info(request, _("A comparison needs at least two alternatives. Tick them, or add one."))
        return redirect(project)

    alternatives = project_warnings.alternatives(estimates)
    identities = list(map(report_identity, estimates, (one["result"]["warnings"] for one in alternatives)))

    def build() -> dict[str, Any]:
        subjects = [ReportInput.stored(**one) for one in alternatives]
        urls = [estimate.get_absolute_url() for estimate in estimates]
        compared = compare([subject.result for subject in subjects])
        return report_context(comparison_of(subjects, compared, urls), asked_tab(request))

    kind = PRESENTATIONS[estimates[0].kind]
    context = {
        "project": project,
        "estimates": estimates,
        "selection": selection_query(estimates),
        "owner_template": kind.comparison_template,
        **kind.comparison_context(estimates),
        "is_full": len(estimates) == MAX_ALTERNATIVES,
        **cached_report((identities, asked_tab(request)), build),
    }
    return render(request, "pages/projects/comparison.html", context)


def edition_notice(estimate: Estimate) -> dict[str, Any]:
    """Tells readers that the current edition could change the estimate: pages/editions/notice.html, for one query."""
    current = current_digest()
    if not KINDS[estimate.kind].reads_tables or changes_nothing(current, estimate.revision.edition_id):
        return {}
    return {"own_edition": estimate.revision.result["edition"]["name"], "new_edition": published_edition(current).name}


def _remarks(request: SignedInRequest, estimate: Estimate, kinds: Container[str]) -> list[Block]:
    """Gathers what the project's other `kinds` say of this estimate."""
    sources = (kind.remarks_on.get(estimate.kind) for name, kind in PRESENTATIONS.items() if name in kinds)
    return [block for remarks in sources if remarks for block in remarks(request, estimate)]


def report_identity(estimate: Estimate, warnings: object) -> object:
    """Returns what a cached report depends on.

    A revision never changes, but its name and its project's warnings may.
    """
    return estimate.pk, estimate.revision.number, estimate.name, warnings
