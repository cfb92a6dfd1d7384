"""A failure rate in the units that people have it in."""

from decimal import Decimal

from reliability.engine import limits
from reliability.engine.problems import Refusal

RATE_UNITS = ("hour", "million-hours", "fit", "mttf")
_POWERS = {"million-hours": -6, "fit": -9}


def rate_per_hour(amount: float, unit: str) -> float:
    # Decimal keeps 13.3 FIT from becoming 1.3300000000000001e-08.
    rate = 1 / amount if unit == "mttf" else float(Decimal(repr(amount)).scaleb(_POWERS.get(unit, 0)))
    if not limits.RATE.admit(rate):
        raise Refusal(limits.RATE.problem())
    return rate
