"""Defines the `system` document: blocks with constant failure rates, and the structure that joins them."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Annotated, Any, Self

from pydantic import Field

from reliability.engine import limits, requirement
from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems, unknown
from reliability.engine.program.copied import CopiedResult, with_stand_in
from reliability.engine.program.document import Program
from reliability.engine.program.result import ProgramResult
from reliability.engine.schema import (
    Accepts,
    Document,
    Fields,
    ListOf,
    MappingOf,
    Number,
    Object,
    OneOf,
    Text,
    both_or_neither,
)
from reliability.engine.shapes import Source
from reliability.engine.system.structure import MAX_BLOCKS, MAX_STANDBY, Node, Structure, places_of_names

PARTS = ("hardware", "software", "staff")
# How a block's figure was typed, and so how it is shown. `lambda` is per hour and `mttf` in hours regardless.
UNITS = ("hour", "million-hours", "fit", "mttf", "mttf-years")
SOURCES = ("lambda", "mttf", "program")
MAX_ALLOCATIONS = 20
# A suggestion compares a name with every block's, so only the first few get one.
_MAX_SUGGESTIONS = 20

# Each is a field, and the name of the block that stands in it.
Places = list[tuple[str, str]]


class BlockName(Text):
    def read(self, value: str, edition: Edition) -> str:
        if not value.strip():
            raise Refusal(Problem("unnamed_block"))
        return super().read(value, edition)


class Blocks(MappingOf):
    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        if not 0 < len(value) <= MAX_BLOCKS:
            raise Refusal(Problem("too_many", {"limit": MAX_BLOCKS}) if value else Problem("empty"))
        return super().read(value, edition)


class Link(Source):
    """Names the estimate that a block's program and result were copied from."""


class LogSource(Source):
    """Names the failure log that a block's `lambda` was copied from."""


class Block(Fields):
    rate: Annotated[float | None, Accepts(Number(limits.RATE))] = Field(None, alias="lambda")
    mttf: Annotated[float | None, Accepts(Number(limits.RATE))] = None
    program: Annotated[Program | None, Accepts(Object(Program))] = None
    mttr: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    part: Annotated[str | None, Accepts(OneOf(*PARTS))] = None
    unit: Annotated[str | None, Accepts(OneOf(*UNITS))] = None
    result: Annotated[ProgramResult | None, Accepts(CopiedResult())] = None
    link: Annotated[Link | None, Accepts(Object(Link))] = None
    source: Annotated[LogSource | None, Accepts(Object(LogSource))] = None

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        return super().read(with_stand_in(given), edition)

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = [] if sum(source in present for source in SOURCES) == 1 else [Problem("one_source")]
        if "source" in present and "lambda" not in present:
            problems.append(Problem("needs_field", {"other": "lambda"}, "source"))
        if "program" not in present:
            problems += [
                Problem("needs_field", {"other": "program"}, field) for field in ("result", "link") if field in present
            ]
        return problems


_NAMES = ListOf(Accepts(Text()), MAX_BLOCKS)


class CommonCause(Fields):
    """Names blocks that one event fails together, at `share` times the least of their rates."""

    name: Annotated[str, Accepts(Text())] = ""
    blocks: Annotated[tuple[str, ...], Accepts(_NAMES)]
    share: Annotated[float, Accepts(Number(limits.SHARE))]

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        try:
            return super().read(given, edition)
        except Refusal as refusal:
            if not (names := items_of(given.get("blocks"))):
                raise
            named = Problem("cause_share", {"given": excerpt(names[0])}, "share")
            raise Refusal(*(named if one.field == "share" else one for one in refusal.problems)) from None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        names = present.get("blocks")
        return [Problem("cause_of_one", field="blocks")] if isinstance(names, list) and len(names) < 2 else []


CAUSES = Accepts(ListOf(Accepts(Object(CommonCause)), MAX_BLOCKS))


