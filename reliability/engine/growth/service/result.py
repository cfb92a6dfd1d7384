"""Defines a running service's result, whose size does not grow with its log's."""

import datetime
from typing import Any, Literal

from reliability.engine.growth.result import Band, Counts, Forecast, LeftOut
from reliability.engine.requirement import Verdict
from reliability.engine.results import Figure, Record, Result, optional
from reliability.engine.year.result import Goal, Year

LeverName = Literal["freeze", "half_pace", "testing"]


class Level(Record):
    """Describes a mean monthly count: a gamma variable, times a lognormal one that walks from month to month."""

    shape: float
    rate: float
    # The logarithm of the trend's effect between the weighted months and the coming one, and its sd.
    shift: float
    shift_sd: float
    walk: float
    # φ: a count's variance over its mean.
    dispersion: float


class LengthFit(Record):
    """Describes the logarithm of an outage's minutes by its mean, its sd, and the sd of the error in that mean."""

    log_mean: float
    log_sd: float
    mean_error: float


class Fit(Record):
    """Holds all that the forecast takes from the log."""

    incidents: Level
    outages: Level | None = optional()
    lengths: LengthFit | None = optional()


class PastMonth(Record):
    incidents: int
    outages: int | None = optional()
    downtime_minutes: Figure | None = optional()
    # Whether it kept to the goal's limits on its downtime and its count.
    held: bool | None = optional()


class ServiceRequirement(Record):
    goal: Goal
    # It is that of the worst month, and null where the log is too short for a forecast.
    chance: Figure
    # At least an even chance.
    met: bool
    verdict: Verdict


class Lever(Record):
    """Holds a change that the service could make: the fields of `service` that state it, and its effect."""

    name: LeverName
    service: dict[str, Any]
    # It multiplies the mean incidents, outages and downtime over the horizon.
    factor: Figure


class ServiceTrial(Record):
    """Holds a forecast of the incidents in some months that were hidden, beside what then happened."""

    # Both count months, and the first counts back from the end of observation.
    months_ago: int
    months: int
    failures: Counts
    actual: int
    held: bool


class DowntimeTrial(Record):
    """Holds a forecast of the last months, which were hidden, beside their downtime."""

    months: int
    downtime_minutes: Band
    actual_downtime: Figure
    # These count the months that miss the goal's availability.
    missed: Band | None = optional()
    actual_missed: int | None = optional()


class ServiceRecord(Record):
    trials: tuple[ServiceTrial, ...] = ()
    # How many of them the 90% band held.
    held: int = 0
    latest: DowntimeTrial | None = optional()


class ServiceResult(Result):
    kind: str = "growth"
    phase: Literal["service"] = "service"
    unit: str
    form: Literal["times", "periods"]
    simulated: bool = False
    failures: int
    observed: float
    left_out: LeftOut | None = optional()
    # The last day of observation, in a dated log.
    until: datetime.date | None = optional()

    # These four leave out what `left_out` does.
    months_observed: float
    incidents: int
    outages: int | None = optional()
    downtime_minutes: Figure | None = optional()
    # The latest whole months, the oldest first.
    past: tuple[PastMonth, ...] = ()

    # These are today's means at the usual pace. With no `year` they are the means so far, with Poisson's intervals.
    per_month: Band
    outages_per_month: Band | None = optional()
    # It is `per_month` in the log's unit.
    rate: Band
    # The mean length of an outage, in hours.
    mttr: Figure | None = optional()

    fit: Fit | None = optional()
    # What the plan's pace and testing multiply each month's means by.
    multipliers: tuple[float, ...] = ()
    forecast: tuple[Forecast, ...] = ()
    year: Year | None = optional()
    requirement: ServiceRequirement | None = optional()
    cost: float | None = optional()
    expected_cost: Figure | None = optional()
    levers: tuple[Lever, ...] = ()
    track_record: ServiceRecord = ServiceRecord()

    @property
    def has_plan(self) -> bool:
        """Tells whether the coming months' pace or testing differs from the usual."""
        return any(multiplier != 1 for multiplier in self.multipliers)
