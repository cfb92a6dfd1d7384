"""Works out how the figures move when factors do, in logarithms of ratios, for numbers and draws alike."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from reliability.engine import limits
from reliability.engine.program.factors import TESTING_METRICS, spec_of
from reliability.engine.program.result import Factor
from reliability.engine.program.testing import effectiveness_of, length_for
from reliability.engine.results import logarithm

_MAX_LOG_Q = math.log(limits.TEST_EFFECTIVENESS.high)


class Shifts(NamedTuple):
    """Holds ln(new / old) of each figure, as a number or an array of draws."""

    faults_initial: Any
    faults_remaining: Any
    rate: Any
    critical_rate: Any
    Q: Any


def log_shifts(factors: Mapping[str, Factor], moves: Mapping[str, Any]) -> Shifts:
    """Returns the figures' shifts for `moves`, which holds ln(new / old) by factor."""
    faults: Any = 0.0
    initial_rate: Any = 0.0
    for name, move in moves.items():
        if spec_of(name).metric:
            faults = faults + move
        if name != "testing" and factors[name].power:
            initial_rate = initial_rate + factors[name].power * move

    testing, Q = moves.get("testing", 0.0), factors["testing"]
    if Q.default and "testing.hours" in factors and moves:
        # The usual test time is proportional to N0/λ0, so whatever moves that changes the length of a budget.
        testing = _shift_of_Q(Q, _length_of_budget(factors) * np.exp(initial_rate - faults))
    elif Q.default and "testing.length" in moves:
        testing = _shift_of_Q(Q, factors["testing.length"].value * np.exp(moves["testing.length"]))
    elif Q.default and any(name in moves for name in TESTING_METRICS):
        log_Q = math.log(Q.default) - sum(
            math.log(factors[name].value) + moves.get(name, 0) for name in TESTING_METRICS
        )
        testing = np.clip(log_Q, 0, _MAX_LOG_Q) - logarithm(Q.value)

    rate = initial_rate - testing
    critical_rate = rate + moves["critical_share"] if "critical_share" in moves else rate
    return Shifts(faults, faults - testing, rate, critical_rate, testing)


def _shift_of_Q(Q: Factor, length: Any) -> Any:
    return np.clip(np.log(effectiveness_of(length, Q.default or 1)), 0, _MAX_LOG_Q) - logarithm(Q.value)


def _length_of_budget(factors: Mapping[str, Factor]) -> float:
    Q, usual_time = factors["testing"], factors.get("usual_test_hours")
    if usual_time:
        return factors["testing.hours"].value / usual_time.value if usual_time.value > 0 else 0
    # A result of release 0.2.0 or before has only its Q.
    return length_for(Q.value, Q.default) if Q.default and Q.default > 1 else 0
