"""Lists the kinds of document that can be evaluated, saved and compared."""

from typing import Any, TypeVar

from reliability.engine.architecture.kind import ARCHITECTURE
from reliability.engine.growth.kind import GROWTH
from reliability.engine.kind import Kind
from reliability.engine.program.kind import PROGRAM
from reliability.engine.system.kind import SYSTEM
from reliability.engine.topology.kind import TOPOLOGY

DEFAULT_KIND = "program"

KINDS: dict[str, Kind[Any, Any]] = {
    "program": PROGRAM,
    "system": SYSTEM,
    "architecture": ARCHITECTURE,
    "topology": TOPOLOGY,
    "growth": GROWTH,
}

_Part = TypeVar("_Part")


def for_every_kind(**parts: _Part) -> dict[str, _Part]:
    """Returns a registry by kind. It fails on import unless it names exactly the engine's kinds."""
    if parts.keys() != KINDS.keys():
        raise LookupError(f"This registry and the engine's differ in: {', '.join(sorted(parts.keys() ^ KINDS.keys()))}")
    return parts
