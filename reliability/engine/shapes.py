"""Declares the field shapes that several kinds share."""

from typing import Annotated, Any

from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import Accepts, Fields, Number, Text

PROBABILITY = Limits(0, 1)
ORDINAL = Limits(1, 1e12)
LONGEST_NAME = 200


class Name(Text):
    def read(self, value: str, edition: Edition) -> str:
        if not value.strip():
            raise Refusal(Problem("empty"))
        if len(value) > LONGEST_NAME:
            raise Refusal(Problem("too_long", {"limit": LONGEST_NAME}))
        return super().read(value, edition)

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "minLength": 1, "maxLength": LONGEST_NAME}


class Source(Fields):
    """Names the estimate that a value was copied from. A system tells copies of one program by it."""

    estimate: Annotated[str, Accepts(Text())]
    revision: Annotated[int, Accepts(Number(ORDINAL, whole=True))]
    name: Annotated[str, Accepts(Text())] = ""
