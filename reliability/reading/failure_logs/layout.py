"""Gives each column its role. Only headings that are known decide one, and any other role is put to the user."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from itertools import pairwise

from reliability.engine.problems import Problem, Refusal
from reliability.reading.dates import DAY_FIRST, order_of, read_date
from reliability.reading.failure_logs.headings import COUNTS, LENGTHS, TIMES, Meaning, meaning_of, unit_in
from reliability.reading.failure_logs.questions import NO_COLUMN, ROLE, Choices, Questions
from reliability.reading.failure_logs.sheets import Holds, LogColumn, LogSheet
from reliability.reading.failure_logs.vocabulary import is_bug
from reliability.reading.table_cells import cell_text


class Role(StrEnum):
    NONE = "none"
    DATE = "date"
    TIME_OF_DAY = "time-of-day"
    # A period's number or name.
    PERIOD = "period"
    # A time since testing began, or since the row before.
    TIME = "time"
    COUNT = "count"
    INDICATOR = "indicator"
    KEY = "key"
    TYPE = "type"
    LABELS = "labels"
    PRIORITY = "priority"
    STATUS = "status"
    RESOLUTION = "resolution"
    CLOSED = "closed"
    FILTER = "filter"
    PULL_REQUEST = "pull-request"
    OUTAGE_END = "outage-end"
    OUTAGE_LENGTH = "outage-length"


# The roles whose values are ticked.
TICKED = (Role.TYPE, Role.LABELS, Role.RESOLUTION, Role.STATUS, Role.PRIORITY, Role.FILTER)
OF_OUTAGES = (Role.OUTAGE_END, Role.OUTAGE_LENGTH)
# The roles that several columns may have at once.
SHARED = (Role.NONE, Role.TYPE, Role.LABELS, Role.RESOLUTION, Role.STATUS, Role.FILTER, Role.CLOSED)

_CLOCKS = (Role.TIME, Role.DATE, Role.PERIOD)
_BY_MEANING = {
    Meaning.TYPE: Role.TYPE,
    Meaning.LABELS: Role.LABELS,
    Meaning.STATUS: Role.STATUS,
    Meaning.RESOLUTION: Role.RESOLUTION,
    Meaning.GROUP: Role.FILTER,
    Meaning.ORIGINAL: Role.FILTER,
    Meaning.PULL_REQUEST: Role.PULL_REQUEST,
}
_OF_TRACKERS = (Meaning.KEY, Meaning.TYPE, Meaning.LABELS, Meaning.RESOLUTION, Meaning.PRIORITY, Meaning.STATUS)
_OF_FAILURES = (Meaning.CREATED, Meaning.DATE, Meaning.START)
# A time of day, on the clock or as the fraction of a spreadsheet's day.
_HOUR = re.compile(r"[1-9]\d?:\d\d(?!\d)|:0[1-9]|:[1-5]\d|^\d{5}[.,]0*[1-9]")
_TRACKERS_KEY = re.compile(r"[^\W\d]\w*-\d+")
_DATED = (Holds.DATES, Holds.NOTHING)


class Layout:
    """Works out the roles, from the user's choices first and then from the headings."""

    def __init__(self, sheet: LogSheet, choices: Choices, questions: Questions, is_service: bool = False) -> None:
        self.sheet, self.questions, self.is_service = sheet, questions, is_service
        self.roles: dict[LogColumn, Role] = {}
        # The columns whose roles, or lack of one, the user has yet to confirm.
        self.doubtful: list[LogColumn] = []
        self.problems: list[Problem] = []
        self._take_choices(choices)
        self.chosen = set(self.roles)
        self._is_confirmed = any(key.startswith(ROLE) for key in choices.answers)
        self._find_count()
        self._find_clock()
        self._describe(choices)

    def role(self, column: LogColumn) -> Role:
        return self.roles.get(column, Role.NONE)

    def columns(self, *roles: Role) -> list[LogColumn]:
        """Returns the columns that have these roles, in the order of the roles."""
        return [column for role in roles for column in self.sheet.columns if self.roles.get(column) == role]

    def column(self, *roles: Role) -> LogColumn | None:
        return next(iter(self.columns(*roles)), None)

    def unused(self, *meanings: Meaning, holds: Collection[Holds] = tuple(Holds)) -> list[LogColumn]:
        """Returns the columns with these meanings that have no role yet, the likeliest first."""
        free = (one for one in self.sheet.kept_columns if one.meaning in meanings and one not in self.roles)
        return sorted(
            (one for one in free if one.holds in holds),
            key=lambda one: (one.holds == Holds.NOTHING, meanings.index(one.meaning), meaning_of(one.heading)[1]),
        )

    def named(self, given: str, field: str) -> LogColumn | None:
        """Returns the column that the user named, or notes a problem under `field`."""
        columns = {column.name: column for column in self.sheet.kept_columns}
        return columns.get(self.questions.find(given, list(columns), field, "unknown_column"))

    def doubt(self, name: str, columns: Sequence[LogColumn]) -> None:
        """Asks which of these columns is the "time" or the "count"."""
        if columns:
            kept = [column for column in columns if column.holds != Holds.TEXT]
            self.doubtful += kept or self.columns(Role.COUNT)
            self.questions.ask(name, [*dict.fromkeys(column.name for column in kept), NO_COLUMN])

    def _take_choices(self, choices: Choices) -> None:
        answers = choices.answers
        for key, role in answers.items():
            if key.startswith(ROLE) and (column := self.named(key.removeprefix(ROLE), "role")):
                self.roles[column] = Role(self.questions.find(role, list(Role), "role") or Role.NONE)
        count, time = (
            self.named(answers[name], name) if answers.get(name, NO_COLUMN) != NO_COLUMN else None
            for name in ("count", "time")
        )
        if count:
            self.roles[count] = Role.COUNT
        if time:
            is_label = time.meaning == Meaning.PERIOD or time.holds == Holds.WORDS or (count and _is_numbering(time))
            by_number = Role.PERIOD if is_label and "steps" not in answers else Role.TIME
            self.roles[time] = Role.DATE if time.holds == Holds.DATES else by_number

    def _has(self, *meanings: Meaning, holds: Collection[Holds] = tuple(Holds)) -> bool:
        return any(column.meaning in meanings and column.holds in holds for column in self.sheet.columns)

    @property
    def _is_export(self) -> bool:
        return self._has(Meaning.CREATED, holds=_DATED) and self._has(*_OF_TRACKERS, Meaning.TEXT)

    @property
    def _lists_incidents(self) -> bool:
        """Tells whether the rows have a start, and an end or a length."""
        if self._has(Meaning.START, holds=(Holds.DATES, Holds.TIMES_OF_DAY)):
            return self._has(Meaning.END, *LENGTHS, Meaning.TIME, Meaning.CLOSED)
        return self._has(Meaning.DATE, Meaning.CREATED, holds=_DATED) and self._has(*LENGTHS)

    def _find_count(self) -> None:
        if self.column(Role.COUNT) or "count" in self.questions.answers:
            return
        if self._is_export and self._has(Meaning.KEY, Meaning.TYPE):
            return
        # Jira's report of created against resolved counts under "Created".
        if named := self.unused(*COUNTS, Meaning.CREATED, holds=[Holds.NUMBERS]):
            self.roles[named[0]] = Role.COUNT
            is_list = self._is_export or (self._has(Meaning.KEY) and self._has(Meaning.DATE, Meaning.START))
            if is_list or named[0].meaning in (other.meaning for other in named[1:]):
                self.doubt("count", named)
            return
        is_of_tracker = self._lacks_dates or (self._has(Meaning.KEY) and self._has(Meaning.TYPE))
        is_list = (self._is_export or self._lists_incidents) and not self._has_a_row_a_day
        if is_of_tracker or is_list or self._has(Meaning.INDICATOR):
            return
        unclear = self.unused(Meaning.NONE, Meaning.CLOSED, Meaning.TEXT, holds=[Holds.NUMBERS])
        likely = [one for one in unclear if one.meaning == Meaning.NONE and _could_count(one)]
        if self._has_a_row_a_day and not self._is_export and not self._has(Meaning.TEXT, Meaning.STATUS):
            # "Number" or "#" beside a date may be a count as well as a key.
            unclear += filter(_could_count, self.unused(Meaning.ROW_NUMBER, Meaning.KEY, Meaning.GROUP))
        if (self._has(Meaning.PERIOD) or self._has(*Meaning, holds=[Holds.DATES])) and not self._lists_incidents:
            # Hours beside a date are those of a period, whose count is then missing.
            unclear += self.unused(*COUNTS) + self.unused(Meaning.TIME, holds=[Holds.NUMBERS])
        else:
            unclear += self.unused(*COUNTS, holds=[Holds.NOTHING])
        if unclear and len(self.sheet.kept_columns) > 1:
            if likely and not self._has(Meaning.KEY, Meaning.TYPE, Meaning.ROW_NUMBER):
                self.roles[likely[0]] = Role.COUNT
            self.doubt("count", unclear)

    @property
    def _has_a_row_a_day(self) -> bool:
        """Tells whether the first dates have no hours and do not repeat, as those of periods would."""
        dated = (one for one in self.sheet.columns if one.holds == Holds.DATES and one.meaning in _OF_FAILURES)
        sample = next((column.sample for column in dated), ())
        return len(set(sample)) == len(sample) > 1 and not any(map(_HOUR.search, sample))

    @property
    def _lacks_dates(self) -> bool:
        """Tells whether the sheet is a tracker's, with nothing in it that tells the time."""
        if self._has(Meaning.CREATED, *TIMES, *COUNTS) or self._has(*Meaning, holds=[Holds.DATES]):
            return False
        keys = (text for column in self.sheet.columns if column.meaning == Meaning.KEY for text in column.sample)
        return sum(map(self._has, _OF_TRACKERS)) > 1 or any(map(_TRACKERS_KEY.fullmatch, keys))

    def _find_clock(self) -> None:
        answer = self.questions.answers.get("time")
        if not self.column(Role.COUNT):
            if not self.column(*_CLOCKS):
                self._find_time_of_failures()
        elif answer != NO_COLUMN:
            # A date that is named as the clock stands in place of the hours.
            # And a service runs by the calendar, whatever hours its sheet has.
            has_calendar = self.is_service and self._has(*_OF_FAILURES, Meaning.PERIOD)
            if not answer and not has_calendar and not self.column(Role.TIME):
                self._find_hours_of_periods()
            if not self.column(Role.DATE, Role.PERIOD):
                self._find_label_of_periods()

    def _take(self, role: Role, columns: Sequence[LogColumn], is_known: bool = True) -> bool:
        """Gives the role to the first of these columns, and doubts it unless it is known and has no rival."""
        if columns:
            self.roles[columns[0]] = role
            has_rival = any(one.meaning == columns[0].meaning and one.holds != Holds.NOTHING for one in columns[1:])
            if has_rival or not is_known:
                self.doubt("time", columns)
        return bool(columns)

    def _find_hours_of_periods(self) -> None:
        if self._take(Role.TIME, self.unused(*TIMES, holds=[Holds.NUMBERS])):
            return
        # 7:30 may be a length or the hour of the day, and "Rig hours" may be hours of testing or of something else.
        clocked = self.unused(Meaning.TIME, Meaning.LENGTH, Meaning.GAP, holds=[Holds.TIMES_OF_DAY])
        unknown = self.unused(Meaning.NONE, holds=(Holds.NUMBERS, Holds.TIMES_OF_DAY))
        likely = [*clocked, *(one for one in unknown if unit_in(one.heading) == "hours" and not self.is_service)]
        if self._take(Role.TIME, likely[:1]) and not (clocked and unit_in(clocked[0].heading) == "hours"):
            self.doubt("time", [*likely, *self.unused(Meaning.PERIOD, *_OF_FAILURES, Meaning.END)[:1]])

    def _find_label_of_periods(self) -> None:
        of_dates = (Meaning.END, Meaning.DATE, Meaning.PERIOD, Meaning.START, Meaning.CREATED, *TIMES)
        numbered = [one for one in self.unused(Meaning.ROW_NUMBER, Meaning.KEY, Meaning.NONE) if _is_numbering(one)]
        unknown = self.unused(Meaning.NONE, holds=(Holds.NUMBERS, Holds.WORDS))
        is_found = (
            self._take(Role.DATE, self.unused(*of_dates, holds=[Holds.DATES]))
            or self._take(Role.PERIOD, self.unused(Meaning.PERIOD, Meaning.DATE)[:1])
            or self._take(Role.DATE, self.unused(Meaning.NONE, holds=[Holds.DATES]), is_known=False)
            or self._take(Role.PERIOD, numbered[:1], is_known=bool(self.column(Role.TIME)) or not unknown)
        )
        # Counts by module or by version are no log, unless the user says that the rows are periods.
        others = [one for one in self.sheet.columns if one not in self.roles and one.holds != Holds.NOTHING]
        if not is_found and not self.column(Role.TIME) and not self._is_confirmed:
            self.doubt("time", [one for one in others if one.meaning not in COUNTS])

    def _find_time_of_failures(self) -> None:
        if self._lacks_dates:
            self.problems.append(Problem("no_dates"))
            return
        starts = self.unused(Meaning.START, holds=[Holds.DATES] if self.sheet.rows else _DATED)
        has_end = self._has(Meaning.END, *LENGTHS, holds=(Holds.DATES, Holds.NUMBERS, Holds.WORDS))
        has_end = has_end or not self.sheet.rows
        if self.is_service and starts and any(map(_HOUR.search, starts[0].sample)) and "" not in starts[0].cells:
            # A status page's incident is created some time after it started, and ends when it is resolved.
            has_end = has_end or self._has(Meaning.CLOSED, holds=[Holds.DATES])
        unknown = sorted(self.unused(Meaning.NONE, Meaning.TEXT, holds=[Holds.DATES]), key=_unlike_creation)
        times = self.unused(*TIMES, holds=[Holds.NUMBERS])
        is_alone = len(self.sheet.columns) == 1
        created, found = (self.unused(one, holds=_DATED) for one in (Meaning.CREATED, Meaning.DATE))
        # A report may be filed long after the day on which the failure was seen.
        rivals = [one for one in found if created and one.holds == Holds.DATES and one.cells != created[0].cells]
        # Hours of testing say more than the calendar. A tracker's start date is only when work was to begin.
        is_found = (
            (has_end and not self._has(Meaning.TYPE) and self._take(Role.DATE, starts))
            or self._take(Role.DATE, created + rivals, is_known=not rivals)
            or self._take(Role.TIME, self.unused(Meaning.SINCE_START, Meaning.GAP, holds=[Holds.NUMBERS]))
            or self._take(Role.DATE, found)
            or self._take(Role.TIME, self.unused(Meaning.GAP, holds=[Holds.TIMES_OF_DAY]))
            or self._take(
                Role.DATE,
                starts,
                is_known=self._lists_incidents and ((has_end and self.is_service) or not self._has(Meaning.TYPE)),
            )
            or self._take(
                Role.DATE, self.unused(Meaning.SINCE_START, Meaning.TIME, Meaning.PERIOD, holds=[Holds.DATES])
            )
            or self._take(Role.DATE, unknown, is_known=is_alone and not self.sheet.columns[0].heading)
            or self._take(Role.TIME, times, is_known=not self._has(Meaning.TYPE, Meaning.STATUS))
            or self._take(Role.TIME, self.unused(Meaning.PERIOD, holds=[Holds.NUMBERS]), is_known=False)
        )
        if is_found:
            return
        if wrong := self.unused(Meaning.OTHER_DATE, Meaning.CLOSED, Meaning.END, holds=[Holds.DATES]):
            self.problems.append(Problem("no_date_of_creation", {"given": wrong[0].name}))
        numbers = self.unused(Meaning.NONE, Meaning.TEXT, holds=[Holds.NUMBERS])
        if not wrong and numbers:
            # The question of gaps or times is then always put, so a lone column needs no other.
            self._take(Role.TIME, sorted(numbers, key=_is_numbering), is_known=is_alone)
        elif wrong:
            self.doubt("time", wrong + numbers)
        else:
            self.problems.append(Problem("no_log_columns"))

    def _describe(self, choices: Choices) -> None:
        """Gives the roles that say what a row is, and what became of it."""
        is_dated_list = self.column(*_CLOCKS, Role.COUNT) == self.column(Role.DATE) and not self.column(Role.COUNT)
        filled = set(Holds) - {Holds.NOTHING}
        wanted = [(role, self.unused(meaning, holds=filled)) for meaning, role in _BY_MEANING.items()]
        wanted.append((Role.INDICATOR, self.unused(Meaning.INDICATOR)))
        if is_dated_list:
            priorities = sorted(self.unused(Meaning.PRIORITY, holds=filled), key=lambda one: len(set(one.cells)) < 2)
            wanted += [
                (Role.KEY, self.unused(Meaning.KEY, holds=filled)),
                (Role.PRIORITY, priorities),
                (Role.RESOLUTION, self.unused(Meaning.RESOLUTION)),
                (Role.CLOSED, self.unused(Meaning.CLOSED, holds=_DATED)),
                (Role.TIME_OF_DAY, self.unused(Meaning.START, Meaning.TIME, holds=[Holds.TIMES_OF_DAY])),
                (Role.FILTER, self.unused(Meaning.PERIOD, holds=[Holds.WORDS])),
            ]
        elif not self.column(Role.COUNT, Role.PERIOD):
            wanted.append((Role.PERIOD, [one for one in self.unused(Meaning.ROW_NUMBER) if _is_numbering(one)]))
        # A tracker's own fields of this kind are about the work on a bug, so they are left for the user to choose.
        is_of_tracker = (date := self.column(Role.DATE)) and date.meaning == Meaning.CREATED
        if self.is_service and is_dated_list and not is_of_tracker and not self.column(*OF_OUTAGES):
            lengths = self.unused(*LENGTHS, Meaning.TIME, holds=filled)
            ends = self.unused(Meaning.END, holds=(Holds.DATES, Holds.TIMES_OF_DAY))
            wanted += [(Role.OUTAGE_END, ends), (Role.OUTAGE_LENGTH, lengths)]
        wanted.append((Role.FILTER, self.unused(Meaning.PRIORITY, holds=filled)))
        for role, columns in wanted:
            for column in columns:
                if column not in self.roles and (role in SHARED or not self.column(role)):
                    self.roles[column] = role
        # In a quiet week, the column that told the bugs apart may be empty, or hold no word that shows what it is.
        for column in self.unused(*Meaning):
            if any(map(is_bug, choices.ticks.get(column.name, ()))):
                self.roles[column] = _BY_MEANING.get(column.meaning, Role.TYPE)
        for condition in choices.where:
            if (filtered := self.named(condition.column, "where")) and self.role(filtered) == Role.NONE:
                self.roles[filtered] = Role.FILTER


def _unlike_creation(column: LogColumn) -> tuple[bool, bool, list[datetime]]:
    """Orders columns of dates, so that the first has a date and an hour in every row, and the earliest ones."""
    moments = []
    with suppress(Refusal):
        moments = [read_date(text, order_of(column.sample) or DAY_FIRST) for text in column.sample]
    return "" in column.cells or not moments, not any(map(_HOUR.search, column.sample)), moments


def _could_count(column: LogColumn) -> bool:
    return all(text.isdecimal() and len(text) < 5 for text in column.sample) and not _is_numbering(column)


def _is_numbering(column: LogColumn) -> bool:
    """Tells whether a column's first cells count up or down by one."""
    numbers = [int(text) for text in map(cell_text, column.sample) if text.isdecimal()]
    steps = {after - before for before, after in pairwise(numbers)}
    return len(numbers) == len(column.sample) and steps in ({1}, {-1})
