"""Gives saved estimates to their readers, with the warnings that only their project can tell.

Those join the result's own, so every report, list, comparison, link, download and API answer carries them.
A program that was copied from an estimate which has left the project is made anonymous here.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from estimates.kinds.presentation import Json
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate, Revision, canonical_id
from estimates.pages.outdated import PATIENCE, Moved, engine_warnings, find_moved
from estimates.reports.report_input import ReportInput
from reliability.engine.references import Reference, hiding, references


def report_input(estimate: Estimate, revision: Revision | None = None) -> ReportInput[Any]:
    return ReportInput.stored(**alternative(estimate, revision))


def report_inputs(estimates: Sequence[Estimate], patience: float = PATIENCE) -> list[ReportInput[Any]]:
    return [ReportInput.stored(**one) for one in alternatives(estimates, patience)]


def alternative(estimate: Estimate, revision: Revision | None = None) -> Json:
    """Returns the name, document and result of a revision, with what its report tells of the earlier ones."""
    revision = revision or estimate.revision
    history = PRESENTATIONS[estimate.kind].history(revision, False)
    return _with_warnings([(estimate, revision)], PATIENCE)[0] | ({"history": history} if history else {})


def alternatives(estimates: Sequence[Estimate], patience: float = PATIENCE) -> list[Json]:
    """Returns the name, document and result of some estimates of one project."""
    return _with_warnings([(estimate, estimate.revision) for estimate in estimates], patience)


def _with_warnings(saved: Sequence[tuple[Estimate, Revision]], patience: float) -> list[Json]:
    if not saved:
        return []
    project_id = saved[0][0].project_id
    sources: dict[str, Revision] = {}
    named = (canonical_id(one.estimate) for _estimate, revision in saved for one in references(revision.document))
    if ids := set(filter(None, named)):
        live = Estimate.objects.filter(project=project_id, deleted_at=None, pk__in=ids)
        sources = {str(source.pk): source.revision for source in live.select_related("current")}
    moved = find_moved([*(revision for _estimate, revision in saved), *sources.values()], project_id, patience)
    return [_alternative(estimate, revision, sources, moved) for estimate, revision in saved]


def _alternative(estimate: Estimate, revision: Revision, sources: Mapping[str, Revision], moved: Moved) -> Json:
    def is_gone(one: Reference) -> bool:
        return one.estimate not in sources or sources[one.estimate].result["kind"] != one.site.source_kind

    document = revision.document
    held = [(one, sources[one.estimate]) for one in references(document) if not is_gone(one)]
    # A whole program that is outdated makes its holder so. A single figure is the holder's answer, and does not.
    taken = [(one, moved.get(source.pk) or ()) for one, source in held if one.site.into and one.matches(source)]
    parts = {
        "source_changed": [one for one, source in held if not one.matches(source)],
        "source_outdated": [one for one, fields in taken if one.site.figures[0] in fields],
        "source_gone": [one for one in references(document) if is_gone(one)],
    }
    added = [{"code": code, "params": _named(copies)} for code, copies in parts.items() if copies]
    result = revision.result | {
        "warnings": [*engine_warnings(revision.pk, moved), *added, *revision.result["warnings"]]
    }
    return {"name": estimate.name, "document": hiding(document, is_gone), "result": result}


def _named(copies: Sequence[Reference]) -> Json:
    """Returns a warning's parameters: the user's names for the holders, or the key of the document's own figure."""
    return {"parts" if copies[0].site.within else "figures": [one.part for one in copies]}
