"""Reads which of a project's estimates an address names: `?e=<id>&e=<id>&baseline=<id>`."""

from collections.abc import Sequence
from urllib.parse import urlencode
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from estimates.models import Estimate, Project
from reliability.engine.kinds import DEFAULT_KIND, KINDS
from reliability.engine.limits import MAX_ALTERNATIVES


def selected_estimates(request: HttpRequest, project: Project) -> list[Estimate]:
    """Returns the named estimates, which are of one kind, the baseline first.

    With none named, it takes the project's first ones of `?kind=`, and of `?phase=` where that is given.
    """
    try:
        named = [UUID(text) for text in request.GET.getlist("e")]
    except ValueError:
        raise Http404 from None
    kind = request.GET.get("kind")
    estimates = project.estimates.filter(deleted_at=None).select_related("current")
    estimates = (
        estimates.filter(pk__in=named) if named else estimates.filter(kind=kind if kind in KINDS else DEFAULT_KIND)
    )
    if not named and "phase" in request.GET:
        estimates = in_phase(estimates, request.GET["phase"])
    chosen = sorted(estimates[:MAX_ALTERNATIVES], key=lambda estimate: str(estimate.pk) != request.GET.get("baseline"))
    return [estimate for estimate in chosen if estimate.kind == chosen[0].kind]


def phase_of(estimate: Estimate) -> str:
    """Returns the phase that the estimate is listed under, or "" for its kind's usual one."""
    phase = estimate.revision.result.get("phase")
    return str(phase) if phase in KINDS[estimate.kind].phase_results else ""


def in_phase(estimates: QuerySet[Estimate], phase: str) -> QuerySet[Estimate]:
    others = [one for kind in KINDS.values() for one in kind.phase_results]
    if phase in others:
        return estimates.filter(current__result__phase=phase)
    return estimates.exclude(pk__in=estimates.filter(current__result__phase__in=others))


def selection_query(estimates: Sequence[Estimate]) -> str:
    return urlencode([*(("e", estimate.pk) for estimate in estimates), ("baseline", estimates[0].pk)])
