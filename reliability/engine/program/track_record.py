"""Scores the model on finished projects: by the tables alone, and calibrated on all the others."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from reliability.engine.editions.edition import Edition
from reliability.engine.limits import TEST_EFFECTIVENESS, TEST_LENGTH
from reliability.engine.program.calculation import calculate
from reliability.engine.program.calibration import MIN_COUNT, Correction, Evidence, correction
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import Method
from reliability.engine.program.testing import length_for
from reliability.engine.sampling import Z_95

WITHIN = (2, 3, 10)
# With fewer projects, one of them decides the median.
ENOUGH_PROJECTS = 5
OUTLIER_FACTOR = 10
_CLEAR_GAIN = 1.05


@dataclass(frozen=True)
class Prediction:
    predicted: float
    actual: float
    # The model's own idea of its error, as the sd of log10.
    sd: float

    @property
    def error(self) -> float:
        """Returns log10(actual / predicted), with none counted as a half."""
        return math.log10((self.actual or MIN_COUNT) / self.predicted)

    @property
    def is_in_band(self) -> bool:
        return abs(self.error) <= Z_95 * self.sd


@dataclass(frozen=True)
class Trial:
    # Its place in the history.
    place: int
    by_tables: Prediction
    # Calibrated on every other project.
    left_out: Prediction

    @property
    def is_outlier(self) -> bool:
        return abs(self.left_out.error) > math.log10(OUTLIER_FACTOR)


@dataclass(frozen=True)
class Score:
    median_log_error: float
    # The share of projects within each factor of WITHIN.
    within: dict[int, float]
    coverage: float
    rms_log_error: float

    @property
    def median_error_factor(self) -> float:
        return float(10**self.median_log_error)

    def to_json(self) -> dict[str, Any]:
        within = {str(factor): share for factor, share in self.within.items()}
        return vars(self) | {"median_error_factor": self.median_error_factor, "within": within}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Score":
        within = {factor: stored["within"][str(factor)] for factor in WITHIN}
        return cls(stored["median_log_error"], within, stored["coverage"], stored["rms_log_error"])

    @classmethod
    def of(cls, predictions: Sequence[Prediction]) -> "Score":
        errors = [abs(prediction.error) for prediction in predictions]
        within = {factor: statistics.fmean(error <= math.log10(factor) for error in errors) for factor in WITHIN}
        coverage = statistics.fmean(prediction.is_in_band for prediction in predictions)
        return cls(statistics.median(errors), within, coverage, root_mean_square(errors))


def root_mean_square(errors: Iterable[float]) -> float:
    return math.sqrt(statistics.fmean(error**2 for error in errors))


def scores(trials: Sequence[Trial]) -> tuple[Score, Score]:
    """Returns the score by the tables alone, and the score with calibration."""
    return Score.of([trial.by_tables for trial in trials]), Score.of([trial.left_out for trial in trials])


def finding(trials: Sequence[Trial]) -> Literal["too_few", "helps", "does_not_help"]:
    if len(trials) < ENOUGH_PROJECTS:
        return "too_few"
    by_tables, calibrated = scores(trials)
    return "helps" if calibrated.median_error_factor * _CLEAR_GAIN < by_tables.median_error_factor else "does_not_help"


@dataclass(frozen=True)
class TrackRecord:
    faults: list[Trial]
    # Of the number of failures in service.
    failures: list[Trial]


def track_record(history: Sequence[PastProject], edition: Edition, method: Method) -> TrackRecord:
    """Predicts each project once, and leaves it out by subtracting it from the totals, so the time is linear."""
    calculations = (calculate(past.program, edition.with_retired_answers, method) for past in history)
    figures = [(calculation.faults_initial, calculation.rate) for calculation in calculations]
    evidence = [
        Evidence.of_project(past, *predicted, method, past.program.critical_share)
        for past, predicted in zip(history, figures, strict=True)
    ]
    total, none = Evidence.total(evidence), correction(Evidence(), edition, method)
    record = TrackRecord([], [])
    for place, (past, (faults, _rate), own) in enumerate(zip(history, figures, evidence, strict=True)):
        both = (none, correction(total.without(own), edition, method))
        if past.faults is not None:
            predictions = (Prediction(faults * one.density_factor, past.faults, one.density_error) for one in both)
            record.faults.append(Trial(place, *predictions))
        if past.failures is not None and 0 < own.predicted_failures < math.inf:
            predictions = (
                Prediction(own.predicted_failures * one.lambda_factor, past.failures, _rate_sd(one)) for one in both
            )
            record.failures.append(Trial(place, *predictions))
        elif (share := past.program.critical_share) and 0 < own.incidents_behind_outages < math.inf:
            # The tables alone need the project's own share, and the others' counted outages replace it.
            counts = (own.incidents_behind_outages * (one.outage_factor or share * one.lambda_factor) for one in both)
            predictions = (
                Prediction(count, own.outages, _rate_sd(one)) for count, one in zip(counts, both, strict=True)
            )
            record.failures.append(Trial(place, *predictions))
    return record


def _rate_sd(corrected: Correction) -> float:
    return math.hypot(corrected.density_error, corrected.service_error / math.log(10), corrected.rate_error)


@dataclass(frozen=True)
class OwnTesting:
    """Sums up a team's testing, over the projects that count faults before and after release apart."""

    projects: int
    faults: float
    escaped: float

    @property
    def Q(self) -> float:
        """Returns all the faults over those that escaped, to the two figures that such counts can bear."""
        return TEST_EFFECTIVENESS.clip(float(f"{self.faults / (self.escaped or MIN_COUNT):.2g}"))

    def as_answer(self, edition: Edition, method: Method) -> float | dict[str, float]:
        """Returns the value for a document's `testing`: Q under the papers' methods, and otherwise a length."""
        length = length_for(self.Q, method.usual_testing(edition)[0])
        return (
            self.Q if method.is_published or not length >= 0 else {"length": TEST_LENGTH.clip(float(f"{length:.3g}"))}
        )


def own_testing(entries: Iterable[dict[str, Any]]) -> OwnTesting | None:
    """Returns the record of testing in a document's `history`, or None if no entry counts escaped faults."""
    counted = [entry for entry in entries if entry.get("escaped") is not None and entry["faults"]]
    totals = (math.fsum(entry[field] for entry in counted) for field in ("faults", "escaped"))
    return OwnTesting(len(counted), *totals) if counted else None
