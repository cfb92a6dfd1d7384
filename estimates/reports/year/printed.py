"""Words a year in service for a document, whether it is a plan's or a running service's."""

from estimates.reports.blocks import Block, Paragraph, Text, figures_table
from estimates.reports.print.chapters import no_requirement, shown_overview, verdict_in_brief, verdict_sentence
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.year.months import DOWNTIME, INCIDENTS, OUTAGES, judged_measure, measures_of
from reliability.engine.requirement import Verdict
from reliability.engine.year.costs import Bill
from reliability.engine.year.result import Year
from reliability.wording.figures import between, estimated_chance, exact, in_band, money, number
from reliability.wording.language import gettext as _
from reliability.wording.service import months_text
from reliability.wording.year import describe_goal


def totals_finding(year: Year) -> str:
    sentences = {
        INCIDENTS: _(
            "The forecast covers {months}. The mean number of incidents in that time is {mean}, with a median of "
            "{median} and a 90% band from {low} to {high}."
        ),
        OUTAGES: _("The mean number of outages is {mean}."),
        DOWNTIME: _("The mean downtime in all is {mean}, and with a probability of 95% it will not exceed {high}."),
    }
    return " ".join(
        sentences[one].format(
            months=months_text(year.months),
            mean=one.average(year),
            median=one.typical(year),
            low=one.write(one.band(year)[0], year),
            high=one.write(one.band(year)[-1], year),
        )
        for one in measures_of(year)
    )


def goal_finding(year: Year, verdict: Verdict | None) -> str:
    if not (year.goal and verdict):
        return no_requirement()
    goal = _("Each month is held to the following goal: {goal}.").format(goal=describe_goal(year.goal))
    if verdict == "cannot_tell" or not year.missed or year.chance_none_missed is None:
        return f"{goal} {verdict_sentence('cannot_tell')}"
    chances = _(
        "The probability of meeting it is {worst} in the worst month, and {every} in all the months together. The "
        "number of months that miss it is {mean} on average, and with a probability of 95% will not exceed {most}."
    )
    if year.months == 1:
        chances = _("The probability of meeting it is {worst}.")
    chances = chances.format(
        worst=estimated_chance(year.chance),
        every=estimated_chance(year.chance_none_missed),
        mean=exact(round(year.missed_mean or 0, 1)),
        most=exact(round(year.missed[-1])),
    )
    return f"{goal} {chances} {_worst_month(verdict) if year.months > 1 else verdict_sentence(verdict)}"


def _worst_month(verdict: Verdict) -> str:
    """Words the verdict as what it is: that on one month, and not on all of them together."""
    return {
        "likely": _("Any one month is likely to meet the goal."),
        "open": _("The worst month may or may not meet the goal."),
        "unlikely": _("The worst month is unlikely to meet the goal."),
    }[verdict]


def chance_finding(name: str, chance: float, verdict: Verdict, year: Year | None) -> str:
    """Says how one of several alternatives stands against the requirement that it states."""
    words = _("The alternative “{name}” meets its requirement with a probability of {chance}.")
    if verdict == "cannot_tell":
        words = _("For the alternative “{name}” the calculation cannot tell whether its requirement will be met.")
    elif year:
        # Its own span may be longer than the one that the alternatives are compared over.
        words = _(
            "Over {months}, the alternative “{name}” meets its goal in the worst month with a probability of {chance}."
        )
    return words.format(name=name, chance=estimated_chance(chance), months=year and months_text(year.months))


def gist(year: Year, verdict: Verdict | None) -> str:
    if not verdict:
        return ""
    if verdict == "cannot_tell" or year.missed_mean is None or year.months == 1:
        return verdict_in_brief(verdict)
    missed = _("The expected number of months that miss the goal is {missed} of {months}.")
    return f"{missed.format(missed=round(year.missed_mean), months=year.months)} {_worst_month(verdict)}"


def cost_finding(bill: Bill) -> str:
    words = _("The expected cost in all is {cost}.")
    return words.format(cost=money(number(bill.total, 3), bill.currency.removesuffix("."))) if bill.prices else ""


def shown_year(year: Year, page: Page) -> list[Block]:
    """Returns the table of a year's totals, and the chart of its months."""
    titles = {INCIDENTS: _("Number of incidents"), OUTAGES: _("Number of outages"), DOWNTIME: _("Total downtime")}
    rows: list[tuple[Text, ...]] = [
        (titles[one], one.typical(year), one.average(year), one.ends(year)) for one in measures_of(year)
    ]
    if (hours := year.support_hours) and year.support_hours_mean is not None:
        typical, mean = in_band(hours[1], hours), in_band(year.support_hours_mean, hours)
        rows.append((_("Hours of support"), typical, mean, between(hours, lambda end: in_band(end, hours))))
    table = figures_table("", _("Figure"), (_("Median"), _("Mean"), _("90% band")), rows)
    caption = _("Forecast for {months} in service").format(months=months_text(year.months))
    chart = {
        INCIDENTS: Words(_("Incidents by month"), _("The incidents of each month are shown in figure {number}.")),
        OUTAGES: Words(_("Outages by month"), _("The outages of each month are shown in figure {number}.")),
        DOWNTIME: Words(_("Downtime by month"), _("The downtime of each month is shown in figure {number}.")),
    }[judged_measure(year)]
    sentence = _("The totals over the whole forecast are given in table {number}.")
    return [*shown(table, caption, sentence), *page.show("chart", chart)]


def shown_costs(page: Page) -> list[Block]:
    return page.show("costs", Words(_("Expected cost"), _("The expected cost is worked out in table {number}.")))


def shown_months(page: Page) -> list[Block]:
    sentence = _(
        "The forecast for each month is given in table {number}, as the median over its 90% band. The medians of the "
        "months do not add up to that of the total."
    )
    return page.show("months", Words(_("Forecast by month"), sentence))


def compared_years(page: Page) -> list[Block]:
    """Returns the table and the chart of a comparison of years."""
    key = _(
        "Each figure is the mean over the months that all the alternatives have, with the worse end of its 90% band."
    )
    chart = page.show("chart", Words("", _("The alternatives are compared month by month in figure {number}.")))
    return [*shown_overview(page), Paragraph(key), *chart]
