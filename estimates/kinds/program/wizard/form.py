"""Turns the wizard's answers into a document and a result, and a document back into answers."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import TYPED_IN, AnswerForm
from estimates.kinds.program.wizard.controls.goal import leave_counts_to_unit
from estimates.kinds.program.wizard.controls.history import identities
from estimates.kinds.program.wizard.controls.reuse import scope_after
from estimates.kinds.program.wizard.questions import PATHS, PUBLISHED, path_of
from estimates.kinds.program.wizard.questions.base import Path, Question, Step
from estimates.kinds.program.wizard.questions.operation import MONTHLY_GOAL
from estimates.kinds.program.wizard.questions.own import asked, with_own
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_briefly, evaluate_program
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.methods import method_of
from reliability.engine.program.result import BriefResult, ProgramResult
from reliability.wording.language import current_language

# Longer than any limit, so that the limit's own message is shown, yet a draft stays small.
_LONGEST_KEPT = 10_000
_ASKED_FIELDS = {"reasons"}.union(*(question.fields for question in PUBLISHED.questions))
# In a draft: the method that it had when it left the other path.
_OTHER_METHOD = "method~other"
# These problems say that another field is missing, and do not name it.
_NEEDED = {"miss_needs_goal": "requirement"}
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


def with_unasked(form: AnswerForm, saved: dict[str, Any]) -> dict[str, Any]:
    """Returns a valid form's document, with whatever the saved one holds beyond the boxes and still applies."""
    document = form.document | {field: value for field, value in saved.items() if field not in _ASKED_FIELDS}
    boxed = answers_for(saved, form.edition)
    for path, why in (saved.get("reasons") or {}).items():
        is_own_number = path.startswith(OWN_FACTOR) and not isinstance(value_at(saved, path), str)
        has_box = is_own_number or f"reasons.{path}" in boxed
        if not has_box and value_at(document, path) == value_at(saved, path):
            document["reasons"] = {path: why} | document.get("reasons", {})
    if "ways" in document:
        try:
            Program.read(document, form.edition)
        except Refusal:
            # A search that has lost its requirement, or a row. No page shows it, so nobody could mend it.
            del document["ways"]
    return document


def posted_answers(posted: QueryDict, step: Step, form: AnswerForm) -> Answers:
    """Returns the step's inputs that were sent. One that was not sent keeps its answer."""

    def storable(text: str) -> str:
        return text[:_LONGEST_KEPT].replace("\0", "")

    def answer(name: str) -> str | list[str]:
        if name.endswith(_TICKED):
            return [storable(key) for key in posted.getlist(name) if key]
        return storable(str(posted[name]))

    names = (name for question in asked(step.questions, form) for name in inputs_of(question, form))
    answers = {name: answer(name) for name in names if name in posted}
    return answers | starting_at(step, form.answers | answers)


def starting_at(step: Step, answers: Answers) -> Answers:
    """Returns the change that puts a draft on the path that this step starts, if it is on the other."""
    started = next((path for path in PATHS if path.start is step), None)
    return switching(answers) if started and method_of(answers) not in started.methods else {}


def switching(answers: Answers) -> Answers:
    """Returns the change that puts a draft on the other path, with the method that it last had there."""
    method = method_of(answers)
    other = next(path for path in PATHS if method not in path.methods)
    last = method_of({"method": answers.get(_OTHER_METHOD)})
    return {"method": (last if last in other.methods else other.methods[0]).name, _OTHER_METHOD: method.name}


def merge(answers: Answers, changes: Answers) -> Answers:
    """Returns the answers with these changes, and with what follows from them."""
    retyped = [name for name, text in changes.items() if text != answers.get(name, "") and "," in text]
    languages = answers.get(TYPED_IN, {}) | dict.fromkeys(retyped, current_language())
    merged = answers | changes | scope_after(answers, changes) | {TYPED_IN: languages}
    return merged | identities(merged)


def inputs_of(question: Question, form: AnswerForm) -> list[str]:
    return [name for control in question.controls for name in control.inputs(form)]


