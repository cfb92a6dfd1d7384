"""Fits the classical models by maximum likelihood. Time is scaled to the log's length, so the unit changes nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from reliability.engine.growth.curves import Curve, DelayedS, Exponential, InflectionS, Logarithmic, Power, Weibull
from reliability.engine.growth.log import Array, Log
from reliability.engine.growth.maximise import Objective, Peak, best_of, maximise
from reliability.engine.growth.result import NoFit

# The rows that are enough to find where to start.
_SKETCH = 40
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Scaled:
    """Multiplies a curve by `scale`, from the curve's time `origin` on."""

    curve: Curve
    scale: float
    origin: float = 0

    def count(self, spans: Array) -> Array:
        return self.scale * np.exp(self.curve.log_gain(self.origin, self.origin + spans))

    def rate(self, spans: Array) -> Array:
        return self.scale * np.exp(self.curve.log_rate(self.origin + spans))


@dataclass(frozen=True)
class Fit:
    # These two are in the log's own unit.
    parameters: dict[str, float]
    log_likelihood: float
    # These two are in log lengths: from the start, and from the end of observation.
    whole: Scaled
    future: Scaled


@dataclass(frozen=True)
class _Family:
    """Fits a curve of a Poisson process. Its scale a has a closed form, so only its shape is searched for."""

    # From the coordinates of the search, each of which may be any number.
    curve: Callable[..., Curve]
    starts: Array
    # From a, the curve and the log's length.
    parameters: Callable[[float, Any, float], dict[str, float]]
    # Otherwise the rate at 0 can be made 0 or infinite, and so can the likelihood of a failure there.
    admits_zero: bool = False


def _grid(*axes: Array) -> Array:
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(axes))


def _a_and_b(a: float, curve: Any, length: float) -> dict[str, float]:
    return {"a": a, "b": curve.b / length}


_LINE = _grid(np.concatenate([np.arange(-4, 8, 0.5), np.arange(8, 41, 2)]))
_FAMILIES = {
    "exponential": _Family(lambda x: Exponential(np.exp(x)), _LINE, _a_and_b, admits_zero=True),
    "logarithmic": _Family(lambda x: Logarithmic(np.exp(x)), _LINE, _a_and_b),
    "delayed_s": _Family(lambda x: DelayedS(np.exp(x)), _LINE, _a_and_b),
    # ln c is about b times the time of the peak, so sinh makes that ridge straight.
    "inflection_s": _Family(
        lambda x, y: InflectionS(np.exp(x), np.exp(np.sinh(y))),
        _grid(np.concatenate([np.arange(-1, 4, 0.33), np.arange(4, 16)]), np.arange(-1.5, 4.5, 0.4)),
        lambda a, curve, length: _a_and_b(a, curve, length) | {"c": curve.c},
        admits_zero=True,
    ),
    "weibull": _Family(
        lambda x, y: Weibull(np.exp(x), np.exp(y)),
        _grid(np.arange(-2, 9, 0.6), np.arange(-2, 2.5, 0.3)),
        lambda a, curve, length: {"a": a, "b": curve.steepness ** (1 / curve.c) / length, "c": curve.c},
    ),
    "power": _Family(
        lambda x: Power(np.exp(x)),
        _LINE,
        lambda a, curve, length: {"a": np.exp(np.log(a) - curve.b * np.log(length)), "b": curve.b},
    ),
}


def fit_models(log: Log) -> dict[str, Fit | NoFit]:
    peak_of = cache(lambda key: _climb(_FAMILIES[key], log.scaled))
    fits = {key: _fit_process(key, log, peak_of) for key in _FAMILIES}
    fits["jelinski_moranda"] = _fit_gaps(_jelinski_moranda, log)
    fits["geometric"] = _fit_gaps(_geometric, log)
    # Double precision may not hold a parameter in the log's own unit.
    return {key: fit if isinstance(fit, str) or _is_sound(fit) else "unbounded" for key, fit in fits.items()}


def _is_sound(fit: Fit) -> bool:
    figures = [fit.log_likelihood, *fit.parameters.values()]
    return all(map(math.isfinite, figures)) and all(value > 0 for name, value in fit.parameters.items() if name != "c")


