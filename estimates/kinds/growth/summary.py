"""Gives a log's answer in a few figures, for its report, the editor's panel and the project's list."""

import math

from estimates.reports.report_input import ReportInput
from reliability.engine.growth.result import Counts, GrowthResult, Milestone
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, at_least, between, estimated_chance, exact, number, percent
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext
from reliability.wording.ship import when
from reliability.wording.verdicts import verdict_word

CALENDAR_UNITS = ("days", "weeks", "months")

LogInput = ReportInput[GrowthResult]


def count_text(count: float) -> str:
    return exact(round(count)) if math.isfinite(count) else NO_VALUE


def time_text(time: float, result: GrowthResult) -> str:
    return words.amount(number(time, 3), result.unit)


def count_band(counts: Counts) -> str:
    return between(counts, count_text)


def caption(result: GrowthResult) -> str:
    if result.basis == "nothing" or not result.observed:
        return _("No testing yet")
    found = ngettext("{count} failure in {time}", "{count} failures in {time}", result.failures)
    found = found.format(count=exact(result.failures), time=words.amount(number(result.observed, 6), result.unit))
    return _("Simulated: {log}").format(log=found) if result.simulated else found


def milestone_text(milestone: Milestone, result: GrowthResult) -> str:
    """Returns a date where there is one, and otherwise the further testing."""
    if milestone.reason:
        return _("no date")
    if not milestone.more:
        return _("reached")
    if result.release and not result.release.is_in_sight(milestone.more):
        return _("not in sight")
    if milestone.date:
        return words.date_text(milestone.date)
    return "+" + words.amount(at_least(milestone.more), result.unit)


def short_figures(result: GrowthResult) -> list[tuple[str, str]]:
    is_known = result.basis != "nothing"
    figures = [
        (_("Trend"), words.trend_word(result.trend.verdict) if result.failures else NO_VALUE),
        (_("Time between failures"), time_text(result.mttf[1], result) if is_known else NO_VALUE),
        (_("Release and its chance"), _release_text(result) if is_known else NO_VALUE),
    ]
    if result.bugs and result.bugs.serious_open is not None:
        figures.append((_("Serious bugs open"), count_text(result.bugs.serious_open)))
    return figures


def _release_text(result: GrowthResult) -> str:
    """Returns the planned day with the chance on it, or else the day that is 80% sure."""
    if ship := result.ship:
        day = when(ship.date, ship.time, result.unit)
        if ship.chance is None:
            return day
        chance = verdict_word(ship.verdict) if ship.verdict == "cannot_tell" else estimated_chance(ship.chance)
        return f"{day}: {chance}"
    if not result.release:
        return NO_VALUE
    likely = result.release.milestones[1]
    text = milestone_text(likely, result)
    return f"{text}: {percent(likely.chance)}" if likely.more and result.release.is_in_sight(likely.more) else text
