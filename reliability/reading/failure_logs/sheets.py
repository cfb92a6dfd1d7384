"""Reduces a file to the columns that a failure log can use. Summaries, names and other free text end here."""

import json
import re
import zlib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import timedelta
from enum import StrEnum
from functools import cached_property, partial
from itertools import zip_longest
from typing import Any, Self

from reliability.engine.growth.document import MAX_TIMES
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems
from reliability.engine.time_limit import check_time
from reliability.reading.dates import is_date
from reliability.reading.failure_logs.headings import CATEGORIES, COUNTS, DATES, TIMES, Headings, Meaning, meaning_of
from reliability.reading.failure_logs.vocabulary import NOT_A_BUG, OTHER_WORK, SYMPTOMS, UNMARKED, is_bug
from reliability.reading.quantities import hours
from reliability.reading.table_cells import Cell, Number, Row, cell_text, column_letters, folded
from reliability.reading.table_columns import LEFT_OUT, PackedColumn, pack_columns
from reliability.reading.table_stream import SheetStream, Source, stream_sheets
from reliability.reading.tables import at_cell

# A tracker's export holds more than its failures.
MAX_ROWS = 2 * MAX_TIMES
TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?", re.IGNORECASE)

_CLOCKED = re.compile(r"(?:(\d{1,5}) days?, )?(\d{1,5}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?")
_HEADINGS = Headings()
_HEADER_WITHIN = 50
_SAMPLE = 20
_SHOWN = 4
_MAX_TURNED = 6
_FEW_VALUES = 30
_ANY_NUMBER = Number(hours(Limits(-1e300, 1e300)))
# A cell that may be stored although it cannot be read: a slip in a date, and not a sentence or a name.
_SLIP = re.compile(r"(?=.*\d)(?!(?:.*?\b[^\W\d]{2,}\b){5}).{1,50}|.{0,3}|#[A-Z/!?]+")
_NUMBERED = re.compile(r"[^\W\d]+\W*\d+")


class Holds(StrEnum):
    DATES = "dates"
    TIMES_OF_DAY = "times of day"
    NUMBERS = "numbers"
    WORDS = "words"
    NOTHING = "nothing"
    # Free text or people, whose cells are not kept.
    TEXT = "text"


@dataclass(frozen=True, eq=False)
class LogColumn:
    index: int
    heading: str
    # The heading, or the column's letters where that is missing or repeated.
    name: str
    holds: Holds
    # The first cells that are not empty.
    sample: Sequence[str]
    # Returns the cells as compressed JSON. A staged column is fetched only once it is needed.
    packed: Callable[[], bytes] = field(repr=False)
    # The name of the meaning that the values show, where the heading does not.
    shown_meaning: str = ""

    @cached_property
    def meaning(self) -> Meaning:
        return Meaning[self.shown_meaning] if self.shown_meaning else meaning_of(self.heading)[0]

    @cached_property
    def cells(self) -> list[Cell]:
        return list(json.loads(zlib.decompress(self.packed())))


@dataclass(frozen=True)
class LogSheet:
    # Empty for a text.
    name: str
    # The number of each row, as a spreadsheet would show it.
    rows: Sequence[int]
    columns: Sequence[LogColumn]
    decimal_mark: str
    # The problems of rows whose cells are out of place.
    problems: Sequence[Problem]
    notes: Sequence[Problem]
    # The numbers of the rows that have only one cell, as a title or a remark does.
    lone_rows: Sequence[int] = ()

    @property
    def kept_columns(self) -> list[LogColumn]:
        return [column for column in self.columns if column.holds != Holds.TEXT]

    def as_json(self) -> dict[str, Any]:
        """Returns all but the columns' cells."""
        columns = [[one.index, one.heading, one.name, one.holds, one.sample, one.shown_meaning] for one in self.columns]
        said = {"problems": list(map(asdict, self.problems)), "notes": list(map(asdict, self.notes))}
        return vars(self) | said | {"columns": columns}

    @classmethod
    def from_json(cls, stored: dict[str, Any], packed: Callable[[int], Callable[[], bytes]]) -> Self:
        """Rebuilds a sheet. `packed` gives the source of a column's cells by its index."""
        columns = [
            LogColumn(index, heading, name, Holds(holds), sample, packed(index), shown)
            for index, heading, name, holds, sample, shown in stored["columns"]
        ]
        said = {name: [Problem(**one) for one in stored[name]] for name in ("problems", "notes")}
        fields: dict[str, Any] = {**stored, **said, "columns": columns}
        return cls(**fields)


