"""Declares the tables and settings of a running service's editor."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from estimates.editor.fields import ChoiceField, Context, Field, FlagField, NumberField, read_as
from estimates.editor.sheets.cells import NumberCell, Sheet, UnitField
from estimates.kinds.growth.sheets import DateField, TimeField
from reliability.engine import limits
from reliability.engine.growth.document import COUNT, HOURS_IN, MAX_PERIODS, MAX_TIMES, SPAN, TIME
from reliability.engine.growth.service import calendar
from reliability.engine.growth.service.document import MAX_OUTAGES, MINUTES, PACE, REPAIR_HOURS
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.engine.year.document import MONTHS
from reliability.reading import quantities, table_cells
from reliability.reading.dates import DAY_FIRST, read_date
from reliability.reading.numbers import Quantity
from reliability.wording.figures import NBSP, exact, typed
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

ISO_MONTH = re.compile(r"[12]\d{3}-(0[1-9]|1[0-2])", re.ASCII)
_HALF_A_DAY = timedelta(hours=12)


@dataclass(eq=False, kw_only=True)
class MomentField(TimeField):
    """Takes a time in any unit of the calendar, a date, or a month, which a draft holds as “2026-03”."""

    # How far into its month a bare month lies.
    into_month: float = 1

    def parse(self, cell: table_cells.Cell, context: Context) -> float | str:
        kept = super().parse(cell, context)
        if isinstance(kept, str) and not kept.isdecimal():
            with suppress(Refusal):
                month = read_date(kept, DAY_FIRST, whole_months=True)
                return kept if _is_day(kept) else f"{month:%Y-%m}"
        return kept

    def value(self, kept: float | str, context: Context) -> float:
        if not (isinstance(kept, str) and ISO_MONTH.fullmatch(kept)):
            return super().value(kept, context)
        first = datetime.fromisoformat(f"{kept}-01")
        begins, ends = (self.time_of(one, context.settings) for one in (first, calendar.months_after(first, 1)))
        if ends <= 0:
            raise Refusal(Problem("date_before_log"))
        begins = max(begins, 0)
        return begins + (ends - begins) * self.into_month

    def remark(self, text: str, value: float, context: Context) -> str:
        return "" if ISO_MONTH.fullmatch(text) else super().remark(text, value, context)

    def kept_of(self, time: float, settings: Mapping[str, Any]) -> float | str:
        if self.into_month == 1 and settings.get("unit") == "months" and time >= 1 and not time % 1:
            with suppress(OverflowError, ValueError):
                if (month := self.moment_of(time - 1, settings)).day == 1:
                    return f"{month:%Y-%m}"
        return super().kept_of(time, settings)

    def time_of(self, moment: datetime, settings: Mapping[str, Any]) -> float:
        return calendar.time_of(moment, *_origin(settings))

    def moment_of(self, time: float, settings: Mapping[str, Any]) -> datetime:
        return calendar.moment_of(time, *_origin(settings))


def _is_day(text: str) -> bool:
    try:
        read_date(text, DAY_FIRST)
    except Refusal:
        return False
    return True


def _origin(settings: Mapping[str, Any]) -> tuple[date, str]:
    with suppress(KeyError, ValueError):
        if settings["unit"] in HOURS_IN:
            return date.fromisoformat(settings["start"]), settings["unit"]
    raise Refusal(Problem("date_needs_first_day"))


class MinutesField(NumberCell):
    """Takes a length in minutes, or in any unit that is written after it."""

    def remark(self, text: str, value: float, context: Context) -> str:
        if text[-1:].isalpha():
            return read_as(exact(value) + NBSP + _("min"))
        return super().remark(text, value, context)


class PaceField(Field):
    """Takes one multiple, or one for each month with semicolons between them."""

    def shown(self, kept: str | list[float], context: Context) -> str:
        return kept if isinstance(kept, str) else "; ".join(map(typed, kept))

    def value(self, kept: str | list[float], context: Context) -> list[float]:
        if not isinstance(kept, str):
            return kept
        parts = re.split(r"\s*;\s*|,\s+|(?<=\d)\s+(?=\d)", super().value(kept, context))
        return [_MULTIPLE.value(part, context) for part in parts if part]


def _in_minutes() -> Quantity:
    # A negative length is left to the engine, which says that the outage ends before it starts.
    span = Limits(-MINUTES.high, MINUTES.high)
    in_hours = quantities.short_hours(span).units
    return Quantity(
        span, units={unit: round(Decimal(hours) * 60, 20) for unit, hours in in_hours.items()}, example="time"
    )


def _units() -> dict[str, str]:
    return {unit: unit_name(unit) for unit in HOURS_IN}


def form_choices() -> dict[str, str]:
    return {"periods": _("A count for each month"), "failures": _("The time of each incident")}


def _counted() -> dict[str, str]:
    return {"failures": _("All incidents"), "outages": _("Outages only")}


_TIME, _MONTHS, _AMOUNT = Quantity(TIME), Quantity(MONTHS, is_count=True), Quantity(limits.AMOUNT)
_MULTIPLE = NumberField(quantity=Quantity(PACE, is_share=False, units=quantities.TEST_LENGTH.units))
# The settings by their places in the document.
GOAL = ("availability", "per_month", "counts", "mttf", "lambda", "hours", "probability")
PRICES = ("incident_cost", "minute_cost", "miss_cost", "cost", "currency", "incident_hours")

SETTINGS = Sheet(
    "settings",
    (
        ChoiceField("form", N_("The log holds"), choices=form_choices),
        UnitField("unit", N_("Time is counted in"), choices=_units),
        DateField("start", N_("First day of the log")),
        MomentField(
            "observed",
            N_("End of observation"),
            placeholder=N_("the last row"),
            hint=N_("Quiet time after the last incident counts too."),
            has_unit=True,
            quantity=_TIME,
        ),
        MomentField(
            "since",
            N_("Leave out everything up to"),
            hint=N_("For when the service, or the way of counting, changed. The rows stay in the log."),
            has_unit=True,
            quantity=_TIME,
        ),
        FlagField("no_outages", N_("There were no outages"), hint=N_("An empty table means that they are not known.")),
        NumberField(
            "mttr",
            N_("Average outage, hours"),
            quantities.short_hours(REPAIR_HOURS),
            example=N_("45 min"),
            hint=N_("For outages with no length of their own."),
        ),
        NumberField("availability", N_("Availability in each month"), quantities.PROBABILITY, example=N_("99.9%")),
        NumberField("per_month", N_("Most in a month"), Quantity(limits.RATE)),
        ChoiceField("counts", N_("That limit counts"), choices=_counted),
        NumberCell("mttf", N_("Time between failures"), has_unit=True, quantity=Quantity(limits.RATE)),
        NumberCell("lambda", N_("Failure rate of at most"), symbol="λ", quantity=Quantity(limits.RATE)),
        NumberCell("hours", N_("No failure for"), has_unit=True, quantity=Quantity(limits.POSITIVE_AMOUNT)),
        NumberCell("probability", N_("With a chance of at least"), quantity=quantities.PROBABILITY),
        NumberField("months", N_("Months to forecast"), _MONTHS, placeholder="12"),
        PaceField(
            "pace",
            N_("New code a month, times the usual"),
            max_length=1000,
            placeholder="1",
            hint=N_("0 is a freeze. To vary it by month: 0; 0; 2."),
        ),
        NumberField("pace_months", N_("For so many months"), _MONTHS, placeholder=N_("all")),
        NumberField("testing_length", N_("Its testing, times the usual"), quantities.TEST_LENGTH, placeholder="1"),
        NumberField("incident_cost", N_("Cost of an incident"), _AMOUNT),
        NumberField("minute_cost", N_("Cost of a minute of downtime"), _AMOUNT),
        NumberField("miss_cost", N_("Cost of a missed month"), _AMOUNT),
        NumberField("cost", N_("Cost of this alternative"), _AMOUNT, hint=N_("Such as the price of a freeze.")),
        Field("currency", N_("Currency")),
        NumberField("incident_hours", N_("Work on an incident, hours"), quantities.short_hours(limits.AMOUNT)),
    ),
)
FAILURES = Sheet(
    "failures",
    (MomentField("time", N_("Time of the incident"), quantity=_TIME, into_day=_HALF_A_DAY, into_month=0.5),),
    MAX_TIMES,
    title=N_("Incidents"),
    hint=N_("In any order: a date, or the time since the log began."),
    rows_a_page=10,
    opens_at_end=True,
)
PERIODS = Sheet(
    "periods",
    (
        MomentField("end", N_("Month, or end of the period"), quantity=Quantity(SPAN)),
        NumberCell("failures", N_("Incidents"), quantity=Quantity(COUNT, is_count=True)),
    ),
    MAX_PERIODS,
    title=N_("Months"),
    hint=N_("The oldest first, with 0 for a quiet one. Name the first month, as 2026-01: the rest follow it."),
    rows_a_page=24,
    opens_at_end=True,
)
OUTAGES = Sheet(
    "outages",
    (
        MomentField("at", N_("Began"), quantity=_TIME, into_day=_HALF_A_DAY, into_month=0.5),
        MinutesField("minutes", N_("Minutes"), quantity=_in_minutes()),
        MomentField("ended", N_("Ended"), quantity=_TIME),
    ),
    MAX_OUTAGES,
    title=N_("Outages"),
    hint=N_("The incidents that stopped the service. Give each a date or a month, and its minutes or its end."),
    rows_a_page=20,
    opens_at_end=True,
)
SHEETS = {sheet.name: sheet for sheet in (SETTINGS, FAILURES, PERIODS, OUTAGES)}
