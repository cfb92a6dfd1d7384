"""Reads the labels of a sheet's periods, puts them in order, and finds the rows that are not the next period."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from statistics import median_low

from dateutil.relativedelta import relativedelta

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.dates import DAY_FIRST, read_date
from reliability.reading.failure_logs.days import DAY, date_order
from reliability.reading.failure_logs.headings import Meaning, unit_in
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import Holds, LogColumn
from reliability.reading.table_cells import Cell, cell_text

FIRST_DAY, LAST_DAY = "first-day", "last-day"
OLDEST_FIRST, NEWEST_FIRST = "oldest-first", "newest-first"
# After so many, the numbers of weeks and months begin again.
CYCLES = {"weeks": 52, "months": 12}

_NUMBERED = re.compile(r"([^\W\d]*)\W*(\d{1,9})(?:-?[а-я]{1,2}|st|nd|rd|th)?\W*([^\W\d]*)\W*")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)\W?(?:w|cw|н)?(\d\d?)", re.IGNORECASE)
_RANGE = re.compile(r".+?(?:\s+(?:-|to|по)\s+|\s*[–—]\s*|(?<=\.\d\d)-|(?<=\.\d{4})-)(.*\d{4}.*|\S+[./]\S+[./]\d\d)")
# Repeated labels are a sheet's habit, such as a row for each module, once more than this share of rows have one.
_FEW_REPEATS = 0.2
_LONG_JUMP = 10


@dataclass
class Timeline:
    """Holds the periods' places in order. A position is a label's number, or the ordinal of its date."""

    positions: dict[int, float]
    step: float = 1
    unit: str = "periods"
    is_dated: bool = False
    # Whether the labels tell which period a row is, as names alone do not.
    is_known: bool = True
    # Where each period begins and ends, on the scale of the positions.
    spans: dict[int, tuple[float, float]] = field(default_factory=dict)


def read_timeline(rows: Rows, column: LogColumn, usual_step: float | None = None) -> Timeline:
    """Reads a column of labels. `usual_step` is the length of a period in days, for a sheet that has only one."""
    cells = rows.cells(column)
    texts, unit = [cell_text(cells[place]) for place in rows.places], unit_in(column.heading)

    def are_mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(map(bool, map(test, texts))) > len(texts)

    if unit in CYCLES and are_mostly(_YEAR_AND_NUMBER.fullmatch):
        timeline = _by_date(rows, column, lambda cell: _numbered_day(cell, unit), FIRST_DAY, usual_step)
        timeline.unit = "weeks" if unit == "weeks" else "days"
        return timeline
    is_range = are_mostly(_RANGE.fullmatch)
    if is_range or rows.layout.role(column) == Role.DATE:
        order = date_order(rows, [column]) or DAY_FIRST
        meant = FIRST_DAY if column.meaning in (Meaning.PERIOD, Meaning.START) and not is_range else LAST_DAY
        return _by_date(rows, column, lambda cell: _day(cell, order, is_range), meant, usual_step)
    words = Counter(_words(text) for text in texts if _NUMBERED.fullmatch(text))
    usual, uses = next(iter(words.most_common(1)), ("", 0))
    # "2 Mar" is a date that lacks its year.
    if 2 * uses > len(texts) and not _month(usual):
        return _by_number(rows, column, lambda cell: _number(cell, usual), unit or unit_in(usual) or "periods")
    if are_mostly(_month):
        return _by_number(rows, column, _month, "months")
    sample = "; ".join(texts[:3])
    asked = rows.layout.questions.ask("rows", (OLDEST_FIRST, NEWEST_FIRST), "", column.name, sample)
    return in_file_order(rows.places[::-1] if asked == NEWEST_FIRST else rows.places, unit)


def in_file_order(places: Sequence[int], unit: str = "") -> Timeline:
    spans = {place: (float(before), before + 1.0) for before, place in enumerate(places)}
    return Timeline({place: end for place, (_, end) in spans.items()}, 1, unit or "periods", False, False, spans)


def _words(text: str) -> str:
    return found[1].casefold() + found[3].casefold() if (found := _NUMBERED.fullmatch(text)) else ""


def _number(cell: Cell, usual_words: str) -> float | None:
    found = _NUMBERED.fullmatch(text := cell_text(cell))
    return float(found[2]) if found and _words(text) in (usual_words, "") else None


def _month(cell: Cell) -> float | None:
    with suppress(Refusal):
        if re.fullmatch(r"[^\W\d]{3,}\.?", text := cell_text(cell)):
            return read_date(f"{text} 2001", whole_months=True).month
    return None


def _day(cell: Cell, order: str, is_range: bool) -> float | None:
    found = _RANGE.fullmatch(cell_text(cell)) if is_range else None
    with suppress(Refusal):
        return read_date(found[1] if found else cell, order, whole_months=True).toordinal()
    return None


def _numbered_day(cell: Cell, unit: str) -> float | None:
    """Reads a year with the number of a week or a month, such as 202347, as that period's first day."""
    with suppress(ValueError):
        if found := _YEAR_AND_NUMBER.fullmatch(cell_text(cell)):
            year, number = map(int, found.groups())
            return (date.fromisocalendar(year, number, 1) if unit == "weeks" else date(year, number, 1)).toordinal()
    return None


