"""The wizard as a whole: answers to a document and a result, and a document back to answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.controls.goal import leave_counts_to_unit
from estimates.kinds.program.wizard.questions import PATHS, PUBLISHED, path_of
from estimates.kinds.program.wizard.questions.base import Path, Question, Step
from estimates.kinds.program.wizard.questions.operation import MONTHLY_GOAL
from estimates.kinds.program.wizard.questions.own import asked, with_own
from estimates.kinds.program.wizard.reading import TYPED_IN, Reading
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.methods import method_of
from reliability.engine.program.result import ProgramResult
from reliability.wording.language import current_language

# Longer than any limit, so that the limit's own message is shown, yet a draft stays small.
_LONGEST_KEPT = 10_000
_ASKED_FIELDS = {"reasons"}.union(*(question.fields for question in PUBLISHED.questions))
# The endings of inputs that are a list of ticked keys.
_TICKED = ("~ticks", "~dropped")


def answers_for(document: dict[str, Any], edition: Edition) -> Answers:
    answers: Answers = {}
    factors, known = document.get("factors") or {}, own_questions(edition)
    answered = [name for name, answer in factors.items() if isinstance(answer, str) or name in known]
    for question in with_own(path_of(method_of(document)).questions, edition, answered):
        for control in question.controls:
            control.fill(document, answers)
    leave_counts_to_unit(document, answers)
    if "mips" in answers:
        # A document may leave the share out, but the wizard asks for both.
        answers.setdefault("cpu_share", "100%")
    return answers


def with_unasked(reading: Reading, saved: dict[str, Any]) -> dict[str, Any]:
    """A valid reading's document, with what the saved one holds beyond the wizard's boxes, while that still applies."""
    document = reading.document | {field: value for field, value in saved.items() if field not in _ASKED_FIELDS}
    boxed = answers_for(saved, reading.edition)
    for path, why in (saved.get("reasons") or {}).items():
        is_own_number = path.startswith(OWN_FACTOR) and not isinstance(value_at(saved, path), str)
        has_box = is_own_number or f"reasons.{path}" in boxed
        if not has_box and value_at(document, path) == value_at(saved, path):
            document["reasons"] = {path: why} | document.get("reasons", {})
    if "ways" in document:
        try:
            Program.read(document, reading.edition)
        except Refusal:
            # A search that has lost its requirement, or a row. No page shows it, so nobody could mend it.
            del document["ways"]
    return document


def posted_answers(posted: QueryDict, step: Step, reading: Reading) -> Answers:
    """The step's inputs that the page had. It leaves out those of other methods, whose answers must stay."""

    def storable(text: str) -> str:
        return text[:_LONGEST_KEPT].replace("\0", "")

    def answer(name: str) -> str | list[str]:
        if name.endswith(_TICKED):
            return [storable(key) for key in posted.getlist(name) if key]
        return storable(str(posted[name]))

    names = (name for question in asked(step.questions, reading) for name in inputs_of(question, reading))
    answers = {name: answer(name) for name in names if name in posted}
    return answers | starting_at(step, reading.answers | answers)


def starting_at(step: Step, answers: Answers) -> Answers:
    """The change that puts a draft on the path that this step starts, if it is on the other."""
    started = next((path for path in PATHS if path.start is step), None)
    return {"method": started.methods[0].name} if started and method_of(answers) not in started.methods else {}


def merge(answers: Answers, changes: Answers) -> Answers:
    retyped = [name for name, text in changes.items() if text != answers.get(name, "") and "," in text]
    languages = answers.get(TYPED_IN, {}) | dict.fromkeys(retyped, current_language())
    return answers | changes | {TYPED_IN: languages}


def inputs_of(question: Question, reading: Reading) -> list[str]:
    return [name for control in question.controls for name in control.inputs(reading)]


