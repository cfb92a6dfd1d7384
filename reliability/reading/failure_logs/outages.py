"""Asks which of a service's incidents were outages, and reads how long each lasted."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime, time, timedelta

from dateutil import parser

from reliability.engine.growth.document import HOURS_IN, TIME
from reliability.engine.growth.service.document import MINUTES
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.failure_logs.days import DAY
from reliability.reading.failure_logs.entries import MINUTE, Entry
from reliability.reading.failure_logs.filters import Category, category_of
from reliability.reading.failure_logs.headings import LENGTHS, Meaning, unit_in
from reliability.reading.failure_logs.layout import OF_OUTAGES, TICKED, Role
from reliability.reading.failure_logs.questions import NO_COLUMN, OUTAGE
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import TIME_OF_DAY, Holds, LogColumn, clocked_length
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.table_cells import Cell, Number, cell_text, folded

# Every row, the rows that have an end or a length, no row, or none that the file can tell.
ALL, TIMED, NO_OUTAGES, UNRECORDED = "all", "timed", "none", "unrecorded"
LENGTH_UNITS = ("minutes", "hours", "seconds")

_AMOUNT = Quantity(TIME)
_PART = re.compile(r"\s*(\d[\d.,]*)\s*([^\W\d]+)[.,]?\s*")
_UNIT_WORDS = {"m": "minutes", "м": "minutes", "д": "days", "часа": "hours", "дня": "days", "минута": "minutes"}


def time_of_day(cell: Cell) -> time:
    try:
        if TIME_OF_DAY.fullmatch(text := cell_text(cell)):
            return parser.parse(text).time()
    except ValueError:
        pass
    raise Refusal(Problem("not_a_time_of_day", {"given": excerpt(cell_text(cell))}))


def mark_outages(rows: Rows, entries: Mapping[int, Entry], read_moment: Callable[[Cell], datetime]) -> Category | None:
    """Marks the entries that were outages. Returns the values to tick, if a column tells which those are."""
    layout = rows.layout
    known = layout.columns(*OF_OUTAGES)
    possible = [*layout.unused(*LENGTHS, Meaning.END, Meaning.TIME), *layout.columns(Role.CLOSED)]
    named = folded(layout.questions.answers.get("lengths", ""))
    possible += [one for one in layout.unused(Meaning.NONE) if folded(one.name) == named]
    sources = {column.name: column for column in (*known, *possible) if column.holds != Holds.NOTHING}
    others = [one for one in layout.unused(Meaning.NONE) if one.holds == Holds.WORDS]
    telling = {column.name: column for column in (*layout.columns(*TICKED), *others)}
    which = layout.questions.ask("outages", [ALL, *([TIMED] if sources else []), *telling, NO_OUTAGES, UNRECORDED])
    if which in ("", UNRECORDED):
        return None

    source, lengths = NO_COLUMN, {}
    if sources and which != NO_OUTAGES:
        # A stated length comes first, since an incident may go on after the service is back.
        evident = next((one.name for one in reversed(known) if one.name in sources), "")
        source = layout.questions.ask("lengths", [*sources, NO_COLUMN], evident)
    marks = category_of(rows, telling[which]) if which in telling else None
    if marks:
        ticks = rows.choices.ticks.get(OUTAGE + which, {})
        marks.ticked = marks.matching([value for value, is_ticked in ticks.items() if is_ticked])
        if not any(ticks.values()):
            rows.problems.append(Problem("no_outage_values", {"given": which}, "outages"))
    places = [place for place in entries if not marks or marks.ticked.intersection(marks.values_of(place))]
    places = [] if which == NO_OUTAGES else places
    if source in sources:
        lengths = _lengths(rows, sources[source], {place: entries[place].when for place in places}, read_moment)
    chosen = set(filter(lengths.get, places) if which == TIMED else places)
    for place, entry in entries.items():
        entry.is_outage, entry.length = place in chosen, lengths.get(place)
    return marks


def _lengths(
    rows: Rows, column: LogColumn, starts: Mapping[int, datetime], read_moment: Callable[[Cell], datetime]
) -> dict[int, timedelta]:
    """Reads the outages' lengths from a column of ends or of lengths. One that is still going on has none."""
    role, cells, lengths = rows.layout.role(column), rows.cells(column), {}
    is_end = (
        column.holds == Holds.DATES or role == Role.OUTAGE_END or (role == Role.NONE and column.meaning == Meaning.END)
    )
    unit = unit_in(column.heading)
    if not is_end and column.holds == Holds.NUMBERS and any(_is_bare(cells[place]) for place in starts):
        evident = unit if unit in HOURS_IN else ""
        options = list(dict.fromkeys((*LENGTH_UNITS, *filter(None, [evident]))))
        if not (unit := rows.layout.questions.ask("lengths-in", options, evident, column.name, column.sample[0])):
            return {}
    for place, start in starts.items():
        if not re.search(r"[1-9]|^0", cell_text(cell := cells[place])) or cell_text(cell).startswith("0001-"):
            continue
        try:
            length = _until(cell, start, read_moment) if is_end else _length(cell, unit, rows.sheet.decimal_mark)
            if length < timedelta():
                raise Refusal(Problem("outage_ends_early"))
            if length > MINUTES.high * MINUTE:
                raise Refusal(Problem("outage_too_long"))
            lengths[place] = length
        except Refusal as refusal:
            rows.refuse(place, column, refusal.problems[0])
    return lengths


def _until(cell: Cell, start: datetime, read_moment: Callable[[Cell], datetime]) -> timedelta:
    if TIME_OF_DAY.fullmatch(cell_text(cell)):
        # An earlier hour is that of the next day.
        return (datetime.combine(start, time_of_day(cell)) - start) % DAY
    if ":" not in cell_text(cell) and read_moment(cell).time() == time():
        raise Refusal(Problem("end_without_hour", {"given": excerpt(cell_text(cell))}))
    return read_moment(cell) - start


def _is_bare(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[\d\s.,]+", cell_text(cell)))


def _length(cell: Cell, unit: str, decimal_mark: str) -> timedelta:
    """Reads a length such as 95, 1:35 or 1h 35m."""
    text = cell_text(cell)
    if text.startswith("-"):
        raise Refusal(Problem("outage_ends_early"))
    if (clocked := clocked_length(cell)) is not None:
        return clocked
    if _is_bare(cell) and unit in HOURS_IN:
        hours = Number(_AMOUNT).read(cell, decimal_mark) * HOURS_IN[unit]
    else:
        parts = [(amount, _UNIT_WORDS.get(word.lower()) or unit_in(word)) for amount, word in _PART.findall(text)]
        if _PART.sub("", text) or any(own not in HOURS_IN for _amount, own in parts):
            raise Refusal(Problem("not_a_length", {"given": excerpt(text)}))
        hours = sum(read_number(amount, _AMOUNT, decimal_mark) * HOURS_IN[own] for amount, own in parts)
    return timedelta(hours=min(hours, 2 * MINUTES.high / 60))
