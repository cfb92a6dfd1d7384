"""Writes numbers as a reader of either language expects to see them."""

import math
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from reliability.wording.language import current_language, decimal_mark, ngettext
from reliability.wording.language import gettext as _

NO_VALUE = "—"
NBSP = "\u00a0"
HOURS_PER_YEAR = 8760
# A probability that lacks less than this of 1 is written by what it lacks.
NEAR_ONE = 1e-8

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_RUSSIAN = str.maketrans({",": NBSP, ".": ","})
_PLAIN_POWERS = range(-4, 10)
_MAX_NINES = 12
# Rounding either way to three figures moves a number by less than 1%.
_SAFE_FIGURES = 3
_MOST_IN_BAND = 4
_PER_HOUR = {"second": 3600, "minute": 60, "hour": 1, "year": 1 / HOURS_PER_YEAR}


def number(value: float, figures: int = 4) -> str:
    """Writes so many significant figures, with trailing zeros only where digits were dropped: 1.3, but 0.08030."""
    if not math.isfinite(value):
        return NO_VALUE
    scientific = f"{value:.{figures - 1}e}"
    mantissa, _e, exponent = scientific.partition("e")
    rounded, power = float(scientific), int(exponent)
    is_plain = power in _PLAIN_POWERS
    digits = f"{rounded:,.{max(figures - 1 - power, 0)}f}" if is_plain else mantissa
    if "." in digits and math.isclose(rounded, value, rel_tol=1e-12):
        digits = digits.rstrip("0").rstrip(".")
    if not is_plain:
        digits = ("" if digits == "1" else digits + "×") + "10" + str(power).translate(_SUPERSCRIPTS)
    return _localised(digits)


def in_band(value: float, band: Sequence[float]) -> str:
    """Writes a figure with no more digits than its band of 5%, 50% and 95% supports: 50 (7 – 350), 1,020 (980 – 1,060).

    The last digit stands for at most a third of the way from the middle to the nearer end.
    """
    return number(*rounded_in_band(value, band))


def rounded_in_band(value: float, band: Sequence[float]) -> tuple[float, int]:
    """Returns the figure that `in_band` writes, and its number of significant digits."""
    low, middle, high = band
    gaps = [gap for gap in (middle - low, high - middle) if 0 < gap < math.inf]
    if not (gaps and 0 < abs(value) < math.inf):
        return float(f"{value:.2g}"), 2
    last = math.floor(math.log10(min(gaps)) - math.log10(3))

    def figures(of: float) -> int:
        return math.floor(math.log10(abs(of))) - last + 1 if 0 < abs(of) < math.inf else 1

    # A far end is known no better than the middle is.
    kept = min(max(figures(value), 1), max(figures(middle), 2), _MOST_IN_BAND)
    return float(f"{value:.{kept}g}"), kept


def at_least(needed: float) -> str:
    """Writes what a requirement needs, such as hours of testing, rounded up so that typing it back meets it."""
    return number(rounded_up(needed), _SAFE_FIGURES)


def at_most(allowed: float) -> str:
    """Writes what a requirement allows, such as a failure rate, rounded down so that keeping to it meets it."""
    return number(rounded_down(allowed), _SAFE_FIGURES)


def rounded_up(value: float) -> float:
    return _rounded(value, ROUND_CEILING)


def rounded_down(value: float) -> float:
    return _rounded(value, ROUND_FLOOR)


def _rounded(value: float, rounding: str) -> float:
    # Binary noise goes first, or 100.00000000000001 would become 101.
    return float(Context(_SAFE_FIGURES, rounding).create_decimal(f"{value:.13g}"))


def exact(value: float) -> str:
    """Writes a number that somebody entered, with all its digits and no binary noise."""
    return number(value, 12)


def typed(value: float) -> str:
    """Writes a number for a field, so that it reads back as the very same number in either language."""
    digits = Decimal(repr(value)).normalize()
    text = f"{digits:f}" if digits.adjusted() in range(-6, 16) else f"{digits:e}"
    whole, point, fraction = text.partition(".")
    if len(fraction) == 3 and whole != "0" and "e" not in text:
        fraction += "0"  # or 1,125 could be taken for a thousand and more
    if not point and len(whole) > 4 and whole.isdigit():
        whole = f"{int(whole):,}".replace(",", " ")
    return whole + (decimal_mark() + fraction if point else "")


def typed_percent(share: float) -> str:
    as_percent = float(Decimal(repr(share)) * 100)
    return typed(as_percent) + "%" if float(Decimal(repr(as_percent)) / 100) == share else typed(share)


def probability(value: float, figures: int = 4, failure: float | None = None) -> str:
    """Writes a chance of running without a failure. That is never certain nor impossible, so never 1 or 0.

    `failure` is 1 − value with its digits kept. Near 1 that is shown, since nobody can count so many nines.
    """
    if math.isnan(value):
        return NO_VALUE
    if failure and failure < NEAR_ONE:
        return all_but(failure)
    if value < 1e-300:
        return "<" + NBSP + number(1e-300)
    if 1 - value < 10**-_MAX_NINES:
        return ">" + NBSP + _localised("0." + "9" * _MAX_NINES)
    return number(value, _figures_short_of_one(value, figures))


