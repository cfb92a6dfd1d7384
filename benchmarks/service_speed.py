"""Times a running service's whole result beside statsforecast's AutoETS: `python -m benchmarks.service_speed`.

It exits with 1 on a miss. statsforecast is no dependency: install benchmarks/requirements-service.txt first.
"""

import statistics
import sys
import time
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from benchmarks.harness import machine
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate

MONTHS = 60


def simulated(seed: int, outages: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    counts = random.negative_binomial(6, 0.3, MONTHS) + outages // MONTHS
    periods = [{"end": month, "failures": count} for month, count in enumerate(counts.tolist(), 1)]
    log: dict[str, Any] = {"kind": "growth", "phase": "service", "unit": "months", "periods": periods}
    if not outages:
        return log | {"requirement": {"per_month": 20}}
    times, lengths = (MONTHS * random.random(outages)).tolist(), random.lognormal(3, 1.3, outages).tolist()
    listed = [{"at": at, "minutes": minutes} for at, minutes in zip(times, lengths, strict=True)]
    return log | {"outages": listed, "requirement": {"availability": 0.997}}


def ours(log: dict[str, Any]) -> object:
    return evaluate(log, bundled_edition()).to_json()


def auto_ets(season: int) -> Callable[[dict[str, Any]], object]:
    model = import_module("statsforecast.models").AutoETS(season_length=season)
    return lambda log: model.fit(np.log1p([one["failures"] for one in log["periods"]])).predict(12, level=[50, 90])


def milliseconds(jobs: Mapping[str, tuple[Callable[[dict[str, Any]], object], int]], rounds: int) -> dict[str, float]:
    """Returns each job's median processor time. Each round has new logs, and the first is a warm-up."""
    timings: dict[str, list[float]] = {name: [] for name in jobs}
    for seed in range(rounds + 1):
        for name, (job, outages) in jobs.items():
            log, started = simulated(seed, outages), time.process_time()
            job(log)
            timings[name].append(1e3 * (time.process_time() - started))
    return {name: statistics.median(own[1:]) for name, own in timings.items()}


def main() -> bool:
    print(f"{machine()}, statsforecast {import_module('statsforecast').__version__}")
    jobs = {
        "AutoETS": (auto_ets(1), 0),
        "AutoETS with seasons": (auto_ets(12), 0),
        "relicast": (ours, 0),
        "relicast with 120 outages": (ours, 120),
    }
    times = milliseconds(jobs, 30)
    print(f"{MONTHS} months, with a goal (target: relicast within 1× of AutoETS)")
    for name, own in times.items():
        print(f"  {name:28}{own:6.1f} ms {own / times['AutoETS']:5.2f}×")
    many = milliseconds({"few": (ours, 10_000), "many": (ours, 100_000)}, 3)
    ratio = many["many"] / many["few"]
    print(f"10,000 and 100,000 outages: {many['few']:.0f} and {many['many']:.0f} ms, {ratio:.1f}× (target: 12×)")
    return times["relicast"] <= times["AutoETS"] and ratio <= 12


if __name__ == "__main__":
    sys.exit(not main())
