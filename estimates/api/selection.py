"""Finds the estimates that a call names. Unlike a page, it refuses what it cannot find."""

from collections.abc import Sequence

from estimates.api.cost import WITH_TOKEN, check_work
from estimates.models import Estimate, Project, canonical_id
from reliability.engine.kinds import KINDS
from reliability.engine.limits import MAX_ALTERNATIVES
from reliability.engine.problems import Problem, Refusal, excerpt, unknown


def named_estimates(project: Project, ids: Sequence[str], field: str) -> list[Estimate]:
    """Returns the estimates with these ids, in the order given and each once. They must be of one kind."""
    if len(ids) > MAX_ALTERNATIVES:
        raise Refusal(Problem("too_many", {"limit": MAX_ALTERNATIVES}, field))
    keys = [canonical_id(text) or "" for text in ids]
    live = project.estimates.filter(deleted_at=None, pk__in=set(keys) - {""}).select_related("current")
    found = {str(estimate.pk): estimate for estimate in live}
    if strays := [place for place, key in enumerate(keys) if key not in found]:
        raise Refusal(*(Problem("unknown_estimate", {"given": excerpt(ids[at])}).under(field, at) for at in strays))
    if len({estimate.kind for estimate in found.values()}) > 1:
        raise Refusal(Problem("mixed_kinds", field=field))
    return _comparable([found[key] for key in dict.fromkeys(keys)])


def first_estimates(project: Project, kind: str) -> list[Estimate]:
    if kind not in KINDS:
        raise Refusal(unknown("unknown_key", kind, KINDS).under("kind"))
    found = list(project.estimates.filter(deleted_at=None, kind=kind).select_related("current")[:MAX_ALTERNATIVES])
    if not found:
        raise Refusal(Problem("nothing_to_compare", {"kind": kind}, "kind"))
    return _comparable(found)


def _comparable(estimates: list[Estimate]) -> list[Estimate]:
    """Refuses estimates whose comparison would cost too much.

    A page leaves out a figure that costs too much. A call gives every figure, or is refused.
    """
    if len(estimates) > 1 and KINDS[estimates[0].kind].comparison_cost:
        check_work([estimate.revision.document for estimate in estimates], WITH_TOKEN)
    return estimates
