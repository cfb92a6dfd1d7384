"""Declares what each of the editor's number fields holds."""

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.system.document import UNITS
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import PROBABILITY, hours, rate_per_hour
from reliability.wording.figures import HOURS_PER_YEAR
from reliability.wording.system import in_unit

TIME = hours(limits.AMOUNT)
REQUIREMENT = {
    "mttf": hours(limits.RATE),
    "hours": hours(limits.POSITIVE_AMOUNT),
    "probability": PROBABILITY,
    "availability": PROBABILITY,
}


def _figure(unit: str) -> Quantity:
    low, high = sorted(in_unit(rate, unit) for rate in (limits.RATE.low, limits.RATE.high))
    return (
        hours(limits.RATE) if unit == "mttf" else Quantity(Limits(low, high), units={"fit": 1} if unit == "fit" else {})
    )


FIGURES = {unit: _figure(unit) for unit in UNITS}


def figure_fields(amount: float, unit: str) -> dict[str, float | str]:
    """Turns a typed figure into a block's fields. The unit is kept where the field alone does not tell it."""
    if unit.startswith("mttf"):
        fields: dict[str, float | str] = {"mttf": amount if unit == "mttf" else amount * HOURS_PER_YEAR}
    else:
        fields = {"lambda": rate_per_hour(amount, unit)}
    return fields if unit in ("mttf", "hour") else fields | {"unit": unit}
