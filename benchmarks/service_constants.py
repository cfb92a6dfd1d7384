"""Chooses the constants of a running service's forecast: `python -m benchmarks.service_constants FOLDER`.

Each operator is scored with the constants that did best on the other operators. It exits with 1 on a miss.
"""

import itertools
import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.services import CountScore, Cut, GoalScore, cuts_of, read_services
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import Array
from reliability.engine.growth.result import LEVELS
from reliability.engine.growth.service.forecaster import CONSTANTS, Constants, fit_of, forecast_of
from reliability.engine.growth.service.history import History
from reliability.engine.year.document import MINUTES_PER_MONTH
from reliability.engine.year.forecast import Forecast, Judge
from reliability.engine.year.result import Goal

# A slope of 0 that is never clear is the forecast with no trend.
FOR_COUNTS = [
    replace(CONSTANTS, memory=memory, walk=walk, slope=slope, clear=clear)
    for memory, walk, slope, clear in itertools.product((4, 5, 7), (0.08, 0.1, 0.12), (0, 0.03, 0.06), (2, math.inf))
]
FOR_GOALS = [replace(CONSTANTS, length_drift=drift) for drift in (0, 0.25, 0.5, 0.75, 1)]


def forecasts(cut: Cut, candidates: Sequence[Constants], with_outages: bool) -> list[Forecast]:
    history = History.of(Growth.read(cut.document(with_outages), bundled_edition()))
    return [forecast_of(fit_of(history, None, constants), [1] * len(cut.future), 0) for constants in candidates]


def quantiles(cut: Cut) -> list[Array]:
    return [forecast.incidents.bands(LEVELS)[-1] for forecast in forecasts(cut, FOR_COUNTS, with_outages=False)]


def chances(cut: Cut) -> list[list[float]]:
    goals = [Goal(availability=1 - max(limit, 1e-6) / MINUTES_PER_MONTH) for limit in cut.limits]
    return [[Judge(one, goal).chances().mean() for goal in goals] for one in forecasts(cut, FOR_GOALS, True)]


def choose(
    cuts: Sequence[Cut],
    candidates: Sequence[Constants],
    figures: Array,
    score_of: Callable[[Sequence[Cut], Array], CountScore | GoalScore],
) -> bool:
    """Prints the scores, given the figures of each cut under each candidate."""

    def score(place: int, rows: Sequence[int]) -> CountScore | GoalScore:
        return score_of([cuts[row] for row in rows], figures[rows, place])

    def best_on(rows: Sequence[int]) -> int:
        return min(range(len(candidates)), key=lambda place: score(place, rows).loss)

    everything, unseen = list(range(len(cuts))), np.empty_like(figures[:, 0])
    for operator in sorted({cut.service.operator for cut in cuts}):
        own = [row for row in everything if cuts[row].service.operator == operator]
        chosen = best_on([row for row in everything if row not in own])
        unseen[own] = figures[own, chosen]
        print(f"{operator:24}{score(chosen, own)}  {candidates[chosen]}")
    left_out, best = score_of(cuts, unseen), best_on(everything)
    print(f"{'left out':24}{left_out}")
    print(f"{'best':24}{score(best, everything)}  {candidates[best]}")
    print(f"{'in use':24}{score(candidates.index(CONSTANTS), everything)}  {CONSTANTS}\n", flush=True)
    return left_out.meets_targets


def main(folder: Path) -> bool:
    counted, judged = cuts_of(read_services(folder))
    passed = choose(counted, FOR_COUNTS, np.array(list(map(quantiles, counted))), CountScore.of)
    return choose(judged, FOR_GOALS, np.array(list(map(chances, judged))), GoalScore.of) and passed


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1])))
