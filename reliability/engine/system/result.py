"""Defines a system's result, which holds its diagram and its programs' results for the report."""

from functools import cached_property
from typing import Any, Literal

from pydantic import Field

from reliability.engine.program.result import ProgramResult, Quantiles
from reliability.engine.requirement import Verdict
from reliability.engine.results import Figure, Record, Result, optional
from reliability.engine.system.structure import Node, from_json, names_in


class BlockResult(Record):
    # The rate that the diagram uses: for a program, of outages if it tells them apart, and times `load`.
    rate: Figure = Field(alias="lambda")
    mttr: float | None = optional()
    part: str | None = optional()
    unit: str | None = optional()
    # What sharing a processor multiplies a program's rate by.
    load: float | None = optional()
    program: ProgramResult | None = optional()


class SystemInterval(Record):
    mttf: Quantiles
    survival: tuple[Quantiles, ...]
    unavailability: Quantiles | None = optional()
    draws: int


class SurvivalCurve(Record):
    hours: tuple[float, ...]
    survival: tuple[Figure, ...]
    # The edges of the 90% band.
    low: tuple[Figure, ...] | None = optional()
    high: tuple[Figure, ...] | None = optional()


class SystemRequirement(Record):
    asked: dict[str, float]
    # What the system gives, under the same names.
    reached: dict[str, Figure]
    # 1 − P(t) at the time asked for, exact however small.
    failure: Figure | None = optional()
    met: bool
    chance: Figure
    verdict: Verdict


class Allocation(Record):
    """Gives the rate that a block may have.

    With "any" the requirement holds however often the block fails, and with "none" not even if it never does.
    """

    outcome: Literal["limit", "any", "none"]
    limit: float | None = Field(default=None, alias="lambda")


class SystemResult(Result):
    kind: str = "system"
    hours: tuple[float, ...]
    survival: tuple[Figure, ...]
    # 1 − P(t) and 1 − availability, exact however small.
    failure: tuple[Figure, ...]
    mttf: Figure
    availability: float | None
    unavailability: float | None
    downtime_per_year: float | None
    shares: dict[str, Figure]
    part_shares: dict[str, Figure]
    single_points: tuple[str, ...]
    interval: SystemInterval | None = optional()
    requirement: SystemRequirement | None = optional()
    allocation: dict[str, Allocation] | None = optional()
    curve: SurvivalCurve
    seed: int
    structure: Any
    blocks: dict[str, BlockResult]

    @cached_property
    def root(self) -> Node:
        return from_json(self.structure)

    @cached_property
    def names(self) -> list[str]:
        """Returns the blocks' names in the diagram's order, which a database does not keep for `blocks`."""
        return list(dict.fromkeys(names_in(self.root)))

    @cached_property
    def programs(self) -> dict[str, ProgramResult]:
        return {name: program for name in self.names if (program := self.blocks[name].program)}
