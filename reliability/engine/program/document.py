"""Defines the `program` document, which holds a manager's answers about one program."""

import math
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict, Field, create_model

from reliability.engine import limits
from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import KEY, Edition
from reliability.engine.editions.features import DEFAULT_LANGUAGE, has_languages, missing_part_problems
from reliability.engine.editions.own_questions import ANSWERS_TABLE, own_questions
from reliability.engine.editions.table_spec import TableSpec
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, first_problems, unknown
from reliability.engine.program.factor_spec import TERMS, FactorSpec, is_reserved, own_spec
from reliability.engine.program.methods import DEFAULT_METHOD, Method, MethodName, method_of
from reliability.engine.ranges import Range, amount, three_points
from reliability.engine.requirement import RateRequirement
from reliability.engine.schema import (
    Accepts,
    Document,
    Fields,
    Flag,
    Key,
    ListOf,
    MappingOf,
    Number,
    Object,
    OneOf,
    Text,
    both_or_neither,
    read_each,
)
from reliability.engine.shapes import Name
from reliability.engine.year import ageing
from reliability.engine.year.counts import Array
from reliability.engine.year.document import HOURS_PER_MONTH, Horizon, Prices

COMPLEXITY_TABLES = ("complexity.extra", "complexity.trait_category")
_MAX_TICKS = 1000
_SIZES = ("lines", "function_points")

_INCREMENT = Limits(0, 10)
HALF_LIVES = Limits(0.1, 100)
CHANGE = Limits(0, 100)
AGE = Limits(0, 600)


class HeadCounts(MappingOf):
    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        counts = super().read(value, edition)
        if not any(counts.values()):
            raise Refusal(Problem("empty_team"))
        return counts


class OwnFactors(MappingOf):
    """Reads a team's own multipliers by name: each a number, a range, or a key of the table named after it."""

    def __init__(self) -> None:
        super().__init__(Name(), own_spec("NAME"))

    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        def read_entry(name: str, answer: Any) -> tuple[str, Any]:
            spec = own_spec(self.key.read(name, edition))
            if is_reserved(name):
                raise Refusal(Problem("reserved_name"))
            if isinstance(answer, str) and not edition.rows_of(spec.table):
                # An answer to another edition's question is kept, and passed over. A quoted multiplier is no answer.
                if not KEY.fullmatch(answer):
                    raise Refusal(Problem("no_own_table", {"table": spec.table}))
                return name, answer
            return name, spec.read(answer, edition)

        given = [(str(name), answer) for name, answer in value.items() if answer is not None]
        if len(given) > limits.MAX_OWN_FACTORS:
            raise Refusal(Problem("too_many", {"limit": limits.MAX_OWN_FACTORS}))
        return dict(sorted(read_each(given, read_entry)))


class Testing(Fields):
    """Gives testing as a multiple of the usual time, or a budget in hours, or any of the three metrics."""

    length: Annotated[float | None, TERMS["testing.length"]] = None
    hours: Annotated[float | None, Accepts(Number(limits.TEST_HOURS))] = None
    methods: Annotated[str | float | None, TERMS["testing.methods"]] = None
    effort: Annotated[str | float | None, TERMS["testing.effort"]] = None
    testers: Annotated[str | float | None, TERMS["testing.testers"]] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        alone = next((field for field in ("length", "hours") if field in present), None)
        return [
            Problem("excludes_field", {"other": alone}, field) for field in sorted(present.keys() - {alone}) if alone
        ]


class ProgramRequirement(RateRequirement):
    # By default outages where the program has a critical share, else all failures.
    counts: Annotated[str | None, Accepts(OneOf("failures", "outages"))] = None
    per_month: Annotated[float | None, Accepts(Number(limits.RATE))] = None

    def rate_limit(self, mttr: float | None) -> float:
        return min(super().rate_limit(mttr), (self.per_month or math.inf) / HOURS_PER_MONTH)


