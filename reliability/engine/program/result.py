"""The result for one program. It holds all that a report needs, so a stored one never depends on the tables again."""

from functools import cached_property
from typing import Literal

from pydantic import Field

from reliability.engine.edition import Row
from reliability.engine.results import Figure, Record, Result, optional

Origin = Literal["table", "expert", "given", "assumed", "derived"]


class UsedRow(Record):
    table: str
    key: str
    value: float
    status: str
    source: str
    label_en: str
    label_ru: str
    count: float | None = optional()

    @classmethod
    def of(cls, row: Row, count: float | None = None) -> "UsedRow":
        return cls.model_validate({**vars(row), "count": count})


class Factor(Record):
    """One number of the calculation, and where it came from."""

    name: str
    symbol: str
    value: Figure
    origin: Origin
    rows: tuple[UsedRow, ...] = ()
    # λ is proportional to value ** power.
    power: int = 1
    # The value with the question unanswered; none for a constant, a derived figure or the size.
    default: float | None = optional()

    @property
    def effect(self) -> float:
        """What this answer multiplies λ by, against leaving the question unanswered."""
        return (self.value / self.default) ** self.power if self.default else 1.0


class MethodResult(Record):
    method: str
    Q: Figure
    faults_initial: Figure
    rate: Figure = Field(alias="lambda")
    mttf: Figure


class ProgramResult(Result):
    kind: str = "program"
    method: str
    A: Figure
    D: Figure
    S: Figure
    Q: Figure
    fault_density: Figure
    faults_initial: Figure
    faults_remaining: Figure
    lambda_initial: Figure
    rate: Figure = Field(alias="lambda")
    lambda_critical: Figure | None = optional()
    mttf: Figure
    hours: tuple[float, ...]
    survival: tuple[Figure, ...]
    trace: tuple[Factor, ...]
    methods: tuple[MethodResult, ...]

    @cached_property
    def factors(self) -> dict[str, Factor]:
        return {factor.name: factor for factor in self.trace}