@dataclass
class Form:
    reading: Reading
    # None while anything is wrong.
    result: ProgramResult | None

    @classmethod
    def read(cls, answers: Answers, edition: Edition) -> "Form":
        return cls.of(read_answers(answers, edition))

    @classmethod
    def of(cls, reading: Reading) -> "Form":
        try:
            result = evaluate_program(Program.read(reading.document, reading.edition), reading.edition)
        except Refusal as refusal:
            _place_problems(refusal, reading)
            return cls(reading, None)
        return cls(reading, None if reading.problems else result)

    @property
    def path(self) -> Path:
        return path_of(self.reading.method)

    @cached_property
    def preview(self) -> ProgramResult | None:
        """The result, or while only the size is missing, one whose λ is right all the same: size cancels out of it."""
        only_size_is_missing = self.reading.problems.keys() == {"lines"} and self.reading.method.uses_processor
        is_begun = self.reading.document.keys() - {"name", "method"}
        return self.partial_result() if only_size_is_missing and is_begun else self.result

    def partial_result(self) -> ProgramResult:
        """As if the questions with errors were unanswered, and with a stand-in for a missing size."""
        document, edition = self.reading.document, self.reading.edition
        # Own factors share a field, and a wrong one is not in it, so the others can still count.
        bad = _troubled_fields(self.reading) - {"factors"}
        while True:
            good = {field: value for field, value in document.items() if field not in bad}
            sized = good if "function_points" in good else {"lines": 1} | good
            try:
                return evaluate_program(Program.read(sized, edition), edition)
            except Refusal as refusal:
                # Answers that repeat or need one that was left out, as a requirement needs its time to recover.
                if not (more := {problem.field.partition(".")[0] for problem in refusal.problems} - bad):
                    raise
                bad |= more

    def problems_of(self, question: Question) -> dict[str, Problem]:
        problems = self.reading.problems
        names = inputs_of(question, self.reading) if problems else ()
        return {name: problems[name] for name in names if name in problems}

    def is_answered(self, question: Question) -> bool:
        return any(control.is_filled(self.reading) for control in question.controls)

    def asks(self, question: Question) -> bool:
        """A question of another method still shows while it has an error, or the error could not be put right."""
        applies = self.reading.method in question.methods
        return (applies and (not question.only_if_answered or self.is_answered(question))) or bool(
            self.problems_of(question)
        )


def read_answers(answers: Answers, edition: Edition) -> Reading:
    """Into a document that is neither checked as a whole nor evaluated yet."""
    reading = Reading(answers, edition)
    for question in _questions(reading):
        _read_question(question, reading)
    _tidy_requirement(reading)
    return reading


def _questions(reading: Reading) -> Sequence[Question]:
    return asked(path_of(reading.method).questions, reading)


def _read_question(question: Question, reading: Reading) -> None:
    for control in question.controls:
        control.read(reading)
    for pair in question.pairs:
        empty = [
            control.name for control in question.controls if control.name in pair and not control.is_filled(reading)
        ]
        if len(empty) == 1:
            reading.problems[empty[0]] = Problem("both_or_neither")


def _tidy_requirement(reading: Reading) -> None:
    required = reading.document.get("requirement", {})
    if required.keys() == {"counts"}:
        del reading.document["requirement"]
    elif "availability" in required and not reading.text("mttr"):
        reading.problems["mttr"] = Problem("needed_for_availability")
    MONTHLY_GOAL.agree_with_requirement(reading)


def _troubled_fields(reading: Reading) -> set[str]:
    questions = _questions(reading)
    troubled = [question for question in questions if reading.problems.keys() & set(inputs_of(question, reading))]
    return {field for question in troubled for field in question.fields}


def _place_problems(refusal: Refusal, reading: Reading) -> None:
    """Puts the engine's problems at inputs, except those that would only echo one that a question has already."""
    echoing = _troubled_fields(reading)
    questions = _questions(reading)
    inputs = [name for question in questions for name in inputs_of(question, reading)]
    for problem in refusal.problems:
        field = problem.field.partition(".")[0]
        needed = problem.params["other"] if problem.code == "needs_field" else field
        if not {field, needed} & echoing and not (field == "history" and (reading.problems or echoing)):
            owner = next((question for question in questions if field in question.fields), questions[-1])
            own = inputs_of(owner, reading)
            places = (problem.field, field, *(name for name in own if name.startswith(field)), own[0])
            reading.problems.setdefault(next(name for name in places if name in inputs), problem)
