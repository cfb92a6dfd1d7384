"""Brings a document from outside to the form that the editors write, since the engine takes more than that."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from reliability.engine.evaluation import json_schema


def normalise(part: Any, field: str = "") -> Any:
    """Drops nulls, except from a copied result, where one is a figure with no finite value, and settles numbers."""
    if isinstance(part, list):
        return [normalise(item) for item in part]
    if isinstance(part, dict) and not isinstance(part.get("trace"), list):
        return {name: normalise(value, name) for name, value in part.items() if value is not None}
    if type(part) is int and field in _fields().choices:
        return str(part)
    return int(part) if isinstance(part, float) and part.is_integer() and field in _fields().whole_numbers else part


class _Fields(NamedTuple):
    # Those with a choice that is all digits, such as a year.
    choices: set[str]
    whole_numbers: set[str]


@cache
def _fields() -> _Fields:
    shapes = list(_shapes(json_schema()))
    return _Fields(
        {field for field, shape in shapes if any(str(choice).isdecimal() for choice in shape.get("enum", ()))},
        {field for field, shape in shapes if shape.get("type") == "integer"},
    )


def _shapes(schema: Any, field: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Yields every part of a JSON Schema, with the name of the field that it describes."""
    if isinstance(schema, list):
        for item in schema:
            yield from _shapes(item, field)
    elif isinstance(schema, dict):
        yield field, schema
        for key, value in schema.items():
            for name, inner in value.items() if key == "properties" else [(field, value)]:
                yield from _shapes(inner, name)
