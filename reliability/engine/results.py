"""Defines what every kind of result has. A result is language-neutral, and reads back from its own JSON."""

import math
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    SerializationInfo,
    field_validator,
    model_serializer,
)

# Warnings that an earlier release stored and that no longer have words. Reading a result drops them.
RETIRED_WARNINGS: frozenset[str] = frozenset(
    {
        "budget_calibrated",
        "budget_optimistic",
        "few_periods",
        "goal_beyond_log",
        "load_unmatched",
        "service_missed_requirement",
        "settled_system",
    }
)

# A figure with no finite value is NaN or infinite in Python, and null in JSON.
Figure = Annotated[
    float,
    BeforeValidator(lambda value: math.nan if value is None else value),
    PlainSerializer(lambda value: value if math.isfinite(value) else None, return_type=float | None),
]


def optional() -> Any:
    """Returns a field that JSON leaves out when it does not apply."""
    return Field(default=None, exclude_if=lambda value: value is None)


def divide(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else math.nan


def logarithm(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf if value == 0 else math.nan


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True, ser_json_inf_nan="null")


class Notice(Record):
    """Holds a warning, as a code with parameters."""

    code: str
    params: dict[str, Any] = {}

    @model_serializer
    def _with_message(self, info: SerializationInfo) -> dict[str, Any]:
        worded = {"message": info.context(self)} if info.context else {}
        params = {name: None if value in (math.inf, -math.inf) else value for name, value in self.params.items()}
        return {"code": self.code, **worded, "params": params}


class EditionName(Record):
    id: str
    name: str


class Result(Record):
    kind: str
    name: str | None = optional()
    edition: EditionName
    warnings: tuple[Notice, ...] = ()

    @field_validator("warnings")
    @classmethod
    def _drop_retired(cls, warnings: tuple[Notice, ...]) -> tuple[Notice, ...]:
        return tuple(warning for warning in warnings if warning.code not in RETIRED_WARNINGS)

    def to_json(self, word: Callable[[Notice], str] | None = None) -> dict[str, Any]:
        """Returns the result as JSON. With `word`, each warning also carries its message."""
        return self.model_dump(mode="json", context=word)

    def warns(self, code: str) -> bool:
        return any(warning.code == code for warning in self.warnings)
