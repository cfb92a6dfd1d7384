"""What a report is about: a name, a document and its stored result."""

from dataclasses import dataclass
from typing import Any

from estimates.models import Estimate
from reliability.engine.formats import upgrade
from reliability.engine.kinds import read_result
from reliability.engine.program.result import ProgramResult


@dataclass(frozen=True)
class Subject:
    name: str
    document: dict[str, Any]
    result: ProgramResult

    @classmethod
    def stored(cls, name: str, document: dict[str, Any], result: dict[str, Any]) -> "Subject":
        return cls(name, upgrade(document), read_result(result))

    @classmethod
    def of(cls, estimate: Estimate) -> "Subject":
        return cls.stored(estimate.name, estimate.revision.document, estimate.revision.result)