def read_sheets(source: Source, decimal_mark: str = ".", named: Collection[str] = ()) -> list[LogSheet]:
    """Reads each sheet that could hold a log, and keeps any column that the user `named`. Raises Refusal."""
    wanted = set(map(folded, named))
    try:
        sheets = [_reduce(stream, decimal_mark, wanted) for stream in stream_sheets(source, _HEADINGS)]
    except Refusal as refusal:
        if refusal.problems[0].code != "no_rows":
            raise
        # An empty JSON list is a quiet week's export, which has no header to show.
        return read_sheets("created")
    if logs := [sheet for sheet in sheets if _could_be_log(sheet)]:
        return [sheet for sheet in logs if sheet.rows] or logs
    raise Refusal(Problem("no_log_columns"))


def has_headings(text: str) -> bool:
    """Returns whether pasted cells are a table with a log's header, and not only values."""
    with suppress(Refusal):
        head = next(stream_sheets(text, _HEADINGS)).head.first_filled_rows(_HEADER_WITHIN)
        return any(map(_HEADINGS.find, _header([Row(*row) for row in head]).cells))
    return False


def is_number(cell: Cell) -> bool:
    with suppress(Refusal):
        _ANY_NUMBER.read(cell)
        return True
    return False


def clocked_length(cell: Cell) -> timedelta | None:
    """Returns a length that is written as on a clock, such as 37:30 or a workbook's "1 day, 13:30:00"."""
    if not (found := _CLOCKED.fullmatch(cell_text(cell))):
        return None
    days, whole_hours, minutes, seconds = map(int, found.groups("0"))
    return timedelta(days, hours=whole_hours, minutes=minutes, seconds=seconds)


def _is_date(cell: Cell) -> bool:
    return any(map(str.isdigit, cell_text(cell)[:100])) and is_date(cell)


def _is_value(cell: Cell) -> bool:
    return cell != "" and (is_number(cell) or _is_date(cell))


def _could_be_log(sheet: LogSheet) -> bool:
    known = {column.meaning for column in sheet.columns} - {Meaning.NONE, Meaning.TEXT}
    has_values = any(column.holds in (Holds.DATES, Holds.NUMBERS) for column in sheet.columns)
    return has_values or len(known) > 1 or not known.isdisjoint((Meaning.CREATED, Meaning.DATE))


def _header(head: Sequence[Row]) -> Row:
    """Returns the row with the most known headings, or else the one above the values. It has no cells if none is."""
    first = next((place for place, row in enumerate(head) if any(map(_is_value, row.cells))), len(head))
    known = [len(set(map(_HEADINGS.find, row.cells)) - {None}) for row in head]
    # Under the first values a row needs two headings, since a status or a total may look like one.
    best = max(range(len(head)), key=lambda place: (known[place] * (place < first or known[place] > 1), -place))
    if known[best] > max(1, sum(map(_is_value, head[best].cells))) or first == len(head):
        return head[best]
    if not first:
        return Row(0, [])
    widths = [len(row.cells) - row.cells.count("") for row in head[: first + 1]]
    # A title has fewer cells than the table under it.
    place = max(range(first), key=lambda place: (widths[place], known[place], place))
    return Row(head[first - 1].number, []) if widths[place] < 2 <= widths[first] else head[place]


def _is_sideways(head: Sequence[Row]) -> bool:
    """Tells whether the values run along a few rows, each after its heading, or along a single one."""
    if len(head) == 1:
        return len(head[0].cells) > 2 and all(map(_is_value, filter(None, head[0].cells[:_SAMPLE])))
    return len(head) <= _MAX_TURNED and all(
        len(cells) > len(head) + 1 and _HEADINGS.find(cells[0]) and (not place or all(map(_is_value, cells[1:4])))
        for place, (_number, cells) in enumerate(head)
    )


