"""Tries an edition on finished projects: the evidence for each of their columns, and its error out of sample."""

import hashlib
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Literal, get_args

import numpy as np

from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import OwnQuestion, own_questions
from reliability.engine.program import evidence
from reliability.engine.program.calculation import calculate
from reliability.engine.program.calibration import MIN_COUNT
from reliability.engine.program.document import PastProject
from reliability.engine.program.evidence import Finding, Floats
from reliability.engine.program.factors import metric_in, spec_of
from reliability.engine.program.methods import Method
from reliability.engine.program.result import Factor
from reliability.engine.program.track_record import ENOUGH_PROJECTS, root_mean_square
from reliability.engine.sampling import Z_95
from reliability.engine.time_limit import check_time

_MARK = re.compile(r"#[0-9a-f]{8}$")


def mark_of(table: str) -> str:
    """Returns what ends the source of each value that is fitted on this table, so that none is scored in sample."""
    return "#" + hashlib.sha256(table.encode()).hexdigest()[:8]


@dataclass(frozen=True)
class Observation:
    """An observation is a finished project with a count of faults."""

    project: PastProject
    group: str = ""
    # Its answers in the columns that no table of the edition knows, by heading.
    tags: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    """A question is a column of answers. If the edition asks it, they are the keys of its `table`."""

    name: str
    table: str
    answers: Sequence[str | None]
    # Its wording, if it is one of the edition's own.
    own: OwnQuestion | None = None


Values = Callable[[Question, str], float]


@dataclass(frozen=True)
class Suggestion:
    answer: str
    projects: int
    # Before any fit on these projects.
    present: float
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class ColumnEvidence:
    question: Question
    # Does it matter? Fitted values are set against having no such column at all.
    finding: Finding
    # Would new values be better? They are set against the present ones, which are 1 for a column with no table.
    new_values: Finding
    suggestions: Sequence[Suggestion]
    # The edition's values for it were fitted on these projects.
    is_fitted: bool


@dataclass(frozen=True)
class Contest:
    """A contest holds two editions' errors, each the root mean square of log10(actual / predicted)."""

    current: float
    draft: float
    verdict: Literal["better", "worse", "unclear", "same"]

    @classmethod
    def of(cls, current: Floats, draft: Floats) -> "Contest":
        gains = current**2 - draft**2
        margin = Z_95 * gains.std(ddof=1) / math.sqrt(len(gains)) if len(gains) >= ENOUGH_PROJECTS else math.inf
        errors = root_mean_square(current), root_mean_square(draft)
        if np.allclose(gains, 0):
            return cls(*errors, "same")
        return cls(*errors, "unclear" if abs(gains.mean()) <= margin else "better" if gains.mean() > 0 else "worse")


