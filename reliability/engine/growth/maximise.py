"""Finds the maximum of a smooth function of one or two variables, or finds that it has none."""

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
    axes = np.eye(len(start))
    diagonal = np.ones((1, len(start)))
    stencil = _DIFFERENCE * np.concatenate([0 * diagonal, diagonal, -diagonal, axes, -axes, 2 * axes, -2 * axes])
    for _step in range(_MAX_STEPS):
        check_time()
        values = objective(point + stencil)
        value = float(_finite(values)[0])
        if not np.isfinite(values).all():
            break
        slope, hessian = _derivatives(values, len(start))
        curvatures, directions = np.linalg.eigh(-hessian)
        step = directions @ (slope @ directions / np.maximum(np.abs(curvatures), _FLAT))
        size = float(np.abs(step).max())
        is_curved = bool(curvatures[0] > _FLAT)
        is_steep = bool(curvatures[0] > _STEEP)
        if is_curved and size < (_CLOSE_IF_STEEP if is_steep else _CLOSE):
            return Peak(point + step, value + float(slope @ step) / 2, is_finite=True)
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


def _derivatives(values: Array, size: int) -> tuple[Array, Array]:
    rises = values - values[0]
    up, down, far_up, far_down = rises[3:].reshape(4, size)
    slope = (8 * (up - down) - (far_up - far_down)) / (12 * _DIFFERENCE)
    hessian = np.full((size, size), (rises[1] + rises[2] - (up + down).sum()) / 2)
    np.fill_diagonal(hessian, up + down)
    return slope, hessian / _DIFFERENCE**2
