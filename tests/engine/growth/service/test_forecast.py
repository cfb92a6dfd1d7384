import json
import math

import numpy as np
import pytest

from reliability.engine.formats import read_result
from reliability.engine.kinds import KINDS
from tests.engine.growth.logs import periods
from tests.helpers import problems_of, result_of

MONTH = 730.5
COUNTS = (12, 9, 14, 11, 10, 15, 8, 12, 13, 10, 11, 14)
OUTAGES = [{"at": place / 2 + 0.25, "minutes": (10, 25, 40, 150)[place % 4]} for place in range(24)]
LOG = {"kind": "growth", "phase": "service", "unit": "months", "periods": periods(*COUNTS)}
JUDGED = LOG | {"outages": OUTAGES, "requirement": {"availability": 0.997}}


def warnings_of(document):
    return [warning.code for warning in result_of(document).warnings]


def test_the_result_has_a_year_and_reads_back_from_its_json():
    result = result_of(JUDGED)
    stored = json.loads(json.dumps(result.to_json(), allow_nan=False))

    assert {"forecast", "year", "requirement"} <= stored.keys()
    assert "release" not in stored
    assert read_result(stored, {}) == result
    assert result.forecast[0].ahead == 12
    assert result.forecast[0].failures[::2] == result.year.incidents


def test_a_steady_service_goes_on_as_it_was():
    result = result_of(LOG | {"periods": periods(*[100] * 60)})

    assert result.per_month[1] == pytest.approx(100, rel=0.015)
    assert result.year.incidents[1] == pytest.approx(1200, rel=0.03)
    # The mean of twelve steps of a walk has a variance of 13·25 / (6·12) steps'.
    spread = 1.645 * math.sqrt(0.1**2 * 13 * 25 / 72 + 1 / 550 + 1 / 1200 + result.fit.incidents.shift_sd**2)
    assert math.log(result.year.incidents[2] / result.year.incidents[0]) / 2 == pytest.approx(spread, rel=0.05)


def test_a_trend_is_followed_up_to_today_and_no_further():
    rising = [round(100 * 1.03**month) for month in range(48)]
    result = result_of(LOG | {"periods": periods(*rising)})

    assert rising[-3] < result.per_month[1] < 100 * 1.03**49
    assert result.year.by_month[-1].incidents[1] == pytest.approx(result.year.by_month[0].incidents[1], rel=0.05)


@pytest.mark.parametrize(
    ("counts", "settled"),
    [((60, 30, 18, 12, 9, 8), 6), ((60, 30, 18, 12, 9, 8, 7, 8, 6, 7, 5, 6), 6), ((2, 4, 9, 15, 33, 60), 50)],
)
def test_the_band_holds_a_service_that_settles_after_its_launch(counts, settled):
    low, _typical, high = result_of(LOG | {"periods": periods(*counts)}).year.incidents
    assert low < 12 * settled < high


def test_fast_growth_is_named():
    assert "service_growing" in warnings_of(LOG | {"periods": periods(*(round(5 * 1.15**n) for n in range(24)))})
    assert "service_growing" in warnings_of(LOG | {"periods": periods(*[14] * 36, *[24] * 12)})
    assert "service_growing" not in warnings_of(LOG | {"periods": periods(1, 0, 1, 2, 1, 2)})
    assert warnings_of(JUDGED) == []


