"""The kinds of document that can be evaluated, saved and compared."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reliability.engine.edition import Edition
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.result import ProgramResult
from reliability.engine.schema import Document

DEFAULT_KIND = "program"


@dataclass(frozen=True)
class Kind:
    document: type[Document]
    result: type[ProgramResult]
    evaluate: Callable[[Any, Edition], ProgramResult]


KINDS = {"program": Kind(Program, ProgramResult, evaluate_program)}


def read_result(stored: dict[str, Any]) -> ProgramResult:
    return KINDS[stored["kind"]].result.model_validate(stored)
