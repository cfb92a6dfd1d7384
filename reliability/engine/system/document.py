"""Defines the `system` document: blocks with constant failure rates, and the structure that joins them."""

from collections.abc import Iterator
from itertools import chain
from typing import Annotated, Any, Self

from pydantic import Field

from reliability.engine import limits
from reliability.engine.cost import items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems, unknown
from reliability.engine.program.copied import CopiedResult, with_stand_in
from reliability.engine.program.document import Program
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import Requirement
from reliability.engine.schema import Accepts, Document, Fields, ListOf, MappingOf, Number, Object, OneOf, Text
from reliability.engine.shapes import Source
from reliability.engine.system.structure import MAX_BLOCKS, Node, Structure, places_of_names

PARTS = ("hardware", "software", "staff")
# How a block's figure was typed, and so how it is shown. `lambda` is per hour and `mttf` in hours regardless.
UNITS = ("hour", "million-hours", "fit", "mttf", "mttf-years")
SOURCES = ("lambda", "mttf", "program")
MAX_ALLOCATIONS = 20
# A suggestion compares a name with every block's, so only the first few get one.
_MAX_SUGGESTIONS = 20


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


class System(Document):
    kind: Annotated[str, Accepts(OneOf("system"))]
    blocks: Annotated[dict[str, Block], Accepts(Blocks(BlockName(), Accepts(Object(Block))))]
    structure: Annotated[Node, Accepts(Structure())]
    # Each is a list of the programs that share one. Absent means that nobody has said.
    processors: Annotated[tuple[tuple[str, ...], ...] | None, Accepts(ListOf(Accepts(_NAMES), MAX_BLOCKS))] = None
    requirement: Annotated[Requirement | None, Accepts(Object(Requirement))] = None
    allocate: Annotated[tuple[str, ...] | None, Accepts(ListOf(Accepts(Text()), MAX_ALLOCATIONS))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present)
        if "allocate" in present and "requirement" not in present:
            problems.append(Problem("needs_field", {"other": "requirement"}, "allocate"))
        blocks = present.get("blocks")
        if isinstance(blocks, dict) and 0 < len(blocks) <= MAX_BLOCKS:
            for check in (_check_names, _check_processors, _check_repair):
                problems += first_problems(check(present, blocks))
        return problems


def _check_names(present: dict[str, Any], blocks: dict[str, Any]) -> Iterator[Problem]:
    try:
        drawn = list(places_of_names(present.get("structure")))
    except Refusal:
        return  # The structure's own reader names the limit.
    named = chain(drawn, _names_at("allocate", present.get("allocate")), _on_processors(present))
    strays = ((field, name) for field, name in named if name not in blocks)
    for count, (field, name) in enumerate(strays):
        nearest = unknown("", name, blocks).params["nearest"] if count < _MAX_SUGGESTIONS else ""
        code = "misspelt_block" if nearest else "unknown_block"
        yield Problem(code, {"given": excerpt(name), "meant": excerpt(nearest)}, field)
    if used := {name for _field, name in drawn}:
        for name in blocks:
            if name not in used:
                yield Problem("unused_block", {"given": excerpt(name)}).under("blocks", excerpt(name))


def _check_processors(present: dict[str, Any], blocks: dict[str, Any]) -> Iterator[Problem]:
    seen = set()
    for field, name in _on_processors(present):
        if name in seen:
            yield Problem("two_processors", {"given": excerpt(name)}, field)
        elif _lacks(blocks.get(name), "program"):
            yield Problem("not_a_program", {"given": excerpt(name)}, field)
        seen.add(name)


def _check_repair(present: dict[str, Any], blocks: dict[str, Any]) -> Iterator[Problem]:
    requirement = present.get("requirement")
    if isinstance(requirement, dict) and requirement.get("availability") is not None:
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