def running_chance(rate: float, hours: float, figures: int = 4) -> str:
    """Writes P(t) at a constant rate."""
    return probability(math.exp(-rate * hours), figures, -math.expm1(-rate * hours))


def all_but(failure: float) -> str:
    """Writes a probability near 1 by its chance of failure: 1 − 10⁻¹⁵."""
    return f"1{NBSP}−{NBSP}{number(failure, 2)}"


def availability(unavailability: float | None) -> str:
    """Writes an availability with two figures of what is missing from 100%, since the nines are the point."""
    if unavailability is None:
        return NO_VALUE
    if not unavailability:
        return percent(1, 3)
    if unavailability < NEAR_ONE:
        return all_but(unavailability)
    if not unavailability <= 0.1:
        return chance(1 - unavailability)
    nines = -Decimal(f"{unavailability:.1e}").adjusted()
    return percent(1 - unavailability, nines + 1)


def chance(value: float, failure: float | None = None) -> str:
    """Writes a probability as a percentage for a sentence: 53%, 99.96%, under 0.01%."""
    if math.isnan(value):
        return NO_VALUE
    if value < 1e-4:
        return _("under {percent}").format(percent=percent(1e-4))
    if failure and failure < NEAR_ONE:
        return all_but(failure)
    if value > 1 - NEAR_ONE:
        return _("over {percent}").format(percent=percent(1 - NEAR_ONE, 8))
    return percent(value, _figures_short_of_one(value, 2))


def short_chance(value: float) -> str:
    """Writes a percentage for the end of an interval, where “under 0.01% – 68%” would read as one phrase."""
    return f"<{NBSP}{percent(1e-4)}" if value < 1e-4 else chance(value)


def estimated_chance(share: float) -> str:
    """Writes a share of random draws, which is good to a percentage point and no better."""
    if math.isnan(share):
        return NO_VALUE
    if share < 0.01:
        return _("under {percent}").format(percent=percent(0.01))
    return _("over {percent}").format(percent=percent(0.99)) if share > 0.99 else percent(round(share, 2))


def percent(share: float, figures: int = 2) -> str:
    return number(share * 100, figures) + (NBSP if current_language() == "ru" else "") + "%"


def between(quantiles: Sequence[float], write: Callable[[float], str] = lambda value: number(value, 2)) -> str:
    """Writes an interval by its two ends, which are not equally far from the point value."""
    return f"{write(quantiles[0])}{NBSP}– {write(quantiles[-1])}"


def money(written: str, currency: str | None) -> str:
    return f"{written}{NBSP}{currency}" if currency else written


def price(document: Mapping[str, Any], field: str) -> str:
    """Returns one of a document's costs in its currency, or an empty string if it is not given."""
    return "" if document.get(field) is None else money(exact(document[field]), document.get("currency"))


def times(ratio: float, figures: int = 3) -> str:
    return "×" + number(ratio, figures) if math.isfinite(ratio) else NO_VALUE


def duration(hours: float) -> str:
    """Writes a running time to two figures, in the unit that suits it. Russian has it in the accusative."""
    if not math.isfinite(hours):
        return NO_VALUE
    amount, unit = _in_own_unit(hours)
    forms = {
        "second": ngettext("{amount} second", "{amount} seconds", amount),
        "minute": ngettext("{amount} minute", "{amount} minutes", amount),
        "hour": ngettext("{amount} hour", "{amount} hours", amount),
        "year": ngettext("{amount} year", "{amount} years", amount),
    }
    return forms[unit].format(amount=number(amount, 2))


def short_duration(hours: float) -> str:
    """Writes a running time with its unit abbreviated, for tables and tiles."""
    if not math.isfinite(hours):
        return NO_VALUE
    amount, unit = _in_own_unit(hours)
    if unit == "year":
        return duration(hours).replace(" ", NBSP)
    return number(amount, 2) + NBSP + _abbreviated(unit)


def duration_in_band(hours: float, band: Sequence[float]) -> str:
    """Writes a time as `short_duration` does, with no more digits than its band in hours supports."""
    if not 0 < hours < math.inf:
        return NO_VALUE if hours else "0"
    _amount, unit = _in_own_unit(hours)
    if unit == "year":
        return short_duration(hours)
    amount, figures = rounded_in_band(hours * _PER_HOUR[unit], [end * _PER_HOUR[unit] for end in band])
    is_whole_unit = amount == 60 and unit != "hour"
    return (
        short_duration(amount / _PER_HOUR[unit])
        if is_whole_unit
        else number(amount, figures) + NBSP + _abbreviated(unit)
    )


def _abbreviated(unit: str) -> str:
    return {"second": _("s"), "minute": _("min"), "hour": _("h")}[unit]


def _in_own_unit(hours: float) -> tuple[float, str]:
    for unit, below in (("second", 60), ("minute", 60), ("hour", 10 * HOURS_PER_YEAR)):
        if (amount := float(f"{hours * _PER_HOUR[unit]:.2g}")) < below:
            return amount, unit
    return float(f"{hours / HOURS_PER_YEAR:.2g}"), "year"


def _figures_short_of_one(value: float, figures: int) -> int:
    while float(f"{value:.{figures}g}") >= 1:
        figures += 1
    return figures


def _localised(digits: str) -> str:
    signed = digits.replace("-", "−")
    return signed.translate(_RUSSIAN) if current_language() == "ru" else signed
