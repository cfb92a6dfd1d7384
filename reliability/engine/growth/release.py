"""Finds the chance that the goal is met, and when it will be."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.engine.growth.draws import Draws
from reliability.engine.growth.log import FEW, SLACK, Array
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.result import CHANCES, Direction, Horizon, Milestone, NoDate, Prior, Release
from reliability.engine.requirement import verdict

# How far ahead a forecast is backtested, as a share of the time so far.
REACH = 0.5
# No time is given beyond so many log lengths.
FURTHEST = 10
_HALVINGS = 18


@dataclass(frozen=True)
class Progress:
    """Forecasts the rate that the goal is about, and presumes that it falls only where the log shows as much."""

    outlook: Outlook
    direction: Direction
    prior: Prior | None

    @property
    def no_date(self) -> NoDate | None:
        """Returns why no fall is presumed. Curves that only fall would promise any log a date."""
        log = self.outlook.clock.log
        if self.direction == "improving" or (self.prior and self.prior.carries):
            return None
        if log.failures < FEW:
            return "few_failures"
        if log.has_few_periods:
            return "few_periods"
        return "worsening" if self.direction == "worsening" else "no_growth"

    @property
    def sight(self) -> float:
        """Returns how far ahead a headline may reach: the log's length, or the plan's if that is longer."""
        return max(self.outlook.clock.length, self.prior.planned if self.prior else 0)

    def chance(self, limit: float, ahead: float) -> float:
        return self.outlook.chance(limit, 0 if self.no_date else ahead)

    def rate(self, ahead: float) -> tuple[float, float, float]:
        return self.outlook.rate(0 if self.no_date else ahead)


def release_of(progress: Progress, limit: float) -> Release:
    clock, draws = progress.outlook.clock, progress.outlook.draws
    chance, reason = progress.chance(limit, 0), progress.no_date
    times: list[float | NoDate] = [reason or "few_failures"] * len(CHANCES)
    if draws and not reason:
        needed = _testing_to_reach(draws, limit, FURTHEST * progress.sight).tolist()
        times = [clock.ahead_of(testing) if testing < math.inf else "too_far" for testing in needed]
    even, likely, sure = (
        _milestone(progress, level, 0.0 if chance >= level else time)
        for level, time in zip(CHANCES, times, strict=True)
    )
    furthest = clock.ahead_of(progress.sight)
    return Release(
        limit=limit,
        chance=chance,
        met=chance >= CHANCES[0],
        verdict=verdict(chance),
        more=(even.more, likely.more, sure.more),
        milestones=(even, likely, sure),
        horizon=Horizon(
            more=furthest, date=clock.date_in(clock.days_in(furthest)), chance=progress.chance(limit, furthest)
        ),
    )


def _testing_to_reach(draws: Draws, limit: float, furthest: float) -> Array:
    """Returns the further testing until the chance reaches each of CHANCES, or infinity if not by `furthest`."""
    levels = np.array(CHANCES)
    early, late = np.zeros(len(levels)), np.full(len(levels), furthest)
    is_reached = draws.chances(limit, late) >= levels
    for _halving in range(_HALVINGS):
        middle = (early + late) / 2
        is_met = draws.chances(limit, middle) >= levels
        early, late = np.where(is_met, early, middle), np.where(is_met, middle, late)
    return np.where(is_reached, late, math.inf)


def _milestone(progress: Progress, chance: float, more: float | NoDate) -> Milestone:
    if isinstance(more, str):
        return Milestone(chance=chance, more=math.nan, reason=more)
    clock = progress.outlook.clock
    days = clock.days_in(more)
    is_far = clock.testing_in(more) > clock.length * REACH * SLACK
    return Milestone(chance=chance, more=more, extrapolated=is_far, days=days, date=clock.date_in(days))
