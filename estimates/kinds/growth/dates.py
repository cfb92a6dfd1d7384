"""Keeps a log's last day true in the editor: it moves on as the log grows, and never lies in the future."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from estimates.kinds.growth.summary import CALENDAR_UNITS
from reliability.engine.growth.clock import date_after, whole_days
from reliability.engine.growth.document import HOURS_IN


def date_the_end(document: dict[str, Any], saved: Mapping[str, Any]) -> None:
    """Moves a last day that the user has left as it was while the log grew. With no first day, it becomes today."""
    until, today = document.get("until"), timezone.localdate()
    added = length_of(document) - length_of(saved) if document.get("unit") == saved.get("unit", "hours") else 0
    is_outgrown = until and until == saved.get("until") and added > 0
    is_redundant = "start" in document and document.get("unit") in CALENDAR_UNITS
    if is_redundant and until and until == saved.get("until") and added:
        del document["until"]
    elif "start" not in document and (is_outgrown or (not until and "hours_a_day" in document)):
        document["until"] = today.isoformat()
    elif is_outgrown and (pace := _pace(document, saved)):
        last = datetime.date.fromisoformat(saved["until"])
        moved = date_after(last, whole_days(added / pace)) or today
        document["until"] = max(min(moved, today), last).isoformat()


def _pace(document: Mapping[str, Any], saved: Mapping[str, Any]) -> float:
    """Returns the testing of a calendar day: as stated, or as it was between the saved log's dates."""
    if "hours_a_day" in document:
        return float(document["hours_a_day"] / HOURS_IN[document["unit"]])
    first, last = (datetime.date.fromisoformat(saved.get(name) or saved["until"]) for name in ("start", "until"))
    return length_of(saved) / ((last - first).days + 1) if saved.get("start") else 0


def is_future(day: datetime.date | None) -> bool:
    # The user's own time zone may be a day ahead of the server's.
    return day is not None and (day - timezone.localdate()).days > 1


def length_of(document: Mapping[str, Any]) -> float:
    ends = (period.get("end", 0) for period in document.get("periods") or ())
    return float(max(document.get("observed") or 0, *(document.get("failures") or ()), *ends, 0))
