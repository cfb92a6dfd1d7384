"""Weighs a planned release: the chance on its day, the failures on either side of it, and what waiting saves (ours)."""

import datetime
import math
from collections.abc import Iterator

from reliability.engine.growth.clock import WEEK, Clock, date_after
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import SLACK
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.release import REACH, Progress
from reliability.engine.growth.result import CHANCES, Delay, Ship
from reliability.engine.problems import Problem, Refusal
from reliability.engine.requirement import Verdict, verdict

# A log of over four years takes several weeks a step.
_MAX_DELAYS = 104
# The delays of a log that has no calendar.
_UNDATED_DELAYS = 5


def time_to_ship(ship: float | datetime.date, clock: Clock) -> tuple[float, float | None]:
    """Returns the log's time from the end of observation to the release, and the calendar days if they are known."""
    if isinstance(ship, datetime.date):
        if (days := clock.days_until(ship)) is None:
            raise Refusal(Problem("needs_dates", field="ship"))
        more = clock.ahead_in_days(days)
    else:
        more = 0 if math.isclose(ship, clock.observed) else ship - clock.observed
        days = clock.days_in(more)
    if more < 0:
        raise Refusal(Problem("ship_in_the_past", field="ship"))
    return more, days


def ship_of(
    growth: Growth, every: Outlook, serious: Outlook | None, progress: Progress, limit: float | None
) -> Ship | None:
    """Weighs the release. `progress` forecasts the failures that the goal and the costs are about."""
    if growth.ship is None:
        return None
    clock = every.clock
    more, days = time_to_ship(growth.ship, clock)
    if not every.draws:
        return None
    beyond = REACH * (progress.sight if progress.prior and progress.prior.carries else clock.length)
    end = clock.ahead_of(clock.testing_in(more) + beyond)

    def delay(length: float, further_days: int | None) -> Delay:
        found = float(every.means(more + length, more).mean())
        of_serious = float(serious.means(more + length, more).mean()) if serious else None
        priced = of_serious if growth.serious_only else found
        return Delay(
            delay=length,
            days=further_days,
            date=date_after(date, further_days or 0),
            chance=progress.chance(limit, more + length) if limit else None,
            found=found,
            serious=of_serious,
            net=None
            if growth.fault_cost is None or growth.delay_cost is None or priced is None
            else priced * growth.fault_cost - length * growth.delay_cost,
        )

    date = clock.date_in(days)
    delays = tuple(delay(*one) for one in _delays(clock, days, beyond))
    savings = {0.0: 0.0} | {one.delay: one.net for one in delays if one.net is not None}
    chance, met, judged = _judged(progress, limit, more) if limit else (None, None, None)
    return Ship(
        time=clock.observed + more,
        more=more,
        days=days,
        date=date,
        extrapolated=clock.testing_in(more) > clock.length * REACH * SLACK,
        chance=chance,
        met=met,
        verdict=judged,
        rate=progress.rate(more),
        found=every.failures(more).tolist(),
        beyond=beyond,
        after=every.failures(end, more).tolist(),
        serious_found=serious and serious.failures(more).tolist(),
        serious_after=serious and serious.failures(end, more).tolist(),
        delays=delays,
        best_delay=None if growth.fault_cost is None else max(savings, key=savings.__getitem__),
    )


def _delays(clock: Clock, days: float | None, longest: float) -> Iterator[tuple[float, int | None]]:
    """Yields each delay in the log's unit and in days: by weeks, or by days where not even a week is in reach."""
    if days is None or not clock.calendar or not 1 <= (most := longest / clock.calendar.per_day * SLACK) < 1e9:
        yield from ((longest * place / _UNDATED_DELAYS, None) for place in range(1, _UNDATED_DELAYS + 1))
        return
    step = WEEK * math.ceil(most // WEEK / _MAX_DELAYS) or 1
    for further in range(step, int(most) + 1, step):
        whole = further * clock.calendar.per_day
        yield whole if clock.counts_days else clock.ahead_in_days(days + further) - clock.ahead_in_days(days), further


def _judged(progress: Progress, limit: float, more: float) -> tuple[float, bool, Verdict]:
    """Returns the chance on the day, whether the goal counts as met, and the verdict.

    Neither may rest on a fall that lies beyond the horizon, and a rising rate makes no later day likely.
    """
    chance = progress.chance(limit, more)
    in_sight = progress.chance(limit, min(more, progress.outlook.clock.ahead_of(progress.sight)))
    is_rising = progress.no_date == "worsening" and more > 0 and verdict(chance) == "likely"
    can_tell = verdict(in_sight) == verdict(chance) and not is_rising
    return chance, in_sight >= CHANCES[0], verdict(chance, can_tell)
