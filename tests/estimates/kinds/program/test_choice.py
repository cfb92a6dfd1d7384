"""A comparison of programs: which to choose, by rate, requirement and cost."""

import math

import pytest
from django.urls import reverse

from estimates.kinds.reports import comparison_of
from estimates.pages.sharing.services import create_share
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import compare as compare_results
from reliability.engine.program.choosing import bill_of, verdict_under
from reliability.engine.year.costs import overall_costs
from tests.estimates.reports.samples import PAYMENTS
from tests.helpers import result_of
from tests.pages import charts_of, html_of, text_of, whole_report

# 89.04 bugs over Q, times exp((0.5 · ln 10)² / 2) for the mean.
MEAN_BUGS = {length: 89.04 / (1 + 9 * length) * math.exp((0.5 * math.log(10)) ** 2 / 2) for length in (1, 1.5, 3)}


@pytest.fixture
def compare(owner_client, project):
    return lambda **query: whole_report(owner_client, reverse("comparison", args=[project.pk]), query)


@pytest.fixture
def plan(make_estimate):
    return lambda name, **answers: make_estimate(name, **{"lines": None} | PAYMENTS | answers)


def test_one_shared_page_says_whether_more_testing_pays(client, plan, project, owner):
    # 17.27 bugs against 11.91 escape, so 5,000 saves 5.361 of them, and pays from 933 each.
    estimates = [plan("Plan", cost=0, fault_cost=2000), plan("More", testing={"length": 1.5}, cost=5000)]

    page = client.get(create_share(project=project, estimates=estimates, author=owner).get_absolute_url())

    for expected in [
        "“More” is cheapest overall: about 5,700 less than “Plan”.",
        "An escaped bug is taken to cost 2,000. If one costs under 933, “Plan” is cheapest.",
        "More Test 1.5 times as long",
        "28,800 5,000 + 2,000 × 11.9",
    ]:
        assert expected in text_of(page)
    assert len(charts_of(page)) == 1
    assert "being best" not in page.text


def test_a_grave_warning_stands_above_the_table(compare, plan):
    plan("Plan", area="aviation"), plan("More", testing={"length": 3}, area="aviation", tools="high-level/wan")

    page = compare().text

    assert page.index("borrowed from them") < page.index("<table") < page.index("and untested")


def priced(fault_cost, costs):
    return [
        result_of(PAYMENTS | {"testing": {"length": length}, "cost": cost, "fault_cost": fault_cost})
        for length, cost in zip(MEAN_BUGS, costs, strict=True)
    ]


def test_the_choice_turns_where_the_next_alternative_becomes_cheaper():
    costs = overall_costs(list(map(bill_of, priced(2000, (0, 5000, 25_000)))))

    assert (costs.cheapest, costs.below.place, costs.above.place) == (1, 0, 2)
    assert costs.below.price == pytest.approx(5000 / (MEAN_BUGS[1] - MEAN_BUGS[1.5]))
    assert costs.above.price == pytest.approx(20_000 / (MEAN_BUGS[1.5] - MEAN_BUGS[3]))
    for turn, step in ((costs.below, 0.999), (costs.above, 1.001)):
        totals = [one.expected_cost for one in priced(turn.price * step, (0, 5000, 25_000))]
        assert totals.index(min(totals)) == turn.place


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (
            {"cost": 0},
            {"cost": 5000},
            # 73.12 incidents become 10 / 14.5 as many, so 5,000 saves 22.7 of them.
            "With no cost for an incident, “Plan” is cheapest. If one costs over 220, “More” is",
        ),
        ({"cost": 0, "fault_cost": 10}, {"cost": 0}, "No other price of one changes that."),
        ({"cost": 0, "fault_cost": 10}, {"cost": 0, "fault_cost": 20}, "have different prices"),
        ({"cost": 0, "incident_cost": 400}, {"cost": 5000}, "about 4,100 less than “Plan”"),
        ({"requirement": None}, {"requirement": None}, "“More” has the fewest incidents: 50 on average, against 73"),
        ({}, {"requirement": None}, "“More” is likeliest to meet the goal"),
    ],
)
def test_costs_that_are_given_in_part(compare, plan, first, second, expected):
    plan("Plan", **first), plan("More", testing={"length": 1.5}, **second)

    assert expected in text_of(compare())


@pytest.mark.parametrize(
    ("costs", "unpriced"),
    [
        ((9000, None, 9500), "“More”."),
        ((None, 5000, 9500), "“Plan”."),
        ((None, None, 9500), "“Plan”, “More”."),
        ((None, None, None), "“Plan”, “More”, “Most”."),
    ],
)
@pytest.mark.parametrize("fault_cost", [10, 0])
def test_no_cheapest_is_named_while_an_alternative_lacks_a_cost(compare, plan, costs, unpriced, fault_cost):
    for name, length, cost in zip(("Plan", "More", "Most"), MEAN_BUGS, costs, strict=True):
        plan(name, testing={"length": length}, cost=cost, fault_cost=fault_cost)

    text = text_of(compare())

    assert "is cheapest" not in text
    assert "“Most” is likeliest" in text
    assert f"still missing for {unpriced}" in text
    assert text.count("no cost given") == (costs.count(None) if any(costs) else 0)


