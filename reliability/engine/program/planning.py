"""Judges a program against its requirement, and finds the testing that would meet it."""

import math

from reliability.engine.program.calculation import Calculation
from reliability.engine.program.document import Program
from reliability.engine.program.result import RequirementResult
from reliability.engine.program.testing import length_for
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.requirement import EVEN, verdict
from reliability.engine.results import divide, logarithm
from reliability.engine.year.forecast import Judge

# Failure-free running of this many MTTFs proves a rate at 90% confidence.
_MTTFS_TO_DEMONSTRATE = math.log(10)


def calendar_days(program: Program, hours: float) -> float | None:
    return hours / program.test_rigs / program.rig_hours if program.test_rigs else None


def _counts_outages(program: Program, calculation: Calculation) -> bool:
    assert program.requirement is not None
    return calculation.critical_share is not None and program.requirement.counts != "failures"


def _counted_rate(program: Program, calculation: Calculation) -> float:
    """Returns the rate of the failures that the requirement is about."""
    return (calculation.critical_rate or 0) if _counts_outages(program, calculation) else calculation.rate


def meets(program: Program, calculation: Calculation, times: float = 1) -> bool | None:
    """Returns whether a steady rate, of so many times the calculation's, is within the requirement's limit."""
    if not program.requirement:
        return None
    # A limit that was worked out from this very rate must not miss it by rounding.
    return times * _counted_rate(program, calculation) <= program.requirement.rate_limit(program.mttr) * (1 + 1e-12)


def against_requirement(
    program: Program, calculation: Calculation, uncertainty: Uncertainty | None, judge: Judge | None, can_tell: bool
) -> RequirementResult | None:
    """Returns the verdict and the testing needed, by the judge's worst month or else by the steady rate.

    Without a judge or `uncertainty` the chance is NaN.
    """
    if not program.requirement:
        return None
    limit, counts_outages = program.requirement.rate_limit(program.mttr), _counts_outages(program, calculation)
    if judge:
        chance, headroom = float(judge.chances().min()), judge.headroom(EVEN)
        met = chance >= EVEN - 1e-9
    else:
        rate = _counted_rate(program, calculation)
        spread = uncertainty and (uncertainty.critical_rate if counts_outages else uncertainty.rate)
        chance = spread.share_up_to(logarithm(limit) - logarithm(rate)) if spread else math.nan
        headroom, met = limit / rate if rate else math.inf, bool(meets(program, calculation))
    Q_needed = max(1.0, calculation.Q / headroom) if headroom else math.inf
    hours = calculation.test_hours(Q_needed)
    return RequirementResult(
        limit=limit,
        counts="outages" if counts_outages else "failures",
        met=met,
        chance=chance,
        verdict=verdict(chance, can_tell),
        Q_needed=Q_needed,
        length_needed=length_for(Q_needed, calculation.usual_Q),
        test_hours_needed=hours,
        test_days_needed=calendar_days(program, hours),
        demonstration_hours=divide(_MTTFS_TO_DEMONSTRATE, limit),
    )
