"""Backtests a running service's counts and goals: `python -m benchmarks.service_backtest FOLDER`.

It exits with 1 on a miss. `--statsforecast` adds two of its models: install benchmarks/requirements-service.txt first.
"""

import argparse
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.services import CountScore, Cut, GoalScore, cuts_of, read_services, weights_of
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.growth.log import Array
from reliability.engine.growth.result import LEVELS
from reliability.engine.year.counts import Counts
from reliability.engine.year.document import MINUTES_PER_MONTH

PEERS = ("AutoETS", "AutoTheta")


def result_of(document: dict[str, Any]) -> dict[str, Any]:
    return evaluate(document, bundled_edition()).to_json()


def last_year_again(cut: Cut) -> Array:
    return np.asarray(Counts(np.array([[np.mean(cut.past[-12:]) * len(cut.future)]])).bands(LEVELS)[-1])


def peer(model: Any, cut: Cut) -> list[float]:
    """Returns a model's quantiles. It forecasts ln(1 + count), and the months' quantiles are added up."""
    with warnings.catch_warnings(action="ignore"):
        forecast = model.forecast(np.log1p(cut.past), len(cut.future), level=[50, 90])
    return [np.maximum(np.expm1(forecast[name]), 0).sum() for name in ("lo-90", "lo-50", "mean", "hi-50", "hi-90")]


def counts(cuts: Sequence[Cut], peers: Sequence[str]) -> bool:
    print(f"Counts: {len({cut.service.name for cut in cuts})} services, {len(cuts)} cuts")
    ours = np.array([result_of(cut.document())["forecast"][0]["failures"] for cut in cuts])
    print(
        f"  {'The last year again, Poisson band':38}{CountScore.of(cuts, np.array(list(map(last_year_again, cuts))))}"
    )
    print(f"  {'relicast':38}{CountScore.of(cuts, ours)}", flush=True)
    rows = [row for row, cut in enumerate(cuts) if cut.months >= 12]
    with_a_year = [cuts[row] for row in rows]
    print(f"  {f'relicast, {len(rows)} cuts with a year behind':38}{CountScore.of(with_a_year, ours[rows])}")
    for name in peers:
        model = getattr(import_module("statsforecast.models"), name)()
        theirs = np.array([peer(model, cut) for cut in with_a_year])
        print(f"  {f'{name}, likewise':38}{CountScore.of(with_a_year, theirs)}", flush=True)
    paces(cuts, ours)
    return CountScore.of(cuts, ours).meets_targets


def paces(cuts: Sequence[Cut], as_usual: Array) -> None:
    """Prints what knowing the coming months' change adds to the forecast."""
    rows = [row for row, cut in enumerate(cuts) if cut.pace]
    known = [cuts[row] for row in rows]
    documents = [cut.document() | {"service": {"months": len(cut.future), "pace": cut.pace}} for cut in known]
    planned = np.array([result_of(document)["forecast"][0]["failures"] for document in documents])
    print(f"Pace: {len({cut.service.name for cut in known})} products, {len(known)} cuts")
    print(f"  {'As usual':38}{CountScore.of(known, as_usual[rows])}")
    print(f"  {'With the change that followed':38}{CountScore.of(known, planned)}")


def goals(cuts: Sequence[Cut]) -> bool:
    def year(cut: Cut, limit: float) -> Any:
        goal = {"availability": 1 - max(limit, 1e-6) / MINUTES_PER_MONTH}
        return result_of(cut.document(with_outages=True) | {"requirement": goal})["year"]

    years = [[year(cut, limit) for limit in cut.limits] for cut in cuts]
    ours = np.array([[1 - one["missed_mean"] / one["months"] for one in row] for row in years])
    shares = np.array([[np.mean(cut.last_downtime <= limit) for limit in cut.limits] for cut in cuts])
    print(f"Goals: {len({cut.service.name for cut in cuts})} services, {ours.size} goals")
    print(f"  {'The share of the last year that held':38}{GoalScore.of(cuts, shares)}")
    print(f"  {'relicast':38}{GoalScore.of(cuts, ours)}")
    weights, held = weights_of(cuts), np.array([cut.held for cut in cuts])
    print(f"  Months that hold: forecast {weights @ ours.mean(axis=1):.1%}, observed {weights @ held.mean(axis=1):.1%}")
    actual = np.array([cut.service.downtime[cut.months :][: len(cut.future)].sum() for cut in cuts])
    low, _middle, high = np.array([row[0]["downtime_minutes"] for row in years]).T
    print(f"  Total downtime: {weights @ (actual < low):.1%} below the band, {weights @ (actual > high):.1%} above it")
    return GoalScore.of(cuts, ours).meets_targets


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--statsforecast", action="store_true")
    options = parser.parse_args()
    counted, judged = cuts_of(read_services(options.folder))
    return all([counts(counted, PEERS if options.statsforecast else ()), goals(judged)])


if __name__ == "__main__":
    sys.exit(not main())
