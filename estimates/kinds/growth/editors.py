"""Chooses a log's editor by its phase."""

from uuid import UUID

from django.http import HttpRequest

from estimates.editor.versions import PageState
from estimates.kinds.growth.pages import GrowthPage
from estimates.kinds.growth.service.pages import ServicePage
from estimates.models import Draft, Estimate
from reliability.engine.growth.service.document import SERVICE

Page = type[GrowthPage] | type[ServicePage]


def page_for(phase: str | None) -> Page:
    return ServicePage if phase == SERVICE else GrowthPage


def editor_page(request: HttpRequest, estimate_id: UUID | None = None) -> Page:
    """Returns the class of the log's page, whose `editor_class` checks who may open it.

    A new log's phase is what its draft started from.
    """
    if estimate_id:
        return page_for(
            Estimate.objects.filter(pk=estimate_id).values_list("current__result__phase", flat=True).first()
        )
    page = PageState.of(request, request.POST)
    stored = Draft.objects.filter(key=page.key).values_list("start", flat=True).first()
    return page_for(page.start if stored is None else stored)
