"""Reads dates as trackers and spreadsheets write them, in any of their languages. An offset is converted to UTC."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import lru_cache

from dateutil import parser

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.date_words import in_english
from reliability.reading.table_cells import Cell, cell_text, refuse_failed_formula

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-first", "month-first", "year-first"

_YEARS = range(1950, 2200)
_MAX_LENGTH = 80
_CACHED = 2**14
# The clock is parsed apart from the day, so that a long log costs the parser one call a day, and not one a row.
_CLOCK = re.compile(
    r"""(?:\s(?P<before>[ap]m)\s*|\s|(?<=\d)t) (?P<hour>\d{1,2}):(?P<minute>\d\d) (?::(?P<second>\d\d)(?:[.,]\d+)?)?
    \s*(?P<after>[ap]m)? \s*(?:z|utc|ms[kd]|мск|[a-z]{1,4}t)?
    \s*(?:(?P<sign>[+-])(?P<hours_ahead>[01]?\d)(?::?(?P<minutes_ahead>[0-5]\d))?)?
    (?:\sutc)? (?:\s*\([^()]*\))? (?P<year>\s\d{4})?$""",
    re.VERBOSE,
)
_IN_DIGITS = re.compile(r"(?<![\d./-])(\d{1,2})[./ -](\d{1,2})[./ -]\d\d(?:\d\d)?(?![\d./-]*[\d:])")
# Other text is passed over before its words are looked up, since the further languages take 27 MB.
_MAY_BE_DATE = re.compile(
    r"\b(?:19|2[01])\d\d(?![a-su-vx-z\d])|\b\d{8}t|\b\d\d?[^\W\d]{0,3}(?:\W.*|(?<=\D))\d\d\b", re.I
)
_FULL_YEAR_FIRST = re.compile(r"\D*\d{4}")
_SHORT_YEAR = re.compile(r"(\d\d)([./-])[^\W_]+\.?\2(\d\d?)(?![\d:])")
_ISO_WEEK = re.compile(r"\d{4}-?w\d\d")
# What is missing from a text comes from the default, and so differs between these two.
_DEFAULTS = (datetime(2000, 1, 1), datetime(2004, 3, 2))
# What a column of dates may hold as plain numbers: a spreadsheet's days, and Unix seconds and milliseconds.
_EPOCHS = (
    (20_000, 80_000, datetime(1899, 12, 30), timedelta(days=1)),
    (5e8, 5e9, datetime(1970, 1, 1), timedelta(seconds=1)),
    (5e11, 5e12, datetime(1970, 1, 1), timedelta(milliseconds=1)),
)
_PLAIN_NUMBER = re.compile(r"\d{5,13}([.,]\d+)?")
_PARSER = parser.parser()


def read_date(cell: Cell, order: str = "", *, whole_months: bool = False) -> datetime:
    """Reads a date, or raises Refusal. With no `order`, it refuses one whose day and month could be swapped.

    With `whole_months`, a month stands for its first day.
    """
    refuse_failed_formula(cell)
    text = cell_text(cell)
    if not order and needs_order([text]):
        raise Refusal(Problem("day_or_month", {"given": excerpt(text)}))
    try:
        if len(text) <= _MAX_LENGTH and (read := _parse(text, order or order_of([text]), whole_months)).year in _YEARS:
            return read
    except (ValueError, ArithmeticError):
        pass
    raise Refusal(Problem("not_a_date", {"given": excerpt(text)}))


def is_date(cell: Cell) -> bool:
    """Returns whether a cell reads as a date in either order, or as a whole month."""
    try:
        read_date(cell, order_of([cell]) or DAY_FIRST, whole_months=True)
    except Refusal:
        return False
    return True


def order_of(cells: Iterable[Cell]) -> str:
    """Returns the order that most of the dates with a day over 12 show, or "" if they show none."""
    votes = sum((first > 12) - (second > 12) for first, second in filter(None, map(_leading_pair, cells)))
    return "" if not votes else DAY_FIRST if votes > 0 else MONTH_FIRST


def needs_order(cells: Iterable[Cell]) -> Cell:
    """Returns the first cell that is another date in the other order, or ""."""
    return next((cell for cell in cells if (pair := _leading_pair(cell)) and min(pair) < max(pair) <= 12), "")


def year_may_lead(cells: Iterable[Cell]) -> Cell:
    """Returns the first of dates such as 26/03/05 if their last number varies as a day would, or else ""."""
    found = [one for cell in cells if isinstance(cell, str) and (one := _SHORT_YEAR.match(cell))]
    firsts, lasts = ({int(one[part]) for one in found} for part in (1, 3))
    is_likely = len(lasts) > max(len(firsts) - 1, 1) and max(lasts) <= 31 and max(lasts) - min(lasts) > len(firsts)
    return found[0].string if is_likely else ""


def _leading_pair(cell: Cell) -> tuple[int, int] | None:
    found = _IN_DIGITS.search(cell, 0, _MAX_LENGTH) if isinstance(cell, str) else None
    return (int(found[1]), int(found[2])) if found else None


def _parse(text: str, order: str, whole_months: bool) -> datetime:
    if order == YEAR_FIRST and _SHORT_YEAR.match(text):
        text = f"20{text}"
    if _PLAIN_NUMBER.fullmatch(text):
        number = float(text.replace(",", "."))
        for low, high, epoch, step in _EPOCHS:
            if low <= number < high:
                return epoch + timedelta(seconds=round((number * step).total_seconds()))
        return datetime.fromisoformat(text)
    if not _MAY_BE_DATE.search(text):
        raise ValueError(text)
    text = in_english(text)
    if not (clock := _CLOCK.search(text)):
        return _day(text, order, whole_months)
    part = clock.groupdict("")
    hour = int(part["hour"])
    if (half := part["before"] or part["after"]) and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    ahead = timedelta(hours=int(part["hours_ahead"] or 0), minutes=int(part["minutes_ahead"] or 0))
    day = _day(text[: clock.start()] + part["year"], order, False)
    local = day.replace(hour=hour, minute=int(part["minute"]), second=int(part["second"] or 0))
    return local + ahead if part["sign"] == "-" else local - ahead


@lru_cache(_CACHED)
def _day(text: str, order: str, whole_months: bool) -> datetime:
    if _ISO_WEEK.fullmatch(text):
        return datetime.fromisoformat(text.upper())
    # The parser would take a count beside a date for the hour, and pass over an offset that `_CLOCK` did not know.
    if len(re.findall(r"\d+", text)) > (4 if re.search("[ap]m", text) else 3) or ":" in text:
        raise ValueError(text)
    # It would also apply `dayfirst` to 2024-03-05 too.
    day_first = order == DAY_FIRST and not _FULL_YEAR_FIRST.match(text)
    read, other = (_PARSER.parse(text, default, ignoretz=True, dayfirst=day_first) for default in _DEFAULTS)
    is_month = whole_months and read.day == 1 and read == other.replace(day=1) and not re.fullmatch(r"[\d., ]+", text)
    if read != other and not is_month:
        raise ValueError(text)
    # And it would turn 13/05 round rather than fail, in a column where the month comes first.
    if order and (pair := _leading_pair(text)) and read.day != pair[order == MONTH_FIRST]:
        raise ValueError(text)
    # Or take the 32 of 32/Nov/17 for the year.
    if not re.search(rf"{read.year}|{read:%y}\D*$", text):
        raise ValueError(text)
    return read
