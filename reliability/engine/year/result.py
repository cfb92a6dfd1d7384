"""Defines the year in service, as a result holds it."""

import math
from typing import Literal

from pydantic import Field

from reliability.engine.results import Figure, Record, optional

# The 5%, 50% and 95% points.
Band = tuple[Figure, Figure, Figure]


class Goal(Record):
    """States what a month must hold. It holds the goal when it keeps to every part."""

    availability: float | None = optional()
    per_month: float | None = optional()
    # This limits the month's mean rate an hour, and not its count.
    rate: float | None = Field(default=None, alias="lambda", exclude_if=lambda value: value is None)
    # It says what `per_month` and the rate count. Downtime always comes from the outages.
    counts: Literal["failures", "outages"] = "failures"


class Period(Record):
    """Holds the bands and the means of one month, or of the totals over the horizon."""

    incidents: Band
    incidents_mean: Figure
    outages: Band | None = optional()
    outages_mean: Figure | None = optional()
    downtime_minutes: Band | None = optional()
    downtime_mean: Figure | None = optional()


class Month(Period):
    # The chance that the month holds the goal.
    chance: Figure | None = optional()


class Charge(Record):
    """Holds one part of the year's cost, which is a price times a mean."""

    # It is the document's field that gives the price.
    name: Literal["incident_cost", "minute_cost", "miss_cost"]
    price: float
    mean: Figure
    cost: Figure


class Year(Period):
    months: int
    by_month: tuple[Month, ...]
    goal: Goal | None = optional()
    # These count the months that miss the goal.
    missed: Band | None = optional()
    missed_mean: Figure | None = optional()
    chance_none_missed: Figure | None = optional()
    support_hours: Band | None = optional()
    support_hours_mean: Figure | None = optional()
    costs: tuple[Charge, ...] = ()
    currency: str | None = optional()

    @property
    def chance(self) -> float:
        """Returns the chance that the worst month holds the goal, or NaN without a goal."""
        return min((month.chance for month in self.by_month if month.chance is not None), default=math.nan)

    @property
    def cost(self) -> float | None:
        """Returns the expected cost over the horizon, or None where nothing is priced."""
        return math.fsum(charge.cost for charge in self.costs) if self.costs else None
