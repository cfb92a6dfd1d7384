"""Declares the wizard's two paths, with their steps and questions. A draft's method decides which one it is on."""

from estimates.kinds.program.wizard.questions import planning
from estimates.kinds.program.wizard.questions.base import Path, Step
from estimates.kinds.program.wizard.questions.faults import DESIGN, NAME, PROGRAM, TEAM
from estimates.kinds.program.wizard.questions.operation import OF_THE_YEAR, OPERATION, PLANS
from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.methods import METHODS, Method
from reliability.wording.language import gettext_noop as N_

CHECK = Step("check", N_("Check your answers"), (NAME,))
PUBLISHED = Path(
    tuple(method for method in METHODS.values() if not method.forecasts_service),
    (
        Step("program", N_("The program"), (*PROGRAM[:3], NAME, *PROGRAM[3:]), counterpart="plan"),
        Step("team", N_("Team and organisation"), TEAM, counterpart="plan"),
        Step("design", N_("Design and tools"), DESIGN, counterpart="plan"),
        Step("testing", N_("Load and testing"), (*OPERATION, *OF_THE_YEAR, *PLANS), counterpart="goal"),
    ),
    CHECK,
)
PLANNING = Path(
    tuple(method for method in METHODS.values() if method.forecasts_service),
    (
        Step("plan", N_("The project"), planning.PROJECT, counterpart="program"),
        Step("goal", N_("Goal and testing"), planning.GOAL, counterpart="testing"),
    ),
    CHECK,
)
# In an address, in place of a step: the start of whichever path the draft is on.
CONTINUE = "continue"
PATHS = (PUBLISHED, PLANNING)
STEPS = {step.slug: step for path in PATHS for step in path.asking_steps} | {CHECK.slug: CHECK}


def path_of(method: Method) -> Path:
    return next(path for path in PATHS if method in path.methods)


for _path in PATHS:
    if _unasked := MULTIPLIERS.keys() - {name for question in _path.questions for name in question.factors}:
        raise LookupError(f"These factors have no question in {__name__}: {sorted(_unasked)}")
