"""Reads a number as people type it, in English or Russian. Every form and file goes through here."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt

# As a decimal mark: the text's other numbers have commas, so its points can only group thousands.
COMMA_THROUGHOUT = ",,"

_MAX_LENGTH = 100
_SUPERSCRIPT = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("'’ʼ`_", " ") | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_NUMBER = re.compile(
    r"""[~≈=]?\s*(?P<sign>[+-]?)\s*
    (?:
        10\s*\^\s*\(?(?P<bare_power>[+-]?\d{1,4})\)?
      | (?P<digits>[.,]?\d(?:[\d., ]*\d)?[.,]?)
        (?:\s*[eе](?P<exponent>[+-]?\d{1,4}) | \s*[*·⋅∙•×xх]\s*10\s*(?:\^|\*\*)\s*\(?(?P<power>[+-]?\d{1,4})\)?)?
    )
    \s*(?P<words>[^\d]*)""",
    re.VERBOSE | re.ASCII,
)
_ONE = re.compile(r"^(?:an?|one|один|одна|одну|одни) (?=[^\W\d]{2})")
_HALF = re.compile(r"^(?:half an? |пол(?=года$|часа$|месяца$))")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([., ])\d{3})(?:\1\d{3})*")
_MULTIPLIERS = {
    word: Decimal(size)
    for size, words in {
        10**3: "k к thousand thousands тыс тысяча тысячи тысяч",
        10**6: "m м mln million millions млн миллион миллиона миллионов",
        10**9: "bn billion млрд миллиард миллиарда миллиардов",
    }.items()
    for word in words.split()
}


@dataclass(frozen=True)
class Quantity:
    """Describes what a field holds. That decides how "120.000", "95%" or a unit after the number is read."""

    limits: Limits
    is_count: bool = False
    is_share: bool = False
    # Words that may follow the number, and what each multiplies it by. One that is too ambiguous to read has 0.
    units: Mapping[str, int | Decimal] = field(default_factory=dict)
    # It names the example that a refusal of unreadable text gives.
    example: str = ""


def read_number(text: str, quantity: Quantity, decimal_mark: str = ".") -> float:
    """Reads a typed number. The writer's `decimal_mark` settles only what the text and the limits leave open."""
    limits = quantity.limits
    # Most cells of a long table are bare digits, which can be read in one way only.
    if text.isascii() and text.isdigit() and len(text) <= _MAX_LENGTH and limits.admit(float(text)):
        return float(text)
    not_a_number = Refusal(limits.problem("not_a_number", given=excerpt(text.strip()), **_example(quantity)))
    match = _NUMBER.fullmatch(_in_digits(_without_sign(_tidy(text), quantity))) if len(text) <= _MAX_LENGTH else None
    scale = _scale(match["words"], quantity) if match else None
    if not match or scale is None:
        raise not_a_number

    exponent = match["exponent"] or match["power"] or match["bare_power"]
    readings = _readings((match["digits"] or "1").strip(), decimal_mark)
    if len(readings) == 2 and exponent:
        readings = [min(readings)]
    elif len(readings) == 2 and quantity.is_count and scale == 1:
        readings = [max(readings)]
    if not readings:
        raise not_a_number

    sign = -1 if match["sign"] == "-" else 1
    exact = [sign * reading.scaleb(int(exponent or 0)) * scale for reading in readings]
    # A number too small for a float would otherwise pass for zero.
    admitted = [
        float(value) + 0.0 for value in exact if limits.admit(float(value)) and bool(float(value)) == bool(value)
    ]
    if not admitted:
        if quantity.is_share and scale == 1 and 1 < min(exact) <= 100:
            raise Refusal(Problem("percent_meant", {"value": float(min(exact))}))
        raise Refusal(limits.problem("zero" if exact[0] == 0 else "out_of_range"))
    if quantity.is_count and not admitted[0].is_integer():
        raise Refusal(Problem("not_whole"))
    return admitted[0]


def _example(quantity: Quantity) -> dict[str, str]:
    example = quantity.example or ("share" if quantity.is_share else "")
    return {"example": example} if example else {}


def _in_digits(text: str) -> str:
    """Turns the words before a unit into digits, as in "a year" and "half an hour"."""
    return _HALF.sub("0.5 ", _ONE.sub("1 ", text))


def _tidy(text: str) -> str:
    # NFKC would flatten 10⁻⁵ to 10-5, so the power is marked first.
    marked = _SUPERSCRIPT.sub(lambda power: "^" + power[0], text)
    return " ".join(unicodedata.normalize("NFKC", marked).translate(_LOOKALIKES).casefold().split())


def _without_sign(text: str, quantity: Quantity) -> str:
    """Drops a currency's sign from before an amount of money."""
    return text[1:].lstrip() if text[:1] in quantity.units and unicodedata.category(text[0]) == "Sc" else text


def _scale(words: str, quantity: Quantity) -> Decimal | None:
    """Returns what the words after a number multiply it by: "%", or a multiplier, a unit, or both in that order."""
    rest = words.replace(".", " ").split()
    if words.startswith("."):
        return None  # such as the unfinished range "5.."
    if rest == ["%"]:
        return Decimal("0.01") if quantity.is_share else None
    # In a time, "m" alone is a unit and not a million.
    if len(rest) == 1 and rest[0] in quantity.units:
        return Decimal(quantity.units[rest[0]]) or None
    scale = _MULTIPLIERS[rest.pop(0)] if rest and rest[0] in _MULTIPLIERS else Decimal(1)
    if not rest:
        return scale
    unit = quantity.units.get(" ".join(rest))
    return scale * unit if unit else None


def _readings(digits: str, decimal_mark: str) -> list[Decimal]:
    """Returns the values that these digits can mean, the likelier first. There are two only for the likes of 1,250."""
    readings = []
    mark = max(".,", key=digits.rfind)
    whole, found, fraction = digits.rpartition(mark)
    if found and mark not in whole and re.fullmatch(r"\d*|(\d{3} )+\d{1,3}", fraction):
        integer = _integer(whole or "0")
        if integer is not None:
            readings.append(Decimal(f"{integer}.{fraction.replace(' ', '')}"))
    if (integer := _integer(digits)) is not None:
        # Russians group with spaces and often type a decimal point, so language alone leaves "1.250" at 1.25.
        groups_by_habit = decimal_mark == ("." if mark == "," else COMMA_THROUGHOUT)
        readings.insert(0 if groups_by_habit else len(readings), Decimal(integer))
    return readings


def _integer(digits: str) -> str | None:
    return re.sub(r"\D", "", digits) if digits.isdigit() or _GROUPED.fullmatch(digits) else None
