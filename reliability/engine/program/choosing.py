"""Compares programs' stored results by a common requirement, and by cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reliability.engine.program.document import ProgramRequirement
from reliability.engine.program.in_service import forecast_of, goal_of
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.requirement import Verdict, verdict
from reliability.engine.results import logarithm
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


@dataclass(frozen=True)
class BreakEven:
    """Holds the cost of an escaped fault past which another alternative is the cheapest, and that one's place."""

    fault_cost: float
    place: int


@dataclass(frozen=True)
class Costs:
    # What an escaped fault costs each alternative, and each one's cost with its escaped faults.
    fault_costs: Sequence[float]
    totals: Sequence[float]
    # The place of the cheapest. None while an alternative lacks a cost, which makes its total NaN.
    cheapest: int | None
    # Only where an escaped fault costs all of them the same.
    below: BreakEven | None = None
    above: BreakEven | None = None

    @property
    def has_one_fault_cost(self) -> bool:
        return len(set(self.fault_costs)) == 1


def overall_costs(results: Sequence[ProgramResult]) -> Costs | None:
    """Returns the overall costs, or None if nothing is priced. A missing cost of a fault is the first one given."""
    if all(result.expected_cost is None for result in results):
        return None
    common = next((result.fault_cost for result in results if result.fault_cost is not None), 0.0)
    fault_costs = [common if result.fault_cost is None else result.fault_cost for result in results]
    lines = [(math.nan if result.cost is None else result.cost, result.mean_faults_remaining) for result in results]
    totals = [cost + each * faults for (cost, faults), each in zip(lines, fault_costs, strict=True)]
    if any(result.cost is None for result in results):
        return Costs(fault_costs, totals, None)
    if not all(map(math.isfinite, totals)):
        return None
    cheapest = min(range(len(results)), key=lambda place: (totals[place], lines[place][1]))
    if len(set(fault_costs)) > 1:
        return Costs(fault_costs, totals, cheapest)

    # Each total is a straight line in the cost of a fault, and the choice turns where two of them cross.
    own_cost, own_faults = lines[cheapest]
    crossings = [
        (BreakEven((cost - own_cost) / (own_faults - faults), place), faults < own_faults)
        for place, (cost, faults) in enumerate(lines)
        if not math.isclose(faults, own_faults)
    ]
    lower = (turn for turn, has_fewer in crossings if not has_fewer and turn.fault_cost > 0)
    upper = (turn for turn, has_fewer in crossings if has_fewer)
    below = max(lower, key=lambda turn: turn.fault_cost, default=None)
    return Costs(fault_costs, totals, cheapest, below, min(upper, key=lambda turn: turn.fault_cost, default=None))
