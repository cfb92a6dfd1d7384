"""Words a year in service: its verdict, its goal and its chances."""

import math

from reliability.engine.year.result import Goal, Year
from reliability.wording.figures import at_most, estimated_chance, exact, in_band, rounded_in_band
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext
from reliability.wording.verdicts import describe_requirement, stated_share

MONTHS_A_YEAR = 12


def year_sentence(year: Year) -> str:
    """Returns the verdict: how many months will miss the goal or, with no goal, how many incidents there will be."""
    if not (year.goal and year.missed and math.isfinite(year.missed_mean or 0)):
        return incidents_sentence(year)
    if year.months == 1:
        return _("The month has a {chance} chance of meeting the goal.").format(chance=estimated_chance(year.chance))
    missed, (fewest, _middle, most) = round(year.missed_mean or 0), map(round, year.missed)
    words = _expectation(year.goal, missed, year.months)
    is_a_year = year.months == MONTHS_A_YEAR
    if not missed and not most:
        ending = _(", even in a bad year") if is_a_year else _(", even in a bad case")
    elif not missed:
        ending = (
            ngettext("; {count} month misses in a bad year", "; {count} months miss in a bad year", most)
            if is_a_year
            else ngettext("; {count} month misses in a bad case", "; {count} months miss in a bad case", most)
        )
    elif most == year.months > missed:
        ending = _("; all {count} in a bad year") if is_a_year else _("; all {count} in a bad case")
    elif most > missed:
        ending = _("; {count} in a bad year") if is_a_year else _("; {count} in a bad case")
    elif missed == year.months > fewest:
        ending, most = _("; {count} in a good year") if is_a_year else _("; {count} in a good case"), fewest
    else:
        ending = ""
    return f"{words}{ending.format(count=most)}."


def _expectation(goal: Goal, missed: int, months: int) -> str:
    parts = [part for part in (goal.availability, goal.per_month, goal.rate) if part is not None]
    if parts == [goal.availability] and goal.availability:
        named = stated_share(goal.availability)
        never, always = (
            _("Expect to hold {goal} in every month of {months}"),
            _("Expect to miss {goal} in every month of {months}"),
        )
        sometimes = ngettext(
            "Expect to miss {goal} in about {missed} month of {months}",
            "Expect to miss {goal} in about {missed} months of {months}",
            missed,
        )
    elif parts == [goal.per_month] and goal.per_month is not None:
        named = counted(goal.per_month, exact(goal.per_month), goal.counts == "outages")
        never, always = (
            _("Expect at most {goal} in every month of {months}"),
            _("Expect over {goal} in every month of {months}"),
        )
        sometimes = ngettext(
            "Expect over {goal} in about {missed} month of {months}",
            "Expect over {goal} in about {missed} months of {months}",
            missed,
        )
    else:
        named = ""
        never, always = (
            _("Expect to meet the goal in every month of {months}"),
            _("Expect to miss the goal in every month of {months}"),
        )
        sometimes = ngettext(
            "Expect to miss the goal in about {missed} month of {months}",
            "Expect to miss the goal in about {missed} months of {months}",
            missed,
        )
    return {0: never, months: always}.get(missed, sometimes).format(goal=named, missed=missed, months=months)


def incidents_sentence(year: Year) -> str:
    _least, typical, most = (in_band(count, year.incidents) for count in year.incidents)
    words = ngettext(
        "Typically {count} in {months} month; {most} in a bad case.",
        "Typically {count} in {months} months; {most} in a bad case.",
        year.months,
    )
    if year.months == MONTHS_A_YEAR:
        words = _("Typically {count} a year; {most} in a bad year.")
    # The noun agrees with the figure as it is written, whose digits may be fewer.
    shown = rounded_in_band(year.incidents[1], year.incidents)[0] if math.isfinite(year.incidents[1]) else 0
    return words.format(count=counted(shown, typical), months=year.months, most=most)


def counted(count: float, written: str, are_outages: bool = False) -> str:
    """Writes a count with its noun: 2 outages."""
    if are_outages:
        return ngettext("{count} outage", "{count} outages", count).format(count=written)
    return ngettext("{count} incident", "{count} incidents", count).format(count=written)


def chances_sentence(year: Year) -> str:
    """Returns the chance of holding the goal in the worst month and in all of them, after a goal of several parts."""
    if not year.goal or year.chance_none_missed is None:
        return ""
    words = _("The chance of meeting the goal is {worst} in the worst month, and {every} in all {months}.")
    chances = words.format(
        worst=estimated_chance(year.chance), every=estimated_chance(year.chance_none_missed), months=year.months
    )
    is_named = year.months > 1 and year.goal.rate is None and None in (year.goal.availability, year.goal.per_month)
    goal = "" if is_named else _("The goal: {goal}.").format(goal=describe_goal(year.goal))
    return " ".join(filter(None, [goal, chances if year.months > 1 else ""]))


def describe_goal(goal: Goal) -> str:
    are_outages, parts = goal.counts == "outages", []
    if goal.availability is not None:
        parts.append(describe_requirement({"availability": goal.availability}, by_month=True))
    if goal.per_month is not None:
        parts.append(
            _("at most {count} a month").format(count=counted(goal.per_month, exact(goal.per_month), are_outages))
        )
    if goal.rate is not None:
        words = _("outage rate at most {rate} per hour") if are_outages else _("λ at most {rate} per hour")
        parts.append(words.format(rate=at_most(goal.rate)))
    return "; ".join(parts)
