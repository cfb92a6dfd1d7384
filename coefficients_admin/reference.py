"""The public reference: any published edition's tables and sources."""

import re

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from coefficients_admin.grids import tables_context
from coefficients_admin.models import Edition
from coefficients_admin.roles import manages_editions
from coefficients_admin.selectors import current_digest, published_edition
from reliability.engine import edition as engine
from reliability.wording.edition_files import FILE_TYPES, write_edition


@require_safe
def reference(request: HttpRequest, digest: str = "") -> HttpResponse:
    current = current_digest()
    edition = get_object_or_404(Edition, digest=digest or current)
    content = published_edition(digest or current)
    if "download" in request.GET:
        return download(content, request.GET["download"])
    context = {
        "title": edition.name,
        "edition": edition,
        "current": current,
        "editions": Edition.objects.exclude(digest=None).order_by("-published_at"),
        "can_manage": manages_editions(request.user),
    }
    return render(request, "editions/reference.html", context | tables_context(request, content))


def download(content: engine.Edition, file_type: str) -> HttpResponse:
    if file_type not in FILE_TYPES:
        raise Http404
    name = re.sub(r"[^\w .,()-]+", " ", content.name).strip(" .") or "edition"
    disposition = content_disposition_header(True, f"{name}.{file_type}")
    return HttpResponse(
        write_edition(content, file_type), FILE_TYPES[file_type], headers={"Content-Disposition": disposition}
    )
