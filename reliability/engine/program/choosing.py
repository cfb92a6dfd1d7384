"""Compares programs' stored results by a common requirement, and by cost."""

from typing import Any

from reliability.engine.program.document import ProgramRequirement
from reliability.engine.program.in_service import forecast_of, goal_of
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.requirement import Verdict, verdict
from reliability.engine.results import logarithm
from reliability.engine.year.costs import Bill
from reliability.engine.year.document import NO_PRICES, Prices
from reliability.engine.year.result import Year


def year_under(result: ProgramResult, asked: dict[str, Any], mttr: float | None, prices: Prices = NO_PRICES) -> Year:
    """Returns the year that a result would have under a checked `requirement`. `mttr` stands in if it has none."""
    goal = goal_of(ProgramRequirement.model_construct(**asked), result.lambda_critical is not None)
    return forecast_of(result, mttr).year(goal, prices)


def verdict_under(result: ProgramResult, asked: dict[str, Any], mttr: float | None) -> tuple[float, Verdict]:
    """Returns the chance and the verdict that a result would get under a checked document's `requirement`."""
    can_tell = not result.warns("speed_extrapolated") and result.testing_seen >= result.Q
    if result.year:
        chance = year_under(result, asked, mttr).chance
        return chance, verdict(chance, can_tell)
    limit = ProgramRequirement.model_construct(**asked).rate_limit(mttr)
    uncertainty = Uncertainty.of(result)
    spread, rate = uncertainty.rate, result.rate
    if result.lambda_critical is not None and asked.get("counts") != "failures":
        spread, rate = uncertainty.critical_rate, result.lambda_critical
    chance = spread.share_up_to(logarithm(limit) - logarithm(rate))
    return chance, verdict(chance, can_tell)


def bill_of(result: ProgramResult, year: Year | None = None, months: int | None = None) -> Bill:
    """Returns what a program costs, with its escaped faults. `year` is its year under another's goal."""
    means, prices = {"fault_cost": result.mean_faults_remaining}, {}
    if result.fault_cost is not None:
        prices["fault_cost"] = result.fault_cost
    if not result.year:
        return Bill(result.cost, means, prices)
    own, judged = Bill.of(result.year, None), Bill.of(year or result.year, None, months)
    return Bill(result.cost, {**judged.means, **means}, {**own.prices, **prices}, own.currency)
