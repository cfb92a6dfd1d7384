"""Holds what a report is about: a name, a document and its stored result."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic

from reliability.engine.comparison import Comparison
from reliability.engine.evaluation import ComparisonResult
from reliability.engine.formats import read_result
from reliability.engine.kind import ResultType
from reliability.wording.language import gettext as _

if TYPE_CHECKING:
    from estimates.models import Estimate


@dataclass(frozen=True)
class ReportInput(Generic[ResultType]):
    name: str
    document: dict[str, Any]
    result: ResultType
    # What the kind tells of earlier revisions: see `Presentation.history`.
    history: Sequence[dict[str, Any]] = ()

    @staticmethod
    def stored(
        name: str, document: dict[str, Any], result: dict[str, Any], history: Sequence[dict[str, Any]] = ()
    ) -> "ReportInput[Any]":
        return ReportInput(name, document, read_result(result, document), history)

    @staticmethod
    def of(estimate: "Estimate") -> "ReportInput[Any]":
        return ReportInput.stored(estimate.name, estimate.revision.document, estimate.revision.result)


def compared_inputs(document: dict[str, Any], result: ComparisonResult) -> tuple[list[ReportInput[Any]], Comparison]:
    """Takes a comparison's document and result apart, into its alternatives and how they stand."""
    subjects = [
        ReportInput(one.name or _("Alternative {number}").format(number=place), given, one)
        for place, (given, one) in enumerate(zip(document["alternatives"], result.alternatives, strict=True), 1)
    ]
    return subjects, Comparison(standings=result.standings, warnings=result.warnings)
