"""Defines a requirement on reliability, and the verdict on meeting it."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field

from reliability.engine import limits
from reliability.engine.problems import Problem
from reliability.engine.schema import Accepts, Fields, Number, both_or_neither

LIKELY, EVEN, UNLIKELY = 0.8, 0.5, 0.2

Verdict = Literal["likely", "open", "unlikely", "cannot_tell"]


class Requirement(Fields):
    """States what a program and a system can both be asked for."""

    mttf: Annotated[float | None, Accepts(Number(limits.RATE))] = None
    hours: Annotated[float | None, Accepts(Number(limits.POSITIVE_AMOUNT))] = None
    probability: Annotated[float | None, Accepts(Number(limits.STRICT_PROBABILITY))] = None
    availability: Annotated[float | None, Accepts(Number(limits.STRICT_PROBABILITY))] = None

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        if not present.keys() & {"lambda", "mttf", "hours", "probability", "availability", "per_month"}:
            return [Problem("empty")]
        return both_or_neither(present, "hours", "probability")


class RateRequirement(Requirement):
    """States a requirement on something that fails at a constant rate."""

    rate: Annotated[float | None, Accepts(Number(limits.RATE))] = Field(default=None, alias="lambda")

    def rate_limit(self, mttr: float | None) -> float:
        """Returns the strictest of the limits that its parts put on the rate."""
        strictest = self.rate or math.inf
        if self.mttf:
            strictest = min(strictest, 1 / self.mttf)
        if self.hours and self.probability:
            strictest = min(strictest, -math.log(self.probability) / self.hours)
        if self.availability and mttr:
            strictest = min(strictest, (1 - self.availability) / self.availability / mttr)
        return strictest


def verdict(chance: float, can_tell: bool = True) -> Verdict:
    if not can_tell or math.isnan(chance):
        return "cannot_tell"
    return "likely" if chance >= LIKELY else "unlikely" if chance <= UNLIKELY else "open"
