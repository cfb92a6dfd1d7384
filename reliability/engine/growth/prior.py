"""Uses an early estimate as the forecast's prior.

This is ours, and unvalidated: no public data has both a prediction and a log.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from reliability.engine.growth.bursts import without_burst
from reliability.engine.growth.curves import Grid, Logarithmic
from reliability.engine.growth.draws import DRAWS, SCALE_ORDER, Draws, count_points, normal_quantiles, pick
from reliability.engine.growth.forecaster import CONSTANTS, CURVES, Evidence, log_gains
from reliability.engine.growth.log import Array, Log
from reliability.engine.growth.result import Band
from reliability.engine.sampling import Z_95

# At so many failures the log has half the say: see `_draws`.
_HALF_SAY = 10
# Where a curve's scale is tried, in sd either side of its likeliest.
_STEPS = np.linspace(-6, 6, 49)
_LEAST_SD = 0.05


@dataclass(frozen=True)
class Expectation:
    """Expects N0 · (1 − 1/Q) failures by the planned time, on the logarithmic curve whose rate falls Q times."""

    faults: Band
    Q: float
    planned: float

    @property
    def is_usable(self) -> bool:
        return self.Q > 1 and all(0 < faults < math.inf for faults in self.faults)

    @property
    def sd(self) -> float:
        """Returns the standard deviation of ln N0."""
        return max(math.log(self.faults[2] / self.faults[0]) / (2 * Z_95), _LEAST_SD)

    @property
    def b(self) -> float:
        return (self.Q - 1) / self.planned

    def share(self, start: float, end: Array | float) -> Array:
        """Returns the share of N0 that is expected between these times."""
        return np.exp(Logarithmic(self.b).log_gain(start, end)) * (1 - 1 / self.Q) / math.log(self.Q)

    def bands(self, times: Array) -> Array:
        return np.outer(self.share(0, times), self.faults)

    def count_by(self, time: float, dispersion: float | Array, seed: int) -> Array:
        """Returns the band on the failures that would be found, which scatter around those expected."""
        means = self.faults[1] * self.share(0, time) * np.exp(self.sd * normal_quantiles())
        return count_points(means, dispersion, seed)[::2]

    def with_log(self, log: Log, since: float, seed: int) -> tuple[Draws, float]:
        """Returns the draws, and the share of them that follow the estimate's own curve."""
        draws, calm = self._draws(log, since, seed), without_burst(log)
        draws = draws.mixed(self._draws(calm, since, seed)) if calm else draws
        return draws, float(np.mean(draws.chosen == 0))

    def _draws(self, log: Log, since: float, seed: int) -> Draws:
        """Draws futures from the estimate's own curve, which comes first, and from the forecaster's.

        With no failures, that curve is the only one, all of the quiet time counts, and there is no further error. As
        failures come, the log's say grows from 0 towards 1. It brings in the forecaster's curves, its forgetting, its
        added failure and its error by degrees, so that the first failure makes no jump.
        """
        span = log.length or self.planned
        own = Logarithmic(np.full((1, 1), self.b / (1 + self.b * since) * span))
        say = log.failures**2 / (log.failures**2 + _HALF_SAY**2)
        curves = Grid((own, CURVES) if say else (own,))
        if log.length:
            memory = CONSTANTS.memory / say if say else math.inf
            evidence = Evidence.of(log.bins, log_gains(curves, log.bins.ends), memory)
            added = say * CONSTANTS.added_failures
            # As for a log alone, it raises each curve's scale and favours no curve.
            fit = evidence.fit + added * np.log(evidence.exposure)
            evidence = replace(evidence, failures=evidence.failures + added, fit=fit)
        else:
            evidence = Evidence(0, np.zeros(1), np.zeros(1), 1)

        horizon = max(self.planned - since, log.length)
        expected = self.faults[1] * self.share(since, since + horizon)
        centres = np.log(expected) - curves.log_gain(0, horizon / span)[:, 0]
        beforehand = np.append(1 - say, say * CONSTANTS.beforehand)[: len(centres)]

        # A log far outside the estimate's band shows the estimate to be wrong, so it must pull less and not more.
        by_now = self.faults[1] * float(self.share(since, since + log.length))
        surprise = abs(math.log((log.failures + 0.5) / (by_now + 0.5))) / self.sd
        sd = self.sd * (1 + say * max(surprise - Z_95, 0) ** 2)
        likeliest, sds = _likeliest_scales(evidence, centres, sd)
        scales = likeliest[:, None] + sds[:, None] * _STEPS
        weights = evidence.failures * scales - evidence.exposure[:, None] * np.exp(scales)
        weights += (evidence.fit + np.log(beforehand * sds))[:, None] - ((scales - centres[:, None]) / sd) ** 2 / 2
        cells = pick(weights.ravel())
        chosen = cells // len(_STEPS)
        inside_cell = ((SCALE_ORDER + 0.5) / DRAWS - 0.5) * (_STEPS[1] - _STEPS[0]) * sds[chosen]
        log_scales = scales.ravel()[cells] + inside_cell + say * CONSTANTS.errors
        return Draws(curves, chosen, log_scales, span, log.length, evidence.dispersion, seed, floor=say)


def _likeliest_scales(evidence: Evidence, centres: Array, sd: float) -> tuple[Array, Array]:
    """Returns each curve's mode of ln a under its normal prior, and the sd that the curvature there gives."""
    # The mode is `ceiling` − w, where w·e^w = sd² · exposure · e^ceiling. Newton's method on ln w falls to the root.
    ceiling = centres + evidence.failures * sd**2
    target = np.maximum(np.log(evidence.exposure * sd**2) + ceiling, -700)
    log_w = np.where(target > 1, np.log(np.abs(target)), target)
    for _step in range(8):
        log_w -= (np.exp(log_w) + log_w - target) / (np.exp(log_w) + 1)
    return ceiling - np.exp(log_w), sd / np.sqrt(1 + np.exp(log_w))
