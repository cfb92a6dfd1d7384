"""Reads and writes a list of days, such as “2026-12-25, 2026-12-31..2027-01-08”."""

import datetime
import re
from collections.abc import Iterable
from itertools import groupby

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.dates import read_date

# A comma before a bare year belongs to its date, as in “Jan 1, 2027”. Dates in digits need no comma between them.
_BETWEEN = re.compile(r"[;\n]|,(?!\s*\d{4}(?![\d/-]|\.\d))|(?<=\d)\s+(?=\d+[./-]\d+[./-]\d)")
_RANGE = re.compile(r"\s*(?:\.{2,3}|[…–—])\s*|\s+(?:-|to|по)\s+|(?<=\.\d{4})-")


def read_days(text: str, order: str, most: int) -> list[datetime.date]:
    """Returns the days in order, each once, or raises Refusal. A range includes both its ends."""
    days: set[int] = set()
    for part in filter(None, map(str.strip, _BETWEEN.split(text))):
        ends = [read_date(end, order).toordinal() for end in _RANGE.split(part, maxsplit=1)]
        if ends[0] > ends[-1]:
            raise Refusal(Problem("reversed_days", {"given": excerpt(part)}))
        days.update(range(ends[0], min(ends[-1], ends[0] + most) + 1))
        if len(days) > most:
            raise Refusal(Problem("too_many", {"limit": most}))
    return [datetime.date.fromordinal(day) for day in sorted(days)]


def runs_of(days: Iterable[datetime.date]) -> list[tuple[datetime.date, datetime.date]]:
    """Returns the first and last day of each unbroken run."""
    places = enumerate(sorted(set(days)))
    runs = ([day for _place, day in run] for _start, run in groupby(places, lambda one: one[1].toordinal() - one[0]))
    return [(run[0], run[-1]) for run in runs]
