"""Sets system diagrams beside RePyability: `python -m benchmarks.systems [CLONE]`.

It exits with 1 on a miss or a disagreement.
RePyability is no dependency of relicast: install benchmarks/requirements-systems.txt first. With the folder of another
version's clone, it also sets the cost of a whole result against that version's.
"""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import machine, median_seconds
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.system.gates import Array
from reliability.engine.system.model import Model
from reliability.engine.system.structure import Structure
from reliability.engine.system.uncertainty import Draws

repyability, surpyval, stats = map(import_module, ("repyability", "surpyval", "scipy.stats"))

HOURS = np.linspace(5, 1000, 200)
DRAWS, SPREAD = 1000, 0.5
REPAIR_HOURS = 4
# Run in a clone's folder, it prints the least processor time of a whole result, from the document on its input.
TIMING = """
import json, sys, time, timeit
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
document, edition = json.load(sys.stdin), bundled_edition()
print(min(timeit.repeat(lambda: evaluate(document, edition).to_json(), timer=time.process_time, number=1, repeat=7)))
"""


@dataclass(frozen=True)
class Case:
    """Holds one diagram, as each library takes it."""

    name: str
    rates: dict[str, float]
    structure: Any
    edges: list[tuple[str, str]]
    k: dict[str, int] | None = None

    def ours(self) -> Model:
        return Model(Structure().read(self.structure, bundled_edition()), self.rates)

    def theirs(self, **options: Any) -> Any:
        models = {name: exponential(rate) for name, rate in self.rates.items()}
        return repyability.NonRepairableRBD(self.edges, models, k=self.k, **options)

    def our_survival(self) -> Array:
        return self.ours().survival(HOURS)[0]

    def their_survival(self) -> Any:
        return self.theirs().sf(HOURS)

    def their_components(self) -> dict[str, Any]:
        repair = exponential(1 / REPAIR_HOURS)
        return {name: {"reliability": exponential(rate), "repairability": repair} for name, rate in self.rates.items()}

    def document(self) -> dict[str, Any]:
        blocks = {name: {"lambda": rate, "mttr": REPAIR_HOURS} for name, rate in self.rates.items()}
        return {"kind": "system", "blocks": blocks, "structure": self.structure}


class StandbyCase(Case):
    """Holds standby groups in series. RePyability takes each as one node, here under its first member's name."""

    def theirs(self, **options: Any) -> Any:
        models = {
            group["standby"][0]: repyability.StandbyModel(
                [exponential(self.rates[name]) for name in group["standby"]],
                switching_probability=group["switch"],
                dormancy_factor=group["dormant"],
            )
            for group in self.structure["series"]
        }
        return repyability.NonRepairableRBD(self.edges, models, **options)

    def their_components(self) -> dict[str, Any]:
        blocks = super().their_components()
        return {
            group["standby"][0]: blocks[group["standby"][0]] | {"standby": {"dormancy_factor": group["dormant"]}}
            for group in self.structure["series"]
        }


def exponential(rate: float) -> Any:
    return surpyval.Exponential.from_params([rate])


def rates_of(count: int, lowest: float = 1e-4) -> dict[str, float]:
    return {f"b{number}": lowest * (1 + number % 7) for number in range(count)}


def bridge() -> Case:
    paths = [["b0", "b3"], ["b1", "b4"], ["b0", "b2", "b4"], ["b1", "b2", "b3"]]
    edges = {edge for path in paths for edge in zip(["in", *path], [*path, "out"], strict=True)}
    return Case("bridge", rates_of(5), {"parallel": [{"series": path} for path in paths]}, sorted(edges))


