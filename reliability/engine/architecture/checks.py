"""Finds problems between an architecture's lists. The document is unchecked, so any value may be of any type."""

import math
from collections.abc import Iterator
from typing import Any, TypeGuard

from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, excerpt, unknown
from reliability.engine.shapes import ORDINAL, PROBABILITY

_SUM_TOLERANCE = 1e-6
# Looking for the nearest of a thousand names takes milliseconds, and a file may hold a hundred thousand wrong ones.
_MAX_SUGGESTIONS = 10


def within(value: Any, span: Limits) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and span.admit(value)


def sums_to_one(total: float) -> bool:
    # The rounding lets 0.333333 three times pass, which misses by the tolerance and a little binary noise.
    return round(abs(total - 1), 12) <= _SUM_TOLERANCE


class _Names:
    def __init__(self, names: list[str]) -> None:
        self.known = dict.fromkeys(names)
        self.strangers: dict[str, Problem] = {}

    def check(self, name: Any, *path: str | int) -> Iterator[Problem]:
        if not isinstance(name, str) or not name.strip() or name in self.known or not self.known:
            return
        if name not in self.strangers:
            nearest = len(self.strangers) < _MAX_SUGGESTIONS and unknown("", name, self.known).params["nearest"]
            suggestion = {"similar": excerpt(nearest)} if nearest else {}
            code = "misspelt_component" if nearest else "unknown_component"
            self.strangers[name] = Problem(code, {"given": excerpt(name), **suggestion})
        yield self.strangers[name].under(*path)


def between_lists(document: dict[str, Any]) -> Iterator[Problem]:
    components = _objects(document, "components")
    named = {place: one["name"] for place, one in components.items() if isinstance(one.get("name"), str)}
    seen: set[str] = set()
    for place, name in named.items():
        if name in seen and name.strip():
            yield Problem("repeated_component", {"given": excerpt(name)}).under("components", place, "name")
        seen.add(name)
    if document.get("time_unit") is None and any(one.get("lambda") is not None for one in components.values()):
        yield Problem("needs_time_unit", field="time_unit")
    if components and len(components) == len(document["components"]):
        yield from _usage_shares([one.get("PU") for one in components.values()], document.get("allow_unnormalised"))

    names = _Names(list(named.values()))
    yield from _links(_objects(document, "links"), names)
    for place, sweep in _objects(document, "sweeps").items():
        yield from names.check(sweep.get("component"), "sweeps", place, "component")
        if within(size := sweep.get("size"), ORDINAL) and sweep.get("component") in list(names.known)[int(size) :]:
            yield Problem("component_cut_off").under("sweeps", place, "size")
        if sweep.get("vary") == "PL" and sweep.get("component") is None and not document.get("links"):
            yield Problem("sweep_needs_links").under("sweeps", place, "component")


def _objects(document: dict[str, Any], field: str) -> dict[int, dict[str, Any]]:
    listed = document.get(field)
    items = enumerate(listed) if isinstance(listed, list | tuple) else ()
    return {place: item for place, item in items if isinstance(item, dict)}


def _usage_shares(shares: list[Any], allow_unnormalised: Any) -> Iterator[Problem]:
    if all(within(share, PROBABILITY) for share in shares):
        total = math.fsum(shares)
        if total == 0:
            yield Problem("nothing_used", field="components")
        elif allow_unnormalised is not True and not sums_to_one(total):
            yield Problem("usage_not_normalised", {"total": total}, "components")


def _links(links: dict[int, dict[str, Any]], names: _Names) -> Iterator[Problem]:
    pairs = set()
    for place, link in links.items():
        origin, target = link.get("from"), link.get("to")
        yield from names.check(origin, "links", place, "from")
        yield from names.check(target, "links", place, "to")
        if isinstance(origin, str) and isinstance(target, str):
            if origin == target:
                yield Problem("link_to_itself").under("links", place, "to")
            elif (origin, target) in pairs:
                ends = {"origin": excerpt(origin), "target": excerpt(target)}
                yield Problem("repeated_link", ends).under("links", place, "to")
            pairs.add((origin, target))