class ServicePlan(Horizon):
    """States how a delivery's incidents die away, and what further releases come. Times are in months."""

    half_life: Annotated[float, Accepts(Number(HALF_LIVES))] = ageing.HALF_LIFE
    # It is each month's new code, as a multiple of the program's size.
    change: Annotated[float, Accepts(Number(CHANGE))] = 0
    # It is how long such releases have already gone on. The delivery is then one of them.
    age: Annotated[float, Accepts(Number(AGE))] = 0

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        return [Problem("age_needs_change", field="age")] if present.get("age") and not present.get("change") else []

    def incidents_between(self, times: ArrayLike) -> Array:
        """Returns the incidents from each time to the next, as multiples of those in one delivery's first month."""
        so_far = self.change * ageing.from_releases(np.add(times, self.age), self.half_life)
        if not self.age:
            so_far += ageing.from_delivery(times, self.half_life)
        return np.asarray(np.diff(so_far) / ageing.from_delivery(1, self.half_life))

    @property
    def shape(self) -> tuple[float, ...]:
        """Returns the incidents of each month of the horizon, in the same multiples."""
        return tuple(self.incidents_between(np.arange(self.months + 1)).tolist())


class SizePart(Fields):
    name: Annotated[str, Accepts(Text())] = ""
    lines: Annotated[float, Accepts(*amount(limits.LINES))]


class SizeLike(SizePart):
    """Names an earlier project, and says how many times its size this one is."""

    times: Annotated[float, Accepts(*amount(limits.SIZE_MULTIPLE))]
    # The estimate's revision that the size was copied from.
    revision: Annotated[str, Accepts(Text())] = ""


class ReferenceProduct(Fields):
    faults: Annotated[float, Accepts(Number(limits.POSITIVE_AMOUNT))]
    rate: Annotated[float, Accepts(Number(limits.RATE))] = Field(alias="lambda")


class Answers(Document):
    """Holds the answers that the figures come from. A field with a `FactorSpec` of its own declares a multiplier."""

    kind: Annotated[str, Accepts(OneOf("program"))] = "program"
    method: Annotated[Method, Accepts(MethodName())] = Field(DEFAULT_METHOD.name, validate_default=True)
    area: Annotated[str | None, Accepts(Key("area.density"))] = None
    base_density: Annotated[float | None, TERMS["area"]] = None
    load: Annotated[float | None, TERMS["load"]] = None
    lines: Annotated[float | None, TERMS["lines"]] = None
    function_points: Annotated[float | None, TERMS["function_points"]] = None
    language: Annotated[str | None, TERMS["language"]] = None
    critical_share: Annotated[float | None, TERMS["critical_share"]] = None
    organisation: Annotated[
        str | float | None, FactorSpec("K_орг", "D", limits=limits.ORGANISATION, table="organisation", lever=2)
    ] = None
    team: Annotated[
        str | float | dict[str, float] | None,
        FactorSpec(
            "K_кв.прог",
            "D",
            table="team",
            lever=1,
            shapes=(Key("team"), *amount(limits.FACTOR), HeadCounts(Key("team"), Accepts(Number(limits.AMOUNT)))),
        ),
    ] = None
    complexity: Annotated[
        tuple[str, ...] | float | None,
        FactorSpec(
            "K_слож",
            "S",
            tables={
                "complexity.extra": TableSpec(_INCREMENT),
                "complexity.trait_category": TableSpec(Limits(1, 3)),
                "complexity.trait_count": TableSpec(_INCREMENT, by_threshold=True),
            },
            shapes=(ListOf(Accepts(Key(*COMPLEXITY_TABLES)), _MAX_TICKS), *amount(limits.FACTOR)),
        ),
    ] = None
    novelty: Annotated[str | float | None, FactorSpec("K_нов", "S", table="novelty", grid_separator="-")] = None
    tools: Annotated[str | float | None, FactorSpec("K_С.Р", "S", table="tools", grid_separator="/", lever=3)] = None
    reuse: Annotated[str | float | None, FactorSpec("K_мод", "S", table="reuse", per_method=True, lever=4)] = None
    reused_share: Annotated[float | None, TERMS["reused_share"]] = None
    factors: Annotated[dict[str, str | float], Accepts(OwnFactors())] = {}
    testing: Annotated[float | Testing | None, Accepts(*TERMS["testing"].shapes, Object(Testing))] = None
    mips: Annotated[float | None, TERMS["mips"]] = None
    cpu_share: Annotated[float | None, TERMS["cpu_share"]] = None
    expansion: Annotated[float | None, TERMS["expansion"]] = None
    analytics: Annotated[float | None, FactorSpec("k_ан", "A")] = None
    input_data: Annotated[str | float | None, FactorSpec("K_вх.дан", "S", table="input_data")] = None
    reference_product: Annotated[ReferenceProduct | None, Accepts(Object(ReferenceProduct))] = None


