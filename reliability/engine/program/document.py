"""The `program` document: a manager's answers about one program."""

from typing import Annotated, Any

from pydantic import Field

from reliability.engine import limits
from reliability.engine.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import Document, Fields, Key, ListOf, MappingOf, Number, Object, OneOf, Takes

METHODS = ("2021", "2020", "2019")
DEFAULT_AREA = "average"
COMPLEXITY_TABLES = ("complexity.extra", "complexity.trait_category")
_MOST_TICKS = 1000

_FACTOR = Number(limits.FACTOR)


class HeadCounts(MappingOf):
    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        counts = super().read(value, edition)
        if not any(counts.values()):
            raise Refusal(Problem("empty_team"))
        return counts


class TestingMetrics(Fields):
    methods: Annotated[str | float | None, Takes(Key("testing.methods"), _FACTOR)] = None
    effort: Annotated[str | float | None, Takes(Key("testing.effort"), _FACTOR)] = None
    testers: Annotated[str | float | None, Takes(Key("testing.testers"), _FACTOR)] = None


class ReferenceProduct(Fields):
    faults: Annotated[float, Takes(Number(limits.POSITIVE_AMOUNT))]
    rate: Annotated[float, Takes(Number(limits.RATE))] = Field(alias="lambda")


class Program(Document):
    kind: Annotated[str, Takes(OneOf("program"))] = "program"
    method: Annotated[str, Takes(OneOf(*METHODS))] = METHODS[0]
    area: Annotated[str | None, Takes(Key("area.density"))] = None
    base_density: Annotated[float | None, Takes(Number(limits.DENSITY))] = None
    load: Annotated[float | None, Takes(Number(limits.LOAD))] = None
    lines: Annotated[float, Takes(Number(limits.LINES))]
    critical_share: Annotated[float | None, Takes(Number(limits.CRITICAL_SHARE))] = None
    organisation: Annotated[str | float | None, Takes(Key("organisation"), Number(limits.ORGANISATION))] = None
    team: Annotated[
        str | float | dict[str, float] | None,
        Takes(Key("team"), _FACTOR, HeadCounts(Key("team"), Takes(Number(limits.AMOUNT)))),
    ] = None
    complexity: Annotated[
        tuple[str, ...] | float | None, Takes(ListOf(Takes(Key(*COMPLEXITY_TABLES)), _MOST_TICKS), _FACTOR)
    ] = None
    novelty: Annotated[str | float | None, Takes(Key("novelty"), _FACTOR)] = None
    tools: Annotated[str | float | None, Takes(Key("tools"), _FACTOR)] = None
    reuse: Annotated[str | float | None, Takes(Key("reuse"), _FACTOR)] = None
    testing: Annotated[
        float | TestingMetrics | None, Takes(Number(limits.TEST_EFFECTIVENESS), Object(TestingMetrics))
    ] = None
    mips: Annotated[float | None, Takes(Number(limits.MIPS))] = None
    cpu_share: Annotated[float | None, Takes(Number(limits.CPU_SHARE))] = None
    expansion: Annotated[float | None, Takes(Number(limits.EXPANSION))] = None
    analytics: Annotated[float | None, Takes(_FACTOR)] = None
    input_data: Annotated[str | float | None, Takes(Key("input_data"), _FACTOR)] = None
    reference_product: Annotated[ReferenceProduct | None, Takes(Object(ReferenceProduct))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present)
        if "cpu_share" in present and "mips" not in present:
            problems.append(Problem("needs_field", {"other": "mips"}, "cpu_share"))
        return problems
