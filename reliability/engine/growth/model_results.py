"""Turns a classical model's fit into its own curve, forecast and time to the goal."""

import math
from collections.abc import Sequence

import numpy as np

from reliability.engine.growth.curves import FiniteCurve
from reliability.engine.growth.models import Fit, Scaled
from reliability.engine.growth.result import Line, ModelFit

_STEPS = np.concatenate([[0], np.geomspace(1e-6, 1e6, 49)])
_FINER = np.linspace(0, 1, 201)
# Where a curve is drawn, as shares of the log and of the time ahead.
_PAST, _AHEAD = np.linspace(0, 1, 33)[1:] ** 1.5, np.linspace(0, 1, 17)[1:]


def model_result(
    fit: Fit, length: float, left_out: tuple[float, int], spans: Sequence[float], reach: float, limit: float | None
) -> ModelFit:
    since, before = left_out
    times = np.concatenate([_PAST, 1 + _AHEAD * (reach / length)])
    future = fit.future
    return ModelFit(
        parameters=fit.parameters,
        log_likelihood=fit.log_likelihood,
        aic=2 * (len(fit.parameters) - fit.log_likelihood),
        curve=Line(
            times=(since, *(since + times * length).tolist()),
            values=(before, *(before + fit.whole.count(times)).tolist()),
        ),
        forecast=future.count(np.array(spans) / length).tolist(),
        rate=future.rate(np.zeros(1))[0] / length,
        remaining=_remaining(future),
        more=_time_to(future, limit * length) * length if limit else None,
    )


def _remaining(future: Scaled) -> float | None:
    curve = future.curve
    return future.scale * math.exp(curve.log_left(future.origin)) if isinstance(curve, FiniteCurve) else None


def _time_to(future: Scaled, limit: float) -> float:
    """Returns when the rate is last above the limit. Each pass narrows the step in which that happens."""
    spans = _STEPS
    for _pass in range(4):
        above = np.flatnonzero(future.rate(spans) > limit)
        if not above.size:
            return float(spans[0])
        if above[-1] == len(spans) - 1:
            return math.inf
        early, late = spans[above[-1] : above[-1] + 2]
        spans = early + (late - early) * _FINER
    return float(spans[-1])
