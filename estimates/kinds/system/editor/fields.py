"""Declares the fields of the system editor."""

import re

from estimates.editor.fields import ChoiceField, Context, Field, NumberField
from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.engine.system.document import PARTS, UNITS
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import PROBABILITY, hours, rate_per_hour, short_hours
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
    _time = NumberField(quantity=short_hours(limits.AMOUNT))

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
REPAIR_TIME = NumberField("mttr", N_("Time to repair"), short_hours(limits.AMOUNT), N_("h"))
# By their names in the document's `requirement`.
REQUIREMENT = {
    "availability": NumberField("asked-availability", N_("Availability of at least"), PROBABILITY, example=N_("99.9%")),
    "mtbf": NumberField("asked-mtbf", N_("Time between outages (MTBF) of at least"), hours(limits.RATE), N_("h")),
    "mttf": NumberField("asked-mttf", N_("MTTF of at least, with no repairs"), hours(limits.RATE), N_("h")),
    "hours": NumberField("asked-hours", N_("No failure for"), hours(limits.POSITIVE_AMOUNT), N_("h")),
    "probability": NumberField("asked-probability", N_("With a chance of at least"), PROBABILITY, example="95%"),
}
_SHARE = Quantity(limits.SHARE, is_share=True)
WAITING = ChoiceField(
    "waiting",
    N_("A spare that waits is"),
    choices=lambda: {
        "cold": _("Cold: it cannot fail"),
        "warm": _("Warm: it fails less often"),
        "hot": _("Hot: it fails just as often"),
    },
)
# By their names in a standby group.
STANDBY = {
    "dormant": NumberField(
        "dormant",
        N_("How often does it fail while it waits?"),
        _SHARE,
        required=True,
        hint=N_("As a share of its rate at work."),
    ),
    "switch": NumberField("switch", N_("How often does the switch work?"), _SHARE, placeholder="100%"),
    "switchover": NumberField(
        "switchover", N_("Switchover: time down if it works"), short_hours(limits.AMOUNT), N_("h"), placeholder="0"
    ),
    "recovery": NumberField(
        "recovery",
        N_("Recovery: time down if it fails"),
        short_hours(limits.AMOUNT),
        N_("h"),
        hint=N_("If empty, the failed block's repair time."),
    ),
}
CAUSE_NAME = Field("cause-name", N_("What fails them together?"), example=N_("Same release"))
CAUSE_SHARE = NumberField(
    "cause-share",
    N_("What share of failures strikes them all?"),
    _SHARE,
    hint=N_("Of the block that fails least often. With 100% they always fail together, and with 0 independently."),
)
TIMES = TimesField("times", N_("Times for P(t)"), max_length=15_000)


def waiting_of(dormant: float | str) -> str:
    """Returns the choice in `WAITING` that a standby group's `dormant` stands for."""
    return "cold" if dormant == 0 else "hot" if dormant == 1 else "warm"


def figure_fields(amount: float, unit: str) -> dict[str, float | str]:
    """Turns a typed figure into a block's fields. The unit is kept where the field alone does not tell it."""
    if unit.startswith("mttf"):
        fields: dict[str, float | str] = {"mttf": amount if unit == "mttf" else amount * HOURS_PER_YEAR}
    else:
        fields = {"lambda": rate_per_hour(amount, unit)}
    return fields if unit in ("mttf", "hour") else fields | {"unit": unit}
