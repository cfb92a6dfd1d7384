"""Quantities that people write with their unit."""

from dataclasses import replace
from decimal import Decimal

from reliability.engine import limits
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity

_LINES = ("line", "lines", "lines of code", "loc", "sloc", "строка", "строки", "строк", "строк кода", "стр")

LINES = Quantity(
    limits.LINES, is_count=True, units=dict.fromkeys(_LINES, 1) | {"kloc": 1000, "ksloc": 1000}, example="large"
)
_POINTS = ("fp", "points", "function points", "фт", "точек", "функциональных точек", "функциональные точки")
FUNCTION_POINTS = Quantity(limits.FUNCTION_POINTS, units=dict.fromkeys(_POINTS, 1))
TEST_LENGTH = Quantity(
    limits.TEST_LENGTH, units=dict.fromkeys(("x", "х", "×", "times", "раз", "раза"), 1), example="multiple"
)
MIPS = Quantity(limits.MIPS, units={"mips": 1, "gips": 1000})

_SECONDS = dict.fromkeys(("s", "sec", "second", "seconds", "с", "сек", "секунды", "секунд"), Decimal(1) / 3600)
_MINUTES = dict.fromkeys(
    ("min", "minute", "minutes", "mins", "мин", "минута", "минуту", "минуты", "минут"), Decimal(1) / 60
)
_HOURS = dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "ч", "час", "часа", "часов"), 1)
_DAYS = dict.fromkeys(("day", "days", "сут", "сутки", "суток", "день", "дня", "дней"), 24)
HOURS_PER_WEEK = 168
_WEEKS = dict.fromkeys(("week", "weeks", "wk", "wks", "нед", "неделя", "неделю", "недели", "недель"), HOURS_PER_WEEK)
_MONTHS = dict.fromkeys(("month", "months", "mo", "мес", "месяц", "месяца", "месяцев"), Decimal("730.5"))
_YEARS = dict.fromkeys(("year", "years", "yr", "yrs", "год", "года", "лет"), 8760)
# It may stand for minutes, months or a million.
_M = ("m", "м")

COUNT = Quantity(limits.AMOUNT, is_count=True, example="count")
_FAILURES = (
    "time times failure failures incident incidents outage outages раз раза шт отказ отказа отказов сбой сбоя сбоев "
    "инцидент инцидента инцидентов остановка остановки остановок простой простоя простоев"
)
FAILURES = replace(COUNT, units=dict.fromkeys(_FAILURES.split(), 1))
SERVICE_HOURS = Quantity(
    limits.POSITIVE_AMOUNT,
    units={**_HOURS, **_DAYS, **_WEEKS, **_MONTHS, **_YEARS, **dict.fromkeys(_M, 0)},
    example="long_time",
)
# A currency is only a label, so its name changes no amount.
_CURRENCIES = ("$", "€", "£", "₽", "usd", "eur", "gbp", "rub", "byn", "р", "руб", "рубля", "рублей", "евро")
MONEY = Quantity(limits.AMOUNT, units=dict.fromkeys(_CURRENCIES, 1), example="large")
PROBABILITY = Quantity(limits.STRICT_PROBABILITY, is_share=True, example="chance")

RATE_UNITS = ("hour", "million-hours", "fit", "mttf")
_POWERS = {"million-hours": -6, "fit": -9}


def hours(span: limits.Limits) -> Quantity:
    units: dict[str, int | Decimal] = {**_SECONDS, **_MINUTES, **_HOURS, **_DAYS, **_WEEKS, **_MONTHS, **_YEARS}
    return Quantity(span, units=units, example="time")


def short_hours(span: limits.Limits) -> Quantity:
    """Returns a time such as an outage's, in which "45m" means minutes."""
    return replace(hours(span), units={**hours(span).units, **dict.fromkeys(_M, _MINUTES["min"])})


def time_in(unit_hours: float, span: limits.Limits) -> Quantity:
    """Returns a time that counts in a unit of so many hours, and may be written in any other."""
    units = {word: Decimal(each) / Decimal(repr(unit_hours)) for word, each in hours(span).units.items()}
    return replace(hours(span), units=units)


def weeks(span: limits.Limits) -> Quantity:
    return _on_the_calendar(Decimal(HOURS_PER_WEEK), span)


def months(span: limits.Limits) -> Quantity:
    return _on_the_calendar(_MONTHS["month"], span)


def _on_the_calendar(unit_hours: Decimal, span: limits.Limits) -> Quantity:
    """Returns a time in days or longer units, of which a year is exactly twelve months."""
    month = _MONTHS["month"]
    units: dict[str, int | Decimal] = {
        **_DAYS,
        **_WEEKS,
        **_MONTHS,
        **dict.fromkeys(_M, month),
        **dict.fromkeys(_YEARS, 12 * month),
    }
    return Quantity(span, units={word: each / unit_hours for word, each in units.items()}, example="long_time")


def rate_per_hour(amount: float, unit: str) -> float:
    # Decimal keeps 13.3 FIT from becoming 1.3300000000000001e-08.
    rate = 1 / amount if unit == "mttf" else float(Decimal(repr(amount)).scaleb(_POWERS.get(unit, 0)))
    if not limits.RATE.admit(rate):
        raise Refusal(limits.RATE.problem())
    return rate
