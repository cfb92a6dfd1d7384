"""Adds to saved results the warnings that only their project can tell, such as that a copied figure is out of date.

They join the result's own, so every report, list, comparison, link, download and API answer carries them.
"""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.presentation import Json
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate, Revision, canonical_id
from estimates.reports.report_input import ReportInput


def report_input(estimate: Estimate, revision: Revision | None = None) -> ReportInput[Any]:
    return ReportInput.stored(**alternative(estimate, revision))


def report_inputs(estimates: Sequence[Estimate]) -> list[ReportInput[Any]]:
    return [ReportInput.stored(**one) for one in alternatives(estimates)]


def alternative(estimate: Estimate, revision: Revision | None = None) -> Json:
    return _with_warnings([(estimate, revision or estimate.revision)])[0]


def alternatives(estimates: Sequence[Estimate]) -> list[Json]:
    """The name, document and result of some estimates of one project."""
    return _with_warnings([(estimate, estimate.revision) for estimate in estimates])


def _with_warnings(saved: Sequence[tuple[Estimate, Revision]]) -> list[Json]:
    documents = [(PRESENTATIONS[estimate.kind], revision.document) for estimate, revision in saved]
    copies = [list(kind.copies(document)) for kind, document in documents]
    sources: dict[str, Revision] = {}
    if ids := {pk for own in copies for copy in own if (pk := canonical_id(copy.estimate))}:
        live = Estimate.objects.filter(project=saved[0][0].project_id, deleted_at=None, pk__in=ids)
        sources = {str(source.pk): source.revision for source in live.select_related("current")}

    found = []
    for (estimate, revision), (kind, document), own in zip(saved, documents, copies, strict=True):
        held = [
            copy for copy in own if copy.estimate in sources and sources[copy.estimate].result["kind"] in copy.kinds
        ]
        parts = {
            "stand_in": list(kind.stand_ins(document)),
            "source_changed": [copy.part for copy in held if not copy.is_same_in(sources[copy.estimate])],
            "source_gone": [copy.part for copy in own if copy not in held],
        }
        added = [{"code": code, "params": {"parts": names}} for code, names in parts.items() if names]
        result = revision.result | {"warnings": [*added, *revision.result["warnings"]]}
        found.append({"name": estimate.name, "document": document, "result": result})
    return found
