"""The year in service as any kind shows it: its sentence, chart, costs, comparison and sheet."""

import io
import math

import numpy as np
import openpyxl
import pytest

from estimates.reports.axes import ticks
from estimates.reports.blocks import Report, Tab
from estimates.reports.print.paper import Front
from estimates.reports.print.runs import plain
from estimates.reports.workbook.book import write_workbook
from estimates.reports.year.answer import year_answer
from estimates.reports.year.comparison import Alternative, shared_months, years_answer
from estimates.reports.year.months import PastMonth, months_chart, months_section
from estimates.reports.year.workbook import add_year
from reliability.engine.year.costs import Bill, overall_costs
from reliability.engine.year.counts import Counts
from reliability.engine.year.document import Prices
from reliability.engine.year.downtime import Lengths
from reliability.engine.year.forecast import Forecast
from reliability.engine.year.result import Goal
from reliability.wording.language import use_language
from reliability.wording.year import year_sentence
from tests.pages import html_of

NONE_ALLOWED, THREE_NINES = Goal(per_month=0), Goal(availability=0.999)


def year_of(mean, goal=None, months=12, minutes=None, **prices):
    """Poisson months of a known mean, in which each incident is an outage."""
    lengths = Lengths.with_mean(minutes) if minutes else None
    return Forecast(Counts(np.full((1, months), float(mean))), None, lengths).year(
        goal, Prices.model_construct(**prices)
    )


def missing(chance):
    """The mean at which a month has an incident with this chance."""
    return -math.log(1 - chance)


def compared(*years, costs=None):
    months = shared_months(years)
    return years_answer(
        [
            Alternative(name, name, year, Bill.of(year, cost, months))
            for name, year, cost in zip("ABCDEFGHI", years, costs or [None] * len(years), strict=False)
        ]
    )


@pytest.mark.parametrize(
    ("year", "ending"),
    [
        # Binomial (12, 0.1) has the mean 1.2, and its 95% point is 3.
        (year_of(missing(0.1), NONE_ALLOWED), "over 0 incidents in about 1 month of 12; 3 in a bad year."),
        (year_of(missing(0.1), NONE_ALLOWED, 24), "2 months of 24; 5 in a bad case."),
        (year_of(missing(0.02), NONE_ALLOWED), "every month of 12; 1 month misses in a bad year."),
        (year_of(missing(0.001), NONE_ALLOWED), "every month of 12, even in a bad year."),
        (year_of(missing(0.98), NONE_ALLOWED), "over 0 incidents in every month of 12; 11 in a good year."),
        (year_of(1000, THREE_NINES, minutes=30), "miss 99.9% in every month of 12."),
        (year_of(1, Goal.model_validate({"lambda": 1})), "meet the goal in every month of 12, even in a bad year."),
        (year_of(missing(0.1), NONE_ALLOWED, 1), "90% chance of meeting the goal."),
        # Poisson (12) has the median 12, and its 95% point is 18.
        (year_of(1), "12 incidents a year; 18 in a bad year."),
        (year_of(2, months=6), "12 incidents in 6 months; 18 in a bad case."),
    ],
)
def test_the_sentence_counts_the_months_that_miss(year, ending):
    assert year_sentence(year).endswith(ending)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("mean", [0, 1e-9, 3, 1e6])
@pytest.mark.parametrize(("goal", "months"), [(None, 12), (THREE_NINES, 1), (Goal(availability=0.9, per_month=2), 36)])
def test_every_year_has_three_figures_and_a_chart(language, mean, goal, months):
    year = year_of(mean, goal, months, 30, incident_cost=5, incident_hours=2, currency="<b>")

    with use_language(language):
        shown = year_answer(year, Bill.of(year, None), [PastMonth(3, 1, 20)])
        page = html_of(Report("", [Tab("answer", "", shown.content)]))
        months_table = months_section(year).blocks[0]

    assert (len(shown.figures), page.count("<figure"), len(months_table.rows)) == (3, 1, months + 1)
    assert "<b>" not in page
    assert "nan" not in page