class Study:
    """A study weighs every column of the projects against an edition.

    A row whose source holds `mark` was fitted on these projects. Its value before that is found in `earlier`.
    """

    def __init__(
        self,
        observations: Sequence[Observation],
        edition: Edition,
        method: Method,
        mark: str = "",
        earlier: Sequence[Edition] = (),
    ) -> None:
        self.edition, self.method, self._mark, self._earlier = edition.with_retired_answers, method, mark, earlier
        self.groups = [one.group for one in observations]
        self.errors = np.empty(len(observations))
        answers: dict[tuple[str, str], dict[int, str]] = {}
        for place, one in enumerate(observations):
            check_time()
            predicted = calculate(one.project.program, self.edition, method)
            self.errors[place] = math.log10((one.project.faults or MIN_COUNT) / predicted.faults_initial)
            for factor in predicted.trace:
                if table := _table_answered(factor, method):
                    answers.setdefault((factor.name, table), {})[place] = factor.rows[0].key
            for heading, answer in one.tags.items():
                answers.setdefault((heading, ""), {})[place] = answer
        own = {one.table: one for one in own_questions(edition).values()}
        self.questions = [
            Question(name, table, [given.get(place) for place in range(len(observations))], own.get(table))
            for (name, table), given in answers.items()
        ]

    @property
    def has_groups(self) -> bool:
        return bool(evidence.group_numbers(self.groups).max())

    @cached_property
    def evidence(self) -> list[ColumnEvidence]:
        """Weighs each column, and lists first those that help and last those that could not be weighed."""
        tried = sum(1 < len(set(one.answers) - {None}) <= evidence.MAX_ANSWERS for one in self.questions)
        weighed = (self._weigh(question, tried) for question in self.questions)
        return sorted(weighed, key=lambda one: get_args(evidence.Verdict).index(one.finding.verdict))

    @property
    def same_stories(self) -> list[tuple[Question, Question]]:
        """Lists the pairs of columns whose answers mostly go together."""
        weighed = [one.question for one in self.evidence if len(one.suggestions) > 1]
        return [
            (first, second)
            for first, second in combinations(weighed, 2)
            if evidence.association(first.answers, second.answers) >= evidence.SAME_STORY
        ]

    @property
    def errors_out_of_sample(self) -> Floats:
        """Returns the errors with each fitted table fitted anew, without the project or its group."""
        errors = self.errors.copy()
        for question in self.questions:
            rows = self.rows(question).values()
            is_fitted_here = any(map(self._is_fitted, rows))
            if not (is_fitted_here or any(map(_was_ever_fitted, rows))):
                continue
            shifts = self._shifts(question, self._present if is_fitted_here else self._never_fitted)
            left_out = evidence.weigh(self.errors + shifts, question.answers, self.groups).left_out
            if left_out is None:
                continue
            # Another table may have held these very projects, so its values count only if they do worse than a new fit.
            if is_fitted_here or self._spread(self.errors + shifts - left_out) > self._spread(self.errors):
                errors += shifts - left_out
        return errors

    def against(self, current: "Study") -> tuple[Contest, Contest]:
        """Scores both editions by the tables alone, and then calibrated on the other projects of each group."""
        errors, group = (current.errors_out_of_sample, self.errors_out_of_sample), evidence.group_numbers(self.groups)
        return Contest.of(*errors), Contest.of(*(evidence.calibrated(one, group) for one in errors))

    def rows(self, question: Question) -> Mapping[str, Row]:
        return self.edition.table(question.table, self.method.name)

    def _weigh(self, question: Question, tried: int) -> ColumnEvidence:
        check_time()

        def against(values: Values) -> Finding:
            return evidence.weigh(self.errors + self._shifts(question, values), question.answers, self.groups, tried)

        finding = against(lambda question, answer: 1)
        new_values = against(self._present) if question.table else finding
        suggestions = []
        for effect in new_values.effects:
            present = self._present(question, effect.answer)
            values = (present * ratio for ratio in (effect.ratio, effect.low, effect.high))
            suggestions.append(Suggestion(effect.answer, effect.projects, present, *values))
        is_fitted = any(map(self._is_fitted, self.rows(question).values()))
        return ColumnEvidence(question, finding, new_values, suggestions, is_fitted)

    def _shifts(self, question: Question, values: Values) -> Floats:
        """Returns what each project's error would gain if the question's rows had these values."""
        shifts = {key: math.log10(row.value / values(question, key)) for key, row in self.rows(question).items()}
        return np.array([shifts.get(answer or "", 0) for answer in question.answers])

    def _spread(self, errors: Floats) -> float:
        return root_mean_square(evidence.centred(errors, evidence.group_numbers(self.groups)))

    def _present(self, question: Question, answer: str) -> float:
        return self._value_before(question, answer, self._is_fitted)

    def _never_fitted(self, question: Question, answer: str) -> float:
        return self._value_before(question, answer, _was_ever_fitted)

    def _value_before(self, question: Question, answer: str, is_fitted: Callable[[Row], bool]) -> float:
        editions = (self.edition, *self._earlier)
        rows = (edition.table(question.table, self.method.name).get(answer) for edition in editions)
        return next((row.value for row in rows if row and not is_fitted(row)), 1)

    def _is_fitted(self, row: Row) -> bool:
        return bool(self._mark) and self._mark in row.source


def _was_ever_fitted(row: Row) -> bool:
    return bool(_MARK.search(row.source))


def _table_answered(factor: Factor, method: Method) -> str:
    """Names the factor's table, if the factor multiplies the fault count and its value is one row."""
    spec = spec_of(factor.name)
    is_one_row = factor.origin == "table" and len(factor.rows) == 1 and len(spec.tables) == 1
    return next(iter(spec.tables)) if is_one_row and metric_in(factor.name, method) else ""
