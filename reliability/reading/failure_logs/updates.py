"""Finds what a newer export changes in a saved log, and carries choices over from one export to the next."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from reliability.reading.failure_logs.dated import MINUTES_A_DAY
from reliability.reading.failure_logs.log import ReadLog, failures_in
from reliability.reading.failure_logs.rows import Where

Log = Mapping[str, Any]
Imported = Mapping[str, Any]

_TICKED, _UNTICKED = "ticked:", "unticked:"


@dataclass(frozen=True)
class Change:
    added: int
    # In the saved log, and not in the new one.
    missing: int
    is_same_log: bool
    # Logs in two units, or one of times and one of counts, cannot be compared row by row.
    is_comparable: bool = True


def change_between(saved: Log, new: Log) -> Change:
    is_same_unit = saved.get("unit", "hours") == new["unit"]
    before, after = _by_time(saved, _shift(saved, new)), _by_time(new, 0)
    if not is_same_unit or ("periods" in saved) != ("periods" in new):
        return Change(failures_in(new), failures_in(saved), is_same_log=False, is_comparable=False)
    is_same = +before == +after and length_of(saved) == length_of(new) and saved.get("start") == new.get("start")
    return Change((after - before).total(), (before - after).total(), is_same)


def can_be_joined(saved: Log, new: Log) -> bool:
    """Returns whether both logs date their failures, and the new one spans the saved ones."""
    if saved.get("simulated") or not all(_is_dated(log) and log.get("failures") for log in (saved, new)):
        return False
    times = _by_time(saved, _shift(saved, new))
    return bool(min(times) >= 0 and max(times) <= new["observed"])


def joined(saved: Log, new: Log) -> dict[str, Any]:
    """Returns the new log, with those of the saved failures that it lacks."""
    return {**new, "failures": sorted((_by_time(saved, _shift(saved, new)) | _by_time(new, 0)).elements())}


def length_of(log: Log) -> float:
    ends = (period["end"] for period in log.get("periods") or ())
    return float(max((log.get("observed") or 0, *(log.get("failures") or ()), *ends)))


def last_day(log: Log) -> str:
    """Returns a log's last day as ISO text, or "". A dated log that has grown by hand does not state it."""
    if log.get("until") or not _is_dated(log):
        return str(log.get("until") or "")
    start = date.fromisoformat(log["start"])
    return str(start + timedelta(min(max(math.ceil(length_of(log)) - 1, 0), (date.max - start).days)))


def choices_in(read: ReadLog) -> dict[str, Any]:
    """Returns a document's `imported`: the answers that the file did not give by itself, and the ticked values."""
    choices: dict[str, Any] = {one.key: one.answer for one in read.questions if one.answer != one.evident}
    for category in read.categories:
        choices[_TICKED + category.column] = sorted(category.ticked)
        choices[_UNTICKED + category.column] = sorted(set(category.counts) - set(category.ticked))
    return choices


def remembered_answers(imported: Imported) -> dict[str, str]:
    return {key: answer for key, answer in imported.items() if isinstance(answer, str)}


def remembered_ticks(imported: Imported, likely: Where, values: Where) -> dict[str, list[str]]:
    """Ticks each column's `values` as last time. A value that is new is ticked if it is `likely` a failure."""
    return {
        column: [
            value
            for value in listed
            if value in imported.get(_TICKED + column, ())
            or (value in likely[column] and value not in imported.get(_UNTICKED + column, ()))
        ]
        for column, listed in values.items()
    }


def is_new_value(imported: Imported, column: str, value: str) -> bool:
    seen = (imported.get(prefix + column, ()) for prefix in (_TICKED, _UNTICKED))
    return _TICKED + column in imported and not any(value in listed for listed in seen)


def _is_dated(log: Log) -> bool:
    return log.get("unit") == "days" and bool(log.get("start"))


def _shift(saved: Log, new: Log) -> int:
    """Returns the offset that turns a saved time into one of the new log."""
    if not (_is_dated(saved) and _is_dated(new)):
        return 0
    return (date.fromisoformat(saved["start"]) - date.fromisoformat(new["start"])).days


def _by_time(log: Log, shift: int) -> Counter[float]:
    def moved(time: float) -> float:
        return round((time + shift) * MINUTES_A_DAY) / MINUTES_A_DAY if _is_dated(log) else time

    periods = {moved(period["end"]): period["failures"] for period in log.get("periods") or ()}
    return Counter(map(moved, log.get("failures") or ())) + Counter(periods)