def test_the_chart_shows_what_the_goal_is_about_with_the_goal_and_the_past():
    past = [PastMonth(9, 2, 600), PastMonth(4, 0, 0)]

    plot = months_chart(year_of(2, THREE_NINES, minutes=30), past).plot

    _typical, average, so_far = plot.curves
    # Ten hours would flatten the goal of 0.7305 h, so the heights are square roots, and the ticks say so.
    assert plot.marks[0].y ** 2 == pytest.approx(0.7305, rel=1e-3)
    assert average.y == pytest.approx([1] * 14)
    assert (so_far.x, so_far.y) == ([-1, 0], [3.162, 0])
    assert [(round(height**2, 9), label) for height, label in ticks(plot.y)] == [
        (0, "0"),
        (0.2, "0.2"),
        (2, "2"),
        (5, "5"),
    ]
    assert months_chart(year_of(2, THREE_NINES, minutes=30)).plot.marks[0].y == pytest.approx(43.83)


def test_the_price_that_parts_the_alternatives_most_is_the_one_that_turns_the_choice():
    # A has 24 incidents and 720 minutes, and B half of each: 7,440 against 2,000 + 3,720.
    years = [year_of(mean, minutes=30, incident_cost=10, minute_cost=10, currency="€") for mean in (2, 1)]

    shown = compared(*years, costs=[0, 2000])

    assert "“B” is cheapest overall: about 1,700\xa0€" in shown.verdict
    # (2,000 − 120) / 360.
    assert "downtime is taken to cost 10\xa0€. If one costs under 5.22\xa0€, “A”" in shown.context


def test_no_cheapest_is_named_across_currencies_or_for_a_price_with_no_forecast():
    priced = Bill(0, {"incident_cost": 1, "minute_cost": 5}, {"minute_cost": 2}, "EUR")

    assert overall_costs([priced, Bill(0, priced.means, currency="eur")]).cheapest == 0
    assert overall_costs([priced, Bill(0, priced.means, currency="USD")]).cheapest is None
    assert overall_costs([priced, Bill(0, {"incident_cost": 1})]).cheapest is None


def test_years_are_ranked_by_their_chance_and_charted_by_it():
    shown = compared(*(year_of(missing(chance), NONE_ALLOWED) for chance in (0.3, 0.1, 0.2)))

    assert shown.verdict == "“B” is likeliest to meet the goal: 90% in its worst month, against 70% for “A”."
    assert [curve.y[0] for curve in shown.chart.plot.curves] == pytest.approx([0.3, 0.1, 0.2], abs=0.001)


def test_a_shorter_horizon_does_not_look_better():
    shown = compared(year_of(1, incident_cost=10), year_of(2, months=3, incident_cost=10), costs=[0, 0])

    assert "“A” is cheapest overall: about 30 less" in shown.verdict
    assert [plain(row[1]).split()[0] for row in shown.sections[0].blocks[0].rows] == ["3", "6"]


def test_a_crowded_chart_keeps_the_baseline_and_the_best():
    shown = compared(*(year_of(mean) for mean in (9, 8, 1, 2, 7, 3, 4, 5)))

    assert [curve.name for curve in shown.chart.plot.curves] == list("ACDFGH")


def test_the_sheet_adds_the_months_up_and_prices_them():
    year = year_of(missing(0.25), NONE_ALLOWED, 4, miss_cost=100)

    content = write_workbook(Front("", "", [], "en"), [], lambda book: add_year(book, year, Bill.of(year, 7), "Plan"))

    formulas, figures = (
        openpyxl.load_workbook(io.BytesIO(content), data_only=flag)["Months"] for flag in (False, True)
    )
    assert [cell.value for cell in formulas["F"] if str(cell.value).startswith("=")] == ["=SUM(F5:F8)"]
    assert figures.cell(figures.max_row, 4).value == pytest.approx(7 + 100 * 4 * 0.25, rel=1e-3)