def _fit_process(key: str, log: Log, peak_of: Callable[[str], Peak]) -> Fit | NoFit:
    family = _FAMILIES[key]
    if min(log.failures, len(log.ends)) <= family.starts.shape[1]:
        return "few_failures"
    if log.has_times and log.ends[0] == 0 and not family.admits_zero:
        return "failure_at_zero"
    peak = peak_of(key)
    curve = family.curve(*peak.point)
    if isinstance(curve, InflectionS) and curve.c < 1:
        # c = 0 belongs to the model, as the exponential curve, but the search can only approach it.
        plain = peak_of("exponential")
        if plain.value >= peak.value - _ROUNDING:
            peak, curve = plain, InflectionS(np.exp(plain.point[0]), 0.0)
    reached = float(np.exp(curve.log_gain(0, 1)))
    if not peak.is_finite:
        return "no_growth" if reached < 0.05 else "unbounded"

    n = log.failures
    log_likelihood = n * (peak.value + math.log(n) - 1)
    log_likelihood -= n * math.log(log.length) if log.has_times else sum(map(math.lgamma, log.counts + 1))
    whole = Scaled(curve, n / reached)
    parameters = {name: float(value) for name, value in family.parameters(whole.scale, curve, log.length).items()}
    return Fit(parameters, log_likelihood, whole, replace(whole, origin=1))


def _climb(family: _Family, log: Log) -> Peak:
    if log.has_times and len(log.ends) > _SKETCH:
        rows = np.arange(_SKETCH) * (len(log.ends) - 1) // (_SKETCH - 1)
        sketch = Log(log.ends[rows], log.counts[rows], log.length, has_times=True)
    else:
        sketch = log if log.has_times else log.binned(_SKETCH)
    return maximise(_profile(family, log), best_of(_profile(family, sketch), family.starts))


def _profile(family: _Family, log: Log) -> Objective:
    """Returns the log-likelihood for each failure at the best a, less what no parameter changes."""
    held = log.counts > 0
    starts, ends, shares = log.starts[held], log.ends[held], log.counts[held] / log.failures

    def objective(points: Array) -> Array:
        curve = family.curve(*points.T[:, :, None])
        terms = curve.log_rate(ends) if log.has_times else curve.log_gain(starts, ends)
        return np.asarray((terms * shares).sum(axis=1) - curve.log_gain(0, 1)[:, 0])

    return objective


def _fit_gaps(fit: Callable[[Array, float], Fit | NoFit], log: Log) -> Fit | NoFit:
    if not log.has_times:
        return "needs_times"
    if log.failures < 2:
        return "few_failures"
    return fit(log.scaled.ends, log.length) if log.ends[-1] else "unbounded"


def _jelinski_moranda(times: Array, length: float) -> Fit | NoFit:
    """Fits the Jelinski–Moranda model. N is any number from the failures found up, whole or not."""
    n, total, order = len(times), float(times.sum()), np.arange(1, len(times) + 1)

    def profile(left: Array) -> Array:
        return np.asarray(np.log((left + order) / (left + total)).mean(axis=-1))

    left = 0.0
    if np.mean(1 / order) > 1 / total:
        peak = _climb_line(lambda points: profile(np.exp(points)))
        if peak.is_finite:
            left = math.exp(peak.point[0])
        elif peak.point[0] > 0:
            return "no_growth"
    phi = n / (left + total)
    log_likelihood = n * (float(profile(np.asarray(left))) + math.log(n / length) - 1)
    curve = Exponential(phi)
    return Fit({"N": n + left, "phi": phi / length}, log_likelihood, Scaled(curve, n + left), Scaled(curve, left))


def _geometric(times: Array, length: float) -> Fit | NoFit:
    """Fits the geometric model. φ lies under 1, and the search is for ln of the fall, n · ln(1/φ)."""
    n = len(times)
    # The last gap is the quiet time at the end, which may be none.
    gaps, order = np.diff(times, prepend=0, append=1), np.arange(n + 1) / n

    def exposure(fall: Array) -> Array:
        return np.asarray((np.exp(-fall * order) * gaps).sum(axis=-1))

    peak = _climb_line(lambda points: -np.exp(points[:, 0]) * (n - 1) / (2 * n) - np.log(exposure(np.exp(points))))
    if not peak.is_finite:
        return "no_growth" if peak.point[0] < 0 else "unbounded"
    fall = math.exp(peak.point[0])
    first, step = n / float(exposure(np.asarray(fall))), fall / n
    # Taken as smooth, a rate that falls by one factor at each failure gives the logarithmic curve.
    whole, future = (Scaled(Logarithmic(rate * step), 1 / step) for rate in (first, first * math.exp(-fall)))
    log_likelihood = n * (peak.value + math.log(n / length) - 1)
    return Fit({"D": first / length, "phi": math.exp(-step)}, log_likelihood, whole, future)


def _climb_line(objective: Objective) -> Peak:
    return maximise(objective, best_of(objective, _grid(np.arange(-3.0, 16, 1.5))))
