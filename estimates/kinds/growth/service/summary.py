"""Gives a running service's answer in a few figures, and its inputs in words."""

import datetime
from functools import partial
from typing import Any

from estimates.kinds.growth.inputs import goal_text
from estimates.reports.year.answer import list_figures
from estimates.reports.year.months import MonthName
from reliability.engine.growth.service.document import Plan
from reliability.engine.growth.service.result import ServiceResult
from reliability.wording import service as words
from reliability.wording.figures import NO_VALUE, exact, in_band, number, price, short_duration
from reliability.wording.growth import amount, date_text
from reliability.wording.language import gettext as _
from reliability.wording.year import describe_goal

# Months are named only where the longest past and horizon stay within the calendar.
_NAMED_YEARS = range(100, 9900)


def short_figures(result: ServiceResult) -> list[tuple[str, str]]:
    """Returns the figures for the editor's panel and the project's list."""
    if result.year:
        return list_figures(result.year)
    rate = in_band(result.per_month[1], result.per_month) if result.observed else NO_VALUE
    return [(_("Incidents a month so far"), rate), (_("Forecast"), _("Too early"))]


def month_names(result: ServiceResult) -> MonthName | None:
    return partial(words.month_name, result.until) if result.until and result.until.year in _NAMED_YEARS else None


def plan_text(document: dict[str, Any]) -> str:
    plan = Plan.model_construct(
        **{name: one for name, one in (document.get("service") or {}).items() if one is not None}
    )
    return words.plan_text(list(plan.pace), plan.testing_length, int(plan.months))


def service_inputs(document: dict[str, Any], result: ServiceResult) -> dict[str, str]:
    """Returns the inputs by their labels. One that was not given is an empty string."""

    def hours(name: str) -> str:
        return short_duration(document[name]) if document.get(name) else ""

    left_out, start = result.left_out, document.get("start")
    return {
        _("Incidents"): exact(result.incidents),
        _("Outages"): "" if result.outages is None else exact(result.outages),
        _("Downtime"): short_duration(result.downtime_minutes / 60) if result.downtime_minutes else "",
        _("Observed"): words.months_text(result.months_observed) if result.observed else "",
        _("First day of the log"): date_text(datetime.date.fromisoformat(start)) if start else "",
        _("Last day so far"): date_text(result.until) if result.until else "",
        _("Left out"): left_out_text(result) if left_out else "",
        _("Average outage"): hours("mttr"),
        _("Goal"): _goal(document.get("requirement") or {}, result),
        _("Months to forecast"): exact(result.year.months) if result.year else "",
        _("Plan"): plan_text(document),
        _("Cost of an incident"): price(document, "incident_cost"),
        _("Cost of a minute of downtime"): price(document, "minute_cost"),
        _("Cost of a missed month"): price(document, "miss_cost"),
        _("Cost of this alternative"): price(document, "cost"),
        _("Work on an incident"): hours("incident_hours"),
    }


def _goal(asked: dict[str, Any], result: ServiceResult) -> str:
    """Words the goal, whose limit on the rate is per hour, and then the limits that were typed to give that."""
    if not result.requirement:
        return ""
    goal = result.requirement.goal
    typed = "" if asked.get("lambda") == goal.rate else f" ({goal_text(asked, result.unit)})"
    return describe_goal(goal) + typed


def left_out_text(result: ServiceResult) -> str:
    assert result.left_out
    until = amount(number(result.left_out.until, 6), result.unit)
    return _("the first {time}; incidents: {count}").format(time=until, count=exact(result.left_out.failures))
