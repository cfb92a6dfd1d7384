"""Times the architecture model beside plain Python: `python -m benchmarks.architecture`."""

import random
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.harness import machine, median_seconds
from reliability.engine.architecture.document import MAX_CALLS, Architecture
from reliability.engine.architecture.evaluation import evaluate_architecture
from reliability.engine.architecture.formulas import figures
from reliability.engine.architecture.model import build_model
from reliability.engine.architecture.simulator import mean_call
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate

LOOP_CALLS = 10**6
FORMULAS_TARGET = 15


def random_architecture(components: int, links: int) -> dict[str, Any]:
    """Returns an architecture with random components and links, on three levels."""
    draw = random.Random(1)
    pairs = draw.sample([(i, j) for i in range(components) for j in range(components) if i != j], links)
    return {
        "kind": "architecture",
        "components": [
            {"name": f"c{index}", "level": index % 3 + 1, "PU": 1 / components, "PF": draw.uniform(0.001, 0.02)}
            | {time: draw.uniform(1, 30) for time in ("TU", "TA", "TC", "TE")}
            for index in range(components)
        ],
        "links": [{"from": f"c{i}", "to": f"c{j}", "PL": draw.uniform(0, 0.5)} for i, j in pairs],
    }


def plain_loop(document: dict[str, Any], ticks: float, seed: int) -> tuple[int, int, float, float]:
    """Simulates call by call, with none of the engine's code. Returns the calls, failures, uptime and downtime."""
    components = document["components"]
    place = {component["name"]: index for index, component in enumerate(components)}
    level = [component.get("level", 1) for component in components]
    TU, PF = [component["TU"] for component in components], [component["PF"] for component in components]
    T = [component["TA"] + component["TC"] + component["TE"] for component in components]
    within: list[list[tuple[int, float]]] = [[] for _ in components]
    across: list[list[tuple[int, float]]] = [[] for _ in components]
    for link in document.get("links", ()):
        origin, target = place[link["from"]], place[link["to"]]
        (within if level[origin] == level[target] else across)[origin].append((target, link["PL"]))
    generator = random.Random(seed)
    chance, shares = generator.random, [component["PU"] for component in components]

    def hop(failed: list[int], links: list[list[tuple[int, float]]]) -> list[int]:
        return [target for origin in failed for target, PL in links[origin] if chance() < PL]

    calls, failures, up, down = 0, 0, 0.0, 0.0
    while True:
        for called in generator.choices(range(len(components)), shares, k=256):
            if up + down >= ticks:
                return calls, failures, up, down
            calls += 1
            up += TU[called]
            if chance() < PF[called]:
                failures += 1
                first = [called, *hop([called], across)]
                second = hop(first, within)
                down += sum(T[failed] for failed in first + second + hop(second, across))


def fill_matrix(document: dict[str, Any]) -> np.ndarray:
    place = {component["name"]: index for index, component in enumerate(document["components"])}
    matrix = np.zeros((len(place), len(place)))
    for link in document["links"]:
        matrix[place[link["from"]], place[link["to"]]] = link["PL"]
    return matrix


def peak_kilobytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1000


def time_simulator() -> None:
    edition, document = bundled_edition(), random_architecture(10, 20)
    call = mean_call(build_model(Architecture.read(document, edition)))

    def run(calls: int) -> int:
        result = evaluate(document | {"simulate": {"ticks": calls * call}}, edition)
        return int(result.to_json()["simulation"]["calls"])

    assert run(MAX_CALLS) > 0.999 * MAX_CALLS, "the run must be timed at its full length"
    jobs = {"loop": lambda: plain_loop(document, LOOP_CALLS * call, 0), "simulator": lambda: run(MAX_CALLS)}
    seconds = median_seconds(jobs, 5)
    print(f"Plain Python loop, 10⁶ calls     {seconds['loop'] * 1000:8.1f} ms")
    ratio = seconds["simulator"] / seconds["loop"]
    print(f"Simulator, 10⁸ calls             {seconds['simulator'] * 1000:8.1f} ms {ratio:6.2f}× (target: under 1×)")
    for power in (4, 6, 8):
        print(f"Peak memory, 10^{power} calls          {peak_kilobytes(lambda: run(10**power)):8.0f} KB")  # noqa: B023


def time_formulas() -> None:
    edition, document = bundled_edition(), random_architecture(1000, 5000)
    checked = Architecture.read(document, edition)
    jobs = {
        "Filling the matrix": lambda: fill_matrix(document),
        "Formulas, arrays included": lambda: figures(build_model(checked)),
        "With shares and the ranking": lambda: evaluate_architecture(checked, edition),
        "With checking the document too": lambda: evaluate(document, edition),
    }
    seconds = median_seconds(jobs, 30)
    for name, taken in seconds.items():
        target = f" (target: within {FORMULAS_TARGET}×)" if name.startswith("Formulas") else ""
        print(f"{name:33}{taken * 1000:8.1f} ms {taken / seconds['Filling the matrix']:6.2f}×{target}")


def main() -> None:
    print(machine())
    time_simulator()
    time_formulas()


if __name__ == "__main__":
    main()
