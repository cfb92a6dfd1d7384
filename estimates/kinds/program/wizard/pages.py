"""Prepares a step's questions, notes and errors for its template."""

from typing import Any

from estimates.editor.forms import Note
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from estimates.kinds.program.wizard.form import WizardForm, inputs_of
from estimates.kinds.program.wizard.questions.base import ANALYTICS, Question, Step
from estimates.kinds.program.wizard.questions.own import asked
from reliability.engine.program.factors import SYMBOLS
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message
from reliability.wording.terms import factor_name


def questions(step: Step, form: WizardForm) -> list[dict[str, Any]]:
    is_planning = form.is_planning
    chooses_method = not is_planning and step is form.path.start
    return [
        {
            "key": question.key,
            "title": _(question.title),
            "hint": _(question.hint),
            "symbol": SYMBOLS.get(question.factors[-1], "")
            if question.factors and not (question.pairs or is_planning)
            else "",
            "heading": _(question.heading),
            "controls": [control.view(form) for control in question.controls],
            "folded": question.folded,
            "answered": form.is_answered(question) or bool(form.problems_of(question)),
            # The stylesheet reveals it once its method is chosen, with no script needed.
            "only_2019": question.methods == ANALYTICS and chooses_method and not form.problems_of(question),
        }
        for question in asked(step.questions, form)
        if form.asks(question) or (chooses_method and question.methods == ANALYTICS)
    ]


def notes(step: Step, form: WizardForm) -> dict[str, Note]:
    """Returns the notes of the step's inputs."""
    names = (name for question in asked(step.questions, form) for name in inputs_of(question, form))
    return {name: note for name in names if (note := form.note(name)).text}


def errors(form: WizardForm, steps: tuple[Step, ...] = ()) -> list[dict[str, str]]:
    return [
        {"step": step.slug, "name": name, "question": short_title(question, name), "message": problem_message(problem)}
        for step in steps or form.path.asking_steps
        for question in asked(step.questions, form)
        for name, problem in form.problems_of(question).items()
    ]


def short_title(question: Question, input_name: str) -> str:
    for control in question.controls:
        if isinstance(control, NumberBox) and input_name in (one.name for one in (control, *control.ends)):
            return _(control.label)
    return _(question.short_title) or factor_name(question.factors[-1])
