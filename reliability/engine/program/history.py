"""What a finished project keeps of its answers."""

from typing import Any

from reliability.engine.ranges import is_range

# The answers that a prediction of faults and of λ depends on.
PREDICTING_FIELDS = (
    *("area", "base_density", "load", "lines", "organisation", "team", "complexity", "novelty", "tools", "reuse"),
    *("testing", "mips", "cpu_share", "expansion", "analytics", "input_data", "reference_product"),
)


def as_past_program(document: dict[str, Any]) -> dict[str, Any]:
    """A copy, with each range at its likely value."""
    return {field: _likely(document[field]) for field in PREDICTING_FIELDS if document.get(field) is not None}


def _likely(value: Any) -> Any:
    if is_range(value):
        return value["value"]
    if isinstance(value, dict):
        return {key: _likely(part) for key, part in value.items()}
    return list(value) if isinstance(value, list) else value
