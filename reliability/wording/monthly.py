"""Words a program's failures in a service's own units, as so many a month."""

from collections.abc import Sequence

from reliability.engine.program.result import ProgramResult
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.wording.figures import availability, number, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext


def failures_title(result: ProgramResult) -> str:
    return _("Incidents in the first month") if result.method.counts_incidents else _("Failures a month")


def counts_outages(result: ProgramResult) -> bool:
    """Returns whether outages matter most, which they do where they are known, unless the requirement counts all."""
    return bool(result.lambda_critical) and not (result.requirement and result.requirement.counts == "failures")


def counted_share(result: ProgramResult) -> float:
    """Returns the share of all failures that matters most."""
    return result.factors["critical_share"].value if counts_outages(result) else 1.0


def counted_title(result: ProgramResult) -> str:
    return _("Outages a month") if counts_outages(result) else failures_title(result)


def counted_a_month(result: ProgramResult, rate: float) -> float:
    """Returns the month's count of the failures that matter most, from a rate of all failures."""
    return rate * counted_share(result) * HOURS_PER_MONTH


def counted_text(result: ProgramResult, rate: float) -> str:
    """Writes the month's count of the failures that matter most, with its noun: 2.2 outages."""
    return events(result, counted_a_month(result, rate), counts_outages(result))


def events(result: ProgramResult, count: float, are_outages: bool = False, figures: int = 2) -> str:
    shown = float(f"{min(count, 1e15):.{figures}g}")
    if are_outages:
        words = ngettext("{count} outage", "{count} outages", shown)
    elif result.method.counts_incidents:
        words = ngettext("{count} incident", "{count} incidents", shown)
    else:
        words = ngettext("{count} failure", "{count} failures", shown)
    return words.format(count=number(count, figures))


def month_availability(downtime_minutes: float) -> str:
    """Writes the availability from the downtime, which keeps its digits however near 100% the availability is."""
    return availability(downtime_minutes / 60 / HOURS_PER_MONTH)


def month_downtime(minutes: float) -> str:
    return short_duration(minutes / 60)


def upper_end(typical: float, counts: Sequence[float]) -> float:
    """Returns a band's top, or the mean if that is higher: counts are whole, so a rare event's band can end at 0."""
    return max(counts[-1], typical)
