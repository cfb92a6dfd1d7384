"""Reads a number or a range from one field: "80k..150k", "80–150 тыс", or low, likely and high."""

import math
import re
from contextlib import suppress

from reliability.engine.problems import Problem, Refusal
from reliability.engine.ranges import Range
from reliability.reading.numbers import Quantity, read_number

_MAX_LENGTH = 300
_FROM = re.compile(r"^\s*(?:from|between|от)\s+", re.IGNORECASE)
# A dash parts two numbers only after a digit or a word's end, so 1e-5, 10^-5 and -3 stay whole.
_BETWEEN = re.compile(
    r"\s*(?:\.{2,}|…|÷|;)\s*|\s+(?:to|and|до)\s+|(?<=[^\s^(*])(?<![\d.,][eе])\s*[-–—−]\s*", re.IGNORECASE
)
_SUFFIX = re.compile(r"[^\d⁰¹²³⁴⁵⁶⁷⁸⁹)]*$")


def looks_like_range(text: str) -> bool:
    # The patterns take time by the square of a text's length.
    parts = _parts(text) if len(text) <= _MAX_LENGTH else []
    return len(parts) in (2, 3) and all(re.search(r"\d", part) for part in parts)


def read_amount(text: str, quantity: Quantity, decimal_mark: str = ".") -> float:
    """Reads a `Range` if the text is one, and else a plain number."""
    if not looks_like_range(text):
        return read_number(text, quantity, decimal_mark)
    *earlier, last = _parts(text)
    high = read_number(last, quantity, decimal_mark)
    low, *likely = (_read_earlier(part, last, high, quantity, decimal_mark) for part in earlier)
    return make_range(low, likely[0] if likely else None, high, quantity)


def make_range(low: float, likely: float | None, high: float, quantity: Quantity) -> Range:
    return Range(low, middle(low, high, quantity) if likely is None else likely, high)


def middle(low: float, high: float, quantity: Quantity) -> float:
    """Returns the likely value when none is given: as many times above the low end as below the high one."""
    mean = math.sqrt(low) * math.sqrt(high)
    rounded = float(round(mean)) if quantity.is_count else float(f"{mean:.4g}")
    return min(max(rounded, low), high)


def read_single(text: str, quantity: Quantity, decimal_mark: str = ".") -> float:
    if looks_like_range(text):
        raise Refusal(Problem("no_range_here"))
    return read_number(text, quantity, decimal_mark)


def _parts(text: str) -> list[str]:
    return _BETWEEN.split(_FROM.sub("", text.strip()))


def _read_earlier(part: str, last: str, high: float, quantity: Quantity, decimal_mark: str) -> float:
    """Reads a range's earlier number. In "80..150k" the k serves both ends, and in "500..2k" it cannot."""
    suffix = _SUFFIX.search(last)
    with suppress(Refusal):
        shared = read_number(part + suffix[0], quantity, decimal_mark) if suffix else math.inf
        if shared <= high or last.endswith("%"):
            return shared
    return read_number(part, quantity, decimal_mark)
