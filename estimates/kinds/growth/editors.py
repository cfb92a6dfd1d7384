"""Chooses a log's editor by its phase."""

from uuid import UUID

from estimates.kinds.growth.pages import GrowthPage
from estimates.kinds.growth.service.pages import ServicePage
from estimates.models import Estimate
from reliability.engine.growth.service.document import SERVICE


def editor_page(estimate_id: UUID) -> type[GrowthPage] | type[ServicePage]:
    """Returns the class of the log's page, whose `editor_class` checks who may open it."""
    phase = Estimate.objects.filter(pk=estimate_id).values_list("current__result__phase", flat=True).first()
    return ServicePage if phase == SERVICE else GrowthPage