def _positions(rows: Rows, column: LogColumn, read: Callable[[Cell], float | None], code: str) -> dict[int, float]:
    """Reads the labels. A row with words for one is no period, but a slip or a blank among the periods is refused."""
    cells = rows.cells(column)
    positions = {place: found for place in rows.places if (found := read(cells[place])) is not None}
    last, others = max(positions, default=len(cells)), []
    for place in (place for place in rows.places if place not in positions):
        text = cell_text(cells[place])
        is_slip = re.search(r"\d", text) and (code == "not_a_date" or not re.search(r"[^\W\d]{3}", text))
        if is_slip or not positions or (not text and place < last):
            rows.refuse(place, column, Problem(code, {"given": excerpt(text)}) if text else Problem("empty"))
        else:
            others.append(place)
    rows.set_aside(others, "no_period")
    return positions


def _by_number(rows: Rows, column: LogColumn, read: Callable[[Cell], float | None], unit: str) -> Timeline:
    positions = _positions(rows, column, read, "not_a_period")
    if unit in CYCLES:
        positions = _over_the_new_year(positions, CYCLES[unit])
    positions = _in_sequence(rows, column, positions, may_repeat=False)
    ends = sorted(set(positions.values()))
    step, is_regular = _step(ends)
    begins = {end: end - step if is_regular else before for before, end in pairwise([0, *ends])}
    if ends and not is_regular and ends[0] > 2 * step:
        begins[ends[0]] = ends[0] - step
    return Timeline(positions, step, unit, spans={place: (begins[end], end) for place, end in positions.items()})


def _over_the_new_year(positions: Mapping[int, float], cycle: int) -> dict[int, float]:
    """Numbers on where weeks or months begin again, as in 51, 52, 1, 2, whichever way the rows run."""
    steps = [after - before for before, after in pairwise(positions.values())]
    if not positions or max(positions.values()) > cycle + (cycle == CYCLES["weeks"]):
        return dict(positions)
    is_falling = sum((step < 0) - (step > 0) for step in steps if abs(step) < cycle / 2) > 0
    places = list(positions)[:: -1 if is_falling else 1]
    steps = [positions[after] - positions[before] for before, after in pairwise(places)]
    numbered, years = {places[0]: positions[places[0]]}, 0.0
    for at, (before, place) in enumerate(pairwise(places)):
        # Around a slip, or in rows that are shuffled, other steps are odd too.
        is_alone = all(0 <= step < cycle / 4 for step in steps[max(at - 2, 0) : at] + steps[at + 1 : at + 3])
        if steps[at] < -cycle / 2 and is_alone:
            years += max(cycle, positions[before])
        numbered[place] = positions[place] + years
    return {place: numbered[place] for place in positions}


def _step(ordered: Sequence[float]) -> tuple[float, bool]:
    """Returns the usual step between distinct positions, and whether every step is a multiple of it."""
    steps = [after - before for before, after in pairwise(ordered)] or [1]
    step = median_low(steps)
    return step, all(one % step == 0 for one in steps)


