"""Builds the answer from a year: its verdict, its three figures, its chart and its costs."""

from collections.abc import Sequence

from estimates.reports.answer import Answer, band_tile
from estimates.reports.blocks import Strong, Text, Tile
from estimates.reports.costs import costs_section
from estimates.reports.year.months import (
    DOWNTIME,
    INCIDENTS,
    OUTAGES,
    Measure,
    MonthName,
    PastMonth,
    judged_measure,
    measures_of,
    months_chart,
)
from reliability.engine.year.costs import Bill
from reliability.engine.year.result import Period, Year
from reliability.wording.figures import estimated_chance, money, number
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext
from reliability.wording.verdicts import verdict_title
from reliability.wording.year import MONTHS_A_YEAR, chances_sentence, incidents_sentence, year_sentence

_FIGURES = 3


def year_answer(
    year: Year, bill: Bill, past: Sequence[PastMonth] = (), name: MonthName | None = None, can_tell: bool = True
) -> Answer:
    """Returns all that the year itself tells. Its kind adds what was assumed, the caveat and what would change it."""
    context: Text = chances_sentence(year) if can_tell else Strong(f"{verdict_title('cannot_tell')}.")
    return Answer(
        verdict=year_sentence(year) if can_tell else incidents_sentence(year),
        context=context,
        figures=_figures(year, bill),
        footnote=_("Budget on the average. “Bad” means 1 in 20."),
        chart=months_chart(year, past, name),
        sections=[costs_section(bill)],
    )


def total_title(measure: Measure, months: int) -> str:
    if months == MONTHS_A_YEAR:
        return {
            INCIDENTS: _("Incidents in the year"),
            OUTAGES: _("Outages in the year"),
            DOWNTIME: _("Downtime in the year"),
        }[measure]
    titles = {
        INCIDENTS: ngettext("Incidents in {months} month", "Incidents in {months} months", months),
        OUTAGES: ngettext("Outages in {months} month", "Outages in {months} months", months),
        DOWNTIME: ngettext("Downtime in {months} month", "Downtime in {months} months", months),
    }
    return titles[measure].format(months=months)


def _figures(year: Year, bill: Bill) -> list[Tile]:
    """Returns the three figures that matter most. Money and support displace what the goal is not about."""
    budget = []
    if bill.prices:
        title = ngettext("Cost in {months} month", "Cost in {months} months", year.months).format(months=year.months)
        cost = money(number(bill.total, 2), bill.currency)
        budget.append(Tile(_("Cost in the year") if year.months == MONTHS_A_YEAR else title, "", average=cost))
    if year.support_hours:
        budget.append(band_tile(_("Hours of support"), year.support_hours, year.support_hours_mean))
    known = measures_of(year)
    wanted = [one for one in dict.fromkeys([judged_measure(year), INCIDENTS, DOWNTIME, OUTAGES]) if one in known]
    kept = wanted[: max(_FIGURES - len(budget), 2)]
    totals = [_tile(total_title(one, year.months), one, year) for one in known if one in kept]
    ends = [
        _tile(_("Incidents in month {number}").format(number=month), INCIDENTS, year.by_month[month - 1])
        for month in (1, year.months)
    ]
    return [*totals, *budget, *(ends if year.months > 1 else [])][:_FIGURES]


def _tile(title: str, measure: Measure, period: Period) -> Tile:
    return Tile(title, measure.typical(period), band=measure.ends(period), average=measure.average(period))


def list_figures(year: Year) -> list[tuple[str, str]]:
    """Returns a year's figures for its row in a project's list."""
    # A comparison gives the means under the same titles.
    figures = [
        (f"{total_title(one, year.months)} ({_('typical')})", one.typical(year))
        for one in measures_of(year)
        if one is not OUTAGES
    ]
    if year.goal:
        figures.append((_("Chance in the worst month"), estimated_chance(year.chance)))
    return figures
