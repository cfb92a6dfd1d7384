"""Defines a number that is given with its 5%, 50% and 95% points."""

from dataclasses import dataclass
from typing import Any, Self

from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt, unknown
from reliability.engine.schema import Accepts, FieldType, Number, read_each

RANGE_FIELDS = ("low", "value", "high")


class Range(float):
    """Acts in arithmetic as its likely value, which is what point results use."""

    low: float
    high: float

    def __new__(cls, low: float, value: float, high: float) -> Self:
        if low > high:
            raise Refusal(Problem("reversed_range", {"first": low, "last": high}))
        if not low <= value <= high:
            raise Refusal(Problem("outside_range", {"likely": value, "first": low, "last": high}))
        made = super().__new__(cls, value)
        made.low, made.high = low, high
        return made


def as_json(value: float) -> float | dict[str, float]:
    if isinstance(value, Range) and value.low < value.high:
        return {"low": value.low, "value": float(value), "high": value.high}
    return float(value)


def is_range(value: Any) -> bool:
    return isinstance(value, dict) and any(field in value for field in RANGE_FIELDS)


def three_points(value: float | dict[str, float]) -> tuple[float, float, float]:
    """Returns the low, likely and high points of a number or a range, as JSON has it."""
    return (value["low"], value["value"], value["high"]) if isinstance(value, dict) else (value, value, value)


@dataclass(frozen=True)
class RangeOf(FieldType):
    limits: Limits
    expects = "range"

    def fits(self, value: Any) -> bool:
        return is_range(value)

    def read(self, value: dict[str, Any], edition: Edition) -> Range:
        def read_point(field: str, point: Any) -> float:
            if field not in RANGE_FIELDS:
                raise Refusal(unknown("unknown_field", excerpt(field), RANGE_FIELDS))
            if point is None:
                raise Refusal(Problem("required"))
            return float(Accepts(Number(self.limits)).read(point, edition))

        return Range(*read_each((dict.fromkeys(RANGE_FIELDS) | value).items(), read_point))

    def json_schema(self) -> dict[str, Any]:
        points = dict.fromkeys(RANGE_FIELDS, Number(self.limits).json_schema())
        return {"type": "object", "properties": points, "required": list(RANGE_FIELDS), "additionalProperties": False}


def amount(limits: Limits) -> tuple[FieldType, FieldType]:
    """Returns the shapes of a number that may be a range."""
    return Number(limits), RangeOf(limits)
