"""Defines the `growth` document: times of failure or counts by period, with no text from the log."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, Self

from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.growth.service.document import MAX_OUTAGES, ServiceFields, check_phase
from reliability.engine.limits import AMOUNT, RATE, Limits
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems
from reliability.engine.program.copied import CopiedResult, with_stand_in
from reliability.engine.program.document import Program
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import RateRequirement
from reliability.engine.schema import (
    Accepts,
    Document,
    Fields,
    FieldType,
    Flag,
    ListOf,
    MappingOf,
    Number,
    Object,
    OneOf,
    Text,
    both_or_neither,
)
from reliability.engine.shapes import Name, Source

MAX_TIMES = 100_000
MAX_PERIODS = 10_000
MAX_FAILURES = 10**9
MAX_SPANS = 100
MAX_DAYS_OFF = 1000
MAX_SERIOUS = 50
# As wide as the limits on a rate: a log may count requests or microseconds.
TIME = Limits(0, 1e15)
SPAN = Limits(1e-15, 1e15)
COUNT = Limits(0, MAX_FAILURES)
# Several rigs give more than 24.
HOURS_A_DAY = Limits(0.01, 1e6)

HOURS_IN = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1, "days": 24, "weeks": 168, "months": 730.5}
# The units that have names in both languages. Any other word is shown as it was typed.
UNITS = (*HOURS_IN, "runs", "requests", "periods")


class Date(Text):
    def read(self, value: str, edition: Edition) -> datetime.date:  # type: ignore[override]
        try:
            return datetime.date.fromisoformat(value)
        except ValueError:
            raise Refusal(Problem("not_an_iso_date", {"given": excerpt(value)})) from None

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "date"}


class Period(Fields):
    """Counts the failures in a period, which begins where the one before it ends, or at 0."""

    end: Annotated[float, Accepts(Number(SPAN))]
    failures: Annotated[int, Accepts(Number(COUNT, whole=True))]


class Report(Fields):
    """Describes the failure whose time is `at`. With no time, it is a report that the user has left out."""

    at: Annotated[float | None, Accepts(Number(TIME))] = None
    # A hash of the tracker's key, by which a newer export finds the report.
    key: Annotated[str | None, Accepts(Name())] = None
    # In the tracker's own word.
    priority: Annotated[str | None, Accepts(Name())] = None
    # Absent where the file does not say.
    open: Annotated[bool | None, Accepts(Flag())] = None
    closed: Annotated[datetime.date | None, Accepts(Date())] = None
    # Whether the user typed its time, which a newer export then leaves alone.
    typed: Annotated[bool, Accepts(Flag())] = False

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        is_both = present.get("open") is True and "closed" in present
        return [Problem("excludes_field", {"other": "open"}, "closed")] if is_both else []


class Reported(NamedTuple):
    """Holds a `Report` once it is checked, since 100,000 whole models would take several times the memory."""

    at: float | None
    key: str | None = None
    priority: str | None = None
    open: bool | None = None
    closed: datetime.date | None = None

    @property
    def is_open(self) -> bool | None:
        return False if self.closed else self.open


class _ReportTuple(FieldType):
    def read(self, value: dict[str, Any], edition: Edition) -> Reported:
        report = Report.read(value, edition)
        return Reported(report.at, report.key, report.priority, report.open, report.closed)

    def json_schema(self) -> dict[str, Any]:
        return Report.model_json_schema()


class Goal(RateRequirement):
    """Limits the failure rate, in the log's unit. A running service may also limit a month's count or downtime."""

    per_month: Annotated[float | None, Accepts(Number(RATE))] = None
    # By default outages where the log lists them, else all failures.
    counts: Annotated[str | None, Accepts(OneOf("failures", "outages"))] = None


_CHOICE = Accepts(Text(), ListOf(Accepts(Text()), 200))


class Growth(ServiceFields, Document):
    kind: Annotated[str, Accepts(OneOf("growth"))]
    unit: Annotated[str, Accepts(Name())] = "hours"
    failures: Annotated[tuple[float, ...] | None, Accepts(ListOf(Accepts(Number(TIME)), MAX_TIMES))] = None
    periods: Annotated[tuple[Period, ...] | None, Accepts(ListOf(Accepts(Object(Period)), MAX_PERIODS))] = None
    reports: Annotated[tuple[Reported, ...], Accepts(ListOf(Accepts(_ReportTuple()), MAX_TIMES))] = ()
    # By default the last failure, or the last period's end. Time after either is quiet.
    observed: Annotated[float | None, Accepts(Number(TIME))] = None
    # What came up to this time is left out. A period that it cuts is kept whole.
    since: Annotated[float, Accepts(Number(TIME))] = 0
    ahead: Annotated[tuple[float, ...], Accepts(ListOf(Accepts(Number(SPAN)), MAX_SPANS))] = ()
    requirement: Annotated[Goal | None, Accepts(Object(Goal))] = None

    # Time 0 is the beginning of `start`, and `until` is the last day of observation.
    start: Annotated[datetime.date | None, Accepts(Date())] = None
    until: Annotated[datetime.date | None, Accepts(Date())] = None
    # Of testing, in each calendar day. It bears on a log in hours, minutes or seconds.
    hours_a_day: Annotated[float | None, Accepts(Number(HOURS_A_DAY))] = None
    days_off: Annotated[tuple[datetime.date, ...], Accepts(ListOf(Accepts(Date()), MAX_DAYS_OFF))] = ()

    # The planned release: a time of the log, like `observed` and no earlier, or a date.
    ship: Annotated[float | datetime.date | None, Accepts(Number(TIME), Date())] = None
    # What one unit of time's delay costs, and how much more a bug costs once customers find it.
    delay_cost: Annotated[float | None, Accepts(Number(AMOUNT))] = None
    fault_cost: Annotated[float | None, Accepts(Number(AMOUNT))] = None
    # The priorities that are serious. By default they are told by their names.
    serious: Annotated[tuple[str, ...] | None, Accepts(ListOf(Accepts(Name()), MAX_SERIOUS))] = None
    # Whether the goal and the costs are for serious bugs alone.
    serious_only: Annotated[bool, Accepts(Flag())] = False
    max_serious_open: Annotated[int | None, Accepts(Number(COUNT, whole=True))] = None

    program: Annotated[Program | None, Accepts(Object(Program))] = None
    planned: Annotated[float | None, Accepts(Number(SPAN))] = None
    result: Annotated[ProgramResult | None, Accepts(CopiedResult())] = None
    source: Annotated[Source | None, Accepts(Object(Source))] = None

    simulated: Annotated[bool, Accepts(Flag())] = False
    # How the last file was read, so that the next export is read alike. It has no effect on any figure.
    imported: Annotated[dict[str, str | tuple[str, ...]], Accepts(MappingOf(Text(), _CHOICE))] = {}

    @cached_property
    def counted_reports(self) -> list[Reported]:
        """Returns a report for each of `failures`, in their order. One with none gets a report of its time alone."""
        failures = self.failures or ()
        places = report_places(failures, (report.at for report in self.reports))
        return [
            Reported(time) if place is None else self.reports[place]
            for time, place in zip(failures, places, strict=True)
        ]

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        return super().read(with_stand_in(given), edition)

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present) + both_or_neither(present, "program", "planned")
        problems += check_phase(present, HOURS_IN)
        problems += _check_costs(present)
        if "failures" in present and "periods" in present:
            problems.append(Problem("excludes_field", {"other": "failures"}, "periods"))
        elif not present.keys() & {"failures", "periods", "observed", "program"}:
            problems.append(Problem("no_log", field="failures"))
        if "program" not in present:
            problems += [
                Problem("needs_field", {"other": "program"}, one) for one in ("result", "source") if one in present
            ]
        problems += first_problems(_check_reports(items_of(present.get("reports"))[:MAX_TIMES], present))
        return problems + first_problems(_check_log(present)) + _check_dates(present)


def report_places(failures: Sequence[float], times: Iterable[float | None]) -> list[int | None]:
    """Returns for each failure the place of its report, given the reports' times.

    A program may change `failures` and know nothing of reports, so either may lack the other.
    """
    places = defaultdict(list)
    for place, time in reversed(list(enumerate(times))):
        places[time].append(place)
    return [places[time].pop() if places.get(time) else None for time in failures]


def _check_reports(reports: Sequence[Any], log: Mapping[str, Any]) -> Iterator[Problem]:
    """Yields the problems between reports, and between a report and its log. Both are still unchecked."""
    keys = set()
    for place, report in enumerate(reports):
        if not isinstance(report, dict):
            continue
        if isinstance(key := report.get("key"), str):
            if key in keys:
                yield Problem("repeated_report", field=f"reports.{place}.key")
            keys.add(key)
        if report.get("closed") and _is_closed_early(report, log):
            yield Problem("closed_before_opened", {"closed": report["closed"]}, f"reports.{place}.closed")


def _is_closed_early(report: Mapping[str, Any], log: Mapping[str, Any]) -> bool:
    try:
        days = (datetime.date.fromisoformat(report["closed"]) - datetime.date.fromisoformat(log["start"])).days
        hours = HOURS_IN[log["unit"]]
        # Hours and minutes may be those of testing, which say nothing of the date.
        return bool(hours >= 24 and report["at"] * hours / 24 > days + 1)
    except (KeyError, TypeError, ValueError, OverflowError):
        return False


def _numbers(values: list[Any], span: Limits) -> list[tuple[int, float]]:
    """Returns the places and values of those that their own field will accept."""
    fits = Number(span).fits
    return [(place, value) for place, value in enumerate(values) if fits(value) and span.admit(value)]


def _check_log(present: dict[str, Any]) -> Iterator[Problem]:
    failures, periods = items_of(present.get("failures")), items_of(present.get("periods"))
    if len(failures) > MAX_TIMES or len(periods) > MAX_PERIODS:
        return
    times = _numbers(failures, TIME)
    ends = _numbers([field_of(period, "end") for period in periods], SPAN)
    for (_, previous), (place, end) in pairwise(ends):
        if end <= previous:
            yield Problem("period_out_of_order", {"end": end, "previous": previous}, f"periods.{place}.end")
    if sum(count for _, count in _numbers([field_of(one, "failures") for one in periods], COUNT)) > MAX_FAILURES:
        yield Problem("too_many_failures", {"limit": MAX_FAILURES}, "periods")

    length = max((time for _, time in times + ends), default=0)
    for _, observed in _numbers([present.get("observed")], TIME):
        for listed, field in ((times, "failures.{}"), (ends, "periods.{}.end")):
            for place, time in listed:
                if time > observed:
                    yield Problem("after_observation", {"time": time, "observed": observed}, field.format(place))
        length = max(length, observed)
    if (length or times) and length < SPAN.low and len(times) == len(failures):
        yield Problem("no_time_observed", field="observed")
    outages = items_of(present.get("outages"))[:MAX_OUTAGES]
    for place, time in _numbers([field_of(outage, "at") for outage in outages], TIME):
        if time > length:
            yield Problem("after_observation", {"time": time, "observed": length}, f"outages.{place}.at")
    for _, since in _numbers([present.get("since")], TIME):
        if since and since >= length:
            yield Problem("nothing_left", {"observed": length}, "since")


def _check_costs(present: dict[str, Any]) -> list[Problem]:
    given = [name for name in ("delay_cost", "fault_cost") if name in present]
    if len(given) == 1:
        return [Problem("needs_both_costs", field=given[0])]
    return [Problem("costs_need_ship", field="ship")] if given and "ship" not in present else []


def _check_dates(present: dict[str, Any]) -> list[Problem]:
    try:
        start, until = (datetime.date.fromisoformat(present[name]) for name in ("start", "until"))
    except (KeyError, TypeError, ValueError):
        return []
    return [Problem("ends_before_start", field="until")] if until < start else []
