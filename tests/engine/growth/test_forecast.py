import json
import math

import numpy as np
import pytest

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from tests.engine.growth.logs import GROWING, growth, periods


def test_the_laplace_statistic_has_its_textbook_forms():
    times, counts = [3, 33, 146, 227, 342], [12, 9, 7, 8, 2, 1]
    by_counts = (sum(place * count for place, count in enumerate(counts)) - 2.5 * 39) / math.sqrt(35 / 12 * 39)

    assert growth(failures=times, observed=500).trend.laplace == pytest.approx(
        (sum(times) / 5 - 250) / (500 / math.sqrt(60))
    )
    assert growth(periods=periods(*counts, length=7)).trend.laplace == pytest.approx(by_counts)


def test_the_recent_half_decides_where_it_differs():
    hump = growth(periods=periods(2, 6, 14, 25, 36, 41, 40, 33, 24, 13, 6, 2)).trend
    relapse = growth(periods=periods(60, 52, 45, 36, 28, 20, 12, 6, 3, 4, 8, 12, 17, 22, 27, 30)).trend

    assert (hump.overall, hump.verdict) == ("unclear", "improving")
    assert (relapse.overall, relapse.verdict) == ("improving", "worsening")


@pytest.mark.parametrize("unit", [1 / 3600, 1e-9, 1e11])
@pytest.mark.parametrize("has_times", [True, False])
def test_the_unit_changes_nothing(unit, has_times):
    def in_unit(unit):
        # Whole multiples of 25 fall on the bins' edges.
        times = [unit * 25 * math.ceil(time / 25) for time in GROWING]
        log = {"failures": times} if has_times else {"periods": periods(*range(90, 0, -2), length=20 * unit)}
        return growth(
            **log, observed=1000 * unit, requirement={"mttf": 100 * unit}, program={"lines": 9000}, planned=1500 * unit
        )

    plain, scaled = in_unit(1), in_unit(unit)

    assert scaled.forecast[0].failures == plain.forecast[0].failures
    assert scaled.release.chance == plain.release.chance
    assert scaled.trend.statistic == pytest.approx(plain.trend.statistic)
    assert np.multiply(scaled.rate, unit) == pytest.approx(plain.rate)
    assert np.divide(scaled.release.more, unit) == pytest.approx(plain.release.more, nan_ok=True)
    assert [trial.failures for trial in scaled.track_record.trials] == [
        one.failures for one in plain.track_record.trials
    ]
    for key, model in plain.models.items():
        assert scaled.models[key].forecast == pytest.approx(model.forecast, rel=1e-5)


@pytest.mark.parametrize(
    ("failures", "band"),
    # Halves of χ² quantiles, from tables.
    [([], (0, 0, 2.9957)), ([40], (0.05129, 1, 4.7439)), ([1, 2, 3, 4], (1.3663, 4, 9.1535))],
)
def test_few_failures_give_the_poisson_interval_and_no_date(failures, band):
    result = growth(failures=failures, observed=100, requirement={"mttf": 1000})

    assert np.multiply(result.rate, 100) == pytest.approx(band, rel=1e-4)
    assert {one.reason for one in result.release.milestones} == {"few_failures"}
    assert result.warns("short_log")


def test_an_empty_log_has_no_figures():
    result = growth(failures=[], requirement={"mttf": 5}).to_json()

    assert (result["basis"], result["rate"], result["forecast"]) == ("nothing", [None] * 3, [])
    assert (result["release"]["verdict"], result["release"]["met"]) == ("cannot_tell", False)


def test_the_longer_the_quiet_end_the_better_the_outlook():
    results = [
        growth(failures=GROWING, observed=end, requirement={"mttf": 500}) for end in (1e3, 1.5e3, 3e3, 1e4, 1e5, 1e7)
    ]

    rates = [result.rate[-1] for result in results]
    assert rates == sorted(rates, reverse=True)
    assert {result.trend.verdict for result in results} == {"improving"}
    assert results[0].release.chance < 0.2 < 0.95 < results[3].release.chance


