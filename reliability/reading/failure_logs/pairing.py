"""Finds a newer export's reports among the saved ones, by key or else by time, in whatever time zone it is."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from datetime import datetime, time, timedelta

from reliability.reading.failure_logs.days import DAY
from reliability.reading.failure_logs.entries import Entry

NO_OFFSET = timedelta()
NOON = time(12)

_HOUR = timedelta(hours=1)
_QUARTER = _HOUR / 4
_OFFSETS = [_QUARTER * quarters for quarters in sorted(range(-95, 96), key=abs)]
_SAMPLE = 200
# The share of the reports in common that an offset must explain.
_MOST = 0.8


class Pairing:
    """Holds the saved entry of each new one that has any, and by how much the file's clock is ahead."""

    def __init__(self, saved: Sequence[Entry], new: Sequence[Entry], has_same_keys: bool) -> None:
        by_key = {entry.key: entry for entry in saved if entry.key and has_same_keys}
        self.pairs = {entry: by_key[entry.key] for entry in new if entry.key in by_key}
        moved = [entry.when - old.when for entry, old in self.pairs.items() if not old.typed]
        # Rows that are numbered afresh in each file have the same numbers and other dates.
        self.has_same_keys = has_same_keys and not (moved and all(abs(by) > 2 * DAY for by in moved))
        if not self.has_same_keys:
            self.pairs, moved = {}, []
        self.offset = _usual_offset(moved) if len(moved) > 1 else _offset_by_time(saved, new)
        self._saved, self._new = saved, new
        for offset in _near(self.offset):
            self._pair_by(lambda entry: entry.when, offset)
        # A date with no hour stands at noon.
        if any(all(entry.when.time() == NOON for entry in side) for side in (saved, new)):
            self._pair_by(lambda entry: entry.when.date(), NO_OFFSET)

    def is_same_time(self, when: datetime, old: Entry) -> bool:
        return when - old.when in _near(self.offset)

    def _pair_by(self, moment: Callable[[Entry], Hashable], offset: timedelta) -> None:
        """Pairs the entries that stand at the same moment, unless their keys tell them apart."""
        taken = set(self.pairs.values())
        waiting = defaultdict(list)
        for old in self._saved:
            if old not in taken and old.counts:
                waiting[moment(Entry(old.when + offset)), bool(old.key and self.has_same_keys)].append(old)
        for entry in sorted(self._new, key=lambda one: not one.counts) if waiting else ():
            if entry not in self.pairs and (
                found := waiting.get((moment(entry), False)) or (not entry.key and waiting.get((moment(entry), True)))
            ):
                self.pairs[entry] = found.pop()


def _near(offset: timedelta) -> list[timedelta]:
    """Returns an offset with those that summer time makes of it."""
    return [offset, offset + _HOUR, offset - _HOUR] if offset else [offset]


def _usual_offset(moved: Sequence[timedelta]) -> timedelta:
    [(offset, _count)] = Counter(moved).most_common(1)
    is_zone = offset in _OFFSETS and sum(by in _near(offset) for by in moved) >= _MOST * len(moved)
    return offset if is_zone else NO_OFFSET


def _offset_by_time(saved: Sequence[Entry], new: Sequence[Entry]) -> timedelta:
    """Returns the offset that puts most of the saved failures within the file's dates on rows of the file."""
    moments = {entry.when for entry in new}
    if not moments:
        return NO_OFFSET
    first, last = min(moments), max(moments)
    near = [old.when for old in saved if first - DAY < old.when < last + DAY]
    sample = near[:: len(near) // _SAMPLE + 1]
    offset = max(_OFFSETS, key=lambda by: sum(when + by in moments for when in sample))
    within = [when for when in sample if first <= when + offset <= last]
    found = sum(any(when + by in moments for by in _near(offset)) for when in within)
    return offset if found >= max(3, _MOST * len(within)) else NO_OFFSET