class WizardForm(AnswerForm):
    """Reads every question of a draft's path into a document, which is checked as a whole only on evaluating it."""

    result: ProgramResult | None

    def __init__(self, answers: Answers, edition: Edition) -> None:
        super().__init__(answers, edition)
        self.questions = asked(self.path.questions, self)
        for question in self.questions:
            self._read(question)
        self._tidy_requirement()

    @classmethod
    def read(cls, answers: Answers, edition: Edition) -> Self:
        """Reads the answers, and evaluates them."""
        return cls(answers, edition).evaluate(lambda document: _evaluated(document, edition))

    def brief_result(self) -> BriefResult | None:
        """Checks the answers as `read` does, and works out only what the live panel shows."""
        try:
            program = Program.read(self.document, self.edition)
            result = evaluate_briefly(program, self.edition, with_intervals=not self.is_planning, with_months=False)
        except Refusal as refusal:
            self.place(refusal.problems)
            return None
        return None if self.problems else result

    @property
    def path(self) -> Path:
        return path_of(self.method)

    @cached_property
    def preview(self) -> ProgramResult | None:
        """Returns, while only the size is missing, a result whose λ is right, since size cancels out."""
        only_size_is_missing = self.problems.keys() == {"lines"} and self.method.uses_processor
        is_begun = self.document.keys() - {"name", "method"}
        return self.partial_result() if only_size_is_missing and is_begun else None

    def partial_result(self) -> ProgramResult:
        """Evaluates as if the questions with errors were unanswered, with a stand-in for a missing size."""
        document, edition = self.document, self.edition
        # Own factors share a field, and a wrong one is not in it, so the others can still count.
        bad = self._troubled_fields() - {"factors"}
        while True:
            good = {field: value for field, value in document.items() if field not in bad}
            sized = good if "function_points" in good else {"lines": 1} | good
            try:
                return _evaluated(sized, edition)
            except Refusal as refusal:
                # Answers that repeat or need one that was left out, as a requirement needs its time to recover.
                if not (more := {problem.field.partition(".")[0] for problem in refusal.problems} - bad):
                    raise
                bad |= more

    def problems_of(self, question: Question) -> dict[str, Problem]:
        problems = self.problems
        names = inputs_of(question, self) if problems else ()
        return {name: problems[name] for name in names if name in problems}

    def is_answered(self, question: Question) -> bool:
        return any(control.is_filled(self) for control in question.controls)

    def asks(self, question: Question) -> bool:
        """Tells whether the page shows a question. One of another method shows while it has an error to put right."""
        applies = self.method in question.methods
        return (applies and (not question.only_if_answered or self.is_answered(question))) or bool(
            self.problems_of(question)
        )

    def place(self, problems: Iterable[Problem]) -> None:
        """Puts the engine's problems at inputs, except those that would only echo one that a question has already."""
        echoing, questions = self._troubled_fields(), self.questions
        inputs = [name for question in questions for name in inputs_of(question, self)]
        for problem in problems:
            field = problem.field.partition(".")[0]
            needed = problem.params["other"] if problem.code == "needs_field" else _NEEDED.get(problem.code, field)
            if not {field, needed} & echoing and not (field == "history" and (self.problems or echoing)):
                owner = next((question for question in questions if field in question.fields), questions[-1])
                own = inputs_of(owner, self)
                places = (problem.field, field, *(name for name in own if name.startswith(field)), own[0])
                self.problems.setdefault(next(name for name in places if name in inputs), self.by_label(problem))

    def _read(self, question: Question) -> None:
        for control in question.controls:
            control.read(self)
        for pair in question.pairs:
            empty = [one.name for one in question.controls if one.name in pair and not one.is_filled(self)]
            if len(empty) == 1:
                self.problems[empty[0]] = Problem("both_or_neither")

    def _tidy_requirement(self) -> None:
        required = self.document.get("requirement", {})
        if required.keys() == {"counts"}:
            del self.document["requirement"]
        elif "availability" in required and not self.text("mttr"):
            self.problems["mttr"] = Problem("needed_for_availability")
        if "minute_cost" in self.document and not self.text("mttr"):
            self.problems.setdefault("mttr", Problem("needed_for_downtime"))
        MONTHLY_GOAL.agree_with_requirement(self)

    def _troubled_fields(self) -> set[str]:
        return {field for question in self.questions if self.problems_of(question) for field in question.fields}


def _evaluated(document: dict[str, Any], edition: Edition) -> ProgramResult:
    return evaluate_program(Program.read(document, edition), edition)
