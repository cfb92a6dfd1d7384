"""What a report is about: a name, a document and its stored result."""

from dataclasses import dataclass
from typing import Any, Generic

from estimates.models import Estimate
from reliability.engine.formats import read_result
from reliability.engine.kind import ResultType


@dataclass(frozen=True)
class ReportInput(Generic[ResultType]):
    name: str
    document: dict[str, Any]
    result: ResultType

    @staticmethod
    def stored(name: str, document: dict[str, Any], result: dict[str, Any]) -> "ReportInput[Any]":
        return ReportInput(name, document, read_result(result, document))

    @staticmethod
    def of(estimate: Estimate) -> "ReportInput[Any]":
        return ReportInput.stored(estimate.name, estimate.revision.document, estimate.revision.result)
