"""Adds up what alternatives cost, names the cheapest, and finds the price at which that choice turns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reliability.engine.year.result import Year


@dataclass(frozen=True)
class Bill:
    """Holds an alternative's own cost, and the means that prices multiply, by the document's names of the prices."""

    cost: float | None
    # The first is the one whose price matters where none is given.
    means: Mapping[str, float]
    prices: Mapping[str, float] = field(default_factory=dict)
    currency: str = ""

    @classmethod
    def of(cls, year: Year, cost: float | None, months: int | None = None) -> "Bill":
        """Returns the bill for a year, or for its first months."""
        counted = year.by_month[:months]
        means = {"incident_cost": math.fsum(month.incidents_mean for month in counted)}
        if year.downtime_mean is not None:
            means["minute_cost"] = math.fsum(month.downtime_mean or 0 for month in counted)
        if year.goal:
            means["miss_cost"] = math.fsum(1 - (month.chance or 0) for month in counted)
        return cls(cost, means, {charge.name: charge.price for charge in year.costs}, year.currency or "")

    @property
    def is_priced(self) -> bool:
        return self.cost is not None or bool(self.prices)

    @property
    def charges(self) -> dict[str, float]:
        """Returns each price times its mean. That is NaN where the mean is unknown."""
        return {name: price and price * self.means.get(name, math.nan) for name, price in self.prices.items()}

    @property
    def total(self) -> float:
        return (self.cost or 0) + sum(self.charges.values())


@dataclass(frozen=True)
class BreakEven:
    """Holds the price past which another alternative is the cheapest, and that one's place."""

    price: float
    place: int


@dataclass(frozen=True)
class Costs:
    # Each has all the prices that any alternative gives.
    bills: Sequence[Bill]
    # It is the cheapest one's place. There is none if a cost or a mean is missing, or if the currencies differ.
    cheapest: int | None = None
    # It names the price that parts the alternatives most, of those that are the same for all of them.
    deciding: str | None = None
    below: BreakEven | None = None
    above: BreakEven | None = None

    @property
    def has_one_currency(self) -> bool:
        return len({bill.currency.casefold() for bill in self.bills}) == 1


def overall_costs(given: Sequence[Bill]) -> Costs | None:
    """Compares the bills, unless nothing is priced. A missing price or currency is the first one given."""
    if not any(bill.is_priced for bill in given):
        return None
    common = {name: price for bill in reversed(given) for name, price in bill.prices.items()}
    currency = next((bill.currency for bill in given if bill.currency), "")
    bills = [Bill(bill.cost, bill.means, common | dict(bill.prices), bill.currency or currency) for bill in given]
    undecided = Costs(bills)
    if not undecided.has_one_currency or any(bill.cost is None or not math.isfinite(bill.total) for bill in bills):
        return undecided

    def spread(name: str) -> float:
        charges = [bill.charges.get(name, 0) for bill in bills]
        return max(charges) - min(charges)

    names = [name for name in bills[0].means if any(bill.prices.get(name) for bill in bills)] or [*bills[0].means][:1]
    alike = [name for name in names if len({bill.prices.get(name, 0) for bill in bills}) == 1]
    deciding = max(alike, key=spread, default=None)
    means = [bill.means[deciding] if deciding else 0 for bill in bills]
    cheapest = min(range(len(bills)), key=lambda place: (bills[place].total, means[place]))
    if deciding is None:
        return Costs(bills, cheapest)

    # Each total is a straight line in the deciding price, and the choice turns where two of them cross.
    price, own_total, own_mean = bills[0].prices.get(deciding, 0), bills[cheapest].total, means[cheapest]
    turns = [
        BreakEven(price + (bill.total - own_total) / (own_mean - mean), place)
        for place, (bill, mean) in enumerate(zip(bills, means, strict=True))
        if not math.isclose(mean, own_mean)
    ]
    lower = (turn for turn in turns if means[turn.place] > own_mean and turn.price > 1e-9 * price)
    upper = (turn for turn in turns if means[turn.place] < own_mean)
    below = max(lower, key=lambda turn: turn.price, default=None)
    return Costs(bills, cheapest, deciding, below, min(upper, key=lambda turn: turn.price, default=None))
