import datetime
import math

import numpy as np
import pytest

from reliability.engine.problems import Refusal
from reliability.wording.ship import verdict_sentence
from tests.engine.growth.logs import SHAPES, growth, periods, simulate
from tests.engine.growth.test_clock import DATED, TIMES, WEEKS

WEEKLY = DATED | {"periods": periods(*WEEKS, length=7)}
COSTS = {"delay_cost": 100, "fault_cost": 100}


def tracked(every=20, **fields):
    """Returns the result for a log in which one bug in `every` is a Blocker, and the last 45 are open."""
    times = (70 * TIMES).tolist()
    reports = [
        {"at": time, "priority": "Minor" if (place + 1) % every else "Blocker", "open": place >= 160}
        for place, time in enumerate(times)
    ]
    return growth(**DATED | {"failures": times, "reports": reports, "observed": 70, "ship": 105} | fields)


def test_the_chance_on_the_day_is_the_one_whose_date_it_is():
    log = WEEKLY | {"requirement": {"mttf": 0.6}}
    likely = growth(**log).release.more[1]

    early, late = (growth(**log, ship=70 + likely + step).ship for step in (-2, 2))

    assert early.chance < 0.8 <= late.chance
    assert (early.verdict, late.verdict) == ("open", "likely")


def test_a_date_and_its_time_are_the_same_release():
    by_date, by_time = (growth(**WEEKLY, ship=ship).ship for ship in ("2026-04-19", 105))

    assert by_date == by_time
    assert (by_date.more, by_date.date, by_date.chance) == (35, datetime.date(2026, 4, 19), None)
    assert by_date.found == growth(**WEEKLY, ahead=[35]).forecast[0].failures


@pytest.mark.parametrize(("delay_cost", "best"), [(10, 35), (105, 14), (1000, 0)])
def test_testing_pays_while_it_finds_more_than_the_ratio_of_the_costs(delay_cost, best):
    ship = growth(**WEEKLY, ship=105, delay_cost=delay_cost, fault_cost=100).ship
    a_day = np.diff([0, *(one.found for one in ship.delays)]) / 7

    assert [one.delay for one in ship.delays] == [7, 14, 21, 28, 35]
    assert [one.net for one in ship.delays] == [100 * one.found - delay_cost * one.delay for one in ship.delays]
    assert ship.best_delay == 7 * np.count_nonzero(a_day > delay_cost / 100) == best


@pytest.mark.slow
def test_following_the_best_delay_costs_less_than_always_shipping_or_always_waiting():
    random, costs = np.random.default_rng(0), []
    for shape in ("constant", "exponential", "logarithmic", "s-shaped") * 25:
        expected, curve = random.uniform(40, 400), SHAPES[shape]
        log = {"failures": (70 * simulate(random, shape, expected)).tolist(), "observed": 70}
        best = growth(**DATED, **log, ship=84, delay_cost=70, fault_cost=100).ship.best_delay
        caught = [expected * (curve((84 + delay) / 70) - curve(84 / 70)) / curve(1.0) for delay in (best, 0, 35)]
        costs.append(70 * np.array([best, 0, 35]) - 100 * np.array(caught))

    following, shipping, waiting = np.mean(costs, axis=0)
    assert following < min(shipping, waiting)


def test_no_headline_reaches_beyond_one_length_of_the_log():
    result = growth(**WEEKLY, requirement={"mttf": 1})

    assert result.release.more[1] > 70
    assert verdict_sentence(result).startswith("The goal is not in sight by 2026-05-24, when its chance is ")


def test_a_release_too_far_off_is_not_called_likely():
    assert growth(**WEEKLY, ship=1000, requirement={"mttf": 1}).ship.verdict == "cannot_tell"


@pytest.mark.parametrize("counts", [(40, 5), (40, 5, 5, 5), (400, 100, 20, 3), (40, 5, 5, 5, 5)])
def test_a_few_periods_give_no_trend_and_no_date(counts):
    result = growth(periods=periods(*counts), requirement={"lambda": 1}, ship=len(counts) + 2)

    assert result.trend.verdict == "unclear"
    assert all(map(math.isnan, result.release.more))
    assert result.ship.chance == result.release.chance


def test_laplace_leaves_out_the_failure_that_ends_observation():
    times = [5, 14, 26, 41, 60, 84, 113, 149, 194, 250]

    assert growth(failures=times).trend.laplace == pytest.approx((np.mean(times[:9]) - 125) / 250 * math.sqrt(108))


def test_ten_serious_bugs_among_200_get_a_forecast_with_a_wider_band():
    result = tracked(serious_only=True, requirement={"mttf": 5}, **COSTS)
    (low, middle, high), every = result.bugs.serious_rate, result.rate

    assert middle / every[1] == pytest.approx(10 / 205, rel=0.15)
    assert high / low > every[2] / every[0]
    assert result.ship.verdict == "likely"
    assert result.ship.delays[0].net == pytest.approx(100 * result.ship.delays[0].serious - 700)


@pytest.mark.parametrize("ship", [105, None])
def test_a_likely_verdict_names_the_serious_bugs_that_are_open(ship):
    result = tracked(requirement={"mttf": 0.1}, ship=ship)

    assert result.decision.verdict == "likely"
    assert "; 2 serious bugs are still open" in verdict_sentence(result)


def test_the_user_says_which_priorities_are_serious():
    bugs = tracked(serious=["minor"]).bugs

    assert [(one.priority, one.serious, one.found, one.open) for one in bugs.priorities] == [
        ("Minor", True, 195, 43),
        ("Blocker", False, 10, 2),
    ]


def test_the_bugs_open_on_the_day_follow_the_recent_pace_of_closing():
    times = (70 * TIMES).tolist()
    # Of the first 60, half were closed long ago, and half in the last four weeks.
    closed = ["2026-02-10"] * 30 + ["2026-03-10"] * 30
    reports = [{"at": time, "closed": day} for time, day in zip(times, closed, strict=False)]
    reports += [{"at": time, "open": True} for time in times[60:]]

    result = growth(**DATED, failures=times, reports=reports, observed=70, ship=98)

    assert (result.bugs.open, result.bugs.closing.closed, result.bugs.closed.values[-1]) == (145, 30, 60)
    assert result.bugs.closing.open[2] == pytest.approx(145 + result.ship.found[2] - 30, abs=3)


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({"ship": 69}, "ship_in_the_past", "ship"),
        ({"ship": "2026-03-14"}, "ship_in_the_past", "ship"),
        ({"ship": "2026-05-01", "start": None}, "needs_dates", "ship"),
        ({"delay_cost": 5}, "needs_both_costs", "delay_cost"),
        ({"fault_cost": 5}, "needs_both_costs", "fault_cost"),
        ({"ship": None, **COSTS}, "costs_need_ship", "ship"),
        ({"reports": [{"at": 69, "closed": "2026-03-01"}]}, "closed_before_opened", "reports.0.closed"),
        ({"reports": [], "serious_only": True}, "needs_serious", "serious_only"),
    ],
)
def test_a_bad_plan_is_refused_at_its_place(fields, code, field):
    with pytest.raises(Refusal) as refusal:
        tracked(**fields)

    assert [(one.code, one.field) for one in refusal.value.problems] == [(code, field)]


@pytest.mark.parametrize("count", [40, 400])
def test_one_period_is_not_taken_for_a_fall(count):
    result = growth(**DATED, periods=periods(count, length=7), ship=14, requirement={"lambda": 0.5 * count / 7})

    assert result.ship.found[2] == pytest.approx(count, rel=0.35)
    assert not result.ship.met
