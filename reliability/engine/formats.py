"""Brings whatever an earlier release stored up to today's format. Everything stored is read through here."""

from typing import Any

from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import FORMAT


def upgrade(stored: dict[str, Any]) -> dict[str, Any]:
    """An absent `format` means 1, for good. Format 1 is the only one so far, so there is no step to apply."""
    if stored.get("format", 1) > FORMAT:
        raise Refusal(Problem("newer_format", {"known": FORMAT}, "format"))
    return stored
