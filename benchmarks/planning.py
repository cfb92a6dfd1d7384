"""Ranges, the search and leave-one-out, each beside its yardstick: `python -m benchmarks.planning`."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from benchmarks.harness import machine, median_seconds
from benchmarks.pages import ANSWERS
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import METHOD_2021
from reliability.engine.program.search import Lever, search
from reliability.engine.program.track_record import scores, track_record

EDITION = bundled_edition()
GENERATOR = np.random.default_rng(0)


def compare(title: str, ours: Callable[[], object], yardstick: Callable[[], object], target: str, rounds: int) -> None:
    seconds = median_seconds({"ours": ours, "yardstick": yardstick}, rounds)
    times = " against ".join(f"{value * 1000:.2f} ms" for value in seconds.values())
    print(f"{title}: {times}, ratio {seconds['ours'] / seconds['yardstick']:.2f} (target: {target})")


def ranges() -> None:
    document = ANSWERS | {
        "testing": {"low": 20, "value": 50, "high": 125},
        "novelty": {"low": 0.6, "value": 0.8, "high": 1.2},
    }
    # A new seed each time, so that no draw comes from the cache.
    seeds = itertools.count()
    compare(
        "An estimate with two ranges / drawing and sorting 65,536 normals",
        lambda: evaluate(document | {"seed": next(seeds)}, EDITION),
        lambda: np.sort(GENERATOR.standard_normal(65_536)),
        "at most 3",
        200,
    )


def ways() -> None:
    def falling() -> list[float]:
        return [1.0, *sorted(GENERATOR.uniform(0.3, 1, 9).tolist(), reverse=True)]

    levers, testing, allowed = [Lever(falling(), falling()) for _lever in range(4)], falling(), 0.1
    options = [*(lever.rates for lever in levers), testing]
    compare(
        "The search over 100,000 combinations / a Python loop over their products",
        lambda: search(levers, testing, allowed),
        lambda: [a * b * c * d * e <= allowed for a, b, c, d, e in itertools.product(*options)],
        "at most 0.33",
        30,
    )


def leave_one_out() -> None:
    def scoring(count: int) -> Callable[[], object]:
        sizes = GENERATOR.integers(1000, 500_000, count).tolist()
        entries = [
            {"program": {"lines": lines}, "faults": math.ceil(lines * GENERATOR.lognormal(-5))} for lines in sizes
        ]
        return lambda: scores(
            track_record([PastProject.read(one, EDITION) for one in entries], EDITION, METHOD_2021).faults
        )

    compare("Leave-one-out over 1,000 projects / over 100", scoring(1000), scoring(100), "at most 15", 10)


if __name__ == "__main__":
    print(machine())
    ranges()
    ways()
    leave_one_out()
