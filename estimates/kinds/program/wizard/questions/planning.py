"""Declares the planning path: only what the empirical method uses, in a service's own words.

It reads the published path's answers too, so that switching keeps them. Those show only where they count, or are wrong.
"""

from dataclasses import replace

from estimates.kinds.program.wizard.controls.base import PathMethod
from estimates.kinds.program.wizard.controls.goal import MonthlyGoal, OutageLength
from estimates.kinds.program.wizard.controls.reuse import SizeScope
from estimates.kinds.program.wizard.questions import faults, operation
from estimates.kinds.program.wizard.questions.base import Question, by_key
from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.methods import EMPIRICAL, METHODS
from reliability.wording.language import gettext_noop as N_

_published = by_key(
    *faults.PROGRAM, *faults.TEAM, *faults.DESIGN, *operation.OPERATION, *operation.PLANS, *operation.OF_THE_YEAR
)
_controls = {control.name: control for question in _published.values() for control in question.controls}
_HINTS = {
    "novelty": N_("Is there a product like it to build on, and is the platform familiar?"),
    "tools": N_("The internet or a cloud is a wide network."),
}
# Every multiplier but reuse, which goes with the size.
_optional = [
    replace(question, folded=True, hint=_HINTS.get(key, question.hint))
    for key, question in by_key(*faults.TEAM, *faults.DESIGN, *faults.PROGRAM).items()
    if key in MULTIPLIERS and key != "reuse"
]
_first_tested, *_tested = (one for one in _optional if one.key not in EMPIRICAL.untested_factors)
_first_untested, *_untested = (one for one in _optional if one.key in EMPIRICAL.untested_factors)

PROJECT = (
    Question("method", "", "", (PathMethod(),), only_if_answered=True, short_title=N_("Method")),
    _published["releases"],
    replace(_published["area"], hint=""),
    replace(
        _published["lines"],
        hint=N_("Of the new system, or of one release. A rough figure will do, or a range such as 300..500."),
    ),
    _published["size_helper"],
    Question(
        "reuse",
        N_("What does that size count?"),
        "",
        (SizeScope(),),
        ("reuse",),
        also_writes=("reuse", "reused_share"),
        short_title=N_("The size counts"),
    ),
    faults.NAME,
    replace(_first_tested, heading=N_("Optional: each answer sharpens the estimate")),
    *_tested,
    replace(_published["base_density"], only_if_answered=True),
    _published["own_factors"],
    replace(_first_untested, heading=N_("From the papers, and untested on today's projects")),
    *_untested,
)

GOAL = (
    Question(
        "requirement",
        N_("What is the goal?"),
        "",
        (
            replace(operation.AVAILABILITY, label=N_("Availability in each month"), unit=""),
            MonthlyGoal(N_("Or a monthly limit")),
        ),
        short_title=N_("Goal"),
    ),
    Question(
        "critical_share",
        N_("What does an incident do?"),
        N_("With no share, and no outages counted below, every incident is an outage."),
        (
            replace(operation.CRITICAL_SHARE, label=N_("Share that stop the service"), unit=""),
            OutageLength(N_("An outage lasts")),
        ),
        ("critical_share",),
    ),
    Question(
        "other_requirement",
        N_("Other requirements"),
        "",
        tuple(_controls[f"requirement.{part}"] for part in ("mttf", "lambda", "probability", "hours", "counts")),
        only_if_answered=True,
        pairs=operation.REQUIREMENT.pairs,
        short_title=N_("Requirement"),
    ),
    replace(_published["testing"], title=N_("How long will it be tested?"), hint="", short_title=N_("Testing")),
    *(_published[key] for key in ("processor", "reference_product", "load", "expansion")),
    replace(
        _published["history"],
        title=N_("How has this system, or a similar one of yours, done?"),
        hint=N_("Optional, and the best evidence there is. It is taken to be like this one, and tested as usual."),
        folded=False,
        short_title=N_("A similar system"),
    ),
    replace(_published["prices"], key="costs", controls=(*_published["prices"].controls, _controls["cost"])),
    Question(
        "fault_cost",
        N_("Bugs that escape"),
        "",
        (_controls["fault_cost"],),
        only_if_answered=True,
        short_title=N_("Costs"),
    ),
    _published["horizon"],
    replace(_published["test_rigs"], methods=tuple(method for method in METHODS.values() if method.gives_test_hours)),
)
