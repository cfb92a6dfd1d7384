"""Backtests the forecast's counts and chances: `python -m benchmarks.growth_backtest LOGS.csv`.

It exits with 1 on a miss. `--surpyval` adds SurPyval's Bayesian forecasts, for which install
benchmarks/requirements-growth.txt first.
"""

import argparse
import math
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.failure_logs import GOALS, Cut, Score, cuts_of, goals_at, print_calibration, read_documents, recent_rate
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.growth.draws import DRAWS, count_points
from reliability.engine.growth.forecaster import from_log
from reliability.engine.growth.log import Array
from reliability.engine.growth.models import fit_models
from reliability.engine.growth.result import LEVELS, GrowthResult

CURVES = ("exponential", "logarithmic", "delayed_s", "inflection_s", "weibull", "power")


def result_of(document: dict[str, Any]) -> GrowthResult:
    result = evaluate(document, bundled_edition())
    assert isinstance(result, GrowthResult)
    return result


def every_log(documents: dict[str, dict[str, Any]]) -> bool:
    results = [result_of(document) for document in documents.values()]
    forecast = sum(all(map(math.isfinite, [*result.rate, *result.forecast[0].failures])) for result in results)
    models = [model for result in results for model in result.models.values()]
    outcomes = dict(Counter(model.reason or "fit" for model in models))
    print(f"{forecast} of {len(results)} logs give a forecast. Models: {outcomes}")
    return forecast == len(results) and all((model.aic is None) == bool(model.reason) for model in models)


def poisson_band(mean: float) -> Array:
    return count_points(np.full(DRAWS, mean), dispersion=1, seed=0)


def classical(cut: Cut) -> dict[str, Array]:
    """Returns the baselines' bands. A model with no finite maximum goes on at the mean rate, to which it tends."""
    fits = {key: fit for key, fit in fit_models(cut.past).items() if key in CURVES and not isinstance(fit, str)}
    best = min(fits, key=lambda key: len(fits[key].parameters) - fits[key].log_likelihood, default="")
    span = cut.ahead / cut.past.length

    def band(key: str) -> Array:
        return poisson_band(fits[key].future.count(np.array([span]))[0] if key in fits else cut.past.failures * span)

    return {
        "Best AIC of the six curves": band(best),
        "Exponential alone": band("exponential"),
        "The last quarter's rate goes on": poisson_band(recent_rate(cut.past) * cut.ahead),
        "Logarithmic alone": band("logarithmic"),
    }


def surpyval_forecaster(model: str) -> Callable[[Cut], Array | None]:
    """Returns a forecaster with SurPyval's default priors, which gives None where SurPyval refuses."""
    fitter = getattr(import_module("surpyval.recurrent"), model)

    def forecast(cut: Cut) -> Array | None:
        log = cut.past
        if log.has_times:
            data = {"x": [*log.ends, log.length], "c": [0] * log.failures + [1]}
        else:
            # It takes no row with a count of 0: time that no row covers is quiet, up to the row that ends observation.
            held = log.counts > 0
            spans = [*np.column_stack([log.starts, log.ends])[held].tolist(), [log.length] * 2]
            data = {"x": spans, "c": [2] * int(held.sum()) + [1], "n": [*log.counts[held].astype(int), 1]}
        try:
            with warnings.catch_warnings(action="ignore"):
                return np.array(fitter.fit_bayes(**data).count(duration=cut.ahead).quantile(LEVELS), dtype=float)
        except ValueError:
            return None

    return forecast


def counts(tried: Sequence[Cut], surpyval_models: Sequence[str]) -> bool:
    print(f"Counts: {len({cut.name for cut in tried})} logs, {len(tried)} cuts")
    baselines = [classical(cut) for cut in tried]
    for name in baselines[0]:
        print(f"  {name:34}{Score.of(tried, np.array([bands[name] for bands in baselines]))}")
    ours = np.array([from_log(cut.past, 0).failures(cut.ahead) for cut in tried])
    print(f"  {'relicast':34}{Score.of(tried, ours)}", flush=True)
    for model in surpyval_models:
        theirs = list(map(surpyval_forecaster(model), tried))
        rows = [row for row, band in enumerate(theirs) if band is not None]
        answered = [tried[row] for row in rows]
        print(f"  {f'SurPyval {model}':34}{Score.of(answered, np.array([theirs[row] for row in rows]))}")
        print(f"  {f'  relicast on its {len(rows)} cuts':34}{Score.of(answered, ours[rows])}", flush=True)
    return Score.of(tried, ours).meets_targets


def chances(tried: Sequence[Cut]) -> bool:
    print(f"Chances, for goals of {', '.join(f'{share:.0%}' for share in GOALS)} of the last quarter's rate")
    return print_calibration([goal for cut in tried for goal in goals_at(cut, from_log(cut.past, 0))])


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path)
    parser.add_argument("--surpyval", action="store_true")
    options = parser.parse_args()
    documents = read_documents(options.logs)
    tried = cuts_of(documents)
    passed = [every_log(documents), counts(tried, ("GoelOkumoto", "CrowAMSAA") if options.surpyval else ())]
    return chances(tried) and all(passed)


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        sys.exit(not main())
