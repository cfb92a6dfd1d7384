import math
from statistics import NormalDist

import numpy as np
import pytest

from reliability.engine.year.counts import Counts
from reliability.engine.year.document import Prices
from reliability.engine.year.downtime import Lengths
from reliability.engine.year.forecast import Forecast
from reliability.engine.year.result import Goal, Year
from tests.engine.year.simulation import band, draw_counts, draw_minutes


def known(mean, months=12, dispersion=1):
    return Counts(np.full((1, months), float(mean)), dispersion)


def poisson_up_to(count, mean):
    return sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(count + 1))


def test_a_known_mean_gives_poisson_counts_and_binomial_misses():
    year = Forecast(known(3)).year(Goal(per_month=4.5))

    held = poisson_up_to(4, 3)
    assert year.by_month[0].incidents == (1, 3, 6)
    assert year.incidents == (26, 36, 46)
    assert year.chance == pytest.approx(held, abs=1e-3)
    assert year.chance_none_missed == pytest.approx(held**12, abs=1e-3)
    assert year.missed_mean == pytest.approx(12 * (1 - held), abs=0.01)
    assert year.missed == (0, 2, 5)


def test_a_count_past_those_that_are_summed_is_still_poisson():
    mean = math.exp(5)
    assert Forecast(known(mean)).year(Goal(per_month=160)).chance == pytest.approx(poisson_up_to(160, mean), abs=1e-3)


def test_a_rare_outage_holds_the_goal_if_it_is_short():
    year = Forecast(known(0.01), lengths=Lengths(math.log(20))).year(Goal(availability=0.999))

    too_long = 1 - NormalDist(math.log(20), 1.2).cdf(math.log(43.83))
    assert 1 - year.chance == pytest.approx(0.01 * too_long, rel=0.01)
    assert year.by_month[0].downtime_minutes == (0, 0, 0)


@pytest.mark.parametrize(
    ("level", "dispersion", "lengths", "goal"),
    [
        (0.7, 1, Lengths(3), Goal(availability=0.999)),
        (4, 2.5, Lengths(3, 2, mean_error=0.6, sd_error=0.15), Goal(availability=0.99)),
        (4, 1, Lengths(2, 0.5, mean_error=0.3), Goal(availability=0.999, per_month=5, counts="outages")),
        (120, 12, Lengths(0.5, 1.5), Goal(availability=0.985)),
    ],
)
def test_a_wandering_service_agrees_with_a_simulation_of_every_outage(level, dispersion, lengths, goal):
    random, years = np.random.default_rng(1), 40_000 if level < 100 else 4000
    means = level * np.exp(random.normal(0, 0.3, (years, 1)) + random.normal(0, 0.11, (years, 6)).cumsum(axis=1))
    outages = draw_counts(random, means, dispersion)
    log_sds = lengths.log_sd * np.exp(random.normal(0, lengths.sd_error, years))
    minutes = draw_minutes(random, outages, random.normal(lengths.log_mean, lengths.mean_error, years), log_sds)
    held = (minutes <= (1 - goal.availability) * 43_830) & (outages <= (goal.per_month or math.inf))

    year = Forecast(Counts(5 * means), Counts(means, dispersion), lengths).year(goal)

    assert [month.chance for month in year.by_month] == pytest.approx(held.mean(axis=0), abs=2 / years**0.5)
    assert year.chance_none_missed == pytest.approx(held.all(axis=1).mean(), abs=2 / years**0.5)
    assert year.missed == pytest.approx(band((~held).sum(axis=1)), abs=1)
    assert year.outages == pytest.approx(band(outages.sum(axis=1)), rel=0.03, abs=1)
    assert year.downtime_minutes == pytest.approx(band(minutes.sum(axis=1)), rel=0.05)
    assert year.by_month[-1].downtime_minutes[1:] == pytest.approx(band(minutes[:, -1])[1:], rel=0.05, abs=0.5)
    assert year.downtime_mean == pytest.approx(minutes.sum(axis=1).mean(), rel=0.15)


@pytest.mark.parametrize("mean", [1e6, 1e12, 1e40])
def test_huge_counts_follow_their_means(mean):
    spread = NormalDist(0, 0.5)
    scales = np.exp([[spread.inv_cdf((place + 0.5) / 2000)] for place in range(2000)])
    forecast = Forecast(Counts(mean * scales), lengths=Lengths.with_mean(43.83 / mean))

    year = forecast.year(Goal(availability=0.999))

    expected = np.exp([spread.inv_cdf(share) for share in (0.05, 0.5, 0.95)])
    assert year.incidents == pytest.approx(mean * expected, rel=0.005)
    assert year.downtime_minutes == pytest.approx(43.83 * expected, rel=0.01)
    assert year.chance == pytest.approx(0.5, abs=0.01)
    assert forecast.year(Goal(per_month=mean * expected[2])).chance == pytest.approx(0.95, abs=0.002)
    assert forecast.year(Goal(rate=mean * expected[0] / 730.5)).chance == pytest.approx(0.05, abs=0.002)


def test_nothing_happens_at_a_mean_of_0_and_outages_of_no_length_hold_any_goal():
    quiet = Forecast(known(0), lengths=Lengths(3)).year(Goal(availability=0.999))
    brief = Forecast(known(50), lengths=Lengths.with_mean(0)).year(Goal(availability=0.999))

    for year in (quiet, brief):
        assert year.downtime_minutes == year.missed == (0, 0, 0)
        assert year.chance == pytest.approx(1, abs=1e-4)


def test_downtime_never_exceeds_the_calendar():
    year = Forecast(known(1000), lengths=Lengths.with_mean(600)).year()

    assert (year.downtime_mean, year.by_month[0].downtime_minutes[2]) == (12 * 43_830, 43_830)


def test_prices_multiply_the_means():
    prices = Prices.model_construct(incident_cost=100, minute_cost=2, miss_cost=1000, incident_hours=3, currency="€")

    year = Forecast(known(3), known(1), Lengths.with_mean(30)).year(Goal(per_month=4), prices)

    costs = [36 * 100, 12 * 30 * 2, 12 * (1 - poisson_up_to(4, 3)) * 1000]
    assert [charge.cost for charge in year.costs] == pytest.approx(costs, rel=0.005)
    assert year.cost == pytest.approx(sum(costs), rel=0.005)
    assert (year.support_hours, year.support_hours_mean) == ((78, 108, 138), 108)
    assert Year.model_validate(year.model_dump(mode="json")) == year


def test_a_year_without_its_months_has_the_same_totals():
    means = np.outer([0.2, 1, 30], np.linspace(9, 3, 12))
    forecast = Forecast(Counts(means), Counts(means / 10), Lengths(3))
    whole, brief = (
        forecast.year(Goal(availability=0.999), with_months=kept).model_dump(mode="json") for kept in (True, False)
    )

    assert brief["by_month"] == []
    for field in whole.keys() - {"by_month", "goal", "costs"}:
        assert brief[field] == pytest.approx(whole[field], rel=1e-6), field