MULTIPLIERS = {
    name: spec
    for name, field in Answers.model_fields.items()
    for spec in field.metadata
    if isinstance(spec, FactorSpec) and spec not in TERMS.values()
}
LEVERS = tuple(
    sorted((name for name in MULTIPLIERS if MULTIPLIERS[name].lever), key=lambda one: MULTIPLIERS[one].lever)
)
_LEVER_FIELDS: dict[str, Any] = {
    name: (Annotated[bool | str, Accepts(Flag(), Key(MULTIPLIERS[name].table))], False) for name in LEVERS
}


class OwnLevers(MappingOf):
    """Reads, by name, the edition's own questions whose answers may change."""

    def __init__(self) -> None:
        super().__init__(Name(), Accepts(Flag(), Key(ANSWERS_TABLE + "NAME")))

    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        questions = own_questions(edition)

        def read_entry(name: str, how_far: Any) -> tuple[str, Any]:
            if name not in questions:
                return self.key.read(name, edition), Accepts(Flag(), Name()).read(how_far, edition)
            if not questions[name].can_change:
                raise Refusal(Problem("cannot_change"))
            return name, Accepts(Flag(), Key(questions[name].table)).read(how_far, edition)

        return dict(read_each(((str(name), one) for name, one in value.items() if one is not None), read_entry))


class WaysToTry(create_model("Levers", __base__=Fields, **_LEVER_FIELDS)):  # type: ignore[misc]
    """Says what may change: true for as far as the tables go, or the furthest row, or the highest Q."""

    testing: Annotated[bool | float, Accepts(Flag(), Number(limits.TEST_EFFECTIVENESS))] = False
    factors: Annotated[dict[str, bool | str], Accepts(OwnLevers())] = {}
    case_tools: Annotated[bool, Accepts(Flag())] = False
    # Aim at the verdict "likely", and not merely at the point value.
    likely: Annotated[bool, Accepts(Flag())] = False


