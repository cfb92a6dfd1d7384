"""Declares the questions that a methodologist has added to an edition, and a manager's own factors after them."""

from collections.abc import Iterable, Sequence

from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.choices import Choice, expert_branch
from estimates.kinds.program.wizard.controls.own_factors import OwnFactors
from estimates.kinds.program.wizard.questions.base import Question
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import OwnQuestion, own_questions
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.wording.language import current_language, label
from reliability.wording.language import gettext_noop as N_

OWN_FACTORS = Question(
    "own_factors",
    N_("Add a factor of your own"),
    N_(
        "For what the tables do not know. Give a number, or a range such as 10..30%. Reports mark it as your own "
        "judgement. To remove one, empty its boxes."
    ),
    (OwnFactors(),),
    folded=True,
    short_title=N_("Own factors"),
)


def asked(questions: Sequence[Question], form: AnswerForm) -> Sequence[Question]:
    """Returns a step's or a path's questions, with the own ones of the draft's edition."""
    chosen = (name for name in form.answers if name.startswith(OWN_FACTOR) and "~" not in name and form.text(name))
    return with_own(questions, form.edition, (name.removeprefix(OWN_FACTOR) for name in chosen), form.is_planning)


def with_own(
    questions: Sequence[Question], edition: Edition, answered: Iterable[str], folded: bool = False
) -> Sequence[Question]:
    """Adds the edition's own questions. A retired or unknown one shows while it is `answered`, to be put right."""
    place = next((place for place, one in enumerate(questions) if one is OWN_FACTORS), None)
    if place is None:
        return questions
    known = own_questions(edition)
    names = {*answered, *(name for name, one in known.items() if edition.table(one.table))}
    own = (_question(known.get(name) or OwnQuestion(name, name, name), folded) for name in sorted(names))
    return (*questions[:place], *own, *questions[place:])


def _question(own: OwnQuestion, folded: bool) -> Question:
    name, hint = OWN_FACTOR + own.name, own.hint_ru if current_language() == "ru" else own.hint_en
    expert = expert_branch(name)
    expert.for_experts = False
    choice = Choice(name, own.table, [expert])
    return Question(name, label(own), hint, (choice,), (name,), folded=folded, short_title=label(own))
