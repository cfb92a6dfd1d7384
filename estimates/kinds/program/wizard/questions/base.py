"""Declares what a question, a step and a path are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.choices import Branch, Choice, GridChoice, expert_branch
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from reliability.engine.program.factors import FACTORS, methods_using
from reliability.engine.program.methods import METHODS, Method
from reliability.reading.numbers import Quantity
from reliability.wording.language import gettext_noop as N_

ANALYTICS = methods_using("analytics")


@dataclass(frozen=True)
class Question:
    key: str
    title: str
    hint: str
    controls: tuple[Control, ...]
    # The factors of the result's trace that this question decides.
    factors: tuple[str, ...] = ()
    methods: tuple[Method, ...] = tuple(METHODS.values())
    # Out of sight until opened or answered.
    folded: bool = False
    # Not shown at all until the other path, or a document, has answered it.
    only_if_answered: bool = False
    # Stands above it, and names the questions that follow.
    heading: str = ""
    # Its boxes that are filled in together or not at all, by name.
    pairs: tuple[tuple[str, str], ...] = ()
    # The document's fields that it writes, where its controls' names do not say.
    also_writes: tuple[str, ...] = ()
    # Names it in the review and in errors, where no factor does.
    short_title: str = ""

    @cached_property
    def fields(self) -> set[str]:
        return {*self.also_writes, *(control.name.partition(".")[0] for control in self.controls)}


def by_key(*questions: Question) -> dict[str, Question]:
    return {question.key: question for question in questions}


def factor_question(
    name: str,
    title: str,
    hint: str,
    examples: dict[str, str] | None = None,
    branches: Sequence[Branch] = (),
    label: str = N_("Value"),
) -> Question:
    """Asks for a multiplier in the methods that have it: a row of its table, any `branches`, or an expert's number.

    One that has no table is a box for a number, under `label`.
    """
    spec = FACTORS[name]
    control: Control
    if spec.tables:
        choice = GridChoice if spec.grid_separator == "/" else Choice
        control = choice(name, spec.table, [*branches, expert_branch(name)], examples=examples)
    else:
        control = NumberBox(name, label, Quantity(spec.limits))
    return Question(name, title, hint, (control,), (name,), methods_using(name))


@dataclass(frozen=True)
class Step:
    slug: str
    title: str
    questions: tuple[Question, ...]
    # The step of the other path that asks the same things.
    counterpart: str = ""


@dataclass(frozen=True, eq=False)
class Path:
    """Lists the steps for some methods, of which the first is the default. Every path reads every answer."""

    methods: tuple[Method, ...]
    asking_steps: tuple[Step, ...]
    check: Step

    @property
    def start(self) -> Step:
        return self.asking_steps[0]

    @cached_property
    def steps(self) -> dict[str, Step]:
        return {step.slug: step for step in (*self.asking_steps, self.check)}

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        return tuple(question for step in self.asking_steps for question in step.questions)
