"""Turns each answer into a factor: a table row, an expert's number, or an assumption."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from reliability.engine import limits
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.features import DEFAULT_LANGUAGE
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.program.document import PlainProgram
from reliability.engine.program.factor_spec import DEFAULT_AREA, OWN_FACTOR, Metric
from reliability.engine.program.factors import FACTORS, TESTING_METRICS, multipliers_of, spec_of
from reliability.engine.program.methods import Method
from reliability.engine.program.past_program import reuse_band
from reliability.engine.program.result import Factor, Origin, Title, UsedRow
from reliability.engine.program.testing import effectiveness_of, usual_hours
from reliability.engine.ranges import Range


def factor(
    name: str, value: float, origin: Origin, *rows: UsedRow, power: int = 1, default: float | None = None
) -> Factor:
    low, high = (value.low, value.high) if isinstance(value, Range) and value.low < value.high else (None, None)
    return Factor(
        name=name,
        symbol=spec_of(name).symbol,
        value=float(value),
        low=low,
        high=high,
        origin=origin,
        rows=rows,
        power=power,
        default=default,
    )


def _each_point(number: float, convert: Callable[[float], float]) -> float:
    """Converts a number, or each point of a range."""
    return Range(*map(convert, (number.low, number, number.high))) if isinstance(number, Range) else convert(number)


class Tracer:
    """Makes the entries of one program's trace under one method."""

    def __init__(self, program: PlainProgram, edition: Edition, method: Method) -> None:
        self.program = program
        self.edition = edition
        self.method = method

    def multipliers(self, metric: Metric) -> list[Factor]:
        return [self._multiplier(name, getattr(self.program, name)) for name in multipliers_of(metric, self.method)]

    def own_factors(self) -> list[Factor]:
        """Returns the factors of the edition's own questions, answered or not, and the team's own factors."""
        questions, answers = own_questions(self.edition), self.program.factors
        names = {
            *answers.keys() - self.program.passed_over(self.edition),
            *(name for name, question in questions.items() if self._table(question.table)),
        }
        found = []
        for place, name in enumerate(sorted(names), 1):
            one, asked = self.answered(OWN_FACTOR + name, answers.get(name)), questions.get(name)
            title = Title(label_en=asked.label_en, label_ru=asked.label_ru) if asked else None
            found.append(one.model_copy(update={"symbol": f"{one.symbol}_{place}", "title": title}))
        return found

    def reused_share(self) -> list[Factor]:
        """Returns the reused share as a factor, if it was given and the method counts it."""
        share = self.program.reused_share
        if share is None or not self.method.counts("reused_share"):
            return []
        return [factor("reused_share", share, "given", power=0)]

    def reuse_answer(self) -> str | float | None:
        """Returns the answer on reuse. A method that does not count the reused share itself takes that share's band."""
        answer, share = self.program.reuse, self.program.reused_share
        if answer is not None or share is None or self.method.counts("reused_share"):
            return answer
        return band if (band := reuse_band(share)) in self._table("reuse") else None

    def size(self, power: int) -> tuple[list[Factor], Factor]:
        """Returns the function points and the language if they were used, and the lines."""
        program = self.program
        if program.function_points is None:
            assert program.lines is not None
            return [], factor("lines", program.lines, "given", power=power)
        row = self._table("language")[program.language or DEFAULT_LANGUAGE]
        origin: Origin = "table" if program.language else "assumed"
        lines = _each_point(program.function_points, lambda points: points * row.value)
        return [
            factor("function_points", program.function_points, "given", power=0),
            factor("language", row.value, origin, UsedRow.of(row), power=0, default=row.value),
        ], factor("lines", lines, "derived", power=power)

    def _multiplier(self, name: str, answer: Any) -> Factor:
        if name == "reuse" and (share := self.reused_share()):
            weight = self._table("constant")["reused_weight"]
            return factor(name, 1 - (1 - weight.value) * share[0].value, "derived", UsedRow.of(weight), default=1)
        if name == "reuse":
            answer = self.reuse_answer()
        if isinstance(answer, dict):
            return self._mean_by_head_count(name, answer)
        return self._complexity(answer) if isinstance(answer, tuple) else self.answered(name, answer)

    def answered(self, name: str, answer: str | float | None, power: int = 1) -> Factor:
        """Returns the factor for a row of its table or for a number. It is 1 until it is answered."""
        if answer is None:
            return factor(name, 1, "assumed", power=power, default=1)
        if isinstance(answer, str):
            row = self._table(spec_of(name).table)[answer]
            return factor(name, row.value, "table", UsedRow.of(row), power=power, default=1)
        return factor(name, answer, "expert", power=power, default=1)

    def constant(self, name: str) -> Factor:
        row = self._table("constant")[name]
        return factor(name, row.value, "table", UsedRow.of(row))

    def constant_unless(self, name: str, answer: float | None, power: int = 1) -> Factor:
        row = self._table("constant")[name]
        if answer is None:
            return factor(name, row.value, "assumed", UsedRow.of(row), power=power, default=row.value)
        return factor(name, answer, "expert", power=power, default=row.value)

    def by_area(self, name: str, expert: float | None) -> Factor:
        rows = self._table(*FACTORS[name].tables)
        default = rows[DEFAULT_AREA].value
        if expert is not None:
            return factor(name, expert, "expert", default=default)
        row = rows[self.program.area or DEFAULT_AREA]
        return factor(name, row.value, "table" if self.program.area else "assumed", UsedRow.of(row), default=default)

    def _mean_by_head_count(self, name: str, counts: dict[str, float]) -> Factor:
        people = math.fsum(counts.values())
        rows = [row for row in self._table(FACTORS[name].table).values() if counts.get(row.key)]
        mean = math.fsum(counts[row.key] / people * row.value for row in rows)
        return factor(name, mean, "table", *(UsedRow.of(row, counts[row.key]) for row in rows), default=1)

    def _complexity(self, ticked: tuple[str, ...]) -> Factor:
        extras = [row for row in self._table("complexity.extra").values() if row.key in ticked]
        traits = [row for row in self._table("complexity.trait_category").values() if row.key in ticked]
        for_traits = self.edition.step("complexity.trait_count", len(traits))
        increments = [*extras, for_traits] if for_traits else extras
        value = math.fsum([1, *(row.value for row in increments)])
        return factor("complexity", value, "table", *map(UsedRow.of, (*increments, *traits)), default=1)

    def rate_per_fault(self) -> Factor:
        if not self.method.uses_reference_product:
            return self.constant("rate_per_fault")
        product = self.program.reference_product
        return self.constant_unless("rate_per_fault", product.rate / product.faults if product else None)

    def testing(self, rate_per_fault: float) -> tuple[list[Factor], Factor, float]:
        """Returns the factors that Q follows from, Q itself, and Q before it was clipped to its limits."""
        usual, row = self.method.usual_testing(self.edition)
        answer, clip = self.program.testing, limits.TEST_EFFECTIVENESS.clip
        if isinstance(answer, float):
            return [], factor("testing", answer, "expert", power=-1, default=usual), answer
        # Only a finished project gets here with hours that the method cannot use.
        is_usable = answer is not None and (answer.hours is None or self.method.gives_test_hours)
        if answer is None or not (answer.model_fields_set and is_usable):
            return [], factor("testing", usual, "assumed", UsedRow.of(row), power=-1, default=usual), usual
        if (length := answer.length) is not None:
            inputs = [factor("testing.length", length, "given", power=0)]
            # No lognormal reaches 0, so a range that does is drawn on Q.
            drawn = length if isinstance(length, Range) and not length.low else float(length)
            unclipped = effectiveness_of(length, usual)
            Q = _each_point(drawn, lambda one: clip(effectiveness_of(one, usual)))
        elif answer.hours is not None:
            usual_time = usual_hours(usual, rate_per_fault)
            inputs = [
                factor("testing.hours", answer.hours, "given", power=0),
                factor("usual_test_hours", usual_time, "derived", power=0),
            ]
            unclipped = effectiveness_of(answer.hours / usual_time if usual_time > 0 else 0, usual)
            Q = clip(unclipped)
        else:
            inputs = [self.answered(name, getattr(answer, name.partition(".")[2]), power=0) for name in TESTING_METRICS]
            unclipped = usual / math.prod(metric.value for metric in inputs)
            Q = clip(unclipped)
        return inputs, factor("testing", Q, "derived", UsedRow.of(row), power=-1, default=usual), unclipped

    def _table(self, name: str) -> Mapping[str, Row]:
        return self.edition.table(name, self.method.name)
