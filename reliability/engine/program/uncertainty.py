"""Finds intervals and chances from the answers' ranges and the model's own error. The papers have none."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reliability.engine.program.counts import count_quantile
from reliability.engine.program.factors import spec_of
from reliability.engine.program.monthly import monthly_interval
from reliability.engine.program.response import log_shifts
from reliability.engine.program.result import Factor, Interval, ProgramResult, Quantiles
from reliability.engine.results import divide, logarithm
from reliability.engine.sampling import DRAWS, INTERVAL, Z_95, Draws, Spread, chances_of_least, normal_draws
from reliability.engine.year.document import HOURS_PER_MONTH

_LN_10 = math.log(10)


def _range_draws(factor: Factor, seed: int) -> Draws:
    """Returns ln(draw / value) of a lognormal with its own spread on each side, clipped to the field's limits."""
    assert factor.low is not None
    assert factor.high is not None
    # Named by the answer too: alternatives that answer alike share the draw, and the others do not.
    normal = normal_draws(seed, f"{factor.name} {factor.low!r} {factor.value!r} {factor.high!r}")
    below, above = math.log(factor.value / factor.low) / Z_95, math.log(factor.high / factor.value) / Z_95
    draws: Draws = normal * np.float32(below)
    draws += np.maximum(normal, 0) * np.float32(above - below)
    span = spec_of(factor.name).limits
    return np.clip(draws, logarithm(span.low / factor.value), math.log(span.high / factor.value), out=draws)


class Uncertainty:
    """Holds the distributions of one program's figures around their point values."""

    def __init__(
        self,
        factors: Mapping[str, Factor],
        density_error: float,
        service_error: float,
        rate_error: float,
        seed: int,
    ) -> None:
        self.seed, self.density_sd, self.service_sd = seed, density_error * _LN_10, service_error
        self.rate_sd, self.Q = rate_error * _LN_10, factors["testing"].value
        moves = {name: _range_draws(factor, seed) for name, factor in factors.items() if factor.low}
        self.shifts = log_shifts(factors, moves)

    @classmethod
    def of(cls, result: ProgramResult, seed: int | None = None) -> "Uncertainty":
        errors = result.density_error, result.service_error, result.rate_error or 0
        return cls(result.factors, *errors, result.seed if seed is None else seed)

    @property
    def _whole_sd(self) -> float:
        return math.hypot(self.density_sd, self.service_sd, self.rate_sd)

    @cached_property
    def rate(self) -> Spread:
        return Spread(self.shifts.rate, self._whole_sd)

    @cached_property
    def critical_rate(self) -> Spread:
        if self.shifts.critical_rate is self.shifts.rate:
            return self.rate
        return Spread(self.shifts.critical_rate, self._whole_sd)

    def interval(
        self, rate: float, critical_rate: float | None, faults: float, faults_left: float, mttr: float | None
    ) -> Interval:
        low, middle, high = rates = _quantiles(rate, self.rate)
        # Unless load, size or service data is in doubt, the faults left move just as λ does.
        moves_as_rate = self._whole_sd == self.density_sd and np.array_equal(
            self.shifts.faults_remaining, self.shifts.rate
        )
        left = self.rate if moves_as_rate else Spread(self.shifts.faults_remaining, self.density_sd)
        initial = Spread(self.shifts.faults_initial, self.density_sd)
        critical_rates = None if critical_rate is None else _quantiles(critical_rate, self.critical_rate)
        return Interval(
            rate=rates,
            mttf=(divide(1, high), divide(1, middle), divide(1, low)),
            faults_initial=_quantiles(faults, initial),
            faults_remaining=_quantiles(faults_left, left),
            lambda_critical=critical_rates,
            faults_found=self._faults_found(faults, initial),
            monthly=monthly_interval(rates, critical_rates, mttr),
            monthly_failures=_counts(rate, self.rate),
            monthly_outages=None if critical_rate is None else _counts(critical_rate, self.critical_rate),
        )

    def _faults_found(self, faults: float, initial: Spread) -> Quantiles:
        """Returns the band of N0 · (1 − 1/Q)."""
        share = np.maximum(1 - np.exp(-self.shifts.Q) / self.Q, 0)
        if not isinstance(share, np.ndarray):
            return _quantiles(faults * float(share), initial)
        with np.errstate(divide="ignore"):
            return _quantiles(faults, Spread(self.shifts.faults_initial + np.log(share), self.density_sd))

    def joint_shift(self, critical: bool = False) -> Draws:
        """Returns ln(draw / λ), with the model's error drawn as it is for every other program under this seed."""
        shift: Draws = normal_draws(self.seed, "model error") * np.float32(self.density_sd)
        shift += self.shifts.critical_rate if critical else self.shifts.rate
        if self.service_sd:
            shift += normal_draws(self.seed, f"service {self.service_sd!r}") * np.float32(self.service_sd)
        if self.rate_sd:
            shift += normal_draws(self.seed, "rate error") * np.float32(self.rate_sd)
        return shift


def _quantiles(point: float, spread: Spread) -> Quantiles:
    low, middle, high = (point * math.exp(min(spread.quantile(share), 700)) for share in INTERVAL)
    return low, middle, high


def _counts(rate: float, spread: Spread) -> Quantiles:
    low, middle, high = (count_quantile(share, rate * HOURS_PER_MONTH, spread) for share in INTERVAL)
    return low, middle, high


def rate_draws(result: ProgramResult, seed: int, critical: bool = False) -> NDArray[np.float64]:
    """Returns DRAWS draws of λ in random order, or with `critical` of the outage rate, if the program has one."""
    point = result.lambda_critical if critical and result.lambda_critical is not None else result.rate
    return point * np.exp(Uncertainty.of(result, seed).joint_shift(critical), dtype=np.float64)


def chances_of_best(results: Sequence[ProgramResult]) -> list[float]:
    points = np.array([[logarithm(result.rate * result.service_factor)] for result in results])
    if not np.isfinite(points).all():
        return [math.nan] * len(results)
    if len({_sources_of_uncertainty(result) for result in results}) == 1:
        # Every draw moves them all alike, so the point values rank them.
        return chances_of_least(points)
    contenders = np.empty((len(results), DRAWS), dtype=np.float32)
    for row, result, point in zip(contenders, results, points - points.min(), strict=True):
        np.add(Uncertainty.of(result, results[0].seed).joint_shift(), np.float32(point[0]), out=row)
    return chances_of_least(contenders)


def _sources_of_uncertainty(result: ProgramResult) -> object:
    ranges = tuple((one.name, one.low, one.value, one.high, one.power) for one in result.trace if one.low is not None)
    # A derived Q is clipped, or bought with a budget, so the same range may move it otherwise in another program.
    own_response = id(result) if ranges and result.factors["testing"].origin == "derived" else None
    return ranges, own_response, result.density_error, result.service_error, result.rate_error
