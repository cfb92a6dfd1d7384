"""Compares a stored result with a recomputed one."""

import math
from collections.abc import Iterator
from typing import Any

from reliability.engine.cost import field_of

Json = dict[str, Any]
Path = tuple[str | int, ...]

# Intervals are drawn in single precision, whose last digits depend on the processor.
TOLERANCE = 1e-5


def differences(kept: Any, fresh: Any, *, with_warnings: bool = False, path: Path = ()) -> Iterator[Path]:
    """Yields the path of each stored value that the recomputed result does not have.

    A later release may add a field, or a named item such as a factor, and that is no difference.
    """
    if kept == fresh:
        return
    # An edition is named by its content, and may have another name here.
    passed_over = ("edition",) if with_warnings else ("edition", "warnings")
    pairs: list[tuple[str | int, Any, Any]]
    if isinstance(kept, dict) and isinstance(fresh, dict):
        pairs = [(name, value, fresh.get(name)) for name, value in kept.items() if name not in passed_over]
    elif isinstance(kept, list) and isinstance(fresh, list) and len(kept) == len(fresh):
        pairs = [(place, *pair) for place, pair in enumerate(zip(kept, fresh, strict=True))]
    elif _are_named(kept) and _are_named(fresh):
        by_name = {item["name"]: item for item in fresh}
        pairs = [(place, item, by_name.get(item["name"])) for place, item in enumerate(kept)]
    else:
        if not are_close(kept, fresh, TOLERANCE):
            yield path
        return
    for step, old, new in pairs:
        yield from differences(old, new, with_warnings=with_warnings, path=(*path, step))


def moved_figures(kept: Json, fresh: Json) -> list[str]:
    """Returns the fields of a stored result whose figures a recomputed one does not repeat."""
    # What a system takes from a block's program is repeated in the block, and the rest is not the system's figure.
    own = (path for path in differences(kept, fresh) if (path[0], *path[2:3]) != ("blocks", "program"))
    # A plan with no year was judged by its first month alone.
    gained = ["year"] if fresh.get("year") and not kept.get("year") else []
    return [*dict.fromkeys(str(path[0]) for path in own), *gained]


def are_close(first: Any, second: Any, tolerance: float) -> bool:
    are_numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return are_numbers and math.isclose(first, second, rel_tol=tolerance)


def _are_named(items: Any) -> bool:
    return isinstance(items, list) and items != [] and all(isinstance(field_of(one, "name"), str) for one in items)
