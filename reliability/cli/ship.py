"""Reads the flags of `relicast growth` that plan the release."""

import argparse
import datetime
import difflib
from collections.abc import Mapping, Sequence
from typing import Any

from reliability.engine.growth.document import HOURS_IN, MAX_DAYS_OFF, TIME
from reliability.engine.problems import Refusal, problems_under, unknown
from reliability.reading.dates import DAY_FIRST, is_date, read_date
from reliability.reading.day_lists import read_days
from reliability.reading.numbers import Quantity, read_number
from reliability.wording.language import decimal_mark
from reliability.wording.language import gettext as _

SHIP_FLAGS = {
    name: "--" + name.replace("_", "-") for name in ("ship", "days_off", "serious", "serious_only", "currency")
}
_NEARLY = 0.8


def add_ship_arguments(group: argparse._ActionsContainer) -> None:
    group.add_argument("--ship", metavar="DATE", help=_("the planned release: a date, or the time since testing began"))
    group.add_argument(
        "--days-off", metavar="DATES", help=_("days with no testing, such as 2026-12-25,2026-12-31..2027-01-08")
    )
    group.add_argument(
        "--serious", action="append", metavar="NAME,NAME", help=_("the serious priorities; by default the top ones")
    )
    group.add_argument("--serious-only", action="store_true", help=_("set the goal and the costs for those alone"))
    group.add_argument("--currency", metavar="NAME", help=_("the currency of the costs"))


def ship_fields(options: argparse.Namespace, log: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the document's fields for the flags that were given."""
    order = options.order or (DAY_FIRST if decimal_mark() == "," else "")
    fields = {name: given for name in ("serious_only", "currency") if (given := getattr(options, name))}
    if options.serious:
        fields["serious"] = [name.strip() for names in options.serious for name in names.split(",") if name.strip()]
        with problems_under("serious"):
            _refuse_misspelt(fields["serious"], log)
    if options.days_off:
        with problems_under("days_off"):
            fields["days_off"] = [day.isoformat() for day in read_days(options.days_off, order, MAX_DAYS_OFF)]
    if options.ship is not None:
        with problems_under("ship"):
            fields["ship"] = _release(options.ship, order, log)
    return fields


def _refuse_misspelt(serious: Sequence[str], log: Mapping[str, Any]) -> None:
    """Refuses a priority that is nearly one of the log's, since it would let every open bug through the check.

    One that is merely absent is fine: a log may have no P1 beside its P2, and no Highest beside its High.
    """
    present = {one["priority"].casefold(): one["priority"] for one in log.get("reports", ()) if one.get("priority")}
    # A prefix makes another word, as in «Значительный» and «Незначительный».
    others = [one for one in present if not one.endswith(tuple(map(str.casefold, serious)))]
    for name in serious:
        is_doubtful = name.casefold() not in present and name.isalpha()
        if is_doubtful and (near := difflib.get_close_matches(name.casefold(), others, n=1, cutoff=_NEARLY)):
            raise Refusal(unknown("value_not_found", name, [present[near[0]]]))


def _release(text: str, order: str, log: Mapping[str, Any]) -> float | str:
    """Returns the release as a time of the log, or as a date where the log's time is not the calendar's."""
    if text.strip().isdecimal() or not is_date(text):
        try:
            return read_number(text, Quantity(TIME), decimal_mark())
        except Refusal:
            # The flag asks for a date first, so that is what its error should speak of.
            pass
    day, hours = read_date(text, order).date(), HOURS_IN.get(log.get("unit", ""), 0)
    if hours < HOURS_IN["days"] or not log.get("start"):
        return day.isoformat()
    return max((day - datetime.date.fromisoformat(log["start"])).days + 1, 0) * HOURS_IN["days"] / hours
