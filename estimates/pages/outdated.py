"""Tells which stored results today's engine would give other figures for.

A result of an earlier engine is recomputed once, when it is first shown, and a `Recheck` remembers what differed.
"""

import time
from collections.abc import Iterable, Mapping
from uuid import UUID

from coefficients_admin.selectors import published_edition
from estimates.links import document_to_edit
from estimates.models import Recheck, Revision
from reliability.engine import ENGINE_VERSION
from reliability.engine.evaluation import evaluate_one
from reliability.engine.formats import Json
from reliability.engine.problems import Refusal
from reliability.engine.time_limit import time_limit
from reliability.engine.versions import moved_figures

OUTDATED, UNCHECKED = "outdated", "unchecked"
# After this many seconds of checking, a page starts on no further revision. The next view goes on from there.
PATIENCE, LIST_PATIENCE = 8.0, 1.0
_SECONDS_A_REVISION = 15

# By a revision's id: the fields of its result that would differ, or None if there was no time to find out.
Moved = Mapping[int, list[str] | None]


def recompute(revision: Revision, project_id: UUID) -> tuple[Json, Json]:
    """Returns the document and the result that saving a revision again would store. Raises Refusal."""
    document = document_to_edit(revision, project_id)
    return document, evaluate_one(document, published_edition(revision.edition_id)).to_json()


def find_moved(revisions: Iterable[Revision], project_id: UUID, patience: float = PATIENCE) -> Moved:
    """Returns what would differ in each of a project's revisions that an earlier engine computed."""
    earlier = {one.pk: one for one in revisions if one.engine_version < ENGINE_VERSION}
    if not earlier:
        return {}
    rechecks = Recheck.objects.filter(revision__in=earlier, engine_version=ENGINE_VERSION)
    known = dict(rechecks.values_list("revision", "moved"))
    deadline, found = time.thread_time() + patience, []
    for pk, revision in earlier.items():
        if pk not in known and time.thread_time() < deadline and (moved := _check(revision, project_id)) is not None:
            known[pk] = moved
            found.append(Recheck(revision=revision, engine_version=ENGINE_VERSION, moved=moved))
    Recheck.objects.bulk_create(found, ignore_conflicts=True)
    return {pk: known.get(pk) for pk in earlier}


def _check(revision: Revision, project_id: UUID) -> list[str] | None:
    try:
        with time_limit(_SECONDS_A_REVISION):
            return moved_figures(revision.result, recompute(revision, project_id)[1])
    except Refusal as refusal:
        # Answers that today's engine refuses have none of their figures confirmed.
        return None if refusal.problems[0].code == "out_of_time" else list(revision.result)


def engine_warnings(revision_id: int, moved: Moved) -> list[Json]:
    """Returns the warning that goes with a revision's figures, if they need one."""
    fields = moved.get(revision_id, [])
    return [] if fields == [] else [{"code": OUTDATED if fields else UNCHECKED, "params": {}}]
