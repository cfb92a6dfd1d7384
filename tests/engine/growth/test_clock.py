"""Nights, rest days and holidays are not evidence."""

import numpy as np
import pytest

from tests.engine.growth.logs import growth, on_working_days, periods, simulate

DATED = {"unit": "days", "start": "2026-01-05"}
WEEKS = (14, 27, 33, 29, 26, 21, 19, 14, 12, 10)
# Each week's bugs, evenly spread over it.
TIMES = np.concatenate([(week + (np.arange(count) + 0.5) / count) / len(WEEKS) for week, count in enumerate(WEEKS)])


@pytest.mark.parametrize("rest", [(5, 6), (4, 5), ()])
@pytest.mark.parametrize("days", range(64, 71))
def test_a_dated_log_agrees_with_its_weekly_totals_on_any_last_day(rest, days):
    times = [time for time in on_working_days(TIMES, 70, rest) if time < days]
    # Totals cannot know of rest days, so the last week counts for the share of its work that was done.
    last = 63 + 7 * sum(day not in rest for day in range(days - 63)) / (7 - len(rest))
    totals = [*periods(*WEEKS[:9], length=7), {"end": last, "failures": len(times) - sum(WEEKS[:9])}]

    dated, weekly = growth(failures=times, observed=days, ahead=[35], **DATED), growth(periods=totals, ahead=[35])

    assert dated.trend.verdict == weekly.trend.verdict == "improving"
    assert dated.forecast[0].failures[2] == pytest.approx(weekly.forecast[0].failures[2], rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["constant", "exponential", "logarithmic", "rising"])
def test_the_choice_of_rest_days_changes_no_verdict(shape):
    random = np.random.default_rng(0)
    for days in range(28, 98, 7):
        times = simulate(random, shape, 120)
        plan = DATED | {"observed": days, "ship": days + 21, "requirement": {"lambda": 60 / days}}
        results = [
            growth(failures=on_working_days(times, days, rest), **plan) for rest in ((5, 6), (4, 5), (0, 3), (6,), ())
        ]

        assert len({(one.trend.verdict, one.ship.verdict, one.ship.chance) for one in results}) == 1


def test_a_holiday_is_not_quiet_time():
    steady = on_working_days((np.arange(120) + 0.5) / 120, 42)
    holiday = [f"2026-02-{day}" for day in range(16, 29)] + ["2026-03-01"]

    before = growth(failures=steady, observed=42, **DATED)
    unmarked = growth(failures=steady, observed=56, **DATED)
    marked = growth(failures=steady, observed=56, days_off=holiday, **DATED)

    assert unmarked.rate[1] < 0.6 * before.rate[1]
    assert (marked.trend.verdict, marked.rate) == ("unclear", pytest.approx(before.rate))


def test_a_holiday_before_the_release_finds_nothing():
    log = DATED | {"periods": periods(*WEEKS, length=7), "requirement": {"mttf": 1}}

    plain = growth(ship="2026-04-05", **log).ship
    later = growth(ship="2026-04-12", days_off=[f"2026-03-{day}" for day in range(23, 30)], **log).ship

    assert (later.chance, later.found) == (plain.chance, plain.found)
