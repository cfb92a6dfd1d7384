"""An estimate's earlier results, exactly as they were saved."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from estimates import access
from estimates.access import Action
from estimates.kinds import PRESENTATIONS, report_on
from estimates.models import Revision
from estimates.reports.page import render_report
from estimates.subjects import Subject
from estimates.web import SignedInRequest
from reliability.engine.formats import upgrade
from reliability.engine.kinds import read_result

_REVISIONS_A_PAGE = 25


@login_required
@require_safe
def history(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    revisions = estimate.revisions.select_related("author").order_by("-number")
    page = Paginator(revisions, _REVISIONS_A_PAGE).get_page(request.GET.get("page"))
    listed = list(page)
    earlier = [*listed[1:], revisions.filter(number__lt=listed[-1].number).first()]
    rows = [
        {
            "revision": revision,
            "what": _what_changed(previous, revision),
            "figures": PRESENTATIONS[estimate.kind].figures(read_result(revision.result)),
        }
        for revision, previous in zip(listed, earlier, strict=True)
    ]
    context = {"title": _("Earlier results"), "estimate": estimate, "page": page, "rows": rows}
    return render(request, "editions/history.html", context)


@login_required
@require_safe
def earlier_report(request: SignedInRequest, estimate_id: UUID, number: int) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id)
    revision = get_object_or_404(estimate.revisions, number=number)
    report = report_on(Subject.stored(estimate.name, revision.document, revision.result))
    return render_report(request, "editions/earlier.html", report, estimate=estimate, revision=revision)


def _what_changed(previous: Revision | None, revision: Revision) -> str:
    if previous is None:
        return _("First saved")
    if previous.edition_id == revision.edition_id:
        return _("Answers changed")
    if upgrade(previous.document) == upgrade(revision.document):
        return _("Moved to another edition")
    return _("Moved to another edition, with new answers")
