"""Defines an architecture's result, which repeats the inputs so that a report needs nothing else."""

from typing import Literal

from pydantic import Field

from reliability.engine.results import Figure, Record, Result, optional

State = Literal["running", "recovering", "spread"]
Interval = tuple[Figure, Figure]


class LongRun(Record):
    uptime: Figure
    downtime: Figure
    availability: Figure


class Figures(Record):
    TR: Figure
    MTTF: Figure
    availability: Figure
    Rs: Figure
    Rs_modified: Figure
    cost: Figure
    long_run: LongRun


class VersionResult(Record):
    PF: float
    cost: float


class ComponentResult(Record):
    name: str
    level: int
    PU: float
    PF: float
    TU: float
    TA: float
    TC: float
    TE: float
    # With that of its versions.
    cost: float
    versions: tuple[VersionResult, ...] | None = optional()
    R_mul: float | None = optional()
    rate: float | None = Field(default=None, alias="lambda", exclude_if=lambda value: value is None)
    # With the voter's, where it has two versions or more.
    R: float
    # Its whole chance of failing, 1 − R, where a voter makes that more than PF.
    F: float | None = optional()
    # The mean downtime after one of its failures, and the part of all downtime that starts with it.
    outage: Figure
    downtime_share: Figure

    @property
    def failure_chance(self) -> float:
        """Returns the chance of failing that the long-run figures were computed with."""
        return self.PF if self.F is None else self.F


class FurtherVersion(Record):
    """Describes one more version of a component, and the system with it."""

    component: str
    PF: float
    cost: float
    downtime_saved: Figure
    saved_per_cost: Figure
    TR: Figure
    long_run: LongRun


class ComponentCounts(Record):
    name: str
    calls: int
    failures: int
    # Failures that reached it from other components.
    spread: int
    # The time spent recovering it, from failures of both sorts.
    downtime: float


class Spell(Record):
    """Describes a stretch of the timeline. `component` is a place in `components`, from 0."""

    component: int
    state: State
    start: float
    duration: float


class Intervals(Record):
    """Holds the 95% confidence intervals of a run's figures."""

    uptime: Interval
    downtime: Interval
    availability: Interval


class Simulation(LongRun):
    ticks: float
    seed: int
    # The call in progress at `ticks` runs to its end, and so does its recovery.
    elapsed: float
    calls: int
    failures: int
    interval: Intervals
    components: tuple[ComponentCounts, ...]
    timeline: tuple[Spell, ...]


class SweepResult(Record):
    vary: str
    component: str | None = optional()
    size: int | None = optional()
    figure: str
    is_log: bool
    values: tuple[float, ...]
    figures: dict[str, tuple[Figure, ...]]


class ArchitectureResult(Figures, Result):
    kind: str = "architecture"
    repair: bool
    time_unit: str | None = optional()
    # Per call: ΣPU·F and ΣPU·TU.
    p: float
    U: float
    components: tuple[ComponentResult, ...]
    # From, to and PL, the first two as places in `components`.
    links: tuple[tuple[int, int, float], ...]
    further_versions: tuple[FurtherVersion, ...]
    simulation: Simulation | None = optional()
    sweeps: tuple[SweepResult, ...] = ()

    @property
    def counts_voters(self) -> bool:
        return any(component.F is not None for component in self.components)

    @property
    def D(self) -> float:
        """Returns the mean downtime per call, which is TR unless a voter counts."""
        return self.long_run.downtime * self.p if self.counts_voters and self.p else self.TR

    @property
    def unavailability(self) -> float:
        """Returns 1 − the long-run availability, with its digits kept."""
        return self.D / (self.U + self.D) if self.D else 0
