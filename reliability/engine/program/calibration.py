"""Corrects the tables by an organisation's finished projects."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

from reliability.engine.editions.edition import Edition
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import Method
from reliability.engine.results import logarithm
from reliability.engine.year.ageing import HALF_LIFE
from reliability.engine.year.document import HOURS_PER_MONTH

# Zero faults or failures count as this many.
MIN_COUNT = 0.5
# The variance of log10 of a Poisson count k is about this over k.
_COUNT_VARIANCE = 0.19


@dataclass(frozen=True)
class Evidence:
    """Sums up what calibration needs of some projects, so that leaving a project out is a subtraction."""

    projects: int = 0
    with_faults: int = 0
    # Σ log10(actual / predicted faults).
    log_ratios: float = 0
    with_service: int = 0
    failures: float = 0
    predicted_failures: float = 0
    # A method that forecasts service keeps the projects that counted outages apart, with their predicted incidents.
    with_outages: int = 0
    outages: float = 0
    incidents_behind_outages: float = 0

    @classmethod
    def of_project(
        cls,
        past: PastProject,
        predicted_faults: float,
        predicted_rate: float,
        method: Method,
        critical_share: float | None,
        half_life: float = HALF_LIFE,
    ) -> "Evidence":
        """Returns one project's evidence.

        Under the papers' methods, outages count against `critical_share` of a steady rate, or else not at all.
        """
        faults, seen = past.faults, past.failures or 0
        log_ratio = 0 if faults is None else logarithm((faults or MIN_COUNT) / predicted_faults) / math.log(10)
        of_faults = cls(projects=1, with_faults=int(faults is not None), log_ratios=log_ratio)
        if past.hours is None:
            return of_faults
        if method.forecasts_service:
            predicted = predicted_rate * HOURS_PER_MONTH * past.first_months(half_life)
            if past.counts_outages:
                return replace(of_faults, with_outages=1, outages=seen, incidents_behind_outages=predicted)
        elif share := critical_share if past.counts_outages else 1:
            predicted = predicted_rate * share * past.hours
        else:
            return of_faults
        return replace(of_faults, with_service=1, failures=seen, predicted_failures=predicted)

    @classmethod
    def total(cls, parts: Iterable["Evidence"]) -> "Evidence":
        rows = [vars(part) for part in parts]
        return cls(**{field.name: sum(row[field.name] for row in rows) for field in fields(cls)})

    def without(self, part: "Evidence") -> "Evidence":
        return Evidence(**{name: value - getattr(part, name) for name, value in vars(self).items()})

    @property
    def service_is_too_short(self) -> bool:
        return self.with_service > 0 and self.failures <= 0 and self.predicted_failures < MIN_COUNT

    @property
    def outages_are_too_short(self) -> bool:
        return self.with_outages > 0 and self.outages <= 0 and self.incidents_behind_outages < MIN_COUNT


@dataclass(frozen=True)
class Correction:
    density_factor: float
    lambda_factor: float
    # The model's error on faults, as the sd of log10, and what service data adds to λ's, as the sd of ln.
    density_error: float
    service_error: float
    # The empirical method's further error on λ, as the sd of log10.
    rate_error: float
    uses_service: bool
    evidence: Evidence
    # It is the outage rate over the uncalibrated rate of incidents, where outages were counted.
    outage_factor: float | None = None


def correction(evidence: Evidence, edition: Edition, method: Method) -> Correction:
    corrected = _of_failures(evidence, edition, method)
    if not evidence.with_outages or evidence.outages_are_too_short or evidence.incidents_behind_outages <= 0:
        return corrected
    # It is not shrunk, because the tables know nothing of outages. Each outage is an incident too.
    counted = max(evidence.outages, MIN_COUNT) / evidence.incidents_behind_outages
    return replace(corrected, outage_factor=counted, lambda_factor=max(corrected.lambda_factor, counted))


def _of_failures(evidence: Evidence, edition: Edition, method: Method) -> Correction:
    constants = method.constants_in(edition)
    prior = constants["history_prior"].value
    # The tables count as `prior` projects of their own: one raw project predicts worse than none.
    weight = evidence.with_faults + prior
    density_factor = 10 ** min(max(evidence.log_ratios / weight, -100), 100)
    density_error = constants["density_error"].value
    if evidence.with_faults:
        density_error *= math.sqrt(prior / (prior + 1) * (1 + 1 / weight))
    rate_error = constants["rate_error"].value if method.has_rate_error else 0
    if not evidence.with_service or evidence.service_is_too_short or evidence.predicted_failures <= 0:
        return Correction(density_factor, density_factor, density_error, 0, rate_error, False, evidence)
    failures = max(evidence.failures, MIN_COUNT)
    pooled = failures / evidence.predicted_failures
    if not method.has_rate_error:
        # Not shrunk, because the papers' own scale is unverified on today's hardware.
        return Correction(density_factor, pooled, density_error, failures**-0.5, 0, True, evidence)
    # The empirical scale is measured, so service data moves it only as far as its projects and failures warrant.
    variance = rate_error**2
    trust = variance / (variance + variance / evidence.with_service + _COUNT_VARIANCE / failures)
    shrunk = density_factor * (pooled / density_factor) ** trust
    return Correction(density_factor, shrunk, density_error, 0, rate_error, True, evidence)
