"""Says which of several years to choose, in one sentence, one chart and one table. The first is the baseline."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from estimates.reports.answer import CHART_HEIGHT, Answer, featured
from estimates.reports.axes import can_be_drawn
from estimates.reports.blocks import (
    Aside,
    Axis,
    Chart,
    Curve,
    CurveChart,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    figures_table,
)
from estimates.reports.costs import break_even, cheapest_sentence, cost_cell
from estimates.reports.year.answer import total_title
from estimates.reports.year.months import DOWNTIME, INCIDENTS, OUTAGES, Measure, MonthName, measures_of, month_axis
from reliability.engine.year.costs import Bill, Costs, overall_costs
from reliability.engine.year.result import Month, Year
from reliability.wording.figures import NO_VALUE, estimated_chance, exact, number, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word
from reliability.wording.year import describe_goal


@dataclass(frozen=True)
class Alternative:
    name: str
    # It heads its row: its link, and what sets it apart.
    heading: Text
    year: Year
    # It is for the months that all the alternatives have, which `shared_months` gives.
    bill: Bill
    # Its chances are left out if they rest on more than the evidence shows.
    can_tell: bool = True


class _Ranking(NamedTuple):
    sentence: str
    # The lowest is the best.
    values: Sequence[float]
    write: Callable[[float], str]


def shared_months(years: Sequence[Year]) -> int:
    return min(year.months for year in years)


def years_answer(alternatives: Sequence[Alternative], name: MonthName | None = None) -> Answer:
    """Returns all that the years themselves tell. Their kind adds what was assumed, and its warnings."""
    names, months = [one.name for one in alternatives], shared_months([one.year for one in alternatives])
    costs = overall_costs([one.bill for one in alternatives])
    key = _("Averages, to budget on, over the worse end of each 90% band.")
    if any(one.year.months > months for one in alternatives):
        key = _("The alternatives look ahead for different times, so only the months that all have are compared.")
    if len(goals := {describe_goal(one.year.goal) for one in alternatives if one.year.goal}) == 1:
        key += " " + _("The goal: {goal}.").format(goal=goals.pop())
    caveat = _("Each figure may be well off, but that error is largely shared, so the ranking is the firmer part.")
    if costs and (costs.below or costs.above):
        caveat = _("The averages may be well off. The lower they prove, the less a dearer plan pays back.")
    table = Section("overview", _("The alternatives"), [_overview(alternatives, months, costs), Paragraph(key, True)])
    return Answer(
        verdict=(costs and cheapest_sentence(names, costs)) or _best(alternatives, months),
        context=break_even(names, costs) if costs else "",
        chart=_chart(alternatives, months, name),
        caveat=caveat,
        sections=[table],
    )


def _mean(measure: Measure, year: Year, months: int) -> float:
    return math.fsum(map(measure.mean, year.by_month[:months]))


def _misses(year: Year, months: int) -> list[float]:
    return [1 - (month.chance or 0) for month in year.by_month[:months]]


def _are_judged(alternatives: Sequence[Alternative]) -> bool:
    return all(one.year.goal and one.can_tell for one in alternatives)


def _two_figures(value: float) -> str:
    return number(value, 2)


def _time(minutes: float) -> str:
    return short_duration(minutes / 60) if minutes else "0"


def _rankings(alternatives: Sequence[Alternative], months: int) -> Iterator[_Ranking]:
    """Yields the ways to rank the years, the most telling first."""
    years = [one.year for one in alternatives]
    if _are_judged(alternatives):
        misses = [_misses(year, months) for year in years]
        words = _("“{name}” is likeliest to meet the goal: {best} in its worst month, against {other} for “{rival}”.")
        yield _Ranking(words, list(map(max, misses)), lambda miss: estimated_chance(1 - miss))
        words = _("“{name}” misses the goal least: {best} of the months on average, against {other} for “{rival}”.")
        yield _Ranking(words, list(map(math.fsum, misses)), lambda missed: exact(round(missed, 1)))
    sentences = {
        INCIDENTS: _("“{name}” has the fewest incidents: {best} on average, against {other} for “{rival}”."),
        OUTAGES: _("“{name}” has the fewest outages: {best} on average, against {other} for “{rival}”."),
        DOWNTIME: _("“{name}” has the least downtime: {best} on average, against {other} for “{rival}”."),
    }
    for measure, words in sentences.items():
        if all(measure in measures_of(year) for year in years):
            means = [_mean(measure, year, months) for year in years]
            yield _Ranking(words, means, _time if measure is DOWNTIME else _two_figures)


def _best(alternatives: Sequence[Alternative], months: int) -> str:
    """Names the best by the first ranking that tells them apart, against the baseline or else the next best."""
    for sentence, values, write in _rankings(alternatives, months):
        best, *others = sorted(range(len(values)), key=values.__getitem__)
        if behind := [place for place in others if write(values[place]) != write(values[best])]:
            rival = 0 if 0 in behind else behind[0]
            names = {"name": alternatives[best].name, "rival": alternatives[rival].name}
            return sentence.format(best=write(values[best]), other=write(values[rival]), **names)
    return _("These alternatives come out alike.")


def _overview(alternatives: Sequence[Alternative], months: int, costs: Costs | None) -> Table:
    def figure(measure: Measure, year: Year) -> Text:
        if measure not in measures_of(year):
            return NO_VALUE
        mean = (_time if measure is DOWNTIME else _two_figures)(_mean(measure, year, months))
        most = f"{_('up to')} {measure.write(measure.band(year)[-1], year)}"
        return Strong(mean), Aside(most if year.months == months else "")

    years = [one.year for one in alternatives]
    known = [one for one in (INCIDENTS, OUTAGES, DOWNTIME) if any(one in measures_of(year) for year in years)]
    columns: dict[str, list[Text]] = {
        total_title(measure, months): [figure(measure, year) for year in years]
        for measure in known
        if measure is not OUTAGES or DOWNTIME not in known
    }
    if goals := {describe_goal(year.goal) for year in years if year.goal}:
        is_common = len(goals) == 1
        columns[_("Chance in the worst month")] = [_chance(one, months, is_common) for one in alternatives]
        columns[_("Months that miss the goal")] = [_missed(one, months) for one in alternatives]
    if costs and any(bill.cost is not None for bill in costs.bills):
        columns[_("Cost overall")] = list(map(cost_cell, costs.bills))
    rows = list(zip((one.heading for one in alternatives), *columns.values(), strict=True))
    return figures_table(_("The alternatives"), _("Alternative"), tuple(columns), rows)


def _chance(alternative: Alternative, months: int, is_common: bool) -> Text:
    year = alternative.year
    if not year.goal:
        return NO_VALUE
    chance = estimated_chance(1 - max(_misses(year, months))) if alternative.can_tell else verdict_word("cannot_tell")
    return Strong(chance), Aside("" if is_common else describe_goal(year.goal))


def _missed(alternative: Alternative, months: int) -> Text:
    year = alternative.year
    if not (year.missed and alternative.can_tell):
        return NO_VALUE
    most = f"{_('up to')} {exact(year.missed[-1])}" if year.months == months else ""
    return Strong(exact(round(math.fsum(_misses(year, months)), 1))), Aside(most)


def _chart(alternatives: Sequence[Alternative], months: int, name: MonthName | None) -> Chart | None:
    """Charts each month's chance of missing the goal or, unless all have a goal, its incidents on average."""
    is_judged = _are_judged(alternatives)
    caption = _("Chance of missing the goal, by month") if is_judged else _("Incidents by month, on average")
    write = estimated_chance if is_judged else _two_figures

    def value(month: Month) -> float:
        return 1 - (month.chance or 0) if is_judged else month.incidents_mean

    lines = [(one.name, [value(month) for month in one.year.by_month[:months]]) for one in alternatives]
    lines = featured(lines, lambda line: sum(line[1]))
    if not all(can_be_drawn(one) for _name, values in lines for one in values):
        return None
    numbers = list(range(1, months + 1))
    labels = [(name or exact)(month) for month in numbers]
    curves = [
        Curve(title, numbers, values, [f"{label}: {write(one)}" for label, one in zip(labels, values, strict=True)])
        for title, values in lines
    ]
    top = max(max(values) for _name, values in lines) * 1.1
    top = min(max(top, 0.05), 1.02) if is_judged else top or 1
    y = Axis(_("Chance") if is_judged else _("Incidents"), 0, top, is_share=is_judged)
    rows = [(label, *(write(values[place]) for _name, values in lines)) for place, label in enumerate(labels)]
    table = figures_table(caption, _("Month"), tuple(title for title, _values in lines), rows)
    return Chart(CurveChart(month_axis(1, months, name), y, curves, height=CHART_HEIGHT), table, prints_table=False)
