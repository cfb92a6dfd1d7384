"""Works out how another pace of change, or longer testing of it, moves a running service's coming months."""

import numpy as np

from reliability.engine.growth.log import Array
from reliability.engine.growth.service.document import Plan
from reliability.engine.growth.service.forecaster import mean_counts
from reliability.engine.growth.service.result import Level, Lever, LeverName
from reliability.engine.limits import TEST_LENGTH
from reliability.engine.year.ageing import from_delivery

_FREEZE_MONTHS = 3
# The months over which the faults of one month's code show. The usual level is the sum of so many months' code.
_REACH = 36
_SHARES_BY_AGE = np.diff(from_delivery(np.arange(_REACH + 1))) / from_delivery(np.array([_REACH]))


def multipliers(plan: Plan, months: int) -> Array:
    """Returns what each coming month's mean is multiplied by."""
    escaping = _paces(plan, months) * 10 / (1 + 9 * plan.testing_length)
    return np.maximum(1 + np.convolve(escaping - 1, _SHARES_BY_AGE)[:months], 0)


def levers(plan: Plan, level: Level) -> tuple[Lever, ...]:
    """Returns the usual changes to the plan that would lower the incidents, the strongest first."""
    paces = _paces(plan, plan.months).tolist()
    changes: dict[LeverName, dict[str, float | list[float]]] = {
        "freeze": {"pace": [0] * _FREEZE_MONTHS + list(plan.pace[_FREEZE_MONTHS:])},
        "half_pace": {"pace": [pace / 2 for pace in paces]},
        "testing": {"testing_length": TEST_LENGTH.clip(2 * plan.testing_length)},
    }
    usual = mean_counts(level, plan.months)
    planned = usual @ multipliers(plan, plan.months)
    found = (
        Lever(
            name=name, service=fields, factor=usual @ multipliers(plan.model_copy(update=fields), plan.months) / planned
        )
        for name, fields in changes.items()
    )
    return tuple(sorted((one for one in found if one.factor < 0.995), key=lambda one: one.factor))


def _paces(plan: Plan, months: int) -> Array:
    return np.array([*plan.pace, *[1] * months][:months], dtype=float)
