"""States a program's results, and draws the conclusion from them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from estimates.kinds.program.printed.calculation import stated_hours
from estimates.kinds.program.printed.inputs import stated_requirement
from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import can_be_drawn
from estimates.kinds.program.report.choice import have_years, rivals_of
from estimates.kinds.program.report.rate_charts import survival_chart
from estimates.reports.blocks import Aside, Block, CurveChart, Paragraph, Table, Text, figures_table
from estimates.reports.costs import break_even, cheapest_sentence
from estimates.reports.print.chapters import lowest, no_requirement, shown_results, verdict_in_brief, verdict_sentence
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.year import printed as year_words
from reliability.engine.program.choosing import bill_of
from reliability.engine.program.result import ProgramResult, RequirementResult
from reliability.engine.year.costs import overall_costs
from reliability.wording import monthly
from reliability.wording.figures import at_least, at_most, between, estimated_chance, exact, number, running_chance
from reliability.wording.language import gettext as _

_FIGURES = 3


def exhibits(subject: ProgramInput, page: Page) -> list[Block]:
    result = subject.result
    blocks = shown_results(_table(subject))
    if result.year:
        blocks += year_words.shown_year(result.year, page)
    blocks += year_words.shown_costs(page)
    if can_be_drawn(result):
        chart = survival_chart([subject])
        if result.year and isinstance(chart.plot, CurveChart):
            # A goal for the months is no point on this curve.
            chart = replace(chart, plot=replace(chart.plot, marks=()))
        blocks += [*shown(chart, *_survival_words(result)), *_marked_limit(result)]
    return blocks


def _marked_limit(result: ProgramResult) -> list[Block]:
    """Explains why the chart's limit is not the requirement's own, where only some failures count."""
    share, asked = monthly.counted_share(result), result.requirement
    if result.year or not asked or not 0 < share < 1 or not math.isfinite(asked.limit):
        return []
    words = _("The curve is for all failures. For these, the limit on outages allows a rate of {limit} per hour.")
    return [Paragraph(words.format(limit=at_most(asked.limit / share)))]


def in_brief(subject: ProgramInput, page: Page) -> list[Block]:
    if year := subject.result.year:
        return [*year_words.shown_year(year, page), *year_words.shown_costs(page)]
    chart = page.show("chart", _survival_words(subject.result))
    return [*shown_results(_table(subject)), *year_words.shown_costs(page), *chart]


def _survival_words(result: ProgramResult) -> Words:
    sentence = _("The probability of no failure is plotted against the running time in figure {number}.")
    if result.method.counts_incidents:
        sentence = _("The probability of no incident, at the first month's rate, is plotted in figure {number}.")
    return Words(_("Probability of no failure, P(t)"), sentence)


def _table(subject: ProgramInput) -> Table:
    result, band = subject.result, subject.result.interval

    def row(title: str, value: float, ends: Sequence[float], write: Callable[..., str] = number) -> tuple[Text, ...]:
        return title, write(value), between(ends, partial(write, figures=2))

    running = _("Probability of no failure in {hours} h")
    times = sorted({stated_hours(subject), *(() if result.year else filter(None, result.hours))})
    rows = [
        row(_("Number of faults before testing"), result.faults_initial, band.faults_initial),
        row(_("Number of faults after testing"), result.faults_remaining, band.faults_remaining),
        row(_rate_title(result), result.rate, band.rate),
        row(_("Mean time to failure, h"), result.mttf, band.mttf),
        *(
            row(running.format(hours=exact(t)), result.rate, band.rate[::-1], partial(running_chance, hours=t))
            for t in times
        ),
    ]
    if result.lambda_critical is not None and band.lambda_critical:
        rows.append(row(_("Outage rate, per hour"), result.lambda_critical, band.lambda_critical))
    minutes = result.monthly.downtime_minutes if result.monthly else None
    if minutes is not None and not result.year and band.monthly and (ends := band.monthly.downtime_minutes):
        up = monthly.month_availability
        rows.append((_("Long-run availability coefficient"), up(minutes), between(ends[::-1], up)))
    return figures_table("", _("Figure"), (_("Value"), _("90% band")), rows)


def _rate_title(result: ProgramResult) -> str:
    if result.method.counts_incidents:
        return _("Incident rate in the first month, per hour")
    return _("Failure rate in service, per hour")


def gist(result: ProgramResult) -> str:
    verdict = result.requirement.verdict if result.requirement else None
    return year_words.gist(result.year, verdict) if result.year else verdict_in_brief(verdict) if verdict else ""


def findings(subject: ProgramInput) -> list[str]:
    result, asked = subject.result, subject.result.requirement
    faults = _(
        "The expected number of faults in the program is about {initial} before testing and {remaining} after it."
    )
    faults = faults.format(initial=number(result.faults_initial, 2), remaining=number(result.faults_remaining, 2))
    cost = year_words.cost_finding(bill_of(result))
    if result.year:
        verdict = asked.verdict if asked else None
        told = [f"{faults} {year_words.totals_finding(result.year)}", year_words.goal_finding(result.year, verdict)]
    else:
        told = [
            f"{faults} {_rate_finding(subject)}",
            _requirement_finding(subject, asked) if asked else no_requirement(),
        ]
    return list(filter(None, [*told, _testing_needed(result, asked) if asked else "", cost]))


def _rate_finding(subject: ProgramInput) -> str:
    result, hours = subject.result, stated_hours(subject)
    words = _(
        "The failure rate in service is {rate} per hour, with a 90% band from {low} to {high}. The mean time to "
        "failure is {mttf} h, and the probability of running for {hours} h without a failure is {chance}."
    )
    return words.format(
        rate=number(result.rate, _FIGURES),
        low=number(result.interval.rate[0], 2),
        high=number(result.interval.rate[-1], 2),
        mttf=number(result.mttf, _FIGURES),
        hours=exact(hours),
        chance=running_chance(result.rate, hours, _FIGURES),
    )


def _requirement_finding(subject: ProgramInput, asked: RequirementResult) -> str:
    result, stated = subject.result, stated_requirement(subject)
    if asked.verdict == "cannot_tell":
        why = _("The planned test effectiveness is beyond all public data.")
        if result.warns("speed_extrapolated"):
            why = _("The failure rate is extrapolated beyond the processor speeds at which the method was measured.")
        return f"{stated} {why} {verdict_sentence(asked.verdict)}"
    share, sentences = monthly.counted_share(result), [stated]
    if math.isfinite(asked.limit):
        allowed = _("It allows a failure rate of at most {limit} per hour.")
        if share < 1:
            allowed = _("It allows an outage rate of at most {limit} per hour.")
        held = _("The calculated value of {rate} is within this limit.")
        if not asked.met:
            held = _("The calculated value of {rate} exceeds this limit.")
        sentences += [allowed.format(limit=at_most(asked.limit)), held.format(rate=number(result.rate * share, 3))]
    chance = _("Allowing for the uncertainty, the probability of meeting the requirement is {chance}.")
    return " ".join([*sentences, chance.format(chance=estimated_chance(asked.chance)), verdict_sentence(asked.verdict)])


def _testing_needed(result: ProgramResult, asked: RequirementResult) -> str:
    if asked.met or asked.verdict == "cannot_tell" or not math.isfinite(asked.Q_needed):
        return ""
    words = _("An even chance of meeting the requirement takes a test effectiveness Q of at least {Q}.")
    if asked.Q_needed > result.testing_seen:
        return f"{words.format(Q=at_least(asked.Q_needed))} {_('No public data shows so high a value.')}"
    hours = _("That corresponds to {hours} h of testing.").format(hours=at_least(asked.test_hours_needed))
    return " ".join([words.format(Q=at_least(asked.Q_needed)), hours * math.isfinite(asked.test_hours_needed)]).strip()


def compared_figures(rivals: Sequence[ProgramInput]) -> list[Block]:
    """Returns the table of the papers' figures, for alternatives whose rates measure the same."""
    hours = stated_hours(rivals[0])
    headings = (
        _("Number of faults after testing"),
        _rate_title(rivals[0].result),
        _("Mean time to failure, h"),
        _("Probability of no failure in {hours} h").format(hours=exact(hours)),
    )
    rows: list[tuple[Text, ...]] = [
        (
            one.name,
            number(result.faults_remaining),
            (number(result.rate), Aside(between(result.interval.rate))),
            number(result.mttf),
            running_chance(result.rate, hours),
        )
        for one in rivals
        for result in [one.result]
    ]
    sentence = _("The results for each alternative are given in table {number}, with the 90% band under each rate.")
    return shown(figures_table("", _("Alternative"), headings, rows), _("Results of the calculation"), sentence)


def compared_findings(subjects: Sequence[ProgramInput], page: Page) -> list[str]:
    """Returns which alternative is the best, and how each stands against the requirement that it states."""
    rivals, chosen = rivals_of(subjects), f"{page.headline.sentence} {page.headline.context}".strip()
    if len(rivals) > 1 and not have_years(subjects):
        sentence = _("The alternative “{name}” has the lowest failure rate in service, {value}.")
        if rivals[0].result.method.counts_incidents:
            sentence = _("The alternative “{name}” has the lowest incident rate in the first month, {value}.")
        rates = lowest(rivals, sentence, lambda one: (one.rate, f"{number(one.rate, _FIGURES)} {_('per hour')}"))
        costs, names = overall_costs([bill_of(one.result) for one in rivals]), [one.name for one in rivals]
        cheapest = costs and cheapest_sentence(names, costs)
        chosen = f"{rates} {cheapest} {break_even(names, costs)}" if costs and cheapest else rates
    chances = (
        year_words.chance_finding(one.name, asked.chance, asked.verdict, one.result.year)
        for one in subjects
        if (asked := one.result.requirement)
    )
    return [chosen, " ".join(chances) or no_requirement()]
