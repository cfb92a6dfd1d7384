"""Finds where a sheet of times or counts lies in the saved log, so that a sheet of only the new weeks adds them."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from reliability.reading.failure_logs.days import DAYS_IN, Log, failures_in, last_day, length_of
from reliability.reading.failure_logs.questions import Questions
from reliability.reading.failure_logs.timeline import CYCLES, Timeline
from reliability.reading.failure_logs.updates import DROP, KEEP, Change

# The key under which a document's `imported` lists the positions of its periods' labels.
POSITIONS = "positions"

Counted = list[tuple[float, int]]


@dataclass(frozen=True)
class Series:
    """Holds a file's log, with its time counted from its own beginning unless it `is_since_start`."""

    fields: dict[str, Any]
    timeline: Timeline
    # Those of its periods' labels, if they have any.
    positions: list[float]
    # Whether its clock is the calendar, or the periods' numbers.
    is_calendar: bool
    is_by_label: bool
    is_since_start: bool
    are_totals: bool


class Overlap(NamedTuple):
    # How many of the saved rows come before the file, and how many after it.
    before: int
    after: int
    # The saved log's time at which the file's own begins.
    offset: float
    # Whether the labels show this, so that the user need not be asked.
    is_sure: bool = False


def counted_rows(log: Log) -> Counted:
    """Returns the end and the count of each period, or each failure's time and 1."""
    periods = [(period["end"], period["failures"]) for period in log.get("periods") or ()]
    return periods or [(time, 1) for time in sorted(log.get("failures") or ())]


def continued(saved: Log, series: Series, questions: Questions) -> tuple[dict[str, Any], list[float], Change]:
    """Returns the log after the update, its periods' positions, and the change."""
    new, old = series.fields, counted_rows(saved)
    is_alike = saved.get("unit", "hours") == new["unit"] and (
        not old or bool(saved.get("periods")) == ("periods" in new)
    )
    if not is_alike or (series.is_calendar and not saved.get("start")):
        days = {} if old else {name: saved[name] for name in ("start", "until") if saved.get(name)}
        return days | new, series.positions, Change(is_replacement=bool(old))
    positions, known = _positions(saved, series, len(old))
    overlap = _overlap(saved, series, old, positions, known)
    if overlap.before or overlap.after:
        missing = failures_in(saved) - sum(count for _end, count in old[overlap.before : len(old) - overlap.after])
        if questions.ask("missing", (KEEP, DROP), KEEP if overlap.is_sure else "", sample=str(missing)) != KEEP:
            return new, series.positions, Change(is_replacement=True)

    lead, first_after = max(-overlap.offset, 0), len(old) - overlap.after
    begins = overlap.offset + lead
    own = [(round(end + begins, 9), count) for end, count in counted_rows(new)]
    before, own_positions = old[: overlap.before], _in_saved_year(series, known)
    if series.are_totals and before and own:
        own[0] = own[0][0], max(own[0][1] - sum(count for _end, count in before), 0)
    if before and "periods" in new and begins > before[-1][0] and not series.is_since_start:
        own, own_positions = [(begins, 0), *own], [*own_positions[:1], *own_positions]
    is_fixed = series.is_calendar or series.is_since_start or not own
    moved = lead if is_fixed else own[-1][0] - (old[first_after - 1][0] if first_after else 0)
    rows = before + own + [(round(end + moved, 9), count) for end, count in old[first_after:]]
    if "periods" in new:
        log: dict[str, Any] = {"periods": [{"end": end, "failures": count} for end, count in rows]}
    else:
        log = {"failures": [time for time, _count in rows]}
    # The saved first day and end of observation may have been typed, so they stay unless the file goes beyond them.
    log["observed"] = max(begins + length_of(new), (saved.get("observed") or 0) + lead, rows[-1][0] if rows else 0)
    firsts, lasts = (saved.get("start"), new.get("start")), (last_day(saved), last_day(new))
    log |= {"start": min(filter(None, firsts))} if any(firsts) else {}
    if series.is_calendar or new.get("until") or saved.get("until"):
        log["until"] = str(max(filter(None, lasts)))
    joined = [*positions[: overlap.before], *own_positions, *positions[first_after:]] if series.positions else []
    return {"unit": new["unit"], **log}, joined, Change()


def _positions(saved: Log, series: Series, size: int) -> tuple[list[float], list[float]]:
    """Returns the position of each saved period, and those of them that an earlier file gave."""
    texts = next(iter((saved.get("imported") or {}).get(POSITIONS) or [""])).split()
    known = [float(text) for text in texts if text.isdecimal()][:size]
    if known and (known[0] > date(1900, 1, 1).toordinal()) != series.timeline.is_dated:
        known = []
    step, first = series.timeline.step, 0
    if len(series.positions) == 1 and len(known) > 1:
        step = known[-1] - known[-2]
    if series.timeline.is_dated and saved.get("start"):
        first = date.fromisoformat(saved["start"]).toordinal() - 1
    # Periods that were typed in follow the others.
    last = known[-1] if known else first
    return known + [last + step * later for later in range(1, size - len(known) + 1)], known


def _in_saved_year(series: Series, known: list[float]) -> list[float]:
    """Returns the file's positions, numbered on from the saved ones if its weeks or months are of the next year."""
    cycle = 0 if series.timeline.is_dated else CYCLES.get(series.timeline.unit, 0)
    is_next_year = known and series.positions and series.positions[0] < min(known[0], known[-1] - cycle / 2)
    return [position + cycle * bool(is_next_year) for position in series.positions]


def _overlap(saved: Log, series: Series, old: Counted, positions: list[float], known: list[float]) -> Overlap:
    new, ends = counted_rows(series.fields), [end for end, _count in old]
    if series.is_calendar:
        days = (date.fromisoformat(series.fields["start"]) - date.fromisoformat(saved["start"])).days
        offset = days / DAYS_IN[series.fields["unit"]]
        after = len(ends) - bisect_right(ends, offset + length_of(series.fields))
        return Overlap(bisect_right(ends, offset), after, offset, is_sure=True)
    if not old or not new:
        return Overlap(0, 0, 0)
    if series.is_since_start:
        return Overlap(bisect_left(ends, new[0][0]), len(ends) - bisect_right(ends, new[-1][0]), 0)
    own = _in_saved_year(series, known)
    if not (own and known):
        same = sum(one == other for one, other in zip(_steps(old), _steps(new), strict=False))
        if 2 * same > min(len(old), len(new)) or (old[0] == new[0] and len(new) >= len(old)):
            return Overlap(0, max(len(old) - len(new), 0), 0)
    if not own:
        return Overlap(len(old), 0, ends[-1] if "periods" in saved else length_of(saved))
    before = bisect_left(positions, own[0])
    offset = ends[before - 1] if before else 0
    if series.is_by_label and before and known:
        offset += max(own[0] - new[0][0] - positions[before - 1], 0)
    return Overlap(before, len(old) - bisect_right(positions, own[-1]), offset, is_sure=bool(known))


def _steps(rows: Counted) -> list[tuple[float, int]]:
    return [(round(end - before[0], 6), count) for before, (end, count) in zip([(0, 0), *rows], rows, strict=False)]
