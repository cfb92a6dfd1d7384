"""Finds what a change of edition multiplies a program's λ by, for thousands of programs at once.

λ is a product, and most answers decide a factor of their own. So a program's ratio is the product of its answers'
ratios, and each distinct answer is computed once, however many programs give it. Every ratio comes from `calculate`.
"""

import math
from typing import Any

from reliability.engine.cost import field_of
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Refusal
from reliability.engine.program.calculation import calculate
from reliability.engine.program.document import MULTIPLIERS, Program
from reliability.engine.program.factors import COMMON_MULTIPLIERS
from reliability.engine.program.methods import DEFAULT_METHOD, Method, method_of
from reliability.engine.results import divide

Document = dict[str, Any]

_TABLED = {name: spec.tables for name, spec in MULTIPLIERS.items() if spec.tables}
# Answers that read only their own tables, and count alike under every method.
_PLAIN = [
    name
    for name, tables in _TABLED.items()
    if name in COMMON_MULTIPLIERS and not any(table.per_method for table in tables.values())
]
# The other answers that take a table's value, or stand in for one. The rest are the same in both editions, and cancel.
_BY_METHOD = (
    *(name for name in _TABLED if name not in _PLAIN),
    *(
        "function_points",
        "reused_share",
        "factors",
        "testing",
        "mips",
        "expansion",
        "reference_product",
        "history",
        "ways",
    ),
)
# Answers that are read along with another. They count with it, and not on their own.
_COMPANIONS = (
    ("function_points", "language"),
    ("reused_share", "reuse"),
    ("history", "critical_share"),
    ("history", "mips"),
)
_BY_AREA = ("area", "base_density", "load")
# A budget of test hours gives Q through the rate per fault, which all of these decide.
_WITH_TEST_HOURS = (
    *_BY_AREA,
    *("testing", "lines", "function_points", "language", "mips", "cpu_share", "expansion"),
    "reference_product",
)
_BEHIND_RATE_PER_FAULT = ("area.load", "constant", "language")
# `ways` moves no figure, but may name a retired row, and is refused without a requirement.
_BLANK = {"requirement": {"lambda": 1}}


class EditionImpact:
    def __init__(self, before: Edition, after: Edition) -> None:
        self._before, self._after = before, after
        self._known: dict[str, float | Refusal] = {}
        changed = {table for table, _key, _value in _values(before) ^ _values(after)}
        self._moves_rate_per_fault = any(table.startswith(_BEHIND_RATE_PER_FAULT) for table in changed)
        self._plain = [field for field in _PLAIN if changed & _TABLED[field].keys()]

    def ratio(self, program: Document) -> float:
        """Returns λ in the new edition over λ in the old. Raises Refusal if the new edition lacks an answer."""
        method = method_of(program)
        answers = {field: answer for field, answer in program.items() if answer is not None}
        has_budget = field_of(answers.get("testing"), "hours") is not None
        loads = [past["program"].get("mips") for past in answers.get("history", ())]
        if "mips" in answers and loads and (has_budget or None in loads):
            # The program's load then acts through other answers too, and has no ratio of its own.
            return _product([self._ratio_of(method, answers)])
        together = {field: _cancelled(field, answers[field]) for field in _BY_AREA if field in answers}
        if has_budget:
            if self._moves_rate_per_fault:
                together = {field: answers.pop(field) for field in _WITH_TEST_HOURS if field in answers}
            else:
                del answers["testing"]

        groups = {field: {field: _cancelled(field, answers[field])} for field in _BY_METHOD if field in answers}
        for field, companion in _COMPANIONS:
            if field in groups and companion in answers:
                groups[field] |= groups.pop(companion, {companion: answers[companion]})
        outcomes = [
            self._ratio_of(method, together),
            *(
                self._added_by(DEFAULT_METHOD, {field: _cancelled(field, answers[field])})
                for field in self._plain
                if field in answers
            ),
            *(self._added_by(method, group) for group in groups.values()),
        ]
        return _product(outcomes)

    def _added_by(self, method: Method, answers: Document) -> float | Refusal:
        answered, unanswered = self._ratio_of(method, answers), self._ratio_of(method, {})
        return answered / unanswered if isinstance(answered, float) and isinstance(unanswered, float) else answered

    def _ratio_of(self, method: Method, answers: Document) -> float | Refusal:
        key = f"{method.name}{answers}"
        if key not in self._known:
            try:
                size = {} if "function_points" in answers else {"lines": 1}
                program = Program.read(_BLANK | size | answers | {"method": method.name}, self._after)
            except Refusal as refusal:
                self._known[key] = refusal
            else:
                rates = (calculate(program, edition, method).rate for edition in (self._after, self._before))
                self._known[key] = divide(*rates)
        return self._known[key]


def _product(outcomes: list[float | Refusal]) -> float:
    if problems := [problem for one in outcomes if isinstance(one, Refusal) for problem in one.problems]:
        raise Refusal(*{(problem.field, problem.code): problem for problem in problems}.values())
    return math.prod(outcome for outcome in outcomes if isinstance(outcome, float))


def _cancelled(field: str, answer: Any) -> Any:
    """Returns the answer with 1 for an expert's number, which is the same in both editions and so cancels."""
    if field == "reference_product":
        return {"faults": 1, "lambda": 1}
    if field == "reused_share":
        return answer
    return 1 if isinstance(answer, int | float) or (isinstance(answer, dict) and "value" in answer) else answer


def _values(edition: Edition) -> set[tuple[str, str, float]]:
    return {(row.table, row.key, row.value) for row in edition.rows if not row.retired}
