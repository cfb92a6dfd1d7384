"""Which of a project's estimates an address names: `?e=<id>&e=<id>&baseline=<id>`."""

from collections.abc import Sequence
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404, HttpRequest

from estimates.models import Estimate, Project
from reliability.engine.limits import MAX_ALTERNATIVES


def selected_estimates(request: HttpRequest, project: Project) -> list[Estimate]:
    """The baseline comes first. With none named, the project's first estimates, as many as can be compared."""
    try:
        named = [UUID(text) for text in request.GET.getlist("e")]
    except ValueError:
        raise Http404 from None
    estimates = project.estimates.filter(deleted_at=None).select_related("current")
    chosen = list((estimates.filter(pk__in=named) if named else estimates)[:MAX_ALTERNATIVES])
    return sorted(chosen, key=lambda estimate: str(estimate.pk) != request.GET.get("baseline"))


def selection_query(estimates: Sequence[Estimate]) -> str:
    return urlencode([*(("e", estimate.pk) for estimate in estimates), ("baseline", estimates[0].pk)])