def _in_sequence(rows: Rows, column: LogColumn, positions: Mapping[int, float], may_repeat: bool) -> dict[int, float]:
    """Returns the positions in order, without the strays.

    A stray is set aside. But where a period is missing just where it stands, its label is a slip, and is refused.
    """
    places, distinct = list(positions), sorted(set(positions.values()))
    step, _is_regular = _step(distinct)
    repeats = len(places) - len(distinct)
    strays: set[int] = set()
    has_parts = any(one.holds in (Holds.WORDS, Holds.TEXT) for one in rows.sheet.columns if one is not column)
    is_habit = repeats > max(1, _FEW_REPEATS * len(places)) and (has_parts or _is_sorted(positions, None))
    if len(places) > 3 and not may_repeat and not is_habit:
        first: dict[float, int] = {}
        for place in sorted(places, key=lambda one: not _fits(positions, places, one, step)) if repeats else ():
            if first.setdefault(positions[place], place) != place:
                strays.add(place)
    elif repeats:
        rows.notes.append(Problem("periods_added_up", {"count": repeats}))
    if len(distinct) > 3:
        for end, neighbour, far_end in (distinct[:2] + distinct[-1:], distinct[:-3:-1] + distinct[:1]):
            jump, own = abs(end - neighbour), [place for place in places if positions[place] == end]
            is_inside = own[0] not in (places[0], places[-1]) and jump > 1.5 * step and _is_sorted(positions, own[0])
            if len(own) == 1 and (is_inside or jump > max(_LONG_JUMP * step, abs(neighbour - far_end))):
                strays.add(own[0])
    extra = []
    for place in sorted(strays - rows.kept):
        at = bisect_left(places, place)
        low, high = sorted(positions[places[at + by]] for by in (-1, 1)) if 0 < at < len(places) - 1 else (0, 0)
        if high - low > 1.5 * step and bisect_left(distinct, high) - bisect_left(distinct, low) == 1:
            rows.refuse(place, column, Problem("not_the_next_period", {"given": rows.label(place)}))
        else:
            extra.append(place)
    rows.set_aside(extra, "not_next")
    kept = [place for place in places if place not in strays or place in rows.kept]
    # Rows of one period keep their order in time, for the sake of running totals.
    kept = kept[::-1] if kept and positions[kept[0]] > positions[kept[-1]] else kept
    return {place: positions[place] for place in sorted(kept, key=positions.__getitem__)}


def _fits(positions: Mapping[int, float], places: Sequence[int], place: int, step: float) -> bool:
    """Tells whether a row's label is one step from that of the row above it."""
    above = places[max(bisect_left(places, place) - 1, 0)]
    return above == place or abs(positions[place] - positions[above]) == step


def _is_sorted(positions: Mapping[int, float], without: int | None) -> bool:
    others = [position for place, position in positions.items() if place != without]
    return others in (sorted(others), sorted(others, reverse=True))


def _by_date(
    rows: Rows, column: LogColumn, read: Callable[[Cell], float | None], meant: str, usual_step: float | None
) -> Timeline:
    positions = _positions(rows, column, read, "not_a_date")
    is_daily = _step(sorted(set(positions.values())))[0] < 5
    positions = _in_sequence(rows, column, positions, may_repeat=is_daily)
    ordinals = sorted(set(map(int, positions.values())))
    days = list(map(date.fromordinal, ordinals))
    step, is_regular = _step(ordinals) if len(days) > 1 else (usual_step or _lone_step(column), True)
    are_firsts, are_lasts = (all((day + by * DAY).day == 1 for day in days) and step >= 28 for by in (0, 1))
    if any(after - before == 1 for before, after in pairwise(ordinals)) or step == 1:
        step, is_regular, meant = 1, False, LAST_DAY
    elif days:
        evident = FIRST_DAY if are_firsts else LAST_DAY if are_lasts else meant
        meant = rows.layout.questions.ask("dated", (FIRST_DAY, LAST_DAY), evident, column.name, days[0].isoformat())
    is_monthly = step <= 31 and (are_firsts if meant == FIRST_DAY else are_lasts)
    length = relativedelta(months=1) if is_monthly else relativedelta(days=int(step))
    edges = days if meant == FIRST_DAY else [day + DAY for day in days]
    others = [edge + length if meant == FIRST_DAY else edge - length for edge in edges]
    # Where the steps are uneven, each period reaches to its neighbour.
    if not (is_regular or is_monthly):
        others = [*edges[1:], *others[-1:]] if meant == FIRST_DAY else [*others[:1], *edges[:-1]]
    spans = {
        ordinal: (min(pair).toordinal(), max(pair).toordinal())
        for ordinal, *pair in zip(ordinals, edges, others, strict=True)
    }
    return Timeline(positions, step, "days", True, spans={place: spans[int(at)] for place, at in positions.items()})


def _lone_step(column: LogColumn) -> int:
    return {"weeks": 7, "months": 30}.get(unit_in(column.heading), 1)