@pytest.mark.parametrize("prior", [{}, {"program": {"lines": 30000}, "planned": 30}])
@pytest.mark.parametrize("place", [0, 9, 18])
def test_a_lone_burst_may_or_may_not_come_again(place, prior):
    counts = [4, 6, 5, 3, 7] * 4
    counts[place] = 5000

    result = growth(periods=periods(*counts), requirement={"lambda": 1}, **prior)

    burst = next(warning.params for warning in result.warnings if warning.code == "burst")
    assert burst == pytest.approx({"failures": 5000, "start": place, "end": place + 1})
    # Without the burst the rate is 5, and ten more periods hold 50.
    assert result.rate[0] < 5 < result.rate[2]
    assert result.forecast[0].failures[1] < 50 < result.forecast[0].failures[3]
    assert result.to_json()["release"]["more"] == [None] * 3


def test_a_burst_that_is_not_over_counts_in_full():
    result = growth(periods=periods(*[5] * 19, 5000), requirement={"lambda": 20})

    assert result.release.chance < 0.05


@pytest.mark.parametrize("lengths", [1, 3, 10])
def test_no_log_is_surer_of_a_goal_than_one_with_no_failure(lengths):
    release = growth(failures=GROWING, observed=3000, requirement={"mttf": 3000 * lengths}).release

    assert release.chance <= 1 - np.exp(-1 / lengths) + 1e-12
    assert release.horizon.chance <= 1 - np.exp(-2 / lengths) + 1e-12


@pytest.mark.parametrize(
    "fields",
    [
        {"failures": [7] * 40},
        {"failures": [0] * 40, "observed": 9},
        {"failures": [1e-300, 1e-200, 1e-15, 1, 1e15]},
        {"failures": [1e-15] * 6, "ahead": [1e15]},
        {"periods": periods(10**9)},
        {"periods": periods(0, 0, 0, 0, 0, 10**9), "ahead": [1e-15, 1e15]},
        {"periods": [{"end": end, "failures": 9} for end in (1e-15, 1e-14, 1, 1 + 1e-15, 1e15 - 1, 1e15)]},
        {"periods": periods(*[10**5] * 10_000)},
    ],
)
@pytest.mark.parametrize("prior", [{}, {"program": {"lines": 5000}, "planned": 50}])
@pytest.mark.slow
def test_an_awkward_log_gives_ordered_finite_figures(fields, prior):
    result = growth(**fields, **prior, requirement={"mttf": 1})

    for band in (result.rate, *(one.failures for one in result.forecast), *result.fan.failures):
        assert [0, *band] == sorted([0, *band])
        assert all(map(math.isfinite, band))
    assert 0 <= result.release.chance <= 1
    assert len(json.dumps(result.to_json(), allow_nan=False)) < 40_000


def test_the_fan_passes_through_the_forecast():
    result = growth(failures=GROWING, observed=1000, ahead=[300, 501])

    assert result.fan.failures[result.fan.times.index(1300)] == tuple(
        len(GROWING) + n for n in result.forecast[0].failures
    )
    assert [one.extrapolated for one in result.forecast] == [False, True]


def test_a_trial_sees_only_the_past():
    trials = growth(failures=GROWING, observed=1000).track_record.trials

    assert [(trial.cut, trial.ahead) for trial in trials] == [
        (300, 150),
        (400, 200),
        (500, 250),
        (600, 300),
        (700, 300),
        (800, 200),
    ]
    past = growth(failures=[time for time in GROWING if time <= 500], observed=500)
    assert trials[2].failures == past.forecast[0].failures
    assert trials[2].actual == sum(500 < time <= 750 for time in GROWING)


def compared(*logs):
    alternatives = [{"kind": "growth", **log} for log in logs]
    return evaluate({"kind": "comparison", "alternatives": alternatives}, bundled_edition())


def test_logs_in_units_of_time_are_compared_in_hours():
    result = compared({"failures": GROWING}, {"failures": GROWING, "unit": "days"})

    assert result.standings[1].ratio == pytest.approx(1 / 24)
    assert result.standings[1].chance_best > 0.95
    assert result.warns("converted_units")


def test_logs_in_unlike_units_have_no_best():
    result = compared({"failures": GROWING}, {"failures": GROWING, "unit": "runs"})

    assert all(math.isnan(standing.chance_best) for standing in result.standings)
    assert result.warns("mixed_units")
