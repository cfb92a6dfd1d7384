"""Makes a block's share of the system's requirement its estimate's own, asking before it replaces one."""

from dataclasses import asdict, dataclass
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render

from estimates import services
from estimates.kinds.system.links import Sources
from estimates.models import Estimate
from estimates.reports.report_input import ReportInput
from estimates.web import Request
from reliability.engine import limits
from reliability.engine.system.result import SystemResult
from reliability.wording.figures import at_most, rounded_down
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import describe_requirement


@dataclass(frozen=True)
class _Change:
    estimate: str
    # The revision whose requirement was shown.
    revision: int
    limit: float
    back: str


def limit_for(result: SystemResult, name: str) -> float | None:
    allocated = (result.allocation or {}).get(name)
    if not (allocated and allocated.limit):
        return None
    # The estimate has a whole processor, so its limit is higher than the block's on a shared one.
    return rounded_down(limits.RATE.clip(allocated.limit / (result.blocks[name].load or 1)))


def is_required(estimate: Estimate, limit: float) -> bool:
    own = estimate.revision.document.get("requirement") or {}
    return own.keys() == {"lambda"} and rounded_down(own["lambda"]) == limit


def apply_allocation(
    request: Request, sources: Sources, document: dict[str, Any], result: SystemResult, name: str, back: str
) -> HttpResponse:
    limit = limit_for(result, name)
    if not (limit and (estimate := sources.behind(document["blocks"][name]))):
        return _no_allocation(request, back)
    change, subject = _Change(str(estimate.pk), estimate.revision.number, limit, back), ReportInput.of(estimate)
    if not (own := subject.result.requirement) or is_required(estimate, limit):
        return _make(request, sources, change)
    # A block fails when its program has an outage, so a limit on all failures is scaled to those.
    outages = subject.result.lambda_critical if own.counts == "failures" else None
    context = {
        "estimate": estimate,
        "own": describe_requirement(subject.document["requirement"]),
        "new": describe_requirement({"lambda": limit}),
        "is_looser": own.limit * (outages / subject.result.rate if outages else 1) < limit,
        "change": signing.dumps(asdict(change), salt=_salt(sources)),
        "back": back,
    }
    return render(request, "kinds/system/replace_requirement.html", context)


def confirm(request: Request, sources: Sources) -> HttpResponse:
    try:
        change = _Change(**signing.loads(request.POST.get("change", ""), salt=_salt(sources)))
    except signing.BadSignature:
        return HttpResponseBadRequest()
    return _make(request, sources, change)


def _make(request: Request, sources: Sources, change: _Change) -> HttpResponse:
    try:
        estimate = sources.require(change.estimate, change.revision, change.limit)
    except services.Conflict:
        messages.error(request, _("That estimate has just been saved again, and keeps its requirement. Try again."))
        return redirect(change.back)
    if not estimate:
        return _no_allocation(request, change.back)
    text = _("The requirement of “{name}” is now λ at most {limit} per hour.")
    messages.success(request, text.format(name=estimate.name, limit=at_most(change.limit)))
    return redirect(change.back)


def _no_allocation(request: Request, back: str) -> HttpResponse:
    messages.error(request, _("This block has no limit to pass on, or no estimate to pass it to."))
    return redirect(back)


def _salt(sources: Sources) -> str:
    return f"requirement {sources.system.project_id}"