def test_the_year_agrees_with_a_simulation_of_each_outage():
    result, random, draws = result_of(JUDGED), np.random.default_rng(5), 20_000
    level, lengths = result.fit.outages, result.fit.lengths
    walks = random.normal(0, level.walk, (draws, 12)).cumsum(axis=1) + random.normal(
        level.shift, level.shift_sd, (draws, 1)
    )
    counts = random.poisson(random.gamma(level.shape, 1 / level.rate, (draws, 1)) * np.exp(walks))
    months = np.repeat(np.arange(counts.size), counts.ravel())
    minutes = np.bincount(months, random.lognormal(lengths.log_mean, lengths.log_sd, len(months)), counts.size)
    downtime = minutes.reshape(draws, 12) * random.lognormal(0, lengths.mean_error, (draws, 1))
    misses = downtime > 0.003 * MONTH * 60

    assert level.dispersion == 1
    assert [month.chance for month in result.year.by_month] == pytest.approx(1 - misses.mean(axis=0), abs=0.015)
    assert result.year.chance_none_missed == pytest.approx(np.mean(~misses.any(axis=1)), abs=0.02)
    assert result.year.downtime_minutes == pytest.approx(np.quantile(downtime.sum(axis=1), (0.05, 0.5, 0.95)), rel=0.06)
    assert result.requirement.chance == min(month.chance for month in result.year.by_month)


@pytest.mark.parametrize(("unit", "hours"), [("days", 24), ("hours", 1), ("seconds", 1 / 3600)])
def test_the_unit_changes_nothing(unit, hours):
    month, expected = MONTH / hours, result_of(JUDGED | {"requirement": {"lambda": 3}})
    outages = [one | {"at": one["at"] * month} for one in OUTAGES]
    log = {"unit": unit, "periods": periods(*COUNTS, length=month), "outages": outages}
    result = result_of(LOG | log | {"requirement": {"lambda": 3 / month}})

    assert result.year.downtime_mean == pytest.approx(expected.year.downtime_mean)
    assert result.requirement.chance == pytest.approx(expected.requirement.chance)
    assert result.rate[1] * month == pytest.approx(expected.rate[1])


def test_times_weeks_and_quarters_give_what_the_months_do():
    times = [month + (place + 0.5) / count for month, count in enumerate(COUNTS) for place in range(count)]
    weeks = np.bincount((np.array(times) * MONTH / 168).astype(int))[:52].tolist()
    by_time = result_of({**LOG, "periods": None, "failures": times, "observed": 12})
    by_week = result_of(LOG | {"unit": "weeks", "periods": periods(*weeks)})
    by_quarter = result_of(LOG | {"periods": periods(35, 36, 33, 35, length=3)})

    expected = result_of(LOG).year
    assert by_time.year == expected
    assert by_week.year.incidents == pytest.approx(expected.incidents, rel=0.05)
    assert by_quarter.year.incidents == pytest.approx(expected.incidents, rel=0.08)


def test_a_dated_log_is_counted_by_the_calendars_months():
    # The last hour of January, the first and the last of February, and the first of March.
    outages = [{"at": day, "minutes": minutes} for day, minutes in ((30.99, 1), (31.01, 20), (58.99, 30), (59.01, 400))]
    log = {"unit": "days", "start": "2026-01-01", "periods": None, "failures": [5, *(one["at"] for one in outages)]}
    result = result_of(LOG | log | {"observed": 90, "outages": outages, "requirement": {"availability": 0.999}})

    assert [(one.incidents, one.downtime_minutes, one.held) for one in result.past] == [
        (2, 1, True),
        (2, 50, False),
        (1, 400, False),
    ]
    assert (str(result.until), result.year.months) == ("2026-03-31", 12)


@pytest.mark.parametrize(
    ("counts", "band"),
    # These are Garwood's limits, from a table of χ².
    [((12, 9), (28.144 / 4, 10.5, 60.481 / 4)), ((1, 0, 2, 1), (2.733 / 8, 1, 18.307 / 8))],
)
def test_a_short_log_gives_the_rate_so_far_and_no_year(counts, band):
    result = result_of(LOG | {"periods": periods(*counts), "requirement": {"per_month": 50}})

    assert result.per_month == pytest.approx(band, rel=1e-3)
    assert (result.year, result.forecast, result.requirement.verdict) == (None, (), "cannot_tell")
    assert result.warns("short_service")


def test_an_empty_log_has_no_figures():
    stored = result_of(LOG | {"periods": []}).to_json()
    assert (stored["per_month"], stored["warnings"], "year" in stored) == ([None] * 3, [], False)


