"""Checks a planned program's year against closed forms, and against a simulation of every outage."""

import math
import tracemalloc
from statistics import NormalDist

import numpy as np
import pytest

from reliability.engine.corrections import unexplained
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.formats import read_result
from reliability.engine.program.choosing import year_under
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.track_record import track_record
from tests.engine.year.simulation import band, draw_counts, draw_minutes
from tests.helpers import result_of, warnings_of

PLAN = {"method": "empirical", "area": "management", "function_points": 420, "language": "java"}
SERVICE = PLAN | {"critical_share": 0.1, "mttr": 1, "requirement": {"availability": 0.999}}
# 22,260 lines with 4 faults a thousand, a tenth of which escape, each with 0.00068 incidents an hour.
FIRST_MONTH = 22_260 * 0.004 / 10 * 0.00068 * 730.5
SD = math.hypot(0.5, 0.3) * math.log(10)


def outages_of_a_twin(count, **more):
    return {"program": PLAN, "failures": count, "hours": 8766, "counts": "outages", **more}


def test_the_year_agrees_with_a_simulation_of_every_release_and_outage():
    random, years = np.random.default_rng(2), 30_000
    # A tenth of the size comes each month, in daily releases, after a delivery that fades as 1 / (3 + t).
    days = (np.arange(12 * 30) + 0.5) / 30
    rates = 1 / (3 + days) + np.cumsum(0.1 / 30 / (3 + days))
    shape = rates.reshape(12, 30).mean(axis=1) / math.log(1 + 1 / 3)
    error, length, share = random.standard_normal((3, years, 1))
    means = FIRST_MONTH * shape * np.exp(SD * error) * 10 / (1 + 9 * 2 ** (length / 1.644854))
    incidents = draw_counts(random, means)
    outages = random.binomial(incidents, np.minimum(0.1 * 2 ** (share / 1.644854), 1))
    minutes = draw_minutes(random, outages, math.log(60) - 1.2**2 / 2, 1.2)
    missed = minutes > 43.83

    ranges = {
        "testing": {"length": {"low": 0.5, "value": 1, "high": 2}},
        "critical_share": {"low": 0.05, "value": 0.1, "high": 0.2},
    }
    result = result_of(SERVICE | ranges | {"service": {"half_life": 3, "change": 0.1}})

    year = result.year
    assert [month.chance for month in year.by_month] == pytest.approx(1 - missed.mean(axis=0), abs=0.01)
    assert result.requirement.chance == min(month.chance for month in year.by_month)
    assert year.chance_none_missed == pytest.approx(1 - missed.any(axis=1).mean(), abs=0.01)
    assert year.missed == pytest.approx(band(missed.sum(axis=1)), abs=1)
    assert year.incidents == pytest.approx(band(incidents.sum(axis=1)), rel=0.05, abs=1)
    assert year.outages == pytest.approx(band(outages.sum(axis=1)), rel=0.05, abs=1)
    assert year.downtime_minutes == pytest.approx(band(minutes.sum(axis=1)), rel=0.05)
    assert year.downtime_mean == pytest.approx(minutes.sum(axis=1).mean(), rel=0.05)


def test_the_mean_is_the_lognormal_one_and_follows_the_law():
    year = result_of(PLAN).year

    assert year.by_month[0].incidents_mean == pytest.approx(FIRST_MONTH * math.exp(SD**2 / 2), rel=1e-4)
    so_far = np.cumsum([month.incidents_mean for month in year.by_month]) / year.incidents_mean
    assert so_far[[0, 2, 5]] == pytest.approx([0.15, 0.38, 0.64], abs=0.005)


@pytest.mark.parametrize(
    "asked", [{"availability": 0.9999}, {"per_month": 1, "counts": "failures"}, {"mttf": 9000, "availability": 0.9999}]
)
def test_the_testing_that_is_needed_gives_the_worst_month_an_even_chance(asked):
    plan = SERVICE | {"requirement": asked, "service": {"change": 1}}
    length = (before := result_of(plan)).requirement.length_needed

    shorter, enough = (result_of(plan | {"testing": {"length": length * more}}) for more in (0.99, 1.001))

    assert enough.requirement.chance == pytest.approx(0.5, abs=0.001)
    assert [one.requirement.met for one in (before, shorter, enough)] == [False, False, True]
    assert [one.methods[-1].met for one in (shorter, enough)] == [False, True]


def test_a_limit_on_the_rate_is_held_against_the_busiest_month():
    result = result_of(PLAN | {"service": {"change": 1, "months": 6}, "requirement": {"lambda": 0.01}})

    busiest = result.rate * result.service.shape[-1]
    assert result.requirement.Q_needed == pytest.approx(10 * busiest / 0.01)


def test_the_costs_add_up_and_support_follows_the_incidents():
    prices = {"cost": 1000, "incident_cost": 50, "minute_cost": 3, "miss_cost": 700, "incident_hours": 2}

    result = result_of(SERVICE | prices | {"currency": "€"})

    year = result.year
    assert year.downtime_mean == pytest.approx(year.incidents_mean * 0.1 * 60)
    parts = 50 * year.incidents_mean + 3 * year.downtime_mean + 700 * year.missed_mean
    assert (result.expected_cost, year.currency) == (pytest.approx(1000 + parts), "€")
    assert year.support_hours == tuple(2 * count for count in year.incidents)


