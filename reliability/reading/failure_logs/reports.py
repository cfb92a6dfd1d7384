"""Reads a list that has a dated row for each report, such as a tracker's export, and joins it to the saved log."""

import re
from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from reliability.engine.growth.document import MAX_TIMES
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import check_time
from reliability.reading.dates import DAY_FIRST, read_date
from reliability.reading.failure_logs.days import Log, Observation, date_order, failures_in, in_days, is_dated, last_day
from reliability.reading.failure_logs.entries import Entry, entries_of, fields_of
from reliability.reading.failure_logs.filters import Category, choose_rows
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.outages import UNRECORDED, mark_outages, time_of_day
from reliability.reading.failure_logs.pairing import Pairing
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import LogColumn
from reliability.reading.failure_logs.states import States
from reliability.reading.failure_logs.updates import Change, Joined, join_entries
from reliability.reading.table_cells import Cell, cell_text
from reliability.reading.table_totals import says_total

# The key under which a document's `imported` names the column that its reports' keys came from.
KEY_COLUMN = "key"

_NOON = timedelta(hours=12)
_LONG_SILENCE = timedelta(days=7)
_CHECK_EVERY = 1000
_MANY = 20
# Jira's export and GitHub's search stop at so many rows.
_USUAL_CAP = 1000
_LIKE_A_DATE = re.compile(r"\d+\W\w+\W\d|^\W*\d+\W*$")
# The reasons for which a row is still a report, and may be one that the saved log counts.
_OF_REPORTS = ("unticked", "skipped", "pull_request")


