"""Intervals and chances against closed forms, and against plain Monte Carlo on the papers' formulas."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from tests.helpers import problems_of, result_of

Z = NormalDist().inv_cdf(0.95)
MODEL_SD = 0.5 * math.log(10)
AVERAGE_RATE = 0.09214832592


def around(value, factor):
    return {"low": value / factor, "value": value, "high": value * factor}


def chances(*alternatives):
    return [one.chance_best for one in result_of({"kind": "comparison", "alternatives": list(alternatives)}).standings]


@pytest.mark.parametrize("seed", range(8))
def test_two_ranges_and_the_model_error_add_as_lognormals(seed):
    result = result_of(
        {"lines": 9, "team": around(1, 2), "testing": around(50, 10), "seed": seed, "requirement": {"mttf": 30}}
    )
    sd = math.hypot(MODEL_SD, math.log(2) / Z, math.log(10) / Z)

    assert result.interval.rate == pytest.approx([AVERAGE_RATE * math.exp(z * sd) for z in (-Z, 0, Z)], rel=0.02)
    assert result.interval.mttf[0] == pytest.approx(1 / result.interval.rate[2])
    assert result.requirement.chance == pytest.approx(
        NormalDist(math.log(AVERAGE_RATE), sd).cdf(-math.log(30)), abs=0.01
    )


def test_lopsided_clipped_ranges_and_a_test_budget_match_plain_sampling():
    size, organisation = {"low": 20_000, "value": 30_000, "high": 90_000}, {"low": 0.5, "value": 1.6, "high": 2}
    result = result_of({"lines": size, "organisation": organisation, "testing": {"hours": 200}})

    generator = np.random.default_rng(1)

    def draw(points, low, high):
        z = generator.standard_normal(2_000_000)
        return np.clip(
            points["value"]
            * np.where(z < 0, points["value"] / points["low"], points["high"] / points["value"]) ** (z / Z),
            low,
            high,
        )

    lines = draw(size, 1, 1e9)
    faults = 0.0087 * draw(organisation, 0.5, 2) * lines * 10 ** (0.5 * generator.standard_normal(lines.size))
    per_fault = 3600 * 0.7 * 2.38e-8 * 8.83 * 1e7 / (10 * lines)
    rates = per_fault * faults / (1 + 49 * 200 * per_fault / math.log(50))

    assert result.interval.rate == pytest.approx(np.quantile(rates, [0.05, 0.5, 0.95]), rel=0.02)
    assert result.interval.faults_initial == pytest.approx(np.quantile(faults, [0.05, 0.5, 0.95]), rel=0.02)


def test_a_range_of_size_widens_the_faults_but_not_the_rate():
    plain, ranged = result_of({"lines": 1000}), result_of({"lines": around(1000, 5)})

    assert ranged.interval.rate == pytest.approx(plain.interval.rate)
    assert ranged.interval.faults_initial[2] > 1.5 * plain.interval.faults_initial[2]
    assert ranged.interval.faults_remaining[2] == pytest.approx(ranged.interval.faults_initial[2] / 50)


def test_draws_belong_to_fields_by_name():
    document = {"team": around(1, 2), "novelty": around(1, 3), "lines": 9}

    assert result_of(dict(reversed(document.items()))).interval == result_of(document).interval
    assert result_of(document | {"lines": around(9, 2)}).interval.rate == result_of(document).interval.rate
    assert result_of(document | {"seed": 1}).interval != result_of(document).interval


def test_alternatives_share_the_model_error_and_answers_that_are_alike():
    shared = {"lines": 9, "testing": around(50, 10)}

    assert chances(shared, shared | {"team": 0.99}) == [0, 1]
    assert chances(shared, shared, shared | {"team": 2}) == [0.5, 0.5, 0]


def test_answers_that_differ_are_drawn_apart():
    first, second = chances({"lines": 9, "team": around(1, 2)}, {"lines": 9, "team": around(1.3, 2)})

    assert first == pytest.approx(NormalDist(0, math.sqrt(2) * math.log(2) / Z).cdf(math.log(1.3)), abs=0.01)
    assert first + second == pytest.approx(1)


def test_the_tornado_spans_ranges_and_the_tables_of_open_questions():
    swings = result_of({"lines": around(9, 3), "tools": "4gl/pc", "testing": around(50, 4)}).sensitivity
    spans = {swing.name: (swing.low / AVERAGE_RATE / 0.8, swing.high / AVERAGE_RATE / 0.8) for swing in swings}

    assert list(spans) == ["area", "testing", "team", "novelty", "reuse", "organisation", "complexity"]
    assert spans["testing"] == pytest.approx((0.25, 4))
    assert spans["team"] == pytest.approx((0.7, 2))
    assert spans["complexity"] == pytest.approx((1, 1.47))
    assert spans["area"] == pytest.approx((0.0018 * 3.17 / 0.0087 / 8.83, 0.0123 * 14.1 / 0.0087 / 8.83))


@pytest.mark.parametrize(
    ("answers", "field", "code"),
    [
        ({"team": {"low": 2, "value": 1.5, "high": 1}}, "team", "reversed_range"),
        ({"team": {"low": 1, "value": 3, "high": 2}}, "team", "outside_range"),
        ({"team": {"low": 1, "high": 2}}, "team.value", "required"),
        ({"organisation": around(1, 3) | {"low": 0.5}}, "organisation.high", "out_of_range"),
        ({"team": {"junior": around(2, 2)}}, "team.junior", "wrong_type"),
        ({"testing": {"hours": around(2, 2)}}, "testing.hours", "wrong_type"),
    ],
)
def test_bad_ranges(answers, field, code):
    assert {name: problem.code for name, problem in problems_of({"lines": 9, **answers}).items()} == {field: code}