class Requirement(requirement.Requirement):
    """States a requirement on a system, which may also ask for a mean time between outages, with repairs."""

    mtbf: Annotated[float | None, Accepts(Number(limits.RATE))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        return both_or_neither(present, "hours", "probability") if "mtbf" in present else super().cross_check(present)


class System(Document):
    kind: Annotated[str, Accepts(OneOf("system"))]
    blocks: Annotated[dict[str, Block], Accepts(Blocks(BlockName(), Accepts(Object(Block))))]
    structure: Annotated[Node, Accepts(Structure())]
    # Each is a list of the programs that share one. Absent means that nobody has said.
    processors: Annotated[tuple[tuple[str, ...], ...] | None, Accepts(ListOf(Accepts(_NAMES), MAX_BLOCKS))] = None
    common_causes: Annotated[tuple[CommonCause, ...], CAUSES] = ()
    requirement: Annotated[Requirement | None, Accepts(Object(Requirement))] = None
    allocate: Annotated[tuple[str, ...] | None, Accepts(ListOf(Accepts(Text()), MAX_ALLOCATIONS))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present)
        if "allocate" in present and "requirement" not in present:
            problems.append(Problem("needs_field", {"other": "requirement"}, "allocate"))
        blocks = present.get("blocks")
        if isinstance(blocks, dict) and 0 < len(blocks) <= MAX_BLOCKS:
            try:
                drawn = list(places_of_names(present.get("structure")))
            except Refusal:
                return problems  # The structure's own reader names the limit.
            problems += first_problems(
                chain(
                    _check_names(present, blocks, drawn),
                    _check_standbys(drawn),
                    _check_causes(present, drawn),
                    _check_processors(present, blocks),
                    _check_repair(present, blocks),
                )
            )
        return problems


def _check_names(present: dict[str, Any], blocks: dict[str, Any], drawn: Places) -> Iterator[Problem]:
    in_causes = chain.from_iterable(places for _share, places in _causes(present))
    named = chain(drawn, _names_at("allocate", present.get("allocate")), _on_processors(present), in_causes)
    strays = ((field, name) for field, name in named if name not in blocks)
    for count, (field, name) in enumerate(strays):
        nearest = unknown("", name, blocks).params["nearest"] if count < _MAX_SUGGESTIONS else ""
        code = "misspelt_block" if nearest else "unknown_block"
        yield Problem(code, {"given": excerpt(name), "meant": excerpt(nearest)}, field)
    if used := {name for _field, name in drawn}:
        for name in blocks:
            if name not in used:
                yield Problem("unused_block", {"given": excerpt(name)}).under("blocks", excerpt(name))


def _check_standbys(drawn: Places) -> Iterator[Problem]:
    uses = Counter(name for _field, name in drawn)
    for field, name in drawn:
        if uses[name] > 1 and _standby_at(field):
            del uses[name]
            yield Problem("standby_elsewhere", {"given": excerpt(name)}, field)


def _check_causes(present: dict[str, Any], drawn: Places) -> Iterator[Problem]:
    groups: dict[str, list[str]] = {}
    for field, name in drawn:
        if at := _standby_at(field):
            groups.setdefault(at, []).append(name)
    beside = {name: members[:MAX_STANDBY] for members in groups.values() for name in members}
    seen = set()
    for share, places in _causes(present):
        named = {name for _field, name in places}
        for field, name in places:
            if name in seen:
                yield Problem("two_causes", {"given": excerpt(name)}, field)
            elif share != 0 and (missing := [one for one in beside.get(name, ()) if one not in named]):
                named.update(missing)
                yield Problem("cause_splits_standby", {"given": excerpt(name), "missing": excerpt(missing[0])}, field)
            seen.add(name)


def _standby_at(field: str) -> str:
    """Returns the field of the standby group's list that holds this place, or nothing."""
    holder = field.rpartition(".")[0]
    return holder if holder.endswith(".standby") else ""


def _causes(present: dict[str, Any]) -> Iterator[tuple[Any, Places]]:
    """Yields each unchecked common cause's share, and the places of its blocks."""
    for position, cause in enumerate(items_of(present.get("common_causes"))[:MAX_BLOCKS]):
        names = items_of(field_of(cause, "blocks"))[:MAX_BLOCKS]
        yield field_of(cause, "share"), list(_names_at(f"common_causes.{position}.blocks", names))


def _check_processors(present: dict[str, Any], blocks: dict[str, Any]) -> Iterator[Problem]:
    seen = set()
    for field, name in _on_processors(present):
        if name in seen:
            yield Problem("two_processors", {"given": excerpt(name)}, field)
        elif _lacks(blocks.get(name), "program"):
            yield Problem("not_a_program", {"given": excerpt(name)}, field)
        seen.add(name)


def _check_repair(present: dict[str, Any], blocks: dict[str, Any]) -> Iterator[Problem]:
    if any(field_of(present.get("requirement"), goal) is not None for goal in ("availability", "mtbf")):
        for name, block in blocks.items():
            if _lacks(block, "mttr"):
                yield Problem("repair_time_needed", {"given": excerpt(name)}).under("blocks", excerpt(name), "mttr")


def _lacks(block: Any, field: str) -> bool:
    return isinstance(block, dict) and block.get(field) is None


def _on_processors(present: dict[str, Any]) -> Iterator[tuple[str, str]]:
    listed = enumerate(items_of(present.get("processors")))
    return (place for position, names in listed for place in _names_at(f"processors.{position}", names))


def _names_at(field: str, names: Any) -> Iterator[tuple[str, str]]:
    return ((f"{field}.{position}", name) for position, name in enumerate(items_of(names)) if isinstance(name, str))
