"""Quantities that people write with their unit."""

from decimal import Decimal

from reliability.engine import limits
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity

_LINES = ("line", "lines", "lines of code", "loc", "sloc", "строка", "строки", "строк", "строк кода", "стр")

LINES = Quantity(limits.LINES, is_count=True, units=dict.fromkeys(_LINES, 1) | {"kloc": 1000, "ksloc": 1000})
_POINTS = ("fp", "points", "function points", "фт", "точек", "функциональных точек", "функциональные точки")
FUNCTION_POINTS = Quantity(limits.FUNCTION_POINTS, units=dict.fromkeys(_POINTS, 1))
TEST_LENGTH = Quantity(limits.TEST_LENGTH, units=dict.fromkeys(("x", "х", "×", "times", "раз", "раза"), 1))
MIPS = Quantity(limits.MIPS, units={"mips": 1, "gips": 1000})

_SECONDS = dict.fromkeys(("s", "sec", "second", "seconds", "с", "сек", "секунды", "секунд"), Decimal(1) / 3600)
_MINUTES = dict.fromkeys(("min", "minute", "minutes", "мин", "минута", "минуты", "минут"), Decimal(1) / 60)
_HOURS = dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "ч", "час", "часа", "часов"), 1)
_DAYS = dict.fromkeys(("day", "days", "сут", "сутки", "суток", "день", "дня", "дней"), 24)
HOURS_PER_WEEK = 168
_WEEKS = dict.fromkeys(("week", "weeks", "wk", "нед", "неделя", "неделю", "недели", "недель"), HOURS_PER_WEEK)
_MONTHS = dict.fromkeys(("month", "months", "мес", "месяц", "месяца", "месяцев"), Decimal("730.5"))
_YEARS = dict.fromkeys(("year", "years", "год", "года", "лет"), 8760)

COUNT = Quantity(limits.AMOUNT, is_count=True)
SERVICE_HOURS = Quantity(limits.POSITIVE_AMOUNT, units=_HOURS | _DAYS | _MONTHS | _YEARS)
# A currency is only a label, so its name changes no amount.
_CURRENCIES = ("$", "€", "£", "₽", "usd", "eur", "gbp", "rub", "byn", "р", "руб", "рубля", "рублей", "евро")
MONEY = Quantity(limits.AMOUNT, units=dict.fromkeys(_CURRENCIES, 1))
PROBABILITY = Quantity(limits.STRICT_PROBABILITY, is_share=True)

RATE_UNITS = ("hour", "million-hours", "fit", "mttf")
_POWERS = {"million-hours": -6, "fit": -9}


def hours(span: limits.Limits) -> Quantity:
    return Quantity(span, units={**_SECONDS, **_MINUTES, **_HOURS, **_DAYS, **_YEARS})


def time_in(unit_hours: float, span: limits.Limits) -> Quantity:
    """Returns a time that counts in a unit of so many hours, and may be written in any other."""
    units = {**hours(span).units, **_WEEKS, **_MONTHS}
    return Quantity(span, units={word: Decimal(each) / Decimal(repr(unit_hours)) for word, each in units.items()})


def weeks(span: limits.Limits) -> Quantity:
    return _on_the_calendar(Decimal(HOURS_PER_WEEK), span)


def months(span: limits.Limits) -> Quantity:
    return _on_the_calendar(_MONTHS["month"], span)


def _on_the_calendar(unit_hours: Decimal, span: limits.Limits) -> Quantity:
    """Returns a time in days or longer units, of which a year is exactly twelve months."""
    units = {**_DAYS, **_WEEKS, **_MONTHS, **dict.fromkeys(_YEARS, 12 * _MONTHS["month"])}
    return Quantity(span, units={word: each / unit_hours for word, each in units.items()})


def rate_per_hour(amount: float, unit: str) -> float:
    # Decimal keeps 13.3 FIT from becoming 1.3300000000000001e-08.
    rate = 1 / amount if unit == "mttf" else float(Decimal(repr(amount)).scaleb(_POWERS.get(unit, 0)))
    if not limits.RATE.admit(rate):
        raise Refusal(limits.RATE.problem())
    return rate
