"""Picks the fields of a document that a share link may hold. A new field stays private until it is listed."""

from collections.abc import Collection
from typing import Any

COMMON_FIELDS = frozenset({"format", "kind", "seed", "reasons", "hours"})


def only_fields(document: dict[str, Any], allowed: Collection[str]) -> dict[str, Any]:
    """Keeps the allowed fields, and the reasons given for those alone."""
    shared = {field: value for field, value in document.items() if field in allowed}
    if reasons := shared.get("reasons"):
        shared["reasons"] = {field: why for field, why in reasons.items() if field.partition(".")[0] in allowed}
    return shared
