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


class CauseResult(Record):
    """Describes a common cause in force. One with a share of 0 is no event, and has no line among the shares."""

    # Its line in `shares` and `downtime_shares`.
    key: str
    name: str | None = optional()
    blocks: tuple[str, ...]
    share: float
    # True for spares that hold the same program, and that the document names in no common cause.
    assumed: bool = False
    rate: Figure = Field(alias="lambda")
    mttr: float | None = optional()
    single_point: bool = False


class StandbyResult(Record):
    """Describes a standby group, which has one line among the shares in place of its members."""

    # Its line in `shares` and `downtime_shares`.
    key: str
    members: tuple[str, ...]
    # The group's own figures, without a common cause: P(t) at the result's `hours`, and those with repairs.
    survival: tuple[Figure, ...]
    unavailability: float | None = optional()
    outages_per_year: float | None = optional()
    # Its shares of the whole system's, split into "switchovers" (downtime only), "failed_switches" and "all_down".
    shares: dict[str, Figure]
    downtime_shares: dict[str, Figure] | None = optional()


class SystemInterval(Record):
    mttf: Quantiles
    survival: tuple[Quantiles, ...]
    unavailability: Quantiles | None = optional()
    outages_per_year: Quantiles | None = optional()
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
    # The other spares that hold the same program, whose rates move with this one's.
    copies: tuple[str, ...] | None = optional()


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
    outages_per_year: float | None = optional()
    # A system that has no outages has neither.
    mtbf: float | None = optional()
    mean_downtime: float | None = optional()
    # By a block's name, or by the `key` of a standby group or a common cause.
    shares: dict[str, Figure]
    part_shares: dict[str, Figure]
    # A system that is never down has none.
    downtime_shares: dict[str, Figure] | None = optional()
    part_downtime_shares: dict[str, Figure] | None = optional()
    common_causes: tuple[CauseResult, ...] = Field(default=(), exclude_if=lambda causes: not causes)
    standby: tuple[StandbyResult, ...] = Field(default=(), exclude_if=lambda groups: not groups)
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
    def spent(self) -> set[str]:
        """Returns the blocks, and the keys of the standby groups, that fail only by their common cause."""
        causes = [cause for cause in self.common_causes if cause.share]
        blocks = {name for cause in causes for name in cause.blocks if self.blocks[name].rate == cause.rate}
        return blocks | {group.key for group in self.standby if blocks.issuperset(group.members)}

    @cached_property
    def programs(self) -> dict[str, ProgramResult]:
        return {name: program for name in self.names if (program := self.blocks[name].program)}