def test_nothing_is_ranked_across_the_line(compare, plan):
    (
        plan("Plan", cost=0, fault_cost=10),
        plan("Seniors", team="senior", cost=0),
        plan("Paper", method="2021", testing=1e5, requirement=None),
    )

    page = compare()

    assert "“Seniors” is cheapest overall" in text_of(page)
    assert "Not comparable: Paper" in text_of(page)
    assert [len(chart["data"][0]["x"]) for chart in charts_of(page)[1:3]] == [2, 1]


def test_a_plan_stored_with_no_year_is_compared_by_its_first_month():
    new, old = (
        result_of(PAYMENTS | {"cost": 0} | more).to_json() for more in ({"incident_cost": 9}, {"team": "senior"})
    )
    del old["year"], old["service"]
    subjects = [ReportInput.stored(name, PAYMENTS, result) for name, result in (("New", new), ("Old", old))]

    page = html_of(comparison_of(subjects, compare_results([one.result for one in subjects]), ["", ""]))

    assert "“Old” has the fewest incidents" in page
    assert "Only first months are compared" in page
    assert "is cheapest" not in page


def test_alternatives_that_differ_only_in_their_requirement_say_so_and_are_held_to_both(compare, make_estimate):
    make_estimate("Strict", requirement={"mttf": 500}), make_estimate("Lax", requirement={"mttf": 1})

    page = compare()
    text = text_of(page)

    assert "same answers" not in text
    assert "Requirement Required: MTTF at least 500 h. Required: MTTF at least 1 h. none" in text
    assert "Required: MTTF at least 500 h (“Strict”) Required: MTTF at least 1 h (“Lax”)" in text
    assert text.count("under 1% chance unlikely 99% chance likely") == 2
    for chart in charts_of(page):
        labels = [label["text"] for label in chart["layout"]["annotations"]]
        assert labels[-2:] == ["requirement (“Strict”)", "requirement (“Lax”)"]


def test_an_alternative_with_no_requirement_is_held_to_the_one_that_is_stated(compare, make_estimate):
    make_estimate("Plan", requirement={"mttf": 500}), make_estimate("Seniors", team="senior")

    assert text_of(compare()).count("under 1% chance unlikely") == 2


@pytest.mark.parametrize(
    "asked", [{"lambda": 0.002}, {"availability": 0.999}, {"per_month": 3, "counts": "failures"}, {"mttf": 900}]
)
@pytest.mark.parametrize("answers", [{}, {"critical_share": None}, {"team": {"low": 0.7, "value": 1, "high": 2}}])
def test_being_held_to_a_requirement_is_the_same_as_stating_it(asked, answers):
    own = result_of(PAYMENTS | answers | {"requirement": asked}).requirement

    held = verdict_under(result_of(PAYMENTS | answers | {"requirement": None}), asked, PAYMENTS["mttr"])

    assert held == (pytest.approx(own.chance), own.verdict)


def test_another_baseline_goes_by_its_name(compare, make_estimate):
    make_estimate("Baseline")
    chosen = make_estimate("Seniors", team="senior")

    text = text_of(compare(baseline=chosen.pk))

    assert "Failures against “Seniors”" in text
    assert "Question Seniors Baseline Effect on λ" in text
    assert "the baseline" not in text


@pytest.mark.parametrize(
    ("lengths", "row"),
    [
        # Q is 1 + 9 × length: 10 and 19.
        ((None, 2), "Length of testing As long as usual ×2 ▼ ×0.526"),
        ((2, None), "Length of testing ×2 As long as usual ▲ ×1.9"),
    ],
)
def test_a_length_of_testing_is_shown_with_its_effect(compare, plan, lengths, row):
    for length in lengths:
        plan(f"Plan {length}", testing=length and {"length": length})

    text = text_of(compare())

    assert row in text
    assert "Test effectiveness" not in text


def test_a_goal_that_testing_cannot_reach_is_no_warning_about_the_plan(owner_client, project, plan):
    plan("Plan", requirement={"per_month": 0.001}, critical_share=None, mttr=None), plan("Odd", testing={"length": 9})

    text = text_of(owner_client.get(reverse("comparison", args=[project.pk])))

    assert "“Odd”: A test effectiveness Q of 82" in text
    assert "“Plan”: A test effectiveness" not in text


def test_a_comparison_says_which_alternatives_are_calibrated(compare, plan):
    plan("Tables")
    plan("Other", testing={"length": 2})
    assert "are calibrated" not in text_of(compare())

    plan("Own", history=[{"program": {"function_points": 420}, "failures": 300, "hours": 8766}])
    assert "The figures for “Own” are calibrated on finished projects." in text_of(compare())
