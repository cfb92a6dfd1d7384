"""Declares the fields of the system editor."""

import re

from estimates.editor.fields import ChoiceField, Context, Field, NumberField
from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.engine.system.document import PARTS, UNITS
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import PROBABILITY, hours, rate_per_hour
from reliability.reading.table_cells import Cell, cell_text
from reliability.wording import system as words
from reliability.wording.figures import HOURS_PER_YEAR, exact
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.system import in_unit


class TimesField(Field):
    """Takes a list of times. A comma parts two only before a space, since it may be a decimal mark."""

    input_type = "number"
    unit = N_("h")
    _time = NumberField(quantity=hours(limits.AMOUNT))

    def parse(self, cell: Cell, context: Context) -> list[float] | str:
        try:
            return self.value(cell_text(cell), context)
        except Refusal:
            return cell_text(cell)

    def keeps_words(self, text: str, kept: list[float] | str, context: Context) -> bool:
        has_words = any(map(str.isalpha, text)) and text != self.shown(kept, context)
        return has_words and all(self.parse(text, Context(decimal_mark=mark)) == kept for mark in ".,")

    def shown(self, kept: list[float] | str, context: Context) -> str:
        return kept if isinstance(kept, str) else "; ".join(self._time.shown(time, context) for time in kept)

    def value(self, kept: list[float] | str, context: Context) -> list[float]:
        if not isinstance(kept, str):
            return kept
        return [self._time.value(part.strip(), context) for part in re.split(r";|,\s", kept) if part.strip()]

    def remark(self, text: str, value: list[float], context: Context) -> str:
        """Reads back any time with a fraction, since “8,24” may have been meant as two."""
        if not any(time % 1 for time in value):
            return ""
        return _("Read as {times} h. Part several times with a semicolon.").format(times="; ".join(map(exact, value)))


def _figure(unit: str) -> Quantity:
    low, high = sorted(in_unit(rate, unit) for rate in (limits.RATE.low, limits.RATE.high))
    return (
        hours(limits.RATE) if unit == "mttf" else Quantity(Limits(low, high), units={"fit": 1} if unit == "fit" else {})
    )


NAME = Field("block-name", N_("Name"))
PART = ChoiceField("part", N_("Part"), choices=lambda: {part: words.part_name(part) for part in (*PARTS, "")})
UNIT = ChoiceField("unit", N_("Unit"), choices=lambda: {unit: _(name) for unit, name in words.UNIT_NAMES.items()})
# By the unit that is chosen beside it.
FIGURES = {unit: NumberField("amount", N_("Failure rate or MTTF"), _figure(unit)) for unit in UNITS}
REPAIR_TIME = NumberField("mttr", N_("Repair time, for availability"), hours(limits.AMOUNT), N_("h"))
# By their names in the document's `requirement`.
REQUIREMENT = {
    "mttf": NumberField("asked-mttf", N_("MTTF of at least"), hours(limits.RATE), N_("h")),
    "availability": NumberField("asked-availability", N_("Availability of at least"), PROBABILITY, example=N_("99.9%")),
    "hours": NumberField("asked-hours", N_("No failure for"), hours(limits.POSITIVE_AMOUNT), N_("h")),
    "probability": NumberField("asked-probability", N_("With a chance of at least"), PROBABILITY, example="95%"),
}
TIMES = TimesField("times", N_("Times for P(t)"), max_length=15_000)


def figure_fields(amount: float, unit: str) -> dict[str, float | str]:
    """Turns a typed figure into a block's fields. The unit is kept where the field alone does not tell it."""
    if unit.startswith("mttf"):
        fields: dict[str, float | str] = {"mttf": amount if unit == "mttf" else amount * HOURS_PER_YEAR}
    else:
        fields = {"lambda": rate_per_hour(amount, unit)}
    return fields if unit in ("mttf", "hour") else fields | {"unit": unit}
