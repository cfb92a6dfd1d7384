"""Turns the coming months' uncertain means into a year: its bands, its chances of holding a goal, and its costs."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from reliability.engine.sampling import INTERVAL
from reliability.engine.year.counts import (
    LOG_LARGE,
    LOG_MEANS,
    STEP,
    Array,
    Counts,
    chances_up_to,
    count_table,
)
from reliability.engine.year.document import HOURS_PER_MONTH, MINUTES_PER_MONTH, NO_PRICES, Prices
from reliability.engine.year.downtime import Lengths
from reliability.engine.year.result import Charge, Goal, Year

# No goal is further from a forecast than this logarithm.
_FARTHEST = 200.0


@dataclass(frozen=True)
class Forecast:
    """Holds what is known of the coming months. Where outages are not told apart, each incident is one.

    The incidents and the outages have the same futures, row by row. Where the lengths have errors, each future takes
    the next of them in turn, so the futures must not repeat in a cycle.
    """

    incidents: Counts
    outages: Counts | None = None
    lengths: Lengths | None = None
    _judges: dict[Goal, "Judge"] = field(default_factory=dict, init=False, repr=False)

    def judge(self, goal: Goal) -> "Judge":
        if goal not in self._judges:
            self._judges[goal] = Judge(self, goal)
        return self._judges[goal]

    def year(self, goal: Goal | None = None, prices: Prices = NO_PRICES, with_months: bool = True) -> Year:
        """Returns the year. A goal of availability needs `lengths`, and a price of what is unknown adds nothing.

        Without its months it has the same totals, for less work.
        """
        months = self.incidents.means.shape[1]
        incidents, outages = self.incidents, self.outages
        if not with_months:
            incidents, outages = incidents.summed(), outages and outages.summed()
        # Each column has a row for each month, and a last one for the total.
        columns = {"incidents": incidents.bands(), "incidents_mean": incidents.period_means}
        if outages:
            columns |= {"outages": outages.bands(), "outages_mean": outages.period_means}
        if self.lengths:
            outages = outages or incidents
            whole = np.append(np.ones(outages.means.shape[1]), months) * MINUTES_PER_MONTH
            columns["downtime_minutes"] = np.minimum(self.lengths.bands(outages), whole[:, None])
            columns["downtime_mean"] = np.minimum(outages.period_means * self.lengths.mean, whole)
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        *by_month, total = (dict(zip(columns, row, strict=True)) for row in rows)
        by_month = by_month if with_months else []
        if goal:
            judge = self.judge(goal)
            for month, chance in zip(by_month, chances := judge.chances().tolist(), strict=with_months):
                month["chance"] = chance
            missed = judge.months_missed()
            total["missed"] = np.minimum(np.searchsorted(missed.cumsum(), INTERVAL), months).tolist()
            total |= {"missed_mean": months - math.fsum(chances), "chance_none_missed": float(missed[0])}
        return Year(months=months, by_month=by_month, goal=goal, **total, **_priced(total, prices))


def _priced(total: dict[str, Any], prices: Prices) -> dict[str, Any]:
    means = {"incident_cost": "incidents_mean", "minute_cost": "downtime_mean", "miss_cost": "missed_mean"}
    costs = [
        Charge(name=name, price=price, mean=total[mean], cost=price * total[mean])
        for name, mean in means.items()
        if mean in total and (price := getattr(prices, name)) is not None
    ]
    priced: dict[str, Any] = {"costs": costs, "currency": prices.currency}
    if (hours := prices.incident_hours) is not None:
        priced["support_hours"] = [hours * count for count in total["incidents"]]
        priced["support_hours_mean"] = hours * total["incidents_mean"]
    return priced


@dataclass(frozen=True)
class _Limit:
    """Holds the chance that a month keeps to a part of a goal, for each of some means of its `counts`."""

    counts: Counts
    log_means: Array
    # It has a row for each mean, and a column for each equally likely error of the lengths.
    chances: Array

    @cached_property
    def mean_chances(self) -> Array:
        return np.asarray(self.chances.mean(axis=1))

    @cached_property
    def held(self) -> Array:
        """Returns the chance for each future and month, over all the errors."""
        return np.asarray(np.interp(self.counts.log_means, self.log_means, self.mean_chances))

    def held_with_own_error(self) -> Array:
        """Returns the chance for each future and month, where each future takes the next error in turn."""
        if (errors := self.chances.shape[1]) == 1:
            return self.held
        held = np.empty_like(self.counts.log_means)
        for place, chances in enumerate(self.chances.T):
            held[place::errors] = np.interp(self.counts.log_means[place::errors], self.log_means, chances)
        return held


class Judge:
    """Finds the chances that a forecast's months hold a goal.

    Given the means, a limit on the incidents is taken to be independent of a limit on the outages' downtime.
    """

    def __init__(self, forecast: Forecast, goal: Goal) -> None:
        outages = forecast.outages or forecast.incidents
        counted = outages if goal.counts == "outages" else forecast.incidents
        self._shares, self._limits = forecast.incidents.shares, []
        if goal.rate is not None:
            # A ramp of one step stands for the edge, since a future stands for those around it too.
            edge = math.log(max(goal.rate * HOURS_PER_MONTH, 1e-300))
            self._limits.append(_Limit(counted, edge + np.array([-STEP, STEP]) / 2, np.array([[1.0], [0.0]])))
        most = goal.per_month
        if goal.availability is not None:
            assert forecast.lengths is not None
            minutes = (1 - goal.availability) * MINUTES_PER_MONTH
            most, most_outages = (None, most) if counted is outages else (most, None)
            self._limits.append(_downtime_limit(outages, forecast.lengths, minutes, most_outages))
        if most is not None:
            excess = max(math.log(most) - LOG_LARGE, 0) if most else 0
            self._limits.append(_Limit(counted, LOG_MEANS + excess, _at_most(most, excess, counted)))

    @cached_property
    def _monthly(self) -> Array:
        return np.asarray(np.clip(self._shares @ math.prod(limit.held for limit in self._limits), 0, 1))

    def chances(self) -> Array:
        """Returns each month's chance of holding the goal."""
        return self._monthly

    def headroom(self, chance: float) -> float:
        """Returns what all the means may be multiplied by, for the busiest month to hold the goal with that chance."""
        month = int(np.argmax(self._limits[0].counts.period_means[:-1]))
        low, high = -_FARTHEST, _FARTHEST
        if self._chances(month, high) >= chance:
            return math.inf
        while high - low > 1e-4:
            middle = (low + high) / 2
            low, high = (middle, high) if self._chances(month, middle) >= chance else (low, middle)
        # Over so short a span the chance is a straight line.
        return math.exp(np.interp(chance, [self._chances(month, high), self._chances(month, low)], [high, low]))

    def _chances(self, month: int, log_scale: float) -> Any:
        held = math.prod(
            np.interp(limit.counts.log_means[:, month] + log_scale, limit.log_means, limit.mean_chances)
            for limit in self._limits
        )
        return self._shares @ held

    def months_missed(self) -> Array:
        """Returns the chances that none, one, two and so on of the months miss the goal."""
        held = np.asarray(math.prod(limit.held_with_own_error() for limit in self._limits))
        missed = np.zeros((held.shape[1] + 1, len(held)))
        missed[0] = 1
        for so_far, miss in enumerate(np.ascontiguousarray(1 - held.T), start=1):
            moved = missed[:so_far] * miss
            missed[:so_far] -= moved
            missed[1 : so_far + 1] += moved
        return np.asarray(np.clip(missed @ self._shares, 0, 1))


def _at_most(count: float, excess: float, counts: Counts) -> Array:
    return chances_up_to(np.floor([count / math.exp(excess)]), counts.dispersion)


def _downtime_limit(outages: Counts, lengths: Lengths, minutes: float, most: float | None) -> _Limit:
    """Returns the limit on a month's downtime, together with any on the count of the same outages."""
    log_room = min(math.log(minutes) - lengths.log_mean, 100 if most is None else math.log(max(most, 1)))
    excess = max(log_room - LOG_LARGE, 0)
    within = lengths.chances_within(math.log(minutes) - excess)
    up_to = count_table(outages.dispersion, len(within))
    if most is not None:
        up_to = np.minimum(up_to, _at_most(most, excess, outages))
    # Summing by parts spares the table of each count's own chance.
    return _Limit(outages, LOG_MEANS + excess, up_to @ -np.diff(within, axis=0, append=0))