class PlainProgram(Prices, Answers):
    """Holds all of a program but its history, which does not nest."""

    model_config = ConfigDict(json_schema_extra={"oneOf": [{"required": [size]} for size in _SIZES]})

    size_parts: Annotated[tuple[SizePart, ...], Accepts(ListOf(Accepts(Object(SizePart)), limits.MAX_SIZE_PARTS))] = ()
    size_like: Annotated[SizeLike | None, Accepts(Object(SizeLike))] = None
    mttr: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    requirement: Annotated[ProgramRequirement | None, Accepts(Object(ProgramRequirement))] = None
    service: Annotated[ServicePlan, Accepts(Object(ServicePlan))] = ServicePlan()
    cost: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    fault_cost: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    test_rigs: Annotated[int | None, Accepts(Number(limits.RIGS, whole=True))] = None
    rig_hours: Annotated[float, Accepts(Number(limits.HOURS_A_DAY))] = 24
    ways: Annotated[WaysToTry | None, Accepts(Object(WaysToTry))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        asked = present["requirement"] if isinstance(present.get("requirement"), dict) else {}
        needs = [
            ("cpu_share" in present, "cpu_share", "mips"),
            ("ways" in present, "ways", "requirement"),
            (asked.get("availability") is not None, "requirement.availability", "mttr"),
            ("minute_cost" in present, "minute_cost", "mttr"),
        ]
        unmet = [
            Problem("needs_field", {"other": other}, field)
            for given, field, other in needs
            if given and other not in present
        ]
        if "miss_cost" in present and "requirement" not in present:
            unmet.append(Problem("miss_needs_goal", field="miss_cost"))
        if "function_points" in present:
            rivals = [field for field in ("lines", "size_parts", "size_like") if present.get(field, []) != []]
            unmet += [Problem("excludes_field", {"other": other}, "function_points") for other in rivals[:1]]
        elif "lines" not in present:
            unmet.append(Problem("required", field="lines"))
        return super().cross_check(present) + unmet

    def passed_over(self, edition: Edition) -> set[str]:
        """Returns the names of the answered questions that the edition lacks."""
        answered = (name for name, answer in self.factors.items() if isinstance(answer, str))
        return {name for name in answered if not edition.rows_of(ANSWERS_TABLE + name)}

    @classmethod
    def unsupported(cls, given: dict[str, Any], edition: Edition) -> list[Problem]:
        """Returns a problem for each answer that needs tables which the edition lacks."""
        return (
            []
            if given.get("function_points") is None
            else missing_part_problems(has_languages, edition, "function_points")
        )

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        if problems := cls.unsupported(given, edition):
            raise Refusal(*problems)
        program = super().read(given, edition)
        for name in program.ways.factors if program.ways else ():
            # A team's own multiplier has no answers to try. A question that the edition lacks is passed over.
            if isinstance(program.factors.get(name), float) and name not in (questions := own_questions(edition)):
                raise Refusal(unknown("unknown_field", name, questions).under("ways", "factors", name))
        if (points := program.function_points) is not None:
            most = limits.LINES.high / edition.table("language")[program.language or DEFAULT_LANGUAGE].value
            if (points.high if isinstance(points, Range) else points) > most:
                raise Refusal(Limits(1, math.floor(most)).problem().under("function_points"))
            return program
        for field in ("size_parts", "size_like"):
            # To within a line, since a size is rounded to whole lines.
            if given.get(field) and abs((total := size_from({field: given[field]})[1]) - (program.lines or 0)) > 1:
                raise Refusal(Problem("size_mismatch", {"total": total}, field))
        return program


def size_from(breakdown: dict[str, Any]) -> tuple[float, float, float]:
    """Returns the low, likely and high size by `size_parts` or `size_like`. Parts are taken to overrun together."""
    if like := breakdown.get("size_like"):
        points = map(math.prod, zip(three_points(like["lines"]), three_points(like["times"]), strict=True))
    else:
        points = map(math.fsum, zip(*(three_points(part["lines"]) for part in breakdown["size_parts"]), strict=True))
    low, value, high = (float(round(point)) for point in points)
    return low, value, high


class _PastProgram(Object):
    def read(self, value: dict[str, Any], edition: Edition) -> Fields:
        return super().read(value, edition.with_retired_answers)


class PastProject(Fields):
    """Holds a finished project's answers, with its faults from the start of testing on, its service data, or both."""

    program: Annotated[PlainProgram, Accepts(_PastProgram(PlainProgram))]
    faults: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    # Those of the faults that were found after release.
    escaped: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    failures: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None
    counts: Annotated[str, Accepts(OneOf("failures", "outages"))] = "failures"
    hours: Annotated[float | None, Accepts(Number(limits.POSITIVE_AMOUNT))] = None
    # It is the months that the system had been in service before the count began.
    age: Annotated[float, Accepts(Number(AGE))] = 0
    # The record that it was copied from.
    id: Annotated[str, Accepts(Text())] = ""

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        if not present.keys() & {"faults", "failures", "hours"}:
            return [Problem("no_outcome")]
        return both_or_neither(present, "failures", "hours") + [
            Problem("needs_field", {"other": other}, field)
            for field, other in (("escaped", "faults"), ("age", "hours"))
            if field in present and other not in present
        ]

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        past = super().read(given, edition)
        if (past.escaped or 0) > (past.faults or 0):
            raise Refusal(Problem("more_than_found", field="escaped"))
        return past

    @property
    def counts_outages(self) -> bool:
        return self.counts == "outages" and self.hours is not None

    def first_months(self, half_life: float) -> float:
        """Returns its hours in service as so many first months. It has the given half-life unless it states its own."""
        plan = self.program.service
        if "half_life" not in plan.model_fields_set:
            plan = plan.model_copy(update={"half_life": half_life})
        return max(float(plan.incidents_between([self.age, self.age + (self.hours or 0) / HOURS_PER_MONTH])[0]), 0)


class Program(PlainProgram):
    history: Annotated[tuple[PastProject, ...], Accepts(ListOf(Accepts(Object(PastProject)), limits.MAX_HISTORY))] = ()

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present)
        testing = present.get("testing")
        has_hours = field_of(testing, "hours") is not None and field_of(testing, "length") is None
        if has_hours and not method_of(present).gives_test_hours:
            problems.append(Problem("hours_unknown", field="testing.hours"))
        if "critical_share" in present:
            return problems
        of_outages = [
            f"history.{place}.counts"
            for place, past in enumerate(items_of(present.get("history")))
            if field_of(past, "counts") == "outages" and field_of(past, "hours") is not None
        ]
        if of_outages and method_of(present).forecasts_service:
            # Counted outages give the share themselves.
            return problems
        if field_of(present.get("requirement"), "counts") == "outages":
            of_outages.insert(0, "requirement.counts")
        return problems + first_problems(Problem("needs_field", {"other": "critical_share"}, one) for one in of_outages)

    @classmethod
    def unsupported(cls, given: dict[str, Any], edition: Edition) -> list[Problem]:
        return missing_part_problems(method_of(given).is_offered_by, edition, "method") + super().unsupported(
            given, edition
        )
