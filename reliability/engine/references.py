"""Finds, follows and rewrites a document's references to other estimates and to editions, in every kind."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.formats import Json, read_result
from reliability.engine.kinds import KINDS
from reliability.engine.problems import Refusal
from reliability.engine.time_limit import check_time
from reliability.engine.versions import Path, differences

FindEdition = Callable[[str], Edition | None]

# These answers change none of the figures that another estimate takes from a program.
_BESIDE_THE_POINT = ("requirement", "ways", "reasons", "hours")


class Saved(Protocol):
    document: Any
    result: Any


@dataclass(frozen=True, kw_only=True)
class Site:
    """Describes a place where a kind of document may name another estimate, and what it copies from there."""

    # The list or mapping whose members may hold a reference. With none, the document itself does, as `part`.
    within: str = ""
    part: str = ""
    field: str = "source"
    source_kind: str = "program"
    # The fields of the source's result that matter to the holder.
    figures: tuple[str, ...]
    # The holder's field for the one figure. With none, it copies the source's whole `program` and `result`.
    into: str = ""


_SITES = {
    "system": (
        Site(within="blocks", field="link", figures=("lambda", "lambda_critical", "interval")),
        Site(within="blocks", source_kind="growth", figures=("rate",), into="lambda"),
    ),
    "architecture": (Site(within="components", figures=("lambda",), into="lambda"),),
    "topology": (Site(part="p_b", figures=("fault_density",), into="p_module"),),
    "growth": (Site(part="N0", figures=("faults_initial", "Q")),),
}


@dataclass(frozen=True)
class Reference:
    """Points at the object of a document that holds values from another estimate, such as a block."""

    site: Site
    path: Path
    holder: Json

    @property
    def target(self) -> Json:
        """Returns the JSON that names the source: its `estimate`, its `revision` and perhaps its `name`."""
        named: Json = self.holder[self.site.field]
        return named

    @property
    def estimate(self) -> str:
        return str(self.target["estimate"])

    @property
    def part(self) -> str:
        """Returns the name by which a warning calls the holder."""
        return self.site.part or str(self.holder.get("name", self.path[-1]))

    def matches(self, source: Saved) -> bool:
        """Tells whether a revision of the source would give the same values again."""
        result = source.result
        if self.site.into:
            figure = _copied_figure(self.site, result)
            return figure is not None and math.isclose(figure, self.holder[self.site.into])
        copied = self.holder.get("result") or {}
        is_same_edition = field_of(copied.get("edition"), "id") == result["edition"]["id"]
        # The same answers on the same edition differ only by the engine's version, which has a warning of its own.
        if is_same_edition and _answers(self.holder["program"]) == _answers(source.document):
            return True
        return all(copied.get(figure) == result.get(figure) for figure in self.site.figures)


def _copied_figure(site: Site, result: Json) -> float | None:
    """Returns the figure that a holder takes from a stored result, if the result has one."""
    if measure := KINDS[result["kind"]].measured_rate:
        # A log's document is large, and its result is read without it.
        return measure(read_result(result, {}))
    return result[site.figures[0]] or 0


def _answers(program: Json) -> Json:
    return {field: value for field, value in program.items() if field not in _BESIDE_THE_POINT}


def _places(document: Any) -> Iterator[Reference]:
    """Yields every place that could hold a reference. The document may be unchecked."""
    for site in _SITES.get(str(field_of(document, "kind")), ()):
        holders: Iterable[tuple[Path, Any]] = [((), document)]
        if site.within:
            listed = document.get(site.within)
            members = listed.items() if isinstance(listed, dict) else enumerate(items_of(listed))
            holders = (((site.within, key), holder) for key, holder in members)
        yield from (Reference(site, path, holder) for path, holder in holders if isinstance(holder, dict))


def references(document: Any) -> list[Reference]:
    """Returns the document's references to other estimates."""
    return [one for one in _places(document) if isinstance(field_of(one.holder.get(one.site.field), "estimate"), str)]


def copied_programs(document: Any) -> list[Reference]:
    """Returns the places that hold, or ask for, a program with its result, whether or not they name its estimate."""
    whole = (one for one in _places(document) if not one.site.into)
    return [one for one in whole if any(one.holder.get(field) is not None for field in (one.site.field, "result"))]


def rewritten(document: Json, changes: Iterable[tuple[Reference, Json]]) -> Json:
    """Returns the document with some fields of each holder replaced. The document itself is left as it is."""
    changed = document
    for reference, fields in changes:
        changed = changed | ({} if reference.path else fields)
        if not reference.path:
            continue
        within, key = reference.site.within, reference.path[-1]
        if changed[within] is document[within]:
            changed[within] = document[within].copy()
        changed[within][key] = changed[within][key] | fields
    return changed


def relinked(document: Json, retarget: Callable[[Reference], Json]) -> Json:
    """Returns the document with each reference's `estimate` or `revision` replaced by what `retarget` gives."""
    return rewritten(document, ((one, {one.site.field: one.target | retarget(one)}) for one in references(document)))


def anonymous(program: Json) -> Json:
    """Returns a copied program without its reasons, or any name or id of another project. Its figures are the same."""
    hidden = _without(program, "reasons", "name")
    if like := program.get("size_like"):
        hidden["size_like"] = _without(like, "name", "revision")
    if history := program.get("history"):
        hidden["history"] = [_without(past, "id") | {"program": anonymous(past["program"])} for past in history]
    return hidden


def _without(fields: Json, *names: str) -> Json:
    return {name: value for name, value in fields.items() if name not in names}


def hiding(document: Json, is_hidden: Callable[[Reference], bool]) -> Json:
    """Returns the document with the programs made anonymous that came from estimates which the reader may not see."""
    hidden = [one for one in references(document) if not one.site.into and is_hidden(one)]
    return rewritten(document, ((one, {"program": anonymous(one.holder["program"])}) for one in hidden))


def recomputed(program: Any, edition: Edition | None) -> Json | None:
    """Returns today's result of a copied program, or None if its edition is unknown or refuses it."""
    check_time()
    if edition is None or not isinstance(program, dict):
        return None
    try:
        return evaluate_one(program | {"kind": "program", "ways": None}, edition).to_json()
    except Refusal:
        return None


def with_fresh_copies(document: Json, find_edition: FindEdition) -> Json:
    """Returns the document with today's result in place of each copied one that its program no longer gives."""
    changes = []
    for one in copied_programs(document):
        copied = one.holder.get("result")
        if isinstance(digest := field_of(field_of(copied, "edition"), "id"), str):
            fresh = recomputed(one.holder.get("program"), find_edition(digest))
            if fresh and any(differences(copied, fresh)):
                changes.append((one, {"result": fresh}))
    return rewritten(document, changes)


def editions_in(part: Any) -> Iterator[Json]:
    """Yields each result's `edition`, also of results that are copied into a document or into another result."""
    named = (one.get("edition") for one in _objects(part))
    return (edition for edition in named if isinstance(edition, dict) and isinstance(edition.get("id"), str))


def _objects(part: Any) -> Iterator[Json]:
    waiting = [part]
    while waiting:
        one = waiting.pop()
        if isinstance(one, dict):
            yield one
            waiting += one.values()
        elif isinstance(one, list):
            waiting += one
