"""What moving from one edition to another multiplies a program's λ by, for thousands of programs at once.

λ is a product, and each group of answers in `_GROUPS` decides its own factors. So a program's ratio is the ratio with
nothing answered, times what each group adds to it, and a group's answers are computed once however many programs give
them. Every ratio comes from `calculate`.
"""

from collections.abc import Iterator
from typing import Any

from reliability.engine.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.calculation import calculate
from reliability.engine.program.document import METHODS, Program
from reliability.engine.results import divide

Document = dict[str, Any]

_GROUPS = (
    ("area", "base_density", "load"),
    *((field,) for field in ("organisation", "team", "complexity", "novelty", "tools", "reuse", "input_data")),
    *((field,) for field in ("testing", "mips", "expansion", "reference_product", "history", "ways")),
)
# A budget of test hours gives Q through the rate per fault, which all of these decide.
_WITH_TEST_HOURS = (
    *("testing", "area", "base_density", "load", "lines", "mips", "cpu_share", "expansion"),
    *("reference_product", "history"),
)
_BEHIND_RATE_PER_FAULT = ("area.load", "constant")
# `ways` moves no figure, but may name a retired row, and is refused without a requirement.
_BLANK = {"lines": 1, "requirement": {"lambda": 1}}


class Move:
    def __init__(self, before: Edition, after: Edition) -> None:
        self._before, self._after = before, after
        self._known: dict[str, float | Refusal] = {}
        self._moves_rate_per_fault = _values(before) != _values(after)

    def ratio(self, program: Document) -> float:
        """Raises Refusal where an answer is not to be had in the new edition."""
        method = str(program.get("method") or METHODS[0])
        unanswered = self._ratio_of(method, {})
        assert not isinstance(unanswered, Refusal)
        ratio = unanswered
        problems: list[Problem] = []
        for answers in self._groups(program):
            outcome = self._ratio_of(method, answers)
            if isinstance(outcome, Refusal):
                problems += outcome.problems
            else:
                ratio *= outcome / unanswered
        if problems:
            raise Refusal(*problems)
        return ratio

    def _groups(self, program: Document) -> Iterator[Document]:
        left = {field: answer for field, answer in program.items() if answer is not None}
        has_hours = isinstance(left.get("testing"), dict) and left["testing"].get("hours") is not None
        if has_hours and (self._moves_rate_per_fault or left.get("history")):
            yield {field: left.pop(field) for field in _WITH_TEST_HOURS if field in left}
        elif has_hours:
            del left["testing"]
        for group in _GROUPS:
            if answers := {field: _cancelled(field, left[field]) for field in group if field in left}:
                yield answers

    def _ratio_of(self, method: str, answers: Document) -> float | Refusal:
        key = f"{method}{answers}"
        if key not in self._known:
            try:
                program = Program.read(_BLANK | answers, self._after)
            except Refusal as refusal:
                self._known[key] = refusal
            else:
                rates = (calculate(program, edition, method).rate for edition in (self._after, self._before))
                self._known[key] = divide(*rates)
        return self._known[key]


def _cancelled(field: str, answer: Any) -> Any:
    """An expert's number is the same in both editions, so any number can stand for it."""
    if field == "reference_product":
        return {"faults": 1, "lambda": 1}
    return 1 if isinstance(answer, int | float) or (isinstance(answer, dict) and "value" in answer) else answer


def _values(edition: Edition) -> set[tuple[str, str, float]]:
    rows = (row for row in edition.rows if row.table.startswith(_BEHIND_RATE_PER_FAULT) and not row.retired)
    return {(row.table, row.key, row.value) for row in rows}