def half_of(count: int) -> Case:
    rates = rates_of(count, 2e-4)
    edges = [edge for name in rates for edge in (("in", name), (name, "out"))]
    return Case(f"{count // 2} of {count}", rates, {"k": count // 2, "of": list(rates)}, edges, {"out": count // 2})


def pairs(count: int) -> Case:
    rates = rates_of(count, 2e-5)
    stages = [[f"b{number}", f"b{number + 1}"] for number in range(0, count, 2)]
    neighbours = zip([["in"], *stages], [*stages, ["out"]], strict=True)
    edges = [(start, end) for before, after in neighbours for start in before for end in after]
    return Case(f"{count} blocks in pairs", rates, {"series": [{"parallel": stage} for stage in stages]}, edges)


def standby_pairs(count: int, dormant: float = 0, switch: float = 1, ratio: float = 1) -> Case:
    """Returns pairs whose spare fails `ratio` times as often as its primary."""
    primaries = rates_of(count)
    rates = primaries | {f"{name} spare": rate * ratio for name, rate in primaries.items()}
    groups = [{"standby": [name, f"{name} spare"], "dormant": dormant, "switch": switch} for name in primaries]
    title = f"{count} {'warm' if dormant else 'cold'} standby pairs" + ", unlike" * (ratio != 1)
    return StandbyCase(title, rates, {"series": groups}, list(pairwise(["in", *primaries, "out"])))


def survival() -> Iterator[bool]:
    print("P(t) at 200 times, construction included (target: 8 times faster, agreeing to 1e-9)")
    for case in (bridge(), half_of(100), pairs(20), pairs(100), pairs(1000), standby_pairs(100)):
        seconds = processor_seconds({"ours": case.our_survival, "theirs": case.their_survival}, rounds=21)
        gap = np.abs(case.our_survival() - case.their_survival()).max()
        print(f"  {case.name:24}{_against(seconds)}  largest difference {gap:.0e}")
        yield seconds["theirs"] >= 8 * seconds["ours"] and gap <= 1e-9


def agreement() -> Iterator[bool]:
    print("Where both have the same model (target: 1e-9, or 1e-4 where RePyability works on a grid of times)")
    for case in (bridge(), half_of(10), pairs(20), standby_pairs(5), standby_pairs(5, dormant=0.3)):
        ours = evaluate(case.document(), bundled_edition()).to_json()
        theirs = repyability.RepairableRBD(case.edges, case.their_components(), k=case.k)
        figures = {
            "unavailability": theirs.mean_unavailability(),
            "outages_per_year": 8760 * theirs.system_failure_frequency(),
            "mtbf": theirs.mean_up_time(),
            "mean_downtime": theirs.mean_down_time(),
        }
        gap = max(abs(ours[field] / figure - 1) for field, figure in figures.items())
        print(f"  {case.name:32}downtime, outages and MTBF within {gap:.0e} of themselves")
        yield gap <= 1e-9
    for case in (standby_pairs(5, switch=0.9, ratio=3), standby_pairs(5, dormant=0.3, ratio=3)):
        gap = np.abs(case.our_survival() - case.their_survival()).max()
        print(f"  {case.name:32}P(t) within {gap:.0e}")
        yield gap <= 1e-4
    # Its common causes need equal rates, as these two blocks have. With repair it mends each on its own, and we do not.
    case, names = pairs(20), ["b0", "b7"]
    document = case.document() | {"hours": HOURS.tolist(), "common_causes": [{"blocks": names, "share": 0.3}]}
    theirs = case.theirs(ccf_groups=[repyability.CCFGroup(names, repyability.BetaFactor(0.3, basis="rate"))])
    gap = np.abs(evaluate(document, bundled_edition()).to_json()["survival"] - theirs.sf(HOURS)).max()
    print(f"  {'a common cause':32}P(t) within {gap:.0e}")
    yield gap <= 1e-9


def uncertainty() -> Iterator[bool]:
    print("1,000 draws of all 100 rates, at 20 times, drawing included (target: 100 times faster)")
    case, hours = pairs(100), HOURS[9::10]
    our_model, model = case.ours(), case.theirs()
    spreads = {name: {"failure_rate": stats.lognorm(SPREAD, scale=rate)} for name, rate in case.rates.items()}

    def ours() -> Array:
        drawn = our_model.rates[:, None] * np.random.default_rng(0).lognormal(0, SPREAD, (len(case.rates), DRAWS))
        return Draws(our_model, dict(zip(case.rates, drawn, strict=True))).survival(hours)

    def theirs() -> Any:
        return model.sf_uncertainty(hours, spreads, n_draws=DRAWS, seed=0).samples

    seconds = processor_seconds({"ours": ours, "theirs": theirs}, rounds=3)
    mine, other = ours(), theirs()
    # The two draw different numbers, so their means agree only within the sampling error.
    errors = np.abs(mine.mean(0) - other.mean(0)) / np.sqrt((mine.var(0) + other.var(0)) / DRAWS)
    print(f"  {case.name:24}{_against(seconds)}  means within {errors.max():.1f} standard errors")
    yield seconds["theirs"] >= 100 * seconds["ours"] and errors.max() < 4


def growth() -> Iterator[bool]:
    print("A full result from its document, shares included (target: 1,000 blocks within 20 times 100)")
    small, large, edition = pairs(100).document(), pairs(1000).document(), bundled_edition()
    seconds = processor_seconds(
        {"small": lambda: evaluate(small, edition).to_json(), "large": lambda: evaluate(large, edition).to_json()}, 9
    )
    ratio = seconds["large"] / seconds["small"]
    print(f"  100 blocks {seconds['small'] * 1e3:.1f} ms, 1,000 blocks {seconds['large'] * 1e3:.1f} ms: {ratio:.1f}×")
    yield ratio <= 20


def against_clone(folder: str) -> Iterator[bool]:
    print("A full result for 1,000 blocks, against the other version (target: at most twice its cost)")
    typed = pairs(1000).document()
    programs = {"b0": {"program": {"lines": 5000}, "mttr": 1}, "b2": {"program": {"lines": 9000}, "mttr": 1}}
    with_programs = typed | {"blocks": typed["blocks"] | programs, "requirement": {"availability": 0.999}}

    def seconds(document: dict[str, Any], clone: str | Path) -> float:
        command = [sys.executable, "-B", "-c", TIMING]
        return float(subprocess.check_output(command, input=json.dumps(document), cwd=clone, text=True))

    for name, document in (("typed rates", typed), ("with two programs", with_programs)):
        turns = [(seconds(document, Path(__file__).parent.parent), seconds(document, folder)) for _turn in range(3)]
        ours, other = map(statistics.median, zip(*turns, strict=True))
        print(f"  {name:24}{ours * 1e3:8.1f} ms, the other {other * 1e3:8.1f} ms: {ours / other:.2f}×")
        yield ours <= 2 * other


def processor_seconds(jobs: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    return median_seconds(jobs, rounds, time.process_time)


def _against(seconds: dict[str, float]) -> str:
    ours, theirs = seconds["ours"], seconds["theirs"]
    return f"{ours * 1e3:8.2f} ms, RePyability {theirs * 1e3:8.2f} ms: {theirs / ours:6.1f}×"


if __name__ == "__main__":
    print(f"{machine()}, RePyability {repyability.__version__}")
    passed = [*survival(), *agreement(), *uncertainty(), *growth()]
    sys.exit(not all([*passed, *against_clone(sys.argv[1])] if sys.argv[1:] else passed))
