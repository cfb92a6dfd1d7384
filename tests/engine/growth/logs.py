"""Simulated logs of length 1, and short ways to evaluate a document."""

import numpy as np

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.growth.clock import Clock
from reliability.engine.growth.log import Log

SHAPES = {
    "constant": lambda t: t,
    "exponential": lambda t: -np.expm1(-3 * t),
    "logarithmic": lambda t: np.log1p(50 * t),
    "s-shaped": lambda t: 1 - (1 + 5 * t) * np.exp(-5 * t),
    "rising": lambda t: t**1.5,
}


def simulate(random, shape, expected):
    """A Poisson process that expects so many failures by time 1."""
    curve, grid = SHAPES[shape], np.linspace(0, 1, 4001)
    return np.sort(np.interp(random.random(random.poisson(expected)) * curve(1.0), curve(grid), grid))


def log_of(times):
    return Log(np.sort(times), np.ones(len(times)), 1.0, has_times=True)


def clock_of(log):
    return Clock(log, 0, log.length, None, counts_days=False)


def growth(**fields):
    return evaluate({"kind": "growth", **fields}, bundled_edition())


def periods(*counts, length=1):
    return [{"end": length * place, "failures": count} for place, count in enumerate(counts, 1)]


GROWING = (1000 * simulate(np.random.default_rng(1), "exponential", 120)).round(1).tolist()


def on_working_days(times, days, rest=(5, 6)):
    """Spreads a log of length 1 over the office hours of so many days, less the weekdays of rest."""
    working = np.array([day for day in range(days) if day % 7 not in rest])
    day, within = np.divmod(times * len(working), 1)
    return (working[day.astype(int)] + (9 + 8 * within) / 24).tolist()
