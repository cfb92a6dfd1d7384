"""Who may open an edition's reference page."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from coefficients_admin.models import Edition
from coefficients_admin.reference import reference_page
from coefficients_admin.selectors import current_digest
from estimates import access
from estimates.access import Action
from estimates.models import Revision


@require_safe
def reference(request: HttpRequest, digest: str = "") -> HttpResponse:
    """Anyone, unless it is private. Then the members of any project that has a revision on it."""
    edition = get_object_or_404(Edition.with_private, digest=digest or current_digest())
    if edition.is_private:
        theirs = access.projects(request.user, Action.VIEW)
        if not Revision.objects.filter(edition=edition, estimate__project__in=theirs).exists():
            raise Http404
    return reference_page(request, edition)
