"""Times a whole growth result beside SurPyval's fits: `python -m benchmarks.growth_speed LOGS.csv`.

Times are the processor's. It exits with 1 on a miss. SurPyval is no dependency of relicast: install
benchmarks/requirements-growth.txt first.
"""

import resource
import sys
import time
import warnings
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.failure_logs import read_documents
from benchmarks.harness import machine, median_seconds
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate

IN_BOTH = ("GoelOkumoto", "MusaOkumoto", "YamadaDelayedS", "InflectionS", "CrowAMSAA", "JelinskiMoranda")


def whole_result(document: dict[str, Any]) -> dict[str, Any]:
    return evaluate(document, bundled_edition()).to_json()


def long_logs() -> bool:
    """Times long logs. It runs before SurPyval is imported, so that the memory is relicast's alone."""
    print("Long logs (target: 100,000 times within 12× of 10,000, in under 300 MB)")
    random, ratios = np.random.default_rng(0), []
    for name, times in {"growing": random.exponential(size=100_000), "constant": random.random(100_000)}.items():
        small, large = (
            {"kind": "growth", "failures": (1000 * times[:size]).tolist(), "requirement": {"mttf": 100}}
            for size in (10_000, 100_000)
        )
        seconds = median_seconds(
            {"small": partial(whole_result, small), "large": partial(whole_result, large)}, 3, time.thread_time
        )
        ratios.append(seconds["large"] / seconds["small"])
        print(f"  {name:10}{seconds['small'] * 1e3:.0f} ms and {seconds['large'] * 1e3:.0f} ms: {ratios[-1]:.1f}×")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"  The process's peak memory is {megabytes:.0f} MB")
    return max(ratios) <= 12 and megabytes < 300


def beside_surpyval(document: dict[str, Any]) -> bool:
    recurrent = import_module("surpyval.recurrent")
    times, censored = [*document["failures"], document["observed"]], [0] * len(document["failures"]) + [1]
    with_goal = document | {"requirement": {"mttf": 10_000}}

    def theirs() -> list[Any]:
        with warnings.catch_warnings(action="ignore"):
            return [getattr(recurrent, model).fit(times, c=censored) for model in IN_BOTH]

    seconds = median_seconds({"ours": lambda: whole_result(with_goal), "theirs": theirs}, 15, time.thread_time)
    ratio = seconds["theirs"] / seconds["ours"]
    ours = list(whole_result(with_goal)["models"]["exponential"]["parameters"].values())
    difference = np.abs(theirs()[0].params / ours - 1).max()
    print(f"musa-sys1 beside SurPyval {import_module('surpyval').__version__} (target: 12× faster)")
    print(f"  Whole result {seconds['ours'] * 1e3:.1f} ms, its fits {seconds['theirs'] * 1e3:.0f} ms: {ratio:.1f}×")
    print(f"  The exponential model's parameters agree within {difference:.0e}")
    return ratio >= 12 and bool(difference < 1e-4)


if __name__ == "__main__":
    print(machine())
    sys.exit(not all([long_logs(), beside_surpyval(read_documents(Path(sys.argv[1]))["musa-sys1"])]))
