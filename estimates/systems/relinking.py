"""A copied project's systems must lead to the copied estimates, and not back to the originals."""

from collections.abc import Mapping
from typing import Any


def relinked(document: dict[str, Any], copies: Mapping[str, str]) -> dict[str, Any]:
    """`copies` has each copy's id by its original's. A copy starts at revision 1."""
    if document.get("kind") != "system":
        return document
    blocks = dict(document["blocks"])
    for name, block in blocks.items():
        if copy := copies.get((block.get("link") or {}).get("estimate", "")):
            blocks[name] = block | {"link": {"estimate": copy, "revision": 1}}
    return document | {"blocks": blocks}
