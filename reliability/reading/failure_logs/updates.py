"""Joins a newer file to the saved log, and says what that changes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from reliability.reading.failure_logs.days import Log, length_of
from reliability.reading.failure_logs.entries import Entry
from reliability.reading.failure_logs.pairing import NOON, Pairing
from reliability.reading.failure_logs.questions import Questions

# What becomes of the saved failures that a file lacks: all stay, those within its dates go, or all go.
KEEP, WITHIN, DROP = "keep", "within", "drop"

_OF_THE_LOG = ("unit", "failures", "periods", "reports", "start")


@dataclass
class Change:
    """Counts what a file does to the saved reports. A series of counts has no reports, and leaves these at 0."""

    added: int = 0
    changed: int = 0
    # Still in the file, but no longer as failures.
    reclassified: int = 0
    removed: int = 0
    # By how much the file's clock is ahead of the saved log's.
    offset: timedelta = field(default_factory=timedelta)
    # Whether the file takes the place of a log that it has nothing in common with.
    is_replacement: bool = False


def is_same_log(saved: Log, new: Log) -> bool:
    names = (*_OF_THE_LOG, *new.keys() & {"outages", "until"})
    before = {"unit": "hours", "until": new.get("until"), **saved}
    is_same = all((before.get(name) or None) == (new.get(name) or None) for name in names)
    return is_same and length_of(saved) == length_of(new) and ("outages" in saved or "outages" not in new)


class Joined(NamedTuple):
    entries: list[Entry]
    change: Change
    # Whether the saved failures that the file lacks are gone.
    is_dropped: bool


def join_entries(
    saved: Sequence[Entry], new: Sequence[Entry], pairing: Pairing, unticked: Collection[str], questions: Questions
) -> Joined:
    """Returns the entries that count after the update. `unticked` are the priorities that no longer do."""
    change, entries = Change(offset=pairing.offset), []
    for entry in new:
        old = pairing.pairs.get(entry)
        if entry.counts:
            entries.append(_updated(entry, old, pairing))
            entries[-1].is_new = not old
            change.changed += bool(old and old.key and old.facts != entries[-1].facts)
        elif old:
            change.reclassified += 1
    paired = set(pairing.pairs.values())
    lacking = [old for old in saved if old not in paired and old.priority not in unticked]
    moments = [entry.when - pairing.offset for entry in new]
    first, last = min(moments, default=None), max(moments, default=None)
    # Among reports that have keys, one without was typed in, so no export has it.
    has_keys = any(old.key for old in saved)
    exported = [old for old in lacking if old.counts and (old.key or not has_keys)]
    # A report that is moved to another project gets a new key, and keeps its time.
    unpaired = {
        entry.when - pairing.offset for entry in new if entry not in pairing.pairs and entry.when.time() != NOON
    }
    within = {old for old in exported if first and last and (first < old.when <= last or old.when in unpaired)}
    answer = KEEP
    if missing := sum(old.counts for old in lacking):
        options = (KEEP, WITHIN, DROP) if 0 < len(within) < missing else (KEEP, DROP)
        is_partial = not within and (paired or not first or all(old.when <= first for old in exported))
        answer = questions.ask("missing", options, KEEP if is_partial else "", sample=str(missing))
    kept = [old for old in lacking if answer != DROP and not (answer == WITHIN and old in within)]
    change.removed = sum(old.counts for old in saved) - len(paired) - sum(old.counts for old in kept)
    change.is_replacement = answer == DROP and not paired
    entries += kept if pairing.has_same_keys else [replace(old, key=None) for old in kept]
    return Joined(entries, change, answer == DROP)


def _updated(entry: Entry, old: Entry | None, pairing: Pairing) -> Entry:
    """Returns a file's entry in the saved log's time zone, with whatever the file does not say taken from the log."""
    if offset := pairing.offset:
        entry = replace(entry, when=entry.when - offset, closed=entry.closed and entry.closed - offset)
    if not old:
        return entry
    kept: dict[str, Any] = {"typed": old.typed, "priority": entry.priority or old.priority}
    lacks_hour = entry.when == datetime.combine(old.when, NOON)
    if old.typed or lacks_hour or pairing.is_same_time(entry.when + offset, old):
        kept["when"] = old.when
    if not entry.key and pairing.has_same_keys:
        kept["key"] = old.key
    if entry.open is None or (entry.open is False and not entry.closed):
        kept |= {"open": old.open if entry.open is None else False, "closed": old.closed}
    if entry.is_outage is None or (entry.is_outage and entry.length is None):
        kept |= {"is_outage": entry.is_outage or old.is_outage, "length": old.length}
    return replace(entry, **kept)
