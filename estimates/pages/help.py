"""Serves the page with the short guide and the glossary."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from estimates.kinds.registry import PRESENTATIONS
from reliability.wording.glossary import TERMS
from reliability.wording.language import gettext as _


@require_safe
def guide(request: HttpRequest) -> HttpResponse:
    context = {
        "terms": [(key, _(term.name), _(term.definition)) for key, term in TERMS.items()],
        "kinds": [(_(kind.singular), _(kind.answers)) for kind in PRESENTATIONS.values()],
    }
    return render(request, "pages/help.html", context)
