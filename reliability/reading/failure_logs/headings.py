"""Tells from a heading, in either language, what a column of a failure log holds."""

import re
from enum import StrEnum

from reliability.reading.table_cells import Cell, Key, cell_text


class Role(StrEnum):
    NONE = ""
    CREATED = "created"
    DATE = "date"
    # The failure's time since the start, or a period's end.
    SINCE_START = "since_start"
    # The time since the failure before, or a period's length.
    GAP = "gap"
    # Either of those two.
    TIME = "time"
    # A period's number or date, under a heading such as "Week".
    PERIOD = "period"
    COUNT = "count"
    TOTAL = "total"
    # Either of those two.
    FAILURES = "failures"
    # Rsrat's: the failures inside a row's time, and whether one ends it.
    FAULT = "fault"
    INDICATOR = "indicator"
    ROW_NUMBER = "row_number"
    TYPE = "type"
    PRIORITY = "priority"
    RESOLUTION = "resolution"
    STATUS = "status"


DATES = (Role.CREATED, Role.DATE)
TIMES = (Role.SINCE_START, Role.GAP, Role.TIME, Role.PERIOD)
COUNTS = (Role.COUNT, Role.FAULT, Role.TOTAL, Role.FAILURES)
CATEGORIES = (Role.TYPE, Role.PRIORITY, Role.RESOLUTION, Role.STATUS)

_FAILURES = "failures, faults, bugs, defects, errors, crashes"
_OF_FAILURES = "отказов, ошибок, дефектов, сбоев, багов"
_HEADINGS = {
    Role.CREATED: """created, created at, created on, created date, date created, creation date, creation time, opened,
        opened at, open date, reported, reported at, date reported, submitted, date submitted, создано, создан, создана,
        дата создания, время создания, дата регистрации, зарегистрировано""",
    Role.DATE: """date, timestamp, datetime, date time, failure date, date found, found on, detected, week ending,
        дата, дата и время, дата отказа, дата обнаружения, обнаружено""",
    Role.SINCE_START: """ft, t, failure time, failure times, time of failure, cumulative time, cumulative hours,
        total hours, elapsed, elapsed time, time since start, end, period end, время отказа, момент отказа,
        время от начала, суммарная наработка, накопленное время, конец периода""",
    Role.GAP: """if, gap, gaps, tbf, time between failures, hours between failures, interfailure time,
        interfailure times, time since last failure, length, duration, время между отказами, интервал между отказами,
        наработка между отказами, промежуток, длительность""",
    Role.TIME: """time, times, hours, test hours, testing hours, hours tested, test time, execution time, cpu time,
        interval, minutes, seconds, days, runs, test runs, requests, время, часы, часов, часы тестирования,
        часов тестирования, время тестирования, наработка, интервал, минуты, секунды, дни, прогоны, запросы""",
    Role.PERIOD: """week, week of, week starting, week beginning, week number, day, test day, month, period, sprint,
        неделя, номер недели, день, месяц, период, спринт""",
    Role.COUNT: "fc, failure count, new failures, new bugs, new defects, новых отказов, новых ошибок, за период",
    Role.TOTAL: "cfc, cumulative, cumulative count, running total, нарастающим итогом, накопленный итог",
    Role.FAILURES: f"{_FAILURES}, {_OF_FAILURES}, count, found, total, отказы, ошибки, дефекты, сбои, баги, найдено",
    Role.FAULT: "fault",
    Role.INDICATOR: "indicator",
    Role.ROW_NUMBER: "fn, #, №, no, id, key, issue id, bug id, failure, failure number, номер, № п/п, номер отказа",
    Role.TYPE: "type, issue type, work item type, work type, tracker, тип, тип задачи, тип запроса, трекер",
    Role.PRIORITY: "priority, severity, приоритет, серьёзность, важность, критичность",
    Role.RESOLUTION: "resolution, state reason, решение, резолюция",
    Role.STATUS: "status, state, статус, состояние",
}
_PHRASES = {
    Role.FAILURES: {
        _FAILURES: ("{} found", "number of {}", "total {}"),
        _OF_FAILURES: ("найдено {}", "число {}", "количество {}", "всего {}"),
    },
    Role.TOTAL: {
        _FAILURES: ("cumulative {}", "{} so far", "{} to date"),
        _OF_FAILURES: ("{} нарастающим итогом", "накоплено {}"),
    },
}
_UNITS = Key(
    {
        "seconds": ("s", "sec", "second", "с", "сек", "секунды", "секунд"),
        "minutes": ("min", "minute", "мин", "минуты", "минут"),
        "hours": ("h", "hr", "hrs", "hour", "ч", "час", "часы", "часов"),
        "days": ("d", "day", "дн", "день", "дни", "дней", "сут", "сутки"),
        "weeks": ("wk", "week", "нед", "неделя", "недели"),
        "months": ("month", "мес", "месяц", "месяцы"),
        "runs": ("run", "прогоны", "прогонов"),
        "requests": ("запросы", "запросов"),
    }
)
_REMARK = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|, (\w+)\.?)$")
_MAX_HEADING = 200


def _names(role: Role) -> list[str]:
    phrases = _PHRASES.get(role, {}).items()
    listed = _HEADINGS[role].split(",")
    return listed + [form.format(word) for words, forms in phrases for word in words.split(",") for form in forms]


class Headings(Key):
    """Knows a heading with a unit or a remark after it too, as in "Time (h)", and those that the user `named`."""

    def __init__(self, named: tuple[str, ...] = ()) -> None:
        super().__init__({role: _names(role) for role in _HEADINGS})
        self._named = Key(dict.fromkeys(named, ()))

    def find(self, cell: Cell) -> str | None:
        return self.role(cell) or self._named.find(cell)

    def role(self, cell: Cell) -> Role:
        text = cell_text(cell)[:_MAX_HEADING]
        # After a comma only a unit is a remark, or a line of two headings would pass for one.
        remark = _REMARK.search(text)
        bare = text[: remark.start()] if remark and (not remark[1] or _UNITS.find(remark[1])) else ""
        return Role(super().find(text) or super().find(bare) or "")

    def is_named(self, heading: str) -> bool:
        return self._named.find(heading) is not None


def unit_in(heading: str) -> str:
    """Returns the unit of time that a heading names, or ""."""
    return next(filter(None, map(_UNITS.find, reversed(re.findall(r"\w+", heading)))), "")
