"""Settles how a log writes its dates, and on which days observation began and ended."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain
from typing import Any

from reliability.engine.growth.service.calendar import moment_of
from reliability.engine.growth.service.document import SERVICE
from reliability.engine.problems import Problem, Refusal
from reliability.reading.dates import (
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST,
    needs_order,
    order_of,
    read_date,
    year_may_lead,
)
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import LogColumn
from reliability.reading.table_cells import cell_text

DAY = timedelta(days=1)
# The units in which a log's times are dates too.
DAYS_IN = {"days": 1, "weeks": 7}

Log = Mapping[str, Any]


def date_order(rows: Rows, columns: Sequence[LogColumn]) -> str:
    """Returns which part of a date comes first, and asks if no date in these columns shows it."""
    own, questions, name = rows.cells(columns[0]), rows.layout.questions, columns[0].name
    was_year_first = YEAR_FIRST in (questions.answers.get("order"), questions.answers.get(f"order:{name}"))
    if (doubtful := year_may_lead(own)) or was_year_first:
        orders = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
        return questions.ask("order", orders, "", name, cell_text(doubtful or next(iter(own), "")))
    evident = order_of(own) or order_of(chain.from_iterable(map(rows.cells, columns[1:])))
    if swappable := needs_order(chain.from_iterable(map(rows.cells, columns))):
        return questions.ask("order", (DAY_FIRST, MONTH_FIRST), evident, name, cell_text(swappable))
    return evident or DAY_FIRST


class Observation:
    """Holds the first and last days that the user typed, and gathers the settings that bear on this form of log."""

    def __init__(self, rows: Rows, today: date) -> None:
        self.rows, self.today = rows, today
        # Each with the value that stands in for it.
        self.settings: dict[str, Any] = {}

    def typed(self, name: str) -> date | None:
        """Returns the typed "start" or "until", or notes what is wrong with it."""
        answers = self.rows.choices.answers
        if not (text := answers.get(name)):
            return None
        orders = [question.answer for question in self.rows.layout.questions.asked if question.name == "order"]
        try:
            day = read_date(text, order_of([text]) or next(iter(orders), answers.get("order", ""))).date()
            if self.is_future(day):
                raise Refusal(Problem("day_to_come", {"day": day.isoformat()}))
        except Refusal as refusal:
            self.rows.problems.append(replace(refusal.problems[0], field=name))
            return None
        return day

    def is_future(self, day: date) -> bool:
        # It is already tomorrow in some time zones.
        return day > self.today + DAY

    def check(self, start: date, until: date) -> None:
        if until < start:
            self.rows.problems.append(Problem("ends_before_start", field="until"))


def in_days(start: date, until: date, unit: str = "days") -> dict[str, Any]:
    days = (until - start).days + 1
    observed = days if unit == "days" else days / DAYS_IN[unit]
    return {"unit": unit, "start": start.isoformat(), "until": until.isoformat(), "observed": observed}


def is_dated(log: Log) -> bool:
    return log.get("unit") in DAYS_IN and bool(log.get("start"))


def counted_in_days(log: Log) -> Log:
    """Returns a saved log with its times in days, if they are times of the calendar, so that dates can join it."""
    unit = log.get("unit", "hours")
    if unit == "days" or not log.get("start") or not (unit in DAYS_IN or log.get("phase") == SERVICE):
        return log
    start = date.fromisoformat(log["start"])

    def days(time: float) -> float:
        return (moment_of(time, start, unit) - moment_of(0, start, unit)) / DAY

    def moved(records: Sequence[Log], name: str) -> list[Log]:
        return [{**one, name: days(one[name])} if one.get(name) is not None else one for one in records]

    with suppress(OverflowError, ValueError):
        lists = {"periods": "end", "reports": "at", "outages": "at"}
        converted: dict[str, Any] = {key: moved(log[key], name) for key, name in lists.items() if log.get(key)}
        converted |= {"failures": list(map(days, log.get("failures") or ())), "observed": days(length_of(log))}
        return {**log, **converted, "unit": "days"}
    return log


def failures_in(log: Log) -> int:
    return len(log.get("failures") or ()) + sum(period["failures"] for period in log.get("periods") or ())


def length_of(log: Log) -> float:
    ends = (period["end"] for period in log.get("periods") or ())
    return float(max((log.get("observed") or 0, *(log.get("failures") or ()), *ends)))


def last_day(log: Log) -> date | None:
    """Returns a log's last day, if it has one. A dated log that has grown by hand may not state it."""
    stated = date.fromisoformat(log["until"]) if log.get("until") else None
    if not is_dated(log):
        return stated
    start = date.fromisoformat(log["start"])
    days = -(-round(length_of(log) * DAYS_IN[log["unit"]], 6) // 1)
    return max(stated or start, start + timedelta(min(max(days - 1, 0), (date.max - start).days)))