def test_mttr_stands_in_for_missing_lengths():
    unmeasured = [{"at": one["at"]} for one in OUTAGES]
    result = result_of(LOG | {"outages": unmeasured, "mttr": 0.75})
    mixed = result_of(LOG | {"outages": [*unmeasured, {"at": 12, "minutes": 30}], "mttr": 0.75})

    assert result.year.downtime_mean == pytest.approx(45 * result.year.outages_mean)
    assert (result.downtime_minutes, mixed.downtime_minutes) == (24 * 45, 24 * 45 + 30)
    assert result_of(LOG | {"outages": unmeasured}).year.downtime_minutes is None


def test_blips_among_long_outages_do_not_inflate_the_average():
    outages = [{"at": place / 10, "minutes": (0.1, 300)[place % 2]} for place in range(120)]
    assert 60 * result_of(LOG | {"outages": outages}).mttr == pytest.approx(150, rel=0.3)


def test_years_with_no_outage_count_for_more_than_months():
    def outages_to_come(months):
        return result_of(LOG | {"periods": periods(*[5] * months), "outages": [], "mttr": 1}).year.outages_mean

    # Jeffreys' prior expects half an outage in as long again.
    assert outages_to_come(6) == pytest.approx(1, rel=0.1)
    assert outages_to_come(24) == pytest.approx(0.25, rel=0.15)


def test_every_outage_is_an_incident():
    result = result_of(LOG | {"periods": periods(*[0] * 12), "outages": OUTAGES})

    assert (result.incidents, result.year.incidents) == (24, result.year.outages)
    assert result.warns("outages_not_logged")


def test_what_is_left_out_has_no_effect():
    early = LOG | {"periods": periods(900, 700, *COUNTS), "since": 2, "requirement": JUDGED["requirement"]}
    outages = [{"at": 1, "minutes": 9000}, *(one | {"at": one["at"] + 2} for one in OUTAGES)]
    result = result_of(early | {"outages": outages})

    assert result.year.downtime_mean == pytest.approx(result_of(JUDGED).year.downtime_mean)
    assert (result.left_out.failures, result.incidents) == (1600, sum(COUNTS))
    assert problems_of(early | {"outages": outages[:1]})["mttr"].code == "needs_outage_length"


@pytest.mark.parametrize(
    "plan", [{"pace": [0, 0, 0]}, {"pace": [2] * 12}, {"testing_length": 2}, {"pace": [0, 3], "testing_length": 0.5}]
)
def test_a_plan_moves_each_month_by_the_law(plan):
    def shown(months):
        return math.log(1 + months / 5)

    q, pace = 10 / (1 + 9 * plan.get("testing_length", 1)), [*plan.get("pace", ()), *[1] * 12]
    expected = [
        1 + sum((pace[i - 1] * q - 1) * (shown(j - i + 1) - shown(j - i)) for i in range(1, j + 1)) / shown(36)
        for j in range(1, 13)
    ]
    months = zip(result_of(JUDGED | {"service": plan}).year.by_month, result_of(JUDGED).year.by_month, strict=True)

    assert [own.downtime_mean / usual.downtime_mean for own, usual in months] == pytest.approx(expected)


def test_each_lever_does_what_it_says():
    result = result_of(LOG)
    moved = [result_of(LOG | {"service": lever.service}).year.incidents_mean for lever in result.levers]

    assert len(moved) == 3
    assert moved == pytest.approx([result.year.incidents_mean * lever.factor for lever in result.levers])


def test_a_freeze_for_the_longest_horizon_ends_with_no_incidents():
    result = result_of(JUDGED | {"service": {"months": 36, "pace": [0] * 36}})
    assert (result.year.by_month[-1].incidents, result.levers) == ((0, 0, 0), ())


