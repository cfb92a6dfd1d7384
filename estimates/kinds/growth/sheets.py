"""Declares the log editor's tables and settings."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.utils.safestring import SafeString

from estimates.editor.fields import ChoiceField, Context, Field, FlagField
from estimates.editor.sheets.cells import EstimateField, NumberCell, Sheet, UnitField
from reliability.engine import limits
from reliability.engine.growth.document import (
    COUNT,
    HOURS_A_DAY,
    HOURS_IN,
    MAX_DAYS_OFF,
    MAX_PERIODS,
    MAX_TIMES,
    SPAN,
    TIME,
    UNITS,
)
from reliability.engine.problems import Problem, Refusal
from reliability.reading import table_cells
from reliability.reading.dates import DAY_FIRST, is_date, read_date
from reliability.reading.day_lists import read_days, runs_of
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import PROBABILITY, time_in
from reliability.reading.ranges import read_single
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# In place of an estimate's id, for a prior that came inside the document.
UNLINKED = "own"
_DAY = timedelta(days=1)
_DATED_UNITS = {"days": _DAY, "weeks": 7 * _DAY}
_ISO = re.compile(r"\d{4}-\d\d-\d\d( [\d:.]+)?", re.ASCII)
# In the order in which they are tried, since a comma or a space may also lie inside a number or a date.
_BETWEEN_TIMES = tuple(map(re.compile, (r"\s*;\s*", r",\s+", r"(?<=[^\W\d])\s+(?=\d)", r"\s+", r"[\s,]+")))
_LONG_LINE = 20_000


@dataclass(eq=False, kw_only=True)
class TimeField(NumberCell):
    """Takes a time since the start of testing. A log in days or weeks that has a first day takes dates too.

    A draft holds a date as ISO text, so that it stays the same date when the first day or the unit changes.
    """

    # How far into its day a date with no hour lies.
    into_day: timedelta = _DAY
    attributes = SafeString(' class="number"')

    def parse(self, cell: table_cells.Cell, context: Context) -> float | str:
        kept = super().parse(cell, context)
        if isinstance(kept, str) and not kept.isdecimal():
            with suppress(Refusal):
                return _iso(_typed_date(kept, context), has_hour=":" in kept)
        return kept

    def value(self, kept: float | str, context: Context) -> float:
        if not isinstance(kept, str):
            return kept
        if not _ISO.fullmatch(kept):
            if not kept.isdecimal() and is_date(kept):
                _typed_date(kept, context)
            return self._with_unit(kept, context)
        try:
            moment = datetime.fromisoformat(kept)
            within = moment + (timedelta() if ":" in kept else self.into_day)
        except (ValueError, OverflowError):
            raise Refusal(Problem("not_a_date", {"given": kept})) from None
        if self.time_of(moment, context.settings) < 0:
            raise Refusal(Problem("date_before_start"))
        return self.time_of(within, context.settings)

    def _with_unit(self, text: str, context: Context) -> float:
        """Reads a number that may name its unit of time, as in “121.9 h”, and converts it to the log's."""
        table_cells.refuse_date(text)
        hours = HOURS_IN.get(context.settings.get("unit", ""))
        quantity = time_in(hours, self.quantity.limits) if hours else self.quantity
        return read_single(text, quantity, context.decimal_mark)

    def remark(self, text: str, value: float, context: Context) -> str:
        return "" if _ISO.fullmatch(text) else super().remark(text, value, context)

    def kept_of(self, time: float, settings: Mapping[str, Any]) -> float | str:
        """Turns a document's time into what the draft holds."""
        with suppress(OverflowError, ValueError):
            moment = self.moment_of(time, settings)
            is_day = time > 0 and (moment - self.into_day).time() == datetime.min.time()
            return _iso(moment - self.into_day if is_day else moment, has_hour=not is_day)
        return time

    def time_of(self, moment: datetime, settings: Mapping[str, Any]) -> float:
        """Returns the time of a moment, or raises Refusal if the log has no dates."""
        start, unit = _calendar(settings)
        return (moment - start) / unit

    def moment_of(self, time: float, settings: Mapping[str, Any]) -> datetime:
        """Returns the moment of a time, or raises Refusal if the log has no dates."""
        start, unit = _calendar(settings)
        return start + time * unit


