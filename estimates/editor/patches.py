"""States the difference between two JSON values, so that one can be rebuilt from the other."""

from typing import Any

# One of ["value", value], ["fields", {key: patch}, removed keys], ["items", [[index, patch], …]]
# and ["splice", start, end, items].
Patch = list[Any]


def difference(source: Any, target: Any) -> Patch:
    """Returns the patch that turns `source` into `target`."""
    if isinstance(source, dict) and isinstance(target, dict):
        changed = (key for key in target if key not in source or source[key] != target[key])
        removed = [key for key in source if key not in target]
        return ["fields", {key: difference(source.get(key), target[key]) for key in changed}, removed]
    if not (isinstance(source, list) and isinstance(target, list)):
        return ["value", target]
    if len(source) == len(target):
        pairs = enumerate(zip(source, target, strict=True))
        return ["items", [[index, difference(old, new)] for index, (old, new) in pairs if old != new]]
    start = _common_length(source, target)
    end = _common_length(source[start:][::-1], target[start:][::-1])
    return ["splice", start, len(source) - end, target[start : len(target) - end]]


def patched(source: Any, patch: Patch) -> Any:
    """Returns `source` with the patch applied. The two share the parts that the patch leaves alone."""
    match patch:
        case ["fields", changed, removed]:
            kept = {key: value for key, value in source.items() if key not in removed}
            return kept | {key: patched(source.get(key), part) for key, part in changed.items()}
        case ["items", changed]:
            items = list(source)
            for index, part in changed:
                items[index] = patched(items[index], part)
            return items
        case ["splice", start, end, items]:
            return [*source[:start], *items, *source[end:]]
    return patch[1]


def _common_length(first: list[Any], second: list[Any]) -> int:
    differing = (index for index, (one, other) in enumerate(zip(first, second, strict=False)) if one != other)
    return next(differing, min(len(first), len(second)))
