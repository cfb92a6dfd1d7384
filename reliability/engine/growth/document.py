"""Defines the `growth` document: times of failure or counts by period, with no text from the log."""

import datetime
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Self

from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems
from reliability.engine.program.copied import CopiedResult, with_stand_in
from reliability.engine.program.document import Program
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import RateRequirement
from reliability.engine.schema import (
    Accepts,
    Document,
    Fields,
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


class Goal(RateRequirement):
    """Limits the failure rate. A log says nothing of repairs, so there is no availability."""

    @classmethod
    def field_names(cls) -> list[str]:
        return [name for name in super().field_names() if name != "availability"]


_CHOICE = Accepts(Text(), ListOf(Accepts(Text()), 200))


class Growth(Document):
    kind: Annotated[str, Accepts(OneOf("growth"))]
    unit: Annotated[str, Accepts(Name())] = "hours"
    failures: Annotated[tuple[float, ...] | None, Accepts(ListOf(Accepts(Number(TIME)), MAX_TIMES))] = None
    periods: Annotated[tuple[Period, ...] | None, Accepts(ListOf(Accepts(Object(Period)), MAX_PERIODS))] = None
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

    program: Annotated[Program | None, Accepts(Object(Program))] = None
    planned: Annotated[float | None, Accepts(Number(SPAN))] = None
    result: Annotated[ProgramResult | None, Accepts(CopiedResult())] = None
    source: Annotated[Source | None, Accepts(Object(Source))] = None

    simulated: Annotated[bool, Accepts(Flag())] = False
    # How the last file was read, so that the next export is read alike. It has no effect on any figure.
    imported: Annotated[dict[str, str | tuple[str, ...]], Accepts(MappingOf(Text(), _CHOICE))] = {}

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        return super().read(with_stand_in(given), edition)

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present) + both_or_neither(present, "program", "planned")
        if "failures" in present and "periods" in present:
            problems.append(Problem("excludes_field", {"other": "failures"}, "periods"))
        elif not present.keys() & {"failures", "periods", "observed", "program"}:
            problems.append(Problem("no_log", field="failures"))
        if "program" not in present:
            problems += [
                Problem("needs_field", {"other": "program"}, one) for one in ("result", "source") if one in present
            ]
        return problems + first_problems(_check_log(present)) + _check_dates(present)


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
    for _, since in _numbers([present.get("since")], TIME):
        if since and since >= length:
            yield Problem("nothing_left", {"observed": length}, "since")


def _check_dates(present: dict[str, Any]) -> list[Problem]:
    try:
        start, until = (datetime.date.fromisoformat(present[name]) for name in ("start", "until"))
    except (KeyError, TypeError, ValueError):
        return []
    return [Problem("ends_before_start", field="until")] if until < start else []