def test_costs_multiply_the_means():
    result = result_of(JUDGED | {"cost": 7, "incident_cost": 100, "minute_cost": 10, "miss_cost": 1000})
    year = result.year
    assert result.expected_cost == pytest.approx(
        7 + 100 * year.incidents_mean + 10 * year.downtime_mean + 1000 * year.missed_mean
    )


def test_spans_of_ones_own_are_forecast():
    half, whole = result_of(LOG | {"ahead": [0.5, 12]}).forecast

    assert (half.failures[2], whole) == (6, result_of(LOG).forecast[0])
    assert problems_of(LOG | {"ahead": [37]})["ahead"].code == "too_far_ahead"


def test_the_trials_see_only_their_own_past():
    counts = [10] * 18 + [60] * 6
    outages = [{"at": month + 0.5, "minutes": 5 if month < 18 else 500} for month in range(24)]
    record = result_of(JUDGED | {"periods": periods(*counts), "outages": outages}).track_record
    jump = next(trial for trial in record.trials if not trial.held)

    assert [trial.actual for trial in record.trials] == [40, 40, 140, 240]
    assert (jump.months_ago, jump.failures[2]) == (8, pytest.approx(40, abs=2))
    assert (record.latest.months, record.latest.missed[1], record.latest.actual_missed) == (8, 0, 6)
    assert record.latest.downtime_minutes[2] < record.latest.actual_downtime == 2 * 5 + 6 * 500


def test_a_block_takes_the_outages_an_hour_and_their_length():
    kind, result = KINDS["growth"], result_of(JUDGED)

    assert kind.measured_rate(result) == pytest.approx(2 / MONTH, rel=0.12)
    assert kind.measured_repair_time(result) * 60 == pytest.approx(result.year.downtime_mean / result.year.outages_mean)
    assert kind.measured_rate(result_of(JUDGED | {"simulated": True})) is None


def test_plans_for_one_log_are_ranked_surely_and_phases_are_not():
    plans = result_of({"kind": "comparison", "alternatives": [LOG, LOG | {"service": {"testing_length": 2}}]})
    mixed = result_of({"kind": "comparison", "alternatives": [LOG, LOG | {"phase": "testing"}]})

    assert [one.chance_best for one in plans.standings] == [0, 1]
    assert [warning.code for warning in mixed.warnings] == ["mixed_phases"]
    assert math.isnan(mixed.standings[1].ratio)


@pytest.mark.parametrize(
    "fields",
    [
        {"periods": periods(*[80_000_000] * 12)},
        {"periods": periods(0, 0, 0, 0, 10**9)},
        {"periods": periods(10**9, *[0] * 700)},
        {"periods": periods(9, length=1e15), "start": "2026-01-01", "outages": [{"at": 1e12}], "mttr": 1},
        {"periods": None, "failures": [1, 2, 3, 4, 5, 1e15], "unit": "days", "until": "0001-01-01", "mttr": 1},
        {"periods": periods(9, length=40), "start": "9999-01-01"},
        {"outages": [{"at": 0, "minutes": 1e-300}, {"at": 12, "minutes": 525_960}] * 3},
    ],
)
def test_extreme_logs_give_a_result(fields):
    stored = result_of(JUDGED | {"outages": [{"at": 1, "minutes": 5}]} | fields).to_json()
    assert "year" not in stored or 0 <= stored["requirement"]["chance"] <= 1


@pytest.mark.parametrize("early", [0, 5])
def test_a_longer_time_without_outages_forecasts_fewer(early):
    launch = [{"at": 0.5 * place, "minutes": 60} for place in range(early)]
    months = (24, 48, 120, 360)

    means = [
        result_of(LOG | {"periods": periods(*[10] * count), "outages": launch}).year.outages_mean for count in months
    ]

    assert means == sorted(means, reverse=True)
    # None passes the whole log's own rate, under Jeffreys' prior, by more than the level may wander.
    assert all(mean < 1.2 * 12 * (early + 0.5) / count for mean, count in zip(means, months, strict=True))
