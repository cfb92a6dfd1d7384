"""Works out how the figures move when factors do, in logarithms of ratios, for numbers and draws alike."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from reliability.engine import limits
from reliability.engine.program.factors import TESTING_METRICS, spec_of
from reliability.engine.program.result import Factor
from reliability.engine.results import logarithm

_MAX_LOG_Q = math.log(limits.TEST_EFFECTIVENESS.high)


class Shifts(NamedTuple):
    """ln(new / old) of each figure: a number, or an array of draws."""

    faults_initial: Any
    faults_remaining: Any
    rate: Any
    critical_rate: Any
    Q: Any


def log_shifts(factors: Mapping[str, Factor], rate_per_fault: float, moves: Mapping[str, Any]) -> Shifts:
    """`moves` holds ln(new / old) by factor, and `rate_per_fault` is λ0 / N0."""
    faults: Any = 0.0
    initial_rate: Any = 0.0
    for name, move in moves.items():
        if spec_of(name).metric:
            faults = faults + move
        if name != "testing" and factors[name].power:
            initial_rate = initial_rate + factors[name].power * move

    testing, Q = moves.get("testing", 0.0), factors["testing"]
    if "testing.hours" in factors and moves:
        # A budget buys Q = exp(τ·λ0/N0), so whatever moves λ0/N0 moves Q.
        with np.errstate(all="ignore"):
            log_Q = factors["testing.hours"].value * rate_per_fault * np.exp(initial_rate - faults)
        testing = np.clip(log_Q, 0, _MAX_LOG_Q) - logarithm(Q.value)
    elif Q.default and "testing.length" in moves:
        log_Q = np.log1p((Q.default - 1) * factors["testing.length"].value * np.exp(moves["testing.length"]))
        testing = np.clip(log_Q, 0, _MAX_LOG_Q) - logarithm(Q.value)
    elif Q.default and any(name in moves for name in TESTING_METRICS):
        log_Q = math.log(Q.default) - sum(
            math.log(factors[name].value) + moves.get(name, 0) for name in TESTING_METRICS
        )
        testing = np.clip(log_Q, 0, _MAX_LOG_Q) - logarithm(Q.value)

    rate = initial_rate - testing
    critical_rate = rate + moves["critical_share"] if "critical_share" in moves else rate
    return Shifts(faults, faults - testing, rate, critical_rate, testing)