class ReportsReader:
    def __init__(self, rows: Rows, column: LogColumn, observation: Observation, saved: Log) -> None:
        self.rows, self.column, self.observation, self.saved = rows, column, observation, saved
        self.layout, self.questions = rows.layout, rows.layout.questions
        self.categories: list[Category] = []
        # The values that mark an outage, and those that mark a closed report.
        self.outage_marks: Category | None = None
        self.closing_marks: Category | None = None
        self.change = Change()
        self.memory: dict[str, list[str]] = {}
        self._order = date_order(rows, self.layout.columns(Role.DATE, Role.CLOSED, Role.OUTAGE_END))

    def read(self) -> dict[str, Any]:
        rows = self.rows
        moments, unread = self._moments()
        self._set_aside_remarks(unread)
        rows.skip()
        self._set_aside_repeats(moments)
        self.categories = choose_rows(rows)
        if not self._order:
            return {}
        for place in rows.places:
            if place in unread:
                rows.refuse(place, self.column, unread[place])
        entries = self._entries(moments)
        if (
            len(rows.places) >= _MANY
            and not self.saved.get("reports")
            and all(one.open for one in entries if one.counts)
        ):
            rows.notes.append(Problem("all_open"))
        if len(rows.sheet.rows) == _USUAL_CAP and self.layout.column(Role.KEY):
            rows.notes.append(Problem("export_may_be_cut", {"limit": _USUAL_CAP}))
        if len(rows.places) > MAX_TIMES:
            rows.problems.append(Problem("too_many_counted", {"limit": MAX_TIMES}))
        elif not entries and not is_dated(self.saved) and not rows.problems:
            rows.problems.append(Problem("no_rows_count"))
        return self._join(entries) if entries or is_dated(self.saved) else {}

    def _read_moment(self, cell: Cell) -> datetime:
        return read_date(cell, self._order or DAY_FIRST)

    def _moments(self) -> tuple[dict[int, datetime], dict[int, Problem]]:
        """Returns the moment of each row that has one, to the minute, and what is wrong with each of the others."""
        moments, unread = {}, {}
        for place, cell in enumerate(self.rows.cells(self.column)):
            if place % _CHECK_EVERY == 0:
                check_time()
            try:
                if cell == "":
                    raise Refusal(Problem("empty"))
                moment = self._read_moment(cell).replace(second=0, microsecond=0)
                if self.observation.is_future(moment.date()):
                    raise Refusal(Problem("day_to_come", {"day": moment.date().isoformat()}))
                moments[place] = moment
            except Refusal as refusal:
                unread[place] = refusal.problems[0]
        return moments, unread

    def _set_aside_remarks(self, unread: Collection[int]) -> None:
        """Sets aside the undated rows that are no reports: a group's title, a footer or a total."""
        rows, cells = self.rows, self.rows.cells(self.column)
        used = [column for column, role in self.layout.roles.items() if role != Role.NONE]
        last_dated = max((place for place in rows.places if place not in unread), default=len(cells))
        misplaced = {problem.params["row"] for problem in rows.sheet.problems}
        lone = set(rows.sheet.lone_rows)

        def is_remark(place: int) -> bool:
            if _LIKE_A_DATE.search(cell_text(cells[place])) or rows.sheet.rows[place] in misplaced:
                return False
            filled = sum(column.cells[place] != "" for column in used)
            # A row that has no date but says other things is a report, however few of its columns are used.
            is_bare = filled <= 1 and (cells[place] != "" or rows.sheet.rows[place] in lone)
            return (is_bare and len(used) > 2) or (place > last_dated and (is_bare or says_total(rows.label(place))))

        rows.set_aside(filter(is_remark, unread), "undated")

    def _set_aside_repeats(self, moments: dict[int, datetime]) -> None:
        """Keeps one row of each report, where pages of an export overlap or a report has a row for each comment."""
        if key := self.layout.column(Role.KEY):
            first: dict[tuple[Cell, datetime], int] = {}
            known = [place for place in moments if key.cells[place] != ""]
            repeats = [place for place in known if first.setdefault((key.cells[place], moments[place]), place) != place]
            self.rows.set_aside(repeats, "repeated")

    def _entries(self, moments: dict[int, datetime]) -> list[Entry]:
        rows, key = self.rows, self.layout.column(Role.KEY)
        for hours in self.layout.columns(Role.TIME_OF_DAY):
            for place, own in rows.read(hours, time_of_day, is_required=False).items():
                if place in moments:
                    moments[place] = datetime.combine(moments[place], own.replace(second=0))
        noon = timedelta() if any(moment.time() != time() for moment in moments.values()) else _NOON
        entries = {
            place: Entry(moment + noon, place, counts=place not in rows.aside)
            for place, moment in moments.items()
            if place not in rows.aside or rows.aside[place].code in _OF_REPORTS
        }
        for place, entry in entries.items() if key else ():
            entry.key = rows.identities[place] if key and key.cells[place] != "" else None
        counted = {place: entry for place, entry in entries.items() if entry.counts}
        states = States(rows, self.categories, self._read_moment)
        states.describe(counted)
        self.closing_marks = states.closing_marks
        if self.layout.is_service and rows.sheet.rows:
            self.outage_marks = mark_outages(rows, counted, self._read_moment)
        return list(entries.values())

    def _join(self, new: Sequence[Entry]) -> dict[str, Any]:
        saved, rows = self.saved, self.rows
        can_join = is_dated(saved) and not saved.get("periods")
        old = entries_of(saved) if can_join else []
        key = self.layout.column(Role.KEY)
        former = (saved.get("imported") or {}).get(KEY_COLUMN)
        pairing = Pairing(old, new, has_same_keys=not key or not former or list(former) == [key.name])
        self.memory = {KEY_COLUMN: [key.name]} if key else {}
        if not rows.sheet.rows:
            # A file with no rows may lack the columns that the choices are about, and the next one needs them.
            self.memory = dict(saved.get("imported") or {})
        priorities = (one for one in self.categories if one.role == Role.PRIORITY)
        unticked = {value for one in priorities for value in one.counts.keys() - one.ticked}
        joined = join_entries(old, new, pairing, unticked, self.questions)
        self.change = joined.change
        self.change.is_replacement |= not can_join and bool(failures_in(saved))
        dates = [(entry.when - pairing.offset).date() for entry in new]
        if not (joined.entries or dates or can_join):
            rows.problems.append(Problem("no_rows_count"))
            return {}
        start, until = self._days(joined, dates, old)
        entries = self._observed(joined.entries, start, until)
        if not any(entry.counts for entry in entries) and not (can_join or rows.problems):
            rows.problems.append(Problem("no_rows_count"))

        left_out = {entry.key for entry in new if entry.key and entry.place in rows.skipped}
        if not self.change.is_replacement and pairing.has_same_keys:
            removed = {one["key"] for one in saved.get("reports") or () if one.get("key") and one.get("at") is None}
            left_out |= removed - {entry.key for entry in new}
        is_recorded = any(one.name == "outages" and one.answer not in ("", UNRECORDED) for one in self.questions.asked)
        has_outages = is_recorded or (can_join and saved.get("outages") is not None)
        return in_days(start, until) | fields_of(entries, start, left_out, has_outages)

    def _days(self, joined: Joined, dates: Sequence[date], old: Sequence[Entry]) -> tuple[date, date]:
        """Returns the first and last days. Any row shows that the tracker was in use, and the saved log's days stay."""
        own = [entry.when.date() for entry in joined.entries]
        firsts, lasts = list(own), [*own, *dates]
        if is_dated(self.saved) and not joined.change.is_replacement:
            start, until = date.fromisoformat(self.saved["start"]), last_day(self.saved)
            is_typed = all(entry.when.date() > start for entry in old)
            firsts += [start] if is_typed or not joined.is_dropped else []
            lasts += [min(until or start, self.observation.today)]
            if old and dates and until and min(dates) - until > _LONG_SILENCE:
                self.rows.notes.append(Problem("silent_days", {"first": str(until), "last": str(min(dates))}))
        elif self.saved.get("start") and not failures_in(self.saved):
            firsts.append(date.fromisoformat(self.saved["start"]))
        defaults = {"start": min(firsts or lasts), "until": max(lasts)}
        self.observation.settings |= defaults
        start, until = (self.observation.typed(name) or default for name, default in defaults.items())
        self.observation.check(start, until)
        return start, until

    def _observed(self, entries: Sequence[Entry], start: date, until: date) -> list[Entry]:
        """Returns the entries from the first day to the last, and accounts for the others."""
        rows, problem = self.rows, Problem("row_after_end", {"end": until.isoformat()})
        earlier = [entry for entry in entries if entry.when.date() < start]
        later = [entry for entry in entries if entry.when.date() > until]
        rows.set_aside((entry.place for entry in earlier if entry.place is not None), "earlier")
        rows.end_observation((entry.place for entry in later if entry.place is not None), self.column, problem)
        if any(entry.place is None for entry in later) and not rows.choices.answers.get("later"):
            rows.problems.append(Problem("row_after_end", problem.params, "until"))
        inside = [entry for entry in entries if start <= entry.when.date() <= until]
        self.change.added = sum(entry.is_new for entry in inside)
        self.change.removed += sum(entry.counts and not entry.is_new for entry in (*earlier, *later))
        return inside
