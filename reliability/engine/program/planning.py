"""Judges a program against its requirement, and finds the testing that would meet it."""

import math

from reliability.engine.program.calculation import Calculation
from reliability.engine.program.document import Program
from reliability.engine.program.result import RequirementResult
from reliability.engine.program.testing import length_for
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.requirement import verdict
from reliability.engine.results import divide, logarithm

# Failure-free running of this many MTTFs proves a rate at 90% confidence.
_MTTFS_TO_DEMONSTRATE = math.log(10)


def calendar_days(program: Program, hours: float) -> float | None:
    return hours / program.test_rigs / program.rig_hours if program.test_rigs else None


def counted_share(program: Program) -> float:
    """Returns the share of all failures that the requirement is about."""
    counts_all = program.requirement is not None and program.requirement.counts == "failures"
    return 1.0 if counts_all else float(program.critical_share or 1)


def meets(program: Program, rate: float) -> bool | None:
    if not program.requirement:
        return None
    # A limit that was worked out from this very rate must not miss it by rounding.
    return rate * counted_share(program) <= program.requirement.rate_limit(program.mttr) * (1 + 1e-12)


def against_requirement(
    program: Program, calculation: Calculation, uncertainty: Uncertainty | None, can_tell: bool
) -> RequirementResult | None:
    """Returns the verdict and the testing needed. Without `uncertainty` the chance is NaN."""
    if not program.requirement:
        return None
    limit, share = program.requirement.rate_limit(program.mttr), counted_share(program)
    counts_outages = program.critical_share is not None and program.requirement.counts != "failures"
    spread = uncertainty and (uncertainty.critical_rate if counts_outages else uncertainty.rate)
    chance = spread.share_up_to(logarithm(limit) - logarithm(calculation.rate * share)) if spread else math.nan
    Q_needed = max(1.0, calculation.lambda_initial * share / limit) if limit else math.inf
    hours = calculation.test_hours(Q_needed)
    return RequirementResult(
        limit=limit,
        counts="outages" if counts_outages else "failures",
        met=bool(meets(program, calculation.rate)),
        chance=chance,
        verdict=verdict(chance, can_tell),
        Q_needed=Q_needed,
        length_needed=length_for(Q_needed, calculation.usual_Q),
        test_hours_needed=hours,
        test_days_needed=calendar_days(program, hours),
        demonstration_hours=divide(_MTTFS_TO_DEMONSTRATE, limit),
    )
