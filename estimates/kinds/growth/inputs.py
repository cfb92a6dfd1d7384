"""Words a log's inputs, for its report and for telling two revisions apart."""

import datetime
from typing import Any

from estimates.kinds.growth.summary import count_text
from reliability.engine.growth.result import GrowthResult
from reliability.reading.day_lists import runs_of
from reliability.wording import growth as words
from reliability.wording.figures import between, exact, number, percent, price
from reliability.wording.language import gettext as _
from reliability.wording.ship import when


def log_inputs(document: dict[str, Any], result: GrowthResult) -> dict[str, str]:
    """Returns the inputs by their labels. One that was not given is an empty string."""

    def time(value: float | None) -> str:
        return words.amount(number(value, 6), result.unit) if value else ""

    def day(name: str) -> str:
        return words.date_text(datetime.date.fromisoformat(document[name])) if document.get(name) else ""

    prior, left_out, ship = result.prior, result.left_out, result.ship
    days_off = runs_of(map(datetime.date.fromisoformat, document.get("days_off") or ()))
    most_open, delay_cost = document.get("max_serious_open"), price(document, "delay_cost")
    serious = [one.priority for one in (result.bugs.priorities if result.bugs else ()) if one.serious and one.priority]
    return {
        _("Failures"): count_text(result.failures),
        _("Periods"): count_text(len(document["periods"])) if document.get("periods") else "",
        _("End of observation"): time(result.observed),
        _("First day of testing"): day("start"),
        _("Last day so far"): day("until"),
        _("Hours of testing a day"): exact(document["hours_a_day"]) if document.get("hours_a_day") else "",
        _("Days with no testing"): ", ".join(" – ".join(map(words.date_text, dict.fromkeys(run))) for run in days_off),
        _("Left out"): left_out_text(result) if left_out else "",
        _("Goal for the release"): goal_text(document.get("requirement") or {}, result.unit),
        _("Release date"): when(ship.date, ship.time, result.unit) if ship else "",
        _("Cost of delay"): delay_cost and f"{delay_cost} {words.per_unit(result.unit)}",
        _("Extra cost of a bug that customers find"): price(document, "fault_cost"),
        _("Serious priorities"): ", ".join(serious or document.get("serious") or ()),
        _("The goal and the costs are for serious bugs alone"): _("Yes") if document.get("serious_only") else "",
        _("Most serious bugs that may stay open"): "" if most_open is None else exact(most_open),
        _("Planned length of testing"): time(prior.planned if prior else None),
        _("Failures that the early estimate expects in all the testing"): (
            f"{count_text(prior.by_planned[1])} ({between(prior.by_planned, count_text)})" if prior else ""
        ),
    }


def left_out_text(result: GrowthResult) -> str:
    assert result.left_out
    until = words.amount(number(result.left_out.until, 6), result.unit)
    return _("the first {time}; failures: {count}").format(time=until, count=count_text(result.left_out.failures))


def goal_text(asked: dict[str, Any], unit: str) -> str:
    """Words the limits on a log's rate as they were typed, in its own unit."""
    parts = []
    if asked.get("mttf"):
        parts.append(_("at least {time} between failures").format(time=words.amount(exact(asked["mttf"]), unit)))
    if asked.get("lambda"):
        parts.append(f"λ ≤ {exact(asked['lambda'])} {words.per_unit(unit)}")
    if asked.get("probability"):
        wanted = _("a {chance} chance of {time} without a failure")
        time = words.amount(exact(asked["hours"]), unit)
        parts.append(wanted.format(chance=percent(asked["probability"], 12), time=time))
    return "; ".join(parts)
