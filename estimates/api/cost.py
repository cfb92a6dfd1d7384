"""Limits what one call may ask for. Its work is counted from the documents, before any is checked or evaluated."""

from dataclasses import dataclass
from typing import Any

from estimates.access import Person
from reliability.engine.evaluation import cost_of
from reliability.engine.problems import Problem, Refusal


@dataclass(frozen=True)
class Allowance:
    kilobytes: int
    points: int


ANONYMOUS, WITH_TOKEN = Allowance(256, 1_500), Allowance(2_048, 5_000)


def allowance_of(person: Person) -> Allowance:
    return WITH_TOKEN if person.is_authenticated else ANONYMOUS


def check_work(given: Any, allowance: Allowance) -> None:
    """Refuses a document, or a list of them, that would cost too much. It may be invalid in any way."""
    if cost_of(given, allowance.points) > allowance.points:
        raise Refusal(Problem("too_much_work", {"limit": allowance.points}))
