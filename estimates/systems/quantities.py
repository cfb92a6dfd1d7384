"""What each of the editor's number fields holds."""

from decimal import Decimal

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.system.document import UNITS
from reliability.reading.numbers import Quantity
from reliability.reading.rates import rate_per_hour
from reliability.wording.figures import HOURS_PER_YEAR
from reliability.wording.system import in_unit

_HOURS = {
    word: hours
    for hours, words in {
        Decimal(1) / 3600: "s sec second seconds с сек",
        Decimal(1) / 60: "min mins minute minutes мин минута минуты минут",
        Decimal(1): "h hr hrs hour hours ч час часа часов",
        Decimal(24): "d day days сут сутки суток день дня дней",
        Decimal(HOURS_PER_YEAR): "y yr year years г год года лет",
    }.items()
    for word in words.split()
}

TIME = Quantity(limits.AMOUNT, units=_HOURS)
_SHARE = Quantity(limits.STRICT_PROBABILITY, is_share=True)
REQUIREMENT = {
    "mttf": Quantity(limits.RATE, units=_HOURS),
    "hours": Quantity(limits.POSITIVE_AMOUNT, units=_HOURS),
    "probability": _SHARE,
    "availability": _SHARE,
}
FIGURES = {
    unit: Quantity(
        Limits(min(ends), max(ends)),
        units=_HOURS if unit == "mttf" else {"fit": 1} if unit == "fit" else {},
    )
    for unit in UNITS
    for ends in [(in_unit(limits.RATE.low, unit), in_unit(limits.RATE.high, unit))]
}


def figure_fields(amount: float, unit: str) -> dict[str, float | str]:
    """A typed figure as a block's fields. The unit is kept where the field alone does not tell it."""
    if unit.startswith("mttf"):
        fields: dict[str, float | str] = {"mttf": amount if unit == "mttf" else amount * HOURS_PER_YEAR}
    else:
        fields = {"lambda": rate_per_hour(amount, unit)}
    return fields if unit in ("mttf", "hour") else fields | {"unit": unit}
