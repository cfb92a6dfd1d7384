"""Defines the `architecture` document: components, the links that failures spread along, and the studies."""

from typing import Annotated, Any

from pydantic import Field

from reliability.engine import limits
from reliability.engine.architecture import checks
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, first_problems
from reliability.engine.schema import Accepts, Document, Fields, Flag, ListOf, Number, Object, OneOf
from reliability.engine.shapes import ORDINAL, PROBABILITY, Name, Source

MAX_COMPONENTS = 1_000
MAX_LINKS = MAX_COMPONENTS * (MAX_COMPONENTS - 1)
MAX_VERSIONS = 100
MAX_CALLS = 10**8
MAX_SWEEPS = 12
SWEEP_POINTS = Limits(2, 41)
WINDOW_CALLS = Limits(1, 300)

HOURS_IN = {"ms": 1 / 3_600_000, "s": 1 / 3600, "min": 1 / 60, "h": 1.0}
SWEPT_LIMITS = {
    "components": Limits(1, MAX_COMPONENTS),
    "PF": PROBABILITY,
    "PL": PROBABILITY,
    "TU": limits.POSITIVE_AMOUNT,
    "TA": limits.AMOUNT,
    "TC": limits.AMOUNT,
    "TE": limits.AMOUNT,
}
LONG_RUN_FIGURES = ("long_run.availability", "long_run.uptime", "long_run.downtime")
PUBLISHED_FIGURES = ("TR", "MTTF", "availability", "Rs", "Rs_modified")
# The paper's figures 13 and 14: the mean TU, or the mean T, that would hold the document's own MTTF, or TR.
HOLDING_FIGURES = ("TU_for_same_MTTF", "T_for_same_TR")
SWEPT_FIGURES = (*LONG_RUN_FIGURES, *PUBLISHED_FIGURES, "cost", *HOLDING_FIGURES)

_PROBABILITY = Accepts(Number(PROBABILITY))
_AMOUNT = Accepts(Number(limits.AMOUNT))


class Version(Fields):
    PF: Annotated[float, _PROBABILITY]
    cost: Annotated[float, _AMOUNT] = 0


class Component(Fields):
    name: Annotated[str, Accepts(Name())]
    level: Annotated[int, Accepts(Number(ORDINAL, whole=True))] = 1
    PU: Annotated[float, _PROBABILITY]
    PF: Annotated[float | None, _PROBABILITY] = None
    versions: Annotated[tuple[Version, ...], Accepts(ListOf(Accepts(Object(Version)), MAX_VERSIONS, least=1))] = ()
    R_mul: Annotated[float, _PROBABILITY] = 1
    rate: Annotated[float | None, Accepts(Number(limits.RATE))] = Field(None, alias="lambda")
    source: Annotated[Source | None, Accepts(Object(Source))] = None
    TU: Annotated[float, Accepts(Number(limits.POSITIVE_AMOUNT))]
    TA: Annotated[float, _AMOUNT]
    TC: Annotated[float, _AMOUNT]
    TE: Annotated[float, _AMOUNT]
    cost: Annotated[float, _AMOUNT] = 0

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        given = [name for name in ("PF", "versions", "lambda") if name in present]
        if not given:
            return [Problem("required", field="PF")]
        return [Problem("excludes_field", {"other": given[0]}, name) for name in given[1:]]


class Link(Fields):
    origin: Annotated[str, Accepts(Name())] = Field(alias="from")
    to: Annotated[str, Accepts(Name())]
    PL: Annotated[float, _PROBABILITY]


class Simulate(Fields):
    ticks: Annotated[float, _AMOUNT]
    seed: Annotated[int | None, Accepts(Number(limits.SEED, whole=True))] = None
    window_start: Annotated[float | None, _AMOUNT] = None
    window_calls: Annotated[int, Accepts(Number(WINDOW_CALLS, whole=True))] = 50

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        ticks, start = present.get("ticks"), present.get("window_start")
        if checks.within(ticks, limits.AMOUNT) and checks.within(start, limits.AMOUNT) and start and start >= ticks:
            return [Problem("window_after_run", {"ticks": ticks}, "window_start")]
        return []


class Sweep(Fields):
    vary: Annotated[str, Accepts(OneOf(*SWEPT_LIMITS))]
    component: Annotated[str | None, Accepts(Name())] = None
    # The number of components to run it on, in place of the document's own.
    size: Annotated[int | None, Accepts(Number(SWEPT_LIMITS["components"], whole=True))] = None
    start: Annotated[float, _AMOUNT] = Field(alias="from")
    to: Annotated[float, _AMOUNT]
    points: Annotated[int, Accepts(Number(SWEEP_POINTS, whole=True))] = 11
    figure: Annotated[str, Accepts(OneOf(*SWEPT_FIGURES))] = SWEPT_FIGURES[0]

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        vary = str(present.get("vary"))
        span = SWEPT_LIMITS.get(vary, limits.AMOUNT)
        ends = {end: present[end] for end in ("from", "to") if checks.within(present.get(end), limits.AMOUNT)}
        problems = [span.problem().under(end) for end, value in ends.items() if not span.admit(value)]
        if not problems and len(ends) == 2 and ends["from"] >= ends["to"]:
            problems.append(Problem("sweep_backwards", field="to"))
        if vary == "components":
            problems += [Problem("not_whole", field=end) for end, value in ends.items() if value != int(value)]
            problems += [Problem("not_for_this_sweep", field=name) for name in ("component", "size") if name in present]
        return problems


class Architecture(Document):
    kind: Annotated[str, Accepts(OneOf("architecture"))]
    components: Annotated[tuple[Component, ...], Accepts(ListOf(Accepts(Object(Component)), MAX_COMPONENTS, least=1))]
    links: Annotated[tuple[Link, ...], Accepts(ListOf(Accepts(Object(Link)), MAX_LINKS))] = ()
    repair: Annotated[bool, Accepts(Flag())] = True
    allow_unnormalised: Annotated[bool, Accepts(Flag())] = False
    time_unit: Annotated[str | None, Accepts(OneOf(*HOURS_IN))] = None
    simulate: Annotated[Simulate | None, Accepts(Object(Simulate))] = None
    sweeps: Annotated[tuple[Sweep, ...], Accepts(ListOf(Accepts(Object(Sweep)), MAX_SWEEPS))] = ()

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        most = {"components": MAX_COMPONENTS, "links": MAX_LINKS, "sweeps": MAX_SWEEPS}
        is_oversized = any(isinstance(present.get(name), list) and len(present[name]) > most[name] for name in most)
        return super().cross_check(present) + ([] if is_oversized else first_problems(checks.between_lists(present)))
