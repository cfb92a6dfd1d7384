"""Scores predictions of the incidents in a first month of service, which are small counts and often 0."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from reliability.engine.program.counts import count_quantile
from reliability.engine.program.track_record import Prediction
from reliability.engine.sampling import INTERVAL, Spread

# What a guesser who knows nothing of the project would say, and the prediction from which a project counts as large.
BLIND_GUESS, LARGE = 0.5, 2


@dataclass(frozen=True)
class MonthScore:
    projects: int
    median_error_factor: float
    # The share of projects inside the 90% band of the month's count.
    coverage: float
    # The median error of always saying BLIND_GUESS.
    blind_error_factor: float
    predicted: float
    actual: float

    @classmethod
    def of(cls, predictions: Sequence[Prediction]) -> "MonthScore":
        return cls(
            projects=len(predictions),
            median_error_factor=_median_factor(
                [(prediction.predicted, prediction.actual) for prediction in predictions]
            ),
            coverage=statistics.fmean(map(_is_in_band, predictions)),
            blind_error_factor=_median_factor([(BLIND_GUESS, prediction.actual) for prediction in predictions]),
            predicted=math.fsum(prediction.predicted for prediction in predictions),
            actual=math.fsum(prediction.actual for prediction in predictions),
        )


def _median_factor(pairs: Sequence[tuple[float, float]]) -> float:
    """Returns the median ratio, in either direction, between the predicted and actual counts plus one."""
    return math.exp(statistics.median(abs(math.log1p(actual) - math.log1p(predicted)) for predicted, actual in pairs))


def _is_in_band(prediction: Prediction) -> bool:
    spread = Spread(0.0, prediction.sd * math.log(10))
    low, high = (count_quantile(share, prediction.predicted, spread) for share in (INTERVAL[0], INTERVAL[-1]))
    return low <= prediction.actual <= high
