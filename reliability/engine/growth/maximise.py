"""Finds the maximum of a smooth function of one or two variables, or finds that it has none."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliability.engine.growth.log import Array
from reliability.engine.time_limit import check_time

# It takes points as rows, and gives a value for each. Values should be of the order of 1.
Objective = Callable[[Array], Array]

_DIFFERENCE = 2e-3
# Less curvature than this is rounding noise: the function only levels off.
_FLAT = 2e-8
_CLOSE = 1e-6
# Near a peak with this much curvature, a whole step is safe, and it squares the error.
_STEEP, _SAFE_STEP, _CLOSE_IF_STEEP = 1e-3, 0.2, 1e-4
_LONGEST_STEP = 2.0
_MULTIPLES = np.array([1, 4, 2, 0.4, 0.1, 0.01])[:, None]
_MAX_STEPS = 100
# By the number of variables: the point itself, four steps along each axis, and two along the diagonal.
_ALONG = np.array([1, -1, 2, -2])[:, None]
_STENCILS = {
    1: _DIFFERENCE * np.vstack([[0], _ALONG]),
    2: _DIFFERENCE * np.vstack([[0, 0], _ALONG * [1, 0], _ALONG * [0, 1], [1, 1], [-1, -1]]),
}


@dataclass(frozen=True)
class Peak:
    point: Array
    value: float
    # False where the climb ended on a slope that levels off, or that leaves the region where the function is finite.
    is_finite: bool


def best_of(objective: Objective, points: Array) -> Array:
    return np.asarray(points[np.argmax(_finite(objective(points)))])


def maximise(objective: Objective, start: Array) -> Peak:
    """Climbs by Newton's method on finite differences, with a search along each step."""
    point, value = start, -np.inf
    for _step in range(_MAX_STEPS):
        check_time()
        values: list[float] = objective(point + _STENCILS[len(start)]).tolist()
        value = values[0] if math.isfinite(values[0]) else -math.inf
        if not all(map(math.isfinite, values)):
            break
        moves, curvature, gain = _newton_step([one - value for one in values[1:]])
        step, size = np.array(moves), max(map(abs, moves))
        is_curved, is_steep = curvature > _FLAT, curvature > _STEEP
        if is_curved and size < (_CLOSE_IF_STEEP if is_steep else _CLOSE):
            return Peak(point + step, value + gain, is_finite=True)
        if is_steep and size < _SAFE_STEP:
            point = point + step
            continue
        tried = point + _MULTIPLES * step * (_LONGEST_STEP / max(size, _LONGEST_STEP))
        gains = _finite(objective(tried)) - value
        if gains.max() < 1e-13:
            # Rounding hides any gain, either at a peak or on a plateau. Only on a plateau is the step still long.
            return Peak(point + step * (size < 1e-2), value, is_finite=is_curved and size < 1e-2)
        point = tried[np.argmax(gains)]
    return Peak(point, value, is_finite=False)


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, -np.inf)


def _newton_step(rises: list[float]) -> tuple[list[float], float, float]:
    """Returns the step uphill, the least curvature and the gain foreseen, from the rises at a stencil's points."""

    def along(up: float, down: float, far_up: float, far_down: float) -> tuple[float, float]:
        return (8 * (up - down) - (far_up - far_down)) / (12 * _DIFFERENCE), -(up + down) / _DIFFERENCE**2

    x, xx = along(*rises[:4])
    if len(rises) == 4:
        step = x / max(abs(xx), _FLAT)
        return [step], xx, x * step / 2
    y, yy = along(*rises[4:8])
    xy = (-(rises[8] + rises[9]) / _DIFFERENCE**2 - xx - yy) / 2
    # Turned to the axes of the most and the least curvature, the two variables are independent.
    angle, spread = math.atan2(2 * xy, xx - yy) / 2, math.hypot(2 * xy, xx - yy)
    cos, sin, most, least = math.cos(angle), math.sin(angle), (xx + yy + spread) / 2, (xx + yy - spread) / 2
    across, aside = (x * cos + y * sin) / max(abs(most), _FLAT), (y * cos - x * sin) / max(abs(least), _FLAT)
    steps = [across * cos - aside * sin, across * sin + aside * cos]
    return steps, least, (x * steps[0] + y * steps[1]) / 2