def _reduce(stream: SheetStream, decimal_mark: str, wanted: Collection[str]) -> LogSheet:
    grid, notes = stream.head, [] if stream.head.sheet else list(stream.head.notes)
    head = [Row(*row) for row in grid.first_filled_rows(_HEADER_WITHIN)]
    rows: Iterable[Row] = stream.rows
    if _is_sideways(head):
        turned = zip_longest(*(row.cells for row in head), fillvalue="")
        rows = [Row(number, list(cells)) for number, cells in enumerate(turned, 1) if any(one != "" for one in cells)]
        head = rows[:_HEADER_WITHIN]
        notes.append(Problem("read_sideways"))
    header = _header(head)
    headings = [excerpt(cell_text(cell)) for cell in header.cells]
    whole = {index for index, one in enumerate(headings) if meaning_of(one)[0] in CATEGORIES or folded(one) in wanted}
    # Tables joined end to end, or printed by the page, repeat their header.
    body = (row for row in rows if row.number > header.number and row.cells != header.cells)
    lone_rows: list[int] = []
    numbers, packed = pack_columns(_noting_lone(body, lone_rows), MAX_ROWS, whole)

    problems: list[Problem] = []
    if headings and grid.separator in (",", ";"):
        # In a text, a row longer than the header has had a cell split in two, and the rest are out of place.
        problems = _split_rows(numbers, packed[len(headings) :], len(headings), grid.separator)
        del packed[len(headings) :]
    headings += [""] * (len(packed) - len(headings))
    columns: list[LogColumn] = []
    has_types = any(meaning_of(heading)[0] == Meaning.TYPE for heading in headings)
    for index, repeats in _repeats(headings).items():
        check_time()
        heading, own = headings[index], [packed[place] for place in repeats if place < len(packed)]
        name = heading or column_letters(index)
        name += f" ({column_letters(index)})" if any(name == other.name for other in columns) else ""
        if heading or any(one.filled for one in own):
            column = _column(index, heading, name, own, len(numbers), folded(name) in wanted)
            columns.append(replace(column, shown_meaning=_shown_meaning(column, has_types)))
    return LogSheet(grid.sheet, numbers, columns, grid.decimal_mark(decimal_mark), problems, notes, lone_rows)


def _noting_lone(rows: Iterable[Row], numbers: list[int]) -> Iterator[Row]:
    for row in rows:
        if len(row.cells) - row.cells.count("") < 2:
            numbers.append(row.number)
        yield row


def _split_rows(numbers: Sequence[int], beyond: Sequence[PackedColumn], index: int, separator: str) -> list[Problem]:
    places = {place for column in beyond if column.filled for place, cell in enumerate(column.cells()) if cell != ""}
    problem = Problem("split_cell", {"given": LEFT_OUT, "separator": separator})
    return first_problems(at_cell(problem, numbers[place], index) for place in sorted(places))


def _repeats(headings: Sequence[str]) -> dict[int, list[int]]:
    """Returns the places of each column, by the first. Jira repeats a heading for each of a field's values."""
    repeats: dict[int, list[int]] = {}
    for index, heading in enumerate(headings):
        first, meaning = headings.index(heading), meaning_of(heading)[0]
        is_run = repeats.get(first, [index])[-1] == index - 1 and meaning not in (*DATES, *TIMES, *COUNTS)
        is_repeat = heading and (is_run or meaning in (Meaning.LABELS, Meaning.GROUP))
        repeats.setdefault(first if is_repeat else index, []).append(index)
    return repeats


def _column(index: int, heading: str, name: str, own: Sequence[PackedColumn], size: int, is_named: bool) -> LogColumn:
    own, meaning = [one for one in own if one.filled], meaning_of(heading)[0]
    sample = [cell for one in own for cell in one.sample]
    holds = _holds(sample, meaning)
    if holds == Holds.WORDS and not is_named and _is_free_text(sample, meaning):
        return LogColumn(index, heading, name, Holds.TEXT, [], bytes)
    content: Callable[[], bytes]
    if len(own) > 1:
        cells: list[Cell] = [""] * size
        for one in own:
            cells = [f"{held}\n{cell_text(cell)}".strip() for held, cell in zip(cells, one.cells(), strict=True)]
        content = partial(bytes, _packed(cells))
    elif own and meaning == Meaning.ORIGINAL:
        marks: list[Cell] = ["" if cell_text(cell) in UNMARKED else "duplicate" for cell in own[0].cells()]
        content, holds = partial(bytes, _packed(marks)), Holds.WORDS
    elif holds == Holds.DATES and meaning in (Meaning.CREATED, Meaning.CLOSED, Meaning.OTHER_DATE):
        content, sample = partial(_dates_alone, own[0]), list(map(_without_text, sample))
    else:
        content = own[0].content if own else lambda: _packed([""] * size)
    shown = [excerpt(cell_text(cell)) for cell in sample]
    shown = list(dict.fromkeys(shown)) if holds == Holds.WORDS else shown
    return LogColumn(index, heading, name, holds, shown[:_SHOWN], content)


