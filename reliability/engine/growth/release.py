"""Finds the chance that the goal is met, and when it will be."""

import datetime
import math

import numpy as np

from reliability.engine.growth.document import HOURS_IN, Growth
from reliability.engine.growth.draws import Draws
from reliability.engine.growth.log import SLACK, Array
from reliability.engine.growth.result import CHANCES, Calendar, Milestone, NoDate

# No time is given beyond so many log lengths.
FURTHEST = 10
_HALVINGS = 24
_DAY = HOURS_IN["days"]


def times_to_reach(draws: Draws, limit: float, furthest: float) -> Array:
    """Returns the further time until the chance reaches each of CHANCES, or infinity where it has not by `furthest`."""
    levels = np.array(CHANCES)
    early, late = np.zeros(len(levels)), np.full(len(levels), furthest)
    is_reached = draws.chances(limit, late) >= levels
    for _halving in range(_HALVINGS):
        middle = (early + late) / 2
        is_met = draws.chances(limit, middle) >= levels
        early, late = np.where(is_met, early, middle), np.where(is_met, middle, late)
    return np.where(is_reached, late, math.inf)


def calendar_of(growth: Growth, observed: float) -> Calendar | None:
    """Returns the pace of testing: as stated, by the unit itself, or as it has been between the log's dates."""
    hours = HOURS_IN.get(growth.unit)
    if hours and hours >= _DAY:
        per_day = _DAY / hours
    elif hours and growth.hours_a_day:
        per_day = growth.hours_a_day / hours
    elif growth.start and growth.until and observed:
        per_day = observed / ((growth.until - growth.start).days + 1)
    else:
        return None
    until = growth.until or _after(growth.start, max(_whole_days(observed / per_day) - 1, 0))
    return Calendar(per_day=per_day, start=growth.start, until=until)


def milestone(chance: float, more: float | NoDate, backtested: float, calendar: Calendar | None) -> Milestone:
    if isinstance(more, str):
        return Milestone(chance=chance, more=math.nan, reason=more)
    days = more / calendar.per_day if calendar else None
    date = _after(calendar.until, _whole_days(days)) if calendar and days is not None else None
    return Milestone(chance=chance, more=more, extrapolated=more > backtested * SLACK, days=days, date=date)


def _whole_days(days: float) -> int:
    return math.ceil(days / SLACK)


def _after(day: datetime.date | None, days: int) -> datetime.date | None:
    """Returns the date so many days later, or None with no day or beyond the calendar's last year."""
    return day + datetime.timedelta(days) if day and days <= (datetime.date.max - day).days else None
