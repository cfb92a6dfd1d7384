"""Turns a dated log's times into moments, and back. A log in months counts them by the calendar."""

import math
from calendar import monthrange
from datetime import date, datetime, time, timedelta

from reliability.engine.growth.document import HOURS_IN


def moment_of(elapsed: float, start: date, unit: str) -> datetime:
    """Returns the moment so long after the beginning of `start`. It raises past the calendar's end."""
    origin = datetime.combine(start, time())
    if unit != "months":
        return origin + elapsed * timedelta(hours=HOURS_IN[unit])
    whole = math.floor(elapsed)
    first, following = months_after(origin, whole), months_after(origin, whole + 1)
    return first + (elapsed - whole) * (following - first)


def time_of(moment: datetime, start: date, unit: str) -> float:
    """Returns the time from the beginning of `start` to a moment."""
    origin = datetime.combine(start, time())
    if unit != "months":
        return (moment - origin) / timedelta(hours=HOURS_IN[unit])
    whole = 12 * (moment.year - start.year) + moment.month - start.month
    whole -= months_after(origin, whole) > moment
    first, following = months_after(origin, whole), months_after(origin, whole + 1)
    return whole + (moment - first) / (following - first)


def months_after(moment: datetime, months: int) -> datetime:
    """Returns the same day and hour so many months later, or that month's last day if it has no such day."""
    year, month = divmod(12 * moment.year + moment.month - 1 + months, 12)
    return moment.replace(year, month + 1, min(moment.day, monthrange(year, month + 1)[1]))