class FailureTimes(TimeField):
    """Takes the time of a failure, or those of several on one line."""

    def values(self, kept: str, context: Context) -> list[float]:
        """Returns every time in a cell, or raises the Refusal that the cell as a whole gets."""
        try:
            return [self.value(kept, context)]
        except Refusal as refusal:
            for separator in _BETWEEN_TIMES if len(kept) <= self.max_length else ():
                if len(parts := list(filter(None, separator.split(kept)))) > 1:
                    with suppress(Refusal):
                        return [self.value(self.parse(part, context), context) for part in parts]
            raise refusal from None


class ReleaseField(TimeField):
    """Takes the day of release. Where the log's time is not the calendar's, the document holds the date itself."""

    def value(self, kept: float | str, context: Context) -> Any:
        try:
            return super().value(kept, context)
        except Refusal as refusal:
            if refusal.problems[0].code == "date_needs_start":
                return str(kept).partition(" ")[0]
            raise

    def kept_of(self, time: float | str, settings: Mapping[str, Any]) -> float | str:
        return time if isinstance(time, str) else super().kept_of(time, settings)


class DaysField(Field):
    """Takes a list of days, with ranges."""

    def parse(self, cell: table_cells.Cell, context: Context) -> str:
        """Keeps the days as ISO text, which reads the same in either language."""
        try:
            return self.shown(self.value(str(cell), context), context)
        except Refusal:
            return str(cell)

    def shown(self, kept: str | list[str], context: Context) -> str:
        if isinstance(kept, str):
            return kept
        return ", ".join("..".join(map(str, dict.fromkeys(run))) for run in runs_of(map(date.fromisoformat, kept)))

    def value(self, kept: str | list[str], context: Context) -> list[str]:
        if not isinstance(kept := super().value(kept, context), str):
            return list(kept)
        return [day.isoformat() for day in read_days(kept, _order(context), MAX_DAYS_OFF)]


def _calendar(settings: Mapping[str, Any]) -> tuple[datetime, timedelta]:
    try:
        start, unit = date.fromisoformat(settings["start"]), _DATED_UNITS[settings["unit"]]
    except (KeyError, ValueError):
        raise Refusal(Problem("date_needs_start")) from None
    return datetime.combine(start, datetime.min.time()), unit


def _typed_date(text: str, context: Context) -> datetime:
    return read_date(text, _order(context))


def _order(context: Context) -> str:
    """Returns the order of day and month. Russians write the day first, and in English it must be evident."""
    return DAY_FIRST if context.decimal_mark == "," else ""


def _iso(moment: datetime, has_hour: bool) -> str:
    if not has_hour:
        return moment.date().isoformat()
    return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")


class DateField(Field):
    attributes = SafeString(' type="date"')


class LogUnitField(UnitField):
    def options(self, kept: Any, context: Context) -> Mapping[str, str]:
        """Lists the units, with the document's own, since it may count in any word."""
        return {**self.choices(), **({kept: unit_name(kept)} if kept else {})}


class PriorField(EstimateField):
    """Copies one of the project's estimates whole."""

    def value(self, kept: dict[str, Any] | str, context: Context) -> dict[str, Any]:
        if isinstance(kept, str):
            raise Refusal(Problem("estimate_not_offered"))
        return dict(kept["value"]) | ({} if kept["source"]["estimate"] == UNLINKED else {"source": kept["source"]})

    def remark(self, text: str, value: dict[str, Any], context: Context) -> str:
        return ""


def unit_choices() -> dict[str, str]:
    return {unit: unit_name(unit) for unit in UNITS}


def form_choices() -> dict[str, str]:
    return {"failures": _("The time of each failure"), "periods": _("A count for each period")}


