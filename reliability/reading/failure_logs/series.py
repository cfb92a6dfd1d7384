"""Reads a sheet of counts by period, or of times of failure, and joins it to the saved log."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from reliability.engine.growth.document import MAX_FAILURES, MAX_PERIODS, MAX_TIMES, SPAN, TIME
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.failure_logs.amounts import Amounts
from reliability.reading.failure_logs.continuing import POSITIONS, Series, continued, counted_rows
from reliability.reading.failure_logs.days import (
    DAYS_IN,
    Log,
    Observation,
    counted_in_days,
    failures_in,
    in_days,
    is_dated,
    last_day,
    length_of,
)
from reliability.reading.failure_logs.filters import Category, choose_rows
from reliability.reading.failure_logs.headings import unit_in
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.rows import Reason, Rows
from reliability.reading.failure_logs.sheets import is_number
from reliability.reading.failure_logs.timeline import Timeline, in_file_order, read_timeline
from reliability.reading.failure_logs.updates import Change
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import hours
from reliability.reading.table_cells import Number, Row, cell_text
from reliability.reading.table_totals import DOUBTED, totals_in

_TOTALS = {"total_left_out": "total", "sum_left_out": "sum", "footer_left_out": "remark"}
# A lone figure that equals the sum of so many rows above it is no coincidence.
_MANY_ROWS = 6
_OF_OUTAGES = re.compile("outage|downtime|просто[йие]", re.IGNORECASE)


class SeriesReader:
    def __init__(self, rows: Rows, observation: Observation, saved: Log) -> None:
        self.rows, self.observation, self.saved, self.layout = rows, observation, saved, rows.layout
        self.count = self.layout.column(Role.COUNT)
        self.time = self.layout.column(Role.TIME) or (None if self.count else self.layout.column(Role.PERIOD))
        self.label = next((one for one in self.layout.columns(Role.DATE, Role.PERIOD) if one is not self.time), None)
        self.categories: list[Category] = []
        self.change = Change()
        self.memory: dict[str, list[str]] = {}
        self._typed: dict[str, date] = {}

    def read(self) -> dict[str, Any]:
        rows = self.rows
        self._set_aside_totals()
        rows.skip()
        self._set_aside_blanks()
        self.categories = choose_rows(rows)
        self._note_outages()
        timeline = self._timeline()
        limit = MAX_PERIODS if self.count and not (self.label or self.layout.column(Role.INDICATOR)) else MAX_TIMES
        if not 0 < len(rows.places) <= limit:
            rows.problems.append(
                Problem("too_many_rows", {"limit": limit}) if rows.places else Problem("no_rows_count")
            )
            return {}
        if self.layout.questions.is_unsettled or not (series := self._series(timeline)):
            return {}
        saved = counted_in_days(self.saved) if series.is_calendar and timeline.unit == "days" else self.saved
        fields, positions, self.change = continued(saved, series, self.layout.questions)
        self.memory = {POSITIONS: [" ".join(f"{one:.0f}" for one in positions)]} if positions else {}
        fields = self._within_days(fields) if series.is_calendar else self._until_observed(fields)
        if len(fields.get("periods", ())) > MAX_PERIODS:
            rows.problems.append(Problem("too_many_rows", {"limit": MAX_PERIODS}))
        if failures_in(fields) > MAX_FAILURES:
            rows.problems.append(Problem("too_many_failures", {"limit": MAX_FAILURES}))
        return fields

    def _note_outages(self) -> None:
        """Says that a service's outages are not read from totals, which would hide how much their lengths scatter."""
        unread = (one.name for one in self.rows.sheet.kept_columns if self.layout.role(one) == Role.NONE)
        if self.layout.is_service and (names := list(filter(_OF_OUTAGES.search, unread))):
            self.rows.notes.append(Problem("outages_not_read", {"given": excerpt("; ".join(names))}))

    def _set_aside_totals(self) -> None:
        rows = self.rows
        amounts = list(filter(None, (self.time, self.count)))
        labels = [one for one in (*rows.sheet.kept_columns[:1], self.label) if one and one not in amounts]
        cells = [rows.cells(column) for column in (*dict.fromkeys(labels), *amounts)]
        table = [Row(place, row) for place, row in enumerate(zip(*cells, strict=True))]
        reasons = {}
        for note in totals_in(table, rows.sheet.decimal_mark, range(len(cells) - len(amounts), len(cells))):
            place = note.params["row"]
            if note.code != DOUBTED or len(amounts) > 1 or (self.count and place >= _MANY_ROWS):
                reasons[place] = Reason(_TOTALS.get(note.code, "sum"))
        rows.set_each_aside(reasons)

    def _set_aside_blanks(self) -> None:
        """Sets aside the remarks between the rows, and the periods that are listed but have no count yet."""
        rows = self.rows
        amounts = [rows.cells(column) for column in filter(None, (self.time, self.count))]
        if self.count:
            last = max((place for place in rows.places if amounts[-1][place] != ""), default=-1)
            rows.set_aside((place for place in rows.places if place > last), "no_count")
        label = rows.cells(self.label) if self.label else [""] * len(rows.sheet.rows)

        def is_remark(place: int) -> bool:
            is_numbered = any(map(str.isdigit, cell_text(label[place]))) and len(cell_text(label[place]).split()) < 3
            texts = "".join(cell_text(cells[place]) for cells in amounts)
            # A row of units may stand under the headings.
            is_units = place == 0 and self.label is not None and not any(map(str.isdigit, texts))
            return not is_numbered and (not texts or is_units)

        rows.set_aside(filter(is_remark, rows.places), "remark")

    def _timeline(self) -> Timeline:
        rows = self.rows
        if not (self.label and rows.places):
            return in_file_order(rows.places)
        if not self.count:
            # Beside times of failure, the rows' numbers only show which way they run.
            ends = [rows.cells(self.label)[place] for place in (rows.places[0], rows.places[-1])]
            numbers = [int(text) for text in map(cell_text, ends) if text.isdecimal() and is_number(text)]
            return in_file_order(rows.places[::-1] if numbers != sorted(numbers) else rows.places)
        timeline = read_timeline(rows, self.label, self._usual_step())
        if timeline.is_dated and timeline.spans:
            self._keep_to_the_days(timeline)
        return timeline

    def _usual_step(self) -> float | None:
        """Returns the length in days of the saved log's periods."""
        ends = [period["end"] for period in self.saved.get("periods") or ()]
        if is_dated(self.saved) and len(ends) > 2:
            return float(round((ends[-2] - ends[-3]) * DAYS_IN[self.saved["unit"]])) or None
        return None

    def _keep_to_the_days(self, timeline: Timeline) -> None:
        """Accounts for the periods before the first day and after the last. One that has begun is cut short."""
        rows, observation = self.rows, self.observation
        assert self.label
        assert self.count
        today, counts = observation.today.toordinal(), rows.cells(self.count)
        for place, (begin, _end) in timeline.spans.items():
            if observation.is_future(day := date.fromordinal(int(begin))) and cell_text(counts[place]) != "0":
                rows.refuse(place, self.label, Problem("day_to_come", {"day": day.isoformat()}))
        coming = (place for place, span in timeline.spans.items() if span[0] > today)
        rows.set_aside([place for place in coming if cell_text(counts[place]) == "0"], "to_come")
        if not self.time:
            self._typed = {name: typed for name in ("start", "until") if (typed := observation.typed(name))}
        start, until = self._typed.get("start", date.min).toordinal(), self._typed.get("until", date.max).toordinal()
        rows.set_aside((place for place, span in timeline.spans.items() if span[1] <= start), "earlier")
        later = [place for place, span in timeline.spans.items() if span[0] > until and place not in rows.aside]
        rows.end_observation(later, self.label, Problem("row_after_end", {"end": str(date.fromordinal(until))}))
        timeline.spans = {
            place: (begin, max(min(end, until + 1, today + 1), begin + 1))
            for place, (begin, end) in timeline.spans.items()
            if place not in rows.aside
        }

    def _series(self, timeline: Timeline) -> Series | None:
        rows, places = self.rows, list(timeline.spans)
        is_calendar = timeline.is_dated and not self.time
        unit = timeline.unit if is_calendar else self._unit(timeline)
        amounts = Amounts(rows, places, is_ordered=bool(self.label and self.count))
        ends = amounts.ends(self.time, _number_in(unit), bool(self.count)) if self.time else {}
        counts = amounts.counts(self.count) if self.count else None
        marks = amounts.indicators()
        if rows.problems or not places or self.layout.questions.is_unsettled:
            return None
        origin, end = timeline.spans[places[0]][0], max(span[1] for span in timeline.spans.values())
        scale = DAYS_IN[unit] if is_calendar else 1
        if not self.time:
            ends = {place: (timeline.spans[place][1] - origin) / scale for place in places}
        if not is_calendar and (observed := self._typed_end(unit, report=False)) and not failures_in(self.saved):
            later = [place for place, own in ends.items() if own > observed]
            if column := self.time or self.label or self.count:
                rows.end_observation(later, column, Problem("row_after_end", {"end": observed}))
            ends = {place: own for place, own in ends.items() if own <= observed}

        fields: dict[str, Any] = {"unit": unit}
        positions: list[float] = []
        if counts is None or (marks and not any(counts.values())):
            fields["failures"] = sorted(own for place, own in ends.items() if not marks or marks[place])
        else:
            counted = {place: counts[place] + int(marks[place] if marks else 0) for place in ends}
            fields["periods"], positions = self._periods(timeline, ends, counted, scale)
        fields["observed"] = max(ends.values(), default=0)
        if timeline.is_dated:
            fields |= {"start": str(date.fromordinal(int(origin))), "until": str(date.fromordinal(int(end) - 1))}
        is_by_label = not self.time and not is_calendar and timeline.is_known
        return Series(fields, timeline, positions, is_calendar, is_by_label, amounts.is_since_start, amounts.are_totals)

    def _periods(
        self, timeline: Timeline, ends: Mapping[int, float], counts: Mapping[int, int], scale: int
    ) -> tuple[list[dict[str, Any]], list[float]]:
        """Returns the periods, and each one's position. A row that takes no time joins the one before, or the first."""
        failures: Counter[float] = Counter()
        positions: dict[float, float] = {}
        previous, holes = 0.0, 0
        for place, end in ends.items():
            begin = end - (timeline.spans[place][1] - timeline.spans[place][0]) / scale
            if not self.time and begin > previous + 1e-9:
                failures[begin], positions[begin], holes = 0, timeline.positions[place] - timeline.step, holes + 1
            failures[end] += counts[place]
            positions[end], previous = timeline.positions[place], end
        if holes:
            self.rows.notes.append(Problem("periods_missing", {"count": holes}))
        if at_once := failures.pop(0, 0):
            failures[next(iter(failures), SPAN.low / 2)] += at_once
        periods = [{"end": end, "failures": count} for end, count in failures.items()]
        return periods, [positions.get(end, 0) for end in failures] if timeline.is_known else []

    def _unit(self, timeline: Timeline) -> str:
        saved = None if is_dated(self.saved) and self.saved["unit"] == "days" else self.saved.get("unit")
        default = unit_in(self.time.heading) or saved or "hours" if self.time else timeline.unit
        self.observation.settings |= {"unit": default, "observed": None}
        return self.rows.choices.answers.get("unit") or default

    def _typed_end(self, unit: str, report: bool = True) -> float | None:
        try:
            typed = self.rows.choices.answers.get("observed")
            return _number_in(unit).read(typed, self.rows.sheet.decimal_mark) if typed else None
        except Refusal as refusal:
            self.rows.problems += [replace(refusal.problems[0], field="observed")] if report else []
            return None

    def _until_observed(self, fields: dict[str, Any]) -> dict[str, Any]:
        self.observation.settings["observed"] = length = length_of(fields)
        last = max((end for end, _count in counted_rows(fields)), default=0)
        typed = self._typed_end(fields["unit"])
        observed = length if typed is None else typed
        if observed < SPAN.low:
            self.rows.problems.append(Problem("no_time_observed", field="observed"))
        elif observed < last:
            self.rows.problems.append(Problem("after_observation", {"time": last, "observed": observed}, "observed"))
        del fields["observed"]
        # It is left open where it can be, so that rows can be added by hand.
        return fields | ({"observed": observed} if observed > last else {})

    def _within_days(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Moves a dated log's first and last days to those that were typed."""
        first, unit = date.fromisoformat(fields["start"]), fields["unit"]
        last = last_day(fields) or first
        self.observation.settings |= {"start": first, "until": last}
        start, until = self._typed.get("start", first), self._typed.get("until", last)
        self.observation.check(start, until)
        moved, days = (first - start).days / DAYS_IN[unit], in_days(start, until, unit)
        periods = [one | {"end": one["end"] + moved} for one in fields["periods"] if one["end"] + moved > 0]
        if periods and periods[-1]["end"] > days["observed"] + 1e-9:
            self.rows.problems.append(Problem("row_after_end", {"end": str(until)}, "until"))
        return days | {"periods": [one | {"end": min(one["end"], days["observed"])} for one in periods]}


def _number_in(unit: str) -> Number:
    return Number(hours(TIME) if unit == "hours" else Quantity(TIME))
