"""Makes a running service's usual alternatives in one click, and opens their comparison."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.models import NAME_LENGTH, Estimate
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.growth.service.result import ServiceResult
from reliability.server.once import FormKey
from reliability.wording.service import lever_name


def next_steps(subject: ReportInput[ServiceResult]) -> dict[str, Any]:
    """Returns the template of the next steps, in place of the kind's own, and its context."""
    result = subject.result
    levers = {one.name: lever_name(one.name) for one in result.levers}
    template = "kinds/growth/service/next_steps.html"
    return {"owner_template": template, "has_goal": result.requirement is not None, "levers": levers}


@login_required
@require_POST
def try_lever(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    """Compares a service with a copy under one of its result's levers. A copy that exists already is used again."""
    log = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="growth")
    offered = {one["name"]: one["service"] for one in log.revision.result.get("levers", ())}
    if (lever := request.POST.get("lever", "")) not in offered:
        return redirect(log)

    def comparison(alternative: Estimate) -> str:
        query = urlencode([("e", log.pk), ("e", alternative.pk), ("baseline", log.pk)])
        return f"{reverse('comparison', args=[log.project_id])}?{query}"

    # What the log's own plan costs is not what this one does.
    document = {name: value for name, value in log.revision.document.items() if name != "cost"}
    document["service"] = (document.get("service") or {}) | offered[lever]
    others = access.estimates(request.user, Action.VIEW).filter(project=log.project_id, kind="growth")
    planned = others.filter(current__document__has_key="service").select_related("current")
    same = next((one for one in planned.iterator() if one.revision.document == document), None)
    name = f"{log.name[: NAME_LENGTH // 2]}: {lever_name(lever)}"
    alternative = same or services.create_estimate(
        project=log.project,
        author=request.user,
        name=services.unused_name(name, log.project.estimates.all()),
        document=document,
        edition=current_edition(),
        key=FormKey.of(request, comparison),
    )
    return redirect(comparison(alternative))
