"""Holds a dated log as entries, one for each report, and turns them into a document's fields and back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from reliability.engine.growth.document import report_places
from reliability.reading.failure_logs.days import DAY, DAYS_IN, Log

MINUTE = timedelta(minutes=1)


@dataclass(slots=True, eq=False)
class Entry:
    when: datetime
    # Its row's place in the file. A saved entry has none.
    place: int | None = None
    # Whether it is a failure. A file's other reports show what was reclassified, and a saved outage may stand alone.
    counts: bool = True
    # Whether the saved log lacks it.
    is_new: bool = False
    key: str | None = None
    priority: str | None = None
    open: bool | None = None
    closed: datetime | None = None
    typed: bool = False
    # None where the file does not record outages.
    is_outage: bool | None = None
    # The outage's whole length, before any overlap is cut.
    length: timedelta | None = None

    @property
    def facts(self) -> tuple[Any, ...]:
        """Returns what a newer export may change."""
        return self.when, self.priority, self.open, self.closed and self.closed.date(), bool(self.is_outage)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def entries_of(log: Log) -> list[Entry]:
    """Returns the entries of a saved log of dated failures."""
    start, unit = midnight(date.fromisoformat(log["start"])), DAYS_IN[log["unit"]] * DAY
    failures, reports = log.get("failures") or (), log.get("reports") or ()
    entries = []
    for at, place in zip(failures, report_places(failures, (one.get("at") for one in reports)), strict=True):
        report = {} if place is None else reports[place]
        closed = midnight(date.fromisoformat(report["closed"])) if report.get("closed") else None
        stated: dict[str, Any] = {name: report.get(name) for name in ("key", "priority")}
        is_open, typed = False if closed else report.get("open"), bool(report.get("typed"))
        entries.append(Entry(start + at * unit, open=is_open, closed=closed, typed=typed, **stated))
    at_moment = defaultdict(list)
    for entry in reversed(entries):
        at_moment[entry.when].append(entry)
    covered = start
    for outage in sorted(log.get("outages") or (), key=lambda one: one["at"]):
        when = start + outage["at"] * unit
        if not at_moment[when]:
            entries.append(Entry(when, counts=False))
            at_moment[when].append(entries[-1])
        entry = at_moment[when].pop()
        entry.is_outage = True
        if outage.get("minutes") is not None:
            # Its minutes are what was left after the outages before it.
            covered = max(covered, when) + outage["minutes"] * MINUTE
            entry.length = covered - when
    return entries


def fields_of(entries: Iterable[Entry], start: date, left_out: Iterable[str], has_outages: bool) -> dict[str, Any]:
    """Returns a document's failures, reports and outages, in days. `left_out` are the keys that the user skips."""
    origin, ordered = midnight(start), sorted(entries, key=lambda entry: (entry.when, entry.key or ""))
    counted = [entry for entry in ordered if entry.counts]
    fields: dict[str, Any] = {"failures": [(entry.when - origin) / DAY for entry in counted]}
    described = (
        {"at": at} | said for at, entry in zip(fields["failures"], counted, strict=True) if (said := _said(entry))
    )
    if reports := list(described):
        fields["reports"] = reports + [{"key": key} for key in sorted(left_out)]
    if has_outages:
        fields["outages"] = list(_outages([entry for entry in ordered if entry.is_outage], origin))
    return fields


def _said(entry: Entry) -> dict[str, Any]:
    # A typed time, or another time zone, may have moved a report past the day of its closing.
    closed = entry.closed and max(entry.closed, entry.when).date().isoformat()
    said = {
        "key": entry.key,
        "priority": entry.priority,
        "open": None if closed else entry.open,
        "closed": closed,
        "typed": entry.typed or None,
    }
    return {name: value for name, value in said.items() if value is not None}


def _outages(outages: Sequence[Entry], origin: datetime) -> Iterator[dict[str, float]]:
    """Yields the outages, cut so that common time counts once. One that lies within another is no outage of its own."""
    covered = origin
    for entry in sorted(outages, key=lambda one: (one.when, -(one.length or timedelta()))):
        outage = {"at": (entry.when - origin) / DAY}
        if entry.length is None:
            yield outage
        elif (end := entry.when + entry.length) > (begin := max(covered, entry.when)):
            yield outage | {"minutes": round((end - begin) / MINUTE, 3)}
            covered = end
