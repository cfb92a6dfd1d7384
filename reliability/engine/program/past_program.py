"""Copies the answers that a finished project keeps, and restates its measured ones."""

from typing import Any

from reliability.engine.program.document import Answers
from reliability.engine.ranges import is_range
from reliability.engine.schema import Document

# The answers that a prediction of faults and of λ depends on.
PREDICTING_FIELDS = (
    *(one for one in Answers.model_fields if one not in (*Document.model_fields, "kind", "method", "critical_share")),
    "service",
)
# These parts of `service` are facts about a system. The others are choices about a forecast.
_RELEASES = ("change", "age")

# The least share of reused code in each band of the bundled table, above none.
_REUSE_BANDS = {"60-plus": 0.6, "40-60": 0.4, "20-40": 0.2}


def reuse_band(share: float) -> str:
    return next((key for key, least in _REUSE_BANDS.items() if share >= least), "under-20" if share else "none")


def as_past_program(document: dict[str, Any]) -> dict[str, Any]:
    """Returns a copy of the answers that predict, with each range at its likely value."""
    releases = {part: value for part, value in (document.get("service") or {}).items() if part in _RELEASES and value}
    given = document | {"service": releases or None}
    return {field: _likely(given[field]) for field in PREDICTING_FIELDS if given.get(field) is not None}


def _likely(value: Any) -> Any:
    if is_range(value):
        return value["value"]
    if isinstance(value, dict):
        return {key: _likely(part) for key, part in value.items()}
    return list(value) if isinstance(value, list) else value