_SPAN, _TIME = Quantity(SPAN), Quantity(TIME)
PLANNED = NumberCell("planned", N_("Planned length of testing"), has_unit=True, quantity=_SPAN)
# By their names in the document's `requirement`.
GOAL = ("mttf", "lambda", "hours", "probability")

SETTINGS = Sheet(
    "settings",
    (
        ChoiceField("form", N_("The log holds"), choices=form_choices),
        LogUnitField("unit", N_("Time is counted in"), choices=unit_choices),
        TimeField(
            "observed",
            N_("End of observation"),
            placeholder=N_("the last row"),
            hint=N_("Quiet time after the last failure counts too."),
            has_unit=True,
            quantity=_TIME,
        ),
        NumberCell(
            "mttf",
            N_("Goal: time between failures"),
            hint=N_("The least that a release must reach."),
            has_unit=True,
            quantity=Quantity(limits.RATE),
        ),
        ReleaseField("ship", N_("Release date"), hint=N_("A date, or the time since testing began."), quantity=_TIME),
        NumberCell(
            "delay_cost", N_("Cost of delay"), hint=N_("For one unit of the log's time: a day, if it counts days.")
        ),
        NumberCell(
            "fault_cost",
            N_("Extra cost of a bug that customers find"),
            hint=N_("Beyond that of finding it in testing."),
        ),
        Field("currency", N_("Currency")),
        FlagField("serious_only", N_("The goal and the costs are for serious bugs alone")),
        NumberCell(
            "max_serious_open",
            N_("Most serious bugs that may stay open"),
            placeholder=N_("no limit"),
            quantity=Quantity(COUNT, is_count=True),
        ),
        NumberCell("lambda", N_("Failure rate of at most"), symbol="λ", quantity=Quantity(limits.RATE)),
        NumberCell("hours", N_("No failure for"), has_unit=True, quantity=Quantity(limits.POSITIVE_AMOUNT)),
        NumberCell("probability", N_("With a chance of at least"), quantity=PROBABILITY),
        NumberCell(
            "hours_a_day",
            N_("Hours of testing a day"),
            hint=N_("On all rigs, averaged over the week. It turns hours into a date."),
            quantity=Quantity(HOURS_A_DAY),
        ),
        DateField("start", N_("First day of testing")),
        DateField("until", N_("Last day so far")),
        DaysField(
            "days_off",
            N_("Days with no testing"),
            hint=N_("Holidays, past or coming, such as 2026-12-25, 2026-12-31..2027-01-08. Weekends need no marking."),
            max_length=_LONG_LINE,
        ),
        TimeField(
            "since",
            N_("Leave out everything up to"),
            hint=N_("For when the way of testing changed. The rows stay in the log, and the report says so."),
            has_unit=True,
            quantity=_TIME,
        ),
        PriorField("estimate", N_("Start from the estimate"), figure="", limits=limits.AMOUNT),
        PLANNED,
        NumberCell(
            "ahead", N_("Count failures over the next"), placeholder=N_("half the log"), has_unit=True, quantity=_SPAN
        ),
    ),
)
FAILURE_TIME = FailureTimes(
    "time", N_("Time of failure"), has_unit=True, quantity=_TIME, into_day=_DAY / 2, max_length=_LONG_LINE
)
FAILURES = Sheet(
    "failures",
    (FAILURE_TIME,),
    MAX_TIMES,
    title=N_("Failures"),
    hint=N_("In any order: the time since testing began, or a date if its first day is given."),
    rows_a_page=10,
    opens_at_end=True,
)
PERIODS = Sheet(
    "periods",
    (
        TimeField("end", N_("End of the period"), has_unit=True, quantity=_SPAN),
        NumberCell("failures", N_("Failures in it"), quantity=Quantity(COUNT, is_count=True)),
    ),
    MAX_PERIODS,
    title=N_("Periods"),
    hint=N_("Each period begins where the one before it ends. Enter 0 for a quiet one."),
    rows_a_page=10,
    opens_at_end=True,
)
SHEETS = {sheet.name: sheet for sheet in (SETTINGS, FAILURES, PERIODS)}
