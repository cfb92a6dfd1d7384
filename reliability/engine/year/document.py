"""Defines the fields that any document with a year in service has: its horizon and its prices."""

from typing import Annotated

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.schema import Accepts, Fields, Number
from reliability.engine.shapes import Name

HOURS_PER_MONTH = 730.5
MINUTES_PER_MONTH = HOURS_PER_MONTH * 60
MONTHS = Limits(1, 36)

_AMOUNT = Accepts(Number(limits.AMOUNT))


class Horizon(Fields):
    """States how far to look ahead."""

    months: Annotated[int, Accepts(Number(MONTHS, whole=True))] = 12


class Prices(Fields):
    """States what an incident, a minute of downtime and a month that misses the goal cost."""

    incident_cost: Annotated[float | None, _AMOUNT] = None
    minute_cost: Annotated[float | None, _AMOUNT] = None
    miss_cost: Annotated[float | None, _AMOUNT] = None
    # The hours of support that one incident takes.
    incident_hours: Annotated[float | None, _AMOUNT] = None
    # It is only a label, and nothing is converted.
    currency: Annotated[str | None, Accepts(Name())] = None


NO_PRICES = Prices()
