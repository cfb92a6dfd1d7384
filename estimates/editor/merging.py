"""Merges two people's changes to one document."""

from collections.abc import Hashable
from typing import Any

_ABSENT = object()
# The fields that tell a list's records apart, in any kind of document.
_IDENTITIES = (("id",), ("name",), ("from", "to"))


class Clash(Exception):
    """Reports that two people changed one answer, each in their own way."""


def merged(base: Any, mine: Any, theirs: Any) -> Any:
    """Applies both sides' changes to `base`. Raises Clash. The outcome may still be an invalid document."""
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    # Both may have begun the same object or list, each with a part of their own.
    if base is _ABSENT and isinstance(mine, dict | list):
        base = type(mine)()
    sides: list[Any] = [base, mine, theirs]
    if all(isinstance(side, dict) for side in sides):
        return _merged_fields(*sides)
    if all(isinstance(side, list) for side in sides):
        return _merged_items(*sides)
    raise Clash


def _merged_fields(base: dict[Any, Any], mine: dict[Any, Any], theirs: dict[Any, Any]) -> dict[Any, Any]:
    # In the order of the side that has changed it.
    keys = mine | theirs if list(theirs) == list(base) else theirs | mine
    fields = {key: merged(*(side.get(key, _ABSENT) for side in (base, mine, theirs))) for key in keys}
    return {key: value for key, value in fields.items() if value is not _ABSENT}


def _merged_items(*sides: list[Any]) -> list[Any]:
    for identity in _IDENTITIES:
        keyed = [_by_identity(side, identity) for side in sides]
        if list(map(len, keyed)) == list(map(len, sides)):
            return list(_merged_fields(*keyed).values())
    # Items with no identity are known by their places, so each may be changed by one side only.
    places = list(zip(*sides, strict=False))
    if len(set(map(len, sides))) > 1 or any(base != mine != theirs != base for base, mine, theirs in places):
        raise Clash
    return [merged(*place) for place in places]


def _by_identity(items: list[Any], identity: tuple[str, ...]) -> dict[Hashable, Any]:
    records = (item for item in items if isinstance(item, dict))
    return {
        tuple(record[field] for field in identity): record
        for record in records
        if all(isinstance(record.get(field), str) for field in identity)
    }