def _shown_meaning(column: LogColumn, has_types: bool) -> str:
    """Returns the name of the meaning that a column's words give it, if they tell bugs from other rows."""
    may_be_types = not has_types and column.meaning in (Meaning.NONE, Meaning.GROUP, Meaning.STATUS)
    is_category = column.holds == Holds.WORDS and (may_be_types or column.meaning == Meaning.NONE)
    # The cells are not cached here, since a file may have hundreds of such columns.
    counts = Counter(json.loads(zlib.decompress(column.packed())) if is_category else ())
    values = {cell_text(cell): count for cell, count in counts.most_common(_FEW_VALUES) if cell != ""}
    bugs = sum(count for value, count in values.items() if is_bug(value) or value in SYMPTOMS)
    work = sum(count for value, count in values.items() if value in OTHER_WORK)
    if may_be_types and bugs and work and 2 * (bugs + work) > counts.total() - counts[""]:
        return Meaning.TYPE.name
    is_verdict = (
        column.meaning == Meaning.NONE and len(counts) <= _FEW_VALUES and any(one in NOT_A_BUG for one in values)
    )
    return Meaning.GROUP.name if is_verdict else ""


def _dates_alone(column: PackedColumn) -> bytes:
    return _packed(map(_without_text, column.cells()))


def _packed(cells: Iterable[Cell]) -> bytes:
    return zlib.compress(json.dumps(list(cells)).encode(), 1)


def _without_text(cell: Cell) -> Cell:
    """Withholds a sentence or a name that has strayed among an export's dates."""
    return cell if not isinstance(cell, str) or _SLIP.fullmatch(cell) or _is_date(cell) else LEFT_OUT


def _holds(cells: Sequence[Cell], meaning: Meaning) -> Holds:
    if not (sample := cells[:_SAMPLE]):
        return Holds.NOTHING
    if meaning in CATEGORIES or meaning == Meaning.KEY:
        return Holds.WORDS
    if 2 * sum(bool(TIME_OF_DAY.fullmatch(text) or _CLOCKED.fullmatch(text)) for text in map(cell_text, sample)) > len(
        sample
    ):
        return Holds.TIMES_OF_DAY
    numbers = list(map(is_number, sample))
    # Under a date's heading, a number may be a spreadsheet's day.
    takes_numbers = meaning in (*DATES, Meaning.PERIOD)
    dates = sum(_is_date(cell) for cell, number in zip(sample, numbers, strict=True) if takes_numbers or not number)
    needed = 1 if meaning in (*DATES, *TIMES, *COUNTS) else len(sample) / 2
    if dates >= needed and (takes_numbers or dates > sum(numbers)) and 2 * dates >= sum(numbers):
        return Holds.DATES
    if sum(numbers) >= needed:
        return Holds.NUMBERS
    # Dates in a form that cannot be read are then named by row.
    is_dated = meaning in DATES and all(re.search(r"\d", cell_text(cell)) for cell in sample)
    return Holds.DATES if is_dated else Holds.WORDS


def _is_free_text(sample: Sequence[Cell], meaning: Meaning) -> bool:
    """Tells whether words are people or sentences. Under an unknown heading, those that seldom repeat are."""
    texts = list(map(cell_text, sample))
    if meaning != Meaning.NONE:
        return meaning == Meaning.TEXT
    if any("@" in text or text == LEFT_OUT for text in texts):
        return True
    phrases = {text for text in texts if " " in text and not _NUMBERED.fullmatch(text)}
    return 2 * len(phrases) > len(texts)