def test_a_twins_outages_are_the_typical_year_whatever_the_half_life():
    for service in ({}, {"half_life": 0.5}):
        result = result_of(PLAN | {"service": service, "history": [outages_of_a_twin(26)]})
        assert result.monthly.outages * sum(result.service.shape) == pytest.approx(26)


def test_a_running_services_outages_carry_on_under_the_same_releases():
    running = PLAN | {"service": {"change": 2, "age": 600}}
    past = outages_of_a_twin(26, program=running)

    assert result_of(running | {"history": [past]}).year.outages[1] == pytest.approx(26, abs=1)


def test_incidents_are_never_fewer_than_the_counted_outages():
    result = result_of(PLAN | {"history": [outages_of_a_twin(300)]})

    assert result.rate == result.lambda_critical > FIRST_MONTH / 730.5


def test_no_outage_counts_as_half_of_one_unless_the_count_was_too_short():
    year, hour = (PLAN | {"history": [outages_of_a_twin(0, hours=hours)]} for hours in (8766, 1))

    assert result_of(year).monthly.outages * sum(result_of(year).service.shape) == pytest.approx(0.5)
    assert (result_of(hour).year.outages, warnings_of(hour)) == (None, ["history_too_short"])


def test_the_papers_methods_have_no_year_and_say_that_its_answers_are_passed_over():
    plain = SERVICE | {"method": "2021"}
    priced = plain | {"incident_cost": 5, "service": {"change": 1}}

    assert result_of(priced).to_json() | {"warnings": []} == result_of(plain).to_json() | {"warnings": []}
    assert result_of(priced).year is None
    assert set(warnings_of(priced)) - set(warnings_of(plain)) == {"no_year"}


def test_a_stored_result_gives_its_year_under_another_goal():
    document = PLAN | {"critical_share": {"low": 0.05, "value": 0.1, "high": 0.3}, "service": {"change": 0.5}}
    stored = read_result(result_of(document).to_json(), document)

    asked = {"availability": 0.9995}
    assert year_under(stored, asked, 2) == result_of(document | {"requirement": asked, "mttr": 2}).year


def test_a_comparison_goes_by_the_whole_horizon():
    alternatives = [PLAN, PLAN | {"function_points": 210, "service": {"change": 2, "age": 18}}]

    compared = evaluate({"kind": "comparison", "alternatives": alternatives}, bundled_edition()).to_json()

    first, second = compared["alternatives"]
    means = [result_of(one).year.incidents_mean for one in alternatives]
    assert (second["ratio"], first["chance_best"]) == (pytest.approx(means[1] / means[0]), 1)
    assert [part["name"] for part in second["differences"]] == ["lines", "service"]


@pytest.mark.parametrize(("likely", "aim"), [(False, 0.5), (True, 0.8)])
def test_ways_go_by_the_years_chance_and_costs(likely, aim):
    plan = SERVICE | {"service": {"change": 0.4 if likely else 2}, "miss_cost": 100}

    [way] = result_of(plan | {"ways": {"testing": True, "likely": likely}}).ways.found

    adopted = result_of(plan | way.changes)
    assert (way.chance, way.service_cost) == (adopted.requirement.chance, pytest.approx(100 * adopted.year.missed_mean))
    assert result_of(plan | {"testing": {"length": way.length - 0.5}}).requirement.chance < aim <= way.chance


def test_an_earlier_releases_verdict_is_not_called_altered_unless_it_was():
    fresh = result_of(SERVICE).to_json()
    # It held the first month's mean rate of outages against the long-run limit.
    chance = NormalDist(0, SD).cdf(math.log(0.001 / 0.999 * 730.5 / (0.1 * FIRST_MONTH)))
    old = {field: value for field, value in fresh.items() if field not in ("year", "service")}
    old |= {"test_hours": None, "requirement": fresh["requirement"] | {"chance": chance, "verdict": "open"}}
    altered = old | {"requirement": old["requirement"] | {"chance": 0.99}}

    assert chance != pytest.approx(fresh["requirement"]["chance"], abs=0.01)
    assert unexplained(SERVICE, old, fresh, bundled_edition(), 1) == []
    assert unexplained(SERVICE, altered, fresh, bundled_edition(), 1) == [("requirement", "chance")]


def test_the_track_record_predicts_outages_from_the_others_counts():
    entries = [outages_of_a_twin(count, program=PLAN | {"critical_share": 0.1}) for count in (20, 30, 40)]
    history = [PastProject.read(entry, bundled_edition()) for entry in entries]

    first, *_others = track_record(history, bundled_edition(), EMPIRICAL).failures

    assert first.by_tables.predicted == pytest.approx(0.1 * FIRST_MONTH * math.log(3.4) / math.log(1.2))
    assert first.left_out.predicted == pytest.approx(35)


def test_a_million_incidents_a_month_take_no_more_memory_than_ten():
    def peak(incidents):
        plan = SERVICE | {"function_points": 420 * incidents / FIRST_MONTH / 100, "factors": {"worse": 100}}
        assert result_of(plan).monthly.failures == pytest.approx(incidents)
        tracemalloc.start()
        result_of(plan)
        _now, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(1e6) <= 1.02 * peak(10)
