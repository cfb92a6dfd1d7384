"""Serves the pages that only look: an edition's tables, its differences from another, and the audit trail."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from coefficients_admin.attachments import edition_file
from coefficients_admin.grids import tables_context
from coefficients_admin.models import AuditEntry, CurrentEdition, Edition
from coefficients_admin.workbench.pages import edition_page, methodologist_required, word_changes
from reliability.engine.authoring.diff import Change, edition_changes

_ENTRIES_A_PAGE = 30


@methodologist_required
@require_safe
def tables(request: HttpRequest, edition: Edition) -> HttpResponse:
    content = edition.content()
    if "download" in request.GET:
        return edition_file(content, request.GET["download"])
    base = edition.based_on.content() if edition.based_on and not edition.is_published else None
    context = tables_context(request, content, base) | {"editable": not edition.is_published}
    return edition_page(request, "edition", edition, "tables", context)


@methodologist_required
@require_safe
def changes(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Compares an edition with another: by default the current one, or for that one its own base."""
    number = request.GET.get("against", "")
    if number.isdecimal() and len(number) < 10:
        other = get_object_or_404(Edition.objects, pk=number)
    else:
        current = CurrentEdition.objects.get().edition
        other = edition.based_on or current if current == edition else current
    context = {
        "other": other,
        "editions": Edition.objects.all(),
        "changes": word_changes(edition_changes(other.content(), edition.content())),
    }
    return edition_page(request, "changes", edition, "changes", context)


@methodologist_required
@require_safe
def trail(request: HttpRequest, edition: Edition | None = None) -> HttpResponse:
    entries = AuditEntry.objects.filter(edition_number=edition.pk) if edition else AuditEntry.objects.all()
    page = Paginator(entries, _ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "entries": [(entry, word_changes(Change(**change) for change in entry.changes)) for entry in page],
    }
    if edition:
        return edition_page(request, "edition_trail", edition, "trail", context)
    return render(request, "editions/whole_trail.html", context | {"title": _("Audit trail")})
