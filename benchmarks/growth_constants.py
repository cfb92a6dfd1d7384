"""Chooses the forecaster's constants: `python -m benchmarks.growth_constants LOGS.csv`.

Each source of logs is scored with the constants that did best on the other sources, by the loss of the counts plus the
Brier score of the chances. It exits with 1 on a miss.
"""

import itertools
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from benchmarks.failure_logs import Goal, Score, brier, cuts_of, goals_at, print_calibration, read_documents
from reliability.engine.growth.forecaster import CONSTANTS, Constants, from_log
from reliability.engine.growth.log import Array

# More added failures, or less error above, put the band on the rate of a simulated log too high when it is nearly
# quiet, or too low when it does not fall.
CANDIDATES = [
    Constants(memory=memory, added_failures=added, error_below=below, exponential=exponential)
    for memory, added, below, exponential in itertools.product(
        (0.15, 0.2), (1, 1.4, 1.75), (0.7, 0.85), (0.125, 0.25, 0.5)
    )
]


def main(path: Path) -> bool:
    tried = cuts_of(read_documents(path))
    quantiles: dict[Constants, list[Array]] = {constants: [] for constants in CANDIDATES}
    goals: dict[Constants, list[list[Goal]]] = {constants: [] for constants in CANDIDATES}
    for constants, cut in itertools.product(CANDIDATES, tried):
        draws = from_log(cut.past, 0, constants)
        quantiles[constants].append(draws.failures(cut.ahead))
        goals[constants].append(list(goals_at(cut, draws)))

    def scores(chosen: Mapping[int, Constants]) -> tuple[Score, list[Goal]]:
        """Scores these cuts, each under its own constants."""
        bands = np.array([quantiles[constants][row] for row, constants in chosen.items()])
        given = [goal for row, constants in chosen.items() for goal in goals[constants][row]]
        return Score.of([tried[row] for row in chosen], bands), given

    def best_on(rows: Sequence[int]) -> Constants:
        each = {constants: scores(dict.fromkeys(rows, constants)) for constants in CANDIDATES}
        return min(each, key=lambda constants: each[constants][0].loss + brier(each[constants][1]))

    everything = range(len(tried))
    unseen: dict[int, Constants] = {}
    for source in sorted({cut.source for cut in tried}):
        chosen = best_on([row for row in everything if tried[row].source != source])
        own = {row: chosen for row in everything if tried[row].source == source}
        unseen |= own
        print(f"{source:10}{scores(own)[0]}  {chosen}")
    for title, constants in (("best", best_on(everything)), ("in use", CONSTANTS)):
        print(f"{title:10}{scores(dict.fromkeys(everything, constants))[0]}  {constants}")
    left_out, given = scores(unseen)
    print(f"{'left out':10}{left_out}")
    return print_calibration(given) and left_out.meets_targets


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        sys.exit(not main(Path(sys.argv[1])))
