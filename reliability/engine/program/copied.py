"""Reads a saved estimate's result that was copied into another document beside its program."""

from typing import Any

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.uncertainty import rate_draws
from reliability.engine.schema import FieldType


class CopiedResult(FieldType):
    def read(self, value: dict[str, Any], edition: Edition) -> ProgramResult:
        try:
            result = ProgramResult.model_validate(value)
            # Only drawing from it shows whether a trace that was edited by hand still holds together.
            with np.errstate(all="ignore"):
                is_whole = "testing" in result.factors and (rate_draws(result, 0, critical=True) > 0).all()
        except (ValueError, LookupError, ArithmeticError, AssertionError):
            is_whole = False
        if not is_whole:
            raise Refusal(Problem("not_a_result"))
        return result

    def json_schema(self) -> dict[str, Any]:
        return {"type": "object", "description": "The result of the program, used in place of evaluating it"}


def with_stand_in(given: dict[str, Any]) -> dict[str, Any]:
    """Returns the object with a placeholder for a `program` that has its `result` beside it."""
    if given.get("result") is not None and isinstance(given.get("program"), dict):
        # Its answers may be keys of another edition. They stay as a record, and the copied result stands for them.
        return given | {"program": {"lines": 1}}
    return given
