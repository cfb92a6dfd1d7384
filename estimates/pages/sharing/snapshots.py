"""Decides what a share link holds. `take_snapshot` is the only way in, and copies only what each kind allows."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404

from estimates.kinds.registry import EXAMPLE_PROJECTS, PRESENTATIONS
from estimates.kinds.reports import comparison_of, report_on
from estimates.models import Revision, Share
from estimates.pages.outdated import OUTDATED, UNCHECKED, engine_warnings, find_moved
from estimates.reports.blocks import Report
from estimates.reports.report_input import ReportInput
from reliability.engine import ENGINE_VERSION
from reliability.engine.comparison import Comparison, compare
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.schema import FORMAT


def take_snapshot(title: str, subjects: Sequence[ReportInput[Any]]) -> dict[str, Any]:
    """Takes the snapshot of one estimate's report, or of a comparison of several."""
    alternatives = [
        {
            "name": subject.name,
            "document": PRESENTATIONS[subject.result.kind].shared_document(subject.document),
            "result": subject.result.to_json(),
        }
        | ({"history": subject.history} if subject.history else {})
        for subject in subjects
    ]
    comparison = (
        compare([subject.result for subject in subjects]).model_dump(mode="json") if len(subjects) > 1 else None
    )
    return {"format": FORMAT, "title": title, "alternatives": alternatives, "comparison": comparison}


def shown_snapshot(share: Share) -> dict[str, Any]:
    """Returns a link's snapshot, with a warning on each alternative whose figures are outdated today."""
    earlier = Revision.objects.filter(pk__in=share.revision_ids, engine_version__lt=ENGINE_VERSION)
    moved = find_moved(earlier, share.project_id)
    snapshot: dict[str, Any] = share.snapshot
    for alternative, revision_id in zip(snapshot["alternatives"], share.revision_ids, strict=False):
        own = [one for one in alternative["result"]["warnings"] if one["code"] not in (OUTDATED, UNCHECKED)]
        alternative["result"]["warnings"] = [*engine_warnings(revision_id, moved), *own]
    return snapshot


def example_snapshot(key: str) -> dict[str, Any]:
    """Returns a ready-made project as its share link would hold it."""
    if key not in EXAMPLE_PROJECTS:
        raise Http404
    title, documents = EXAMPLE_PROJECTS[key]()
    subjects = [
        ReportInput(name, document, evaluate_one(document, bundled_edition())) for name, document in documents.items()
    ]
    return take_snapshot(title, subjects)


def alternatives_at(snapshot: dict[str, Any], place: int | None) -> list[dict[str, Any]]:
    """Returns all that was shared, or only the alternative at `place`, counted from 1."""
    alternatives: list[dict[str, Any]] = snapshot["alternatives"]
    if place is None:
        return alternatives
    if not 1 <= place <= len(alternatives):
        raise Http404
    return [alternatives[place - 1]]


def snapshot_report(snapshot: dict[str, Any], base_url: str, place: int | None) -> Report:
    subjects = [ReportInput.stored(**alternative) for alternative in alternatives_at(snapshot, place)]
    if len(subjects) == 1:
        return report_on(subjects[0])
    urls = [f"{base_url}{number}/" for number in range(1, len(subjects) + 1)]
    return comparison_of(subjects, Comparison.model_validate(snapshot["comparison"]), urls)
