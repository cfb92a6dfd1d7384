"""Long-run promises, on logs whose truth is known."""

import numpy as np
import pytest

from reliability.engine.growth.forecaster import from_log
from reliability.engine.growth.trend import trend
from tests.engine.growth.logs import SHAPES, clock_of, log_of, simulate

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::RuntimeWarning")]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("expected", [40, 400])
def test_bands_hold_their_level(shape, expected):
    random, curve = np.random.default_rng(expected), SHAPES[shape]
    scale = expected / curve(1.0)
    rate = scale * (curve(1 + 1e-6) - curve(1.0)) / 1e-6
    held = []
    for _log in range(80):
        draws = from_log(log_of(simulate(random, shape, expected)), seed=0)
        counts, rates = draws.failures(0.5), draws.rate_bands(np.ones(1))[0]
        actual = random.poisson(scale * (curve(1.5) - curve(1.0)))
        held.append([counts[0] <= actual <= counts[-1], rates[0] <= rate <= rates[-1]])

    assert np.mean(held, axis=0).min() >= 0.9


def bursts(random, count, size, spread):
    starts = random.random(random.poisson(count))
    times = np.repeat(starts, random.geometric(1 / size, len(starts)))
    return (times + spread * random.exponential(size=len(times))) % 1


@pytest.mark.parametrize(
    ("count", "size", "spread", "periods"),
    [
        (12, 1, 0, None),
        (100, 1, 0, 12),
        (4, 5, 0, None),
        (30, 4, 0, None),
        (20, 5, 0.01, None),
        (20, 5, 0.03, 20),
        *((30, 4, 0, periods) for periods in (2, 3, 4, 5, 6, 8, 10, 15, 40)),
        *((10, 10, 0, periods) for periods in (4, 5, 7)),
    ],
)
def test_at_most_one_constant_rate_log_in_ten_can_be_promised_a_date(count, size, spread, periods):
    """Only an improving trend gives one: see test_release.py."""
    random = np.random.default_rng(count)
    logs = (log_of(bursts(random, count, size, spread)) for _log in range(500))

    verdicts = [trend(clock_of(log.binned(periods) if periods else log)).verdict for log in logs]

    assert verdicts.count("improving") <= 50


@pytest.mark.parametrize(
    ("shape", "verdict"), [("exponential", "improving"), ("s-shaped", "improving"), ("rising", "worsening")]
)
def test_a_real_trend_is_found(shape, verdict):
    random = np.random.default_rng(0)

    verdicts = [trend(clock_of(log_of(simulate(random, shape, 150)))).verdict for _log in range(100)]

    assert verdicts.count(verdict) >= 90
