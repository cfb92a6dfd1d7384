"""Gathers each kind's errors and warnings."""

from collections.abc import Iterable, Mapping

from reliability.engine.kinds import for_every_kind
from reliability.wording import (
    architecture_messages,
    growth_messages,
    program_messages,
    system_messages,
    topology_messages,
)

_MESSAGES = for_every_kind(
    program=program_messages,
    system=system_messages,
    architecture=architecture_messages,
    topology=topology_messages,
    growth=growth_messages,
)


def merged(messages: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """Merges the kinds' messages. A code that two word differently fails, since one would get the other's words."""
    found: dict[str, str] = {}
    for code, text in (entry for kind in messages for entry in kind.items()):
        if found.setdefault(code, text) != text:
            raise LookupError(f"Two kinds use the code {code}")
    return found


PROBLEMS = merged(kind.PROBLEMS for kind in _MESSAGES.values())
WARNINGS = merged(kind.WARNINGS for kind in _MESSAGES.values())
