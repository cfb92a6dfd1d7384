"""Weighs the evidence that an answer, such as "we use static analysis", changes how many faults a project has.

All of this is ours. It is a ridge regression of log10(actual / predicted faults) on one column's answers. Each group of
projects, such as a company, has a level of its own, so a column gets no credit for what calibration does anyway.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reliability.engine.program.track_record import ENOUGH_PROJECTS, root_mean_square
from reliability.engine.sampling import Z_95

Floats = NDArray[np.float64]
Verdict = Literal["helps", "does_not_help", "too_few", "one_answer", "too_many_answers"]

MAX_ANSWERS = 20
# The chance that anything is said to help among columns that are all noise.
FALSE_ALARM = 0.05
# Before the data, a multiplier is taken to be within about ×2 of its present value: the sd of log10.
PRIOR_SD = 0.3
# A column does not help only where the data rules out that two of its answers differ by this much.
NEGLIGIBLE_RATIO = 1.5
# Cramér's V, from which two columns are taken to tell the same story.
SAME_STORY = 0.6
_MIN_VARIANCE = 1e-6
_NO = "no"


@dataclass(frozen=True)
class Effect:
    """An effect multiplies an answer's value by `ratio`, with a 90% interval. The ratios keep the mean prediction."""

    answer: str
    projects: int
    ratio: float = 1
    low: float = 1
    high: float = 1


@dataclass(frozen=True)
class Finding:
    """A finding says whether fitted ratios for a column's answers would improve the predictions."""

    verdict: Verdict
    effects: Sequence[Effect]
    # The root mean square of log10(actual / predicted) for projects that the fit left out.
    error_without: float = math.nan
    error_with: float = math.nan
    # The chance that noise differs as much, times the number of columns tried.
    chance_of_noise: float = math.nan
    # By each project's place: log10 of its answer's ratio, fitted without that project or its group.
    left_out: Floats | None = None
    # The largest ratio between two answers that the 90% intervals allow.
    largest_ratio: float = math.nan

    @property
    def is_usable(self) -> bool:
        """Tells whether the ratios were fitted, and two answers have enough projects behind them."""
        return self.left_out is not None and _has_two_answers(self.effects)


def _has_two_answers(effects: Sequence[Effect]) -> bool:
    return sum(effect.projects >= ENOUGH_PROJECTS for effect in effects) >= 2


def weigh(errors: Floats, answers: Sequence[str | None], groups: Sequence[str], columns_tried: int = 1) -> Finding:
    """Fits a column on the projects that answer it, and tries the fit with each group, or else project, left out."""
    counts = Counter(answer for answer in answers if answer is not None)
    order = sorted(counts, key=lambda answer: (answer != _NO, -counts[answer], answer))
    unfitted = [Effect(answer, counts[answer]) for answer in order]
    if len(order) > MAX_ANSWERS:
        return Finding("too_many_answers", ())
    if len(order) < 2:
        return Finding("one_answer", unfitted)

    places = np.array([place for place, answer in enumerate(answers) if answer is not None])
    index = {answer: place for place, answer in enumerate(order)}
    given = np.eye(len(order))[[index[answer] for answer in answers if answer is not None], 1:]
    group = group_numbers([groups[place] for place in places])
    X, y, sizes = centred(given, group), centred(errors[places], group), np.bincount(group)
    fitted, _residuals, rank, _singular = np.linalg.lstsq(X, y)
    if not rank or (freedom := len(y) - len(sizes) - int(rank)) < ENOUGH_PROJECTS:
        return Finding("too_few", unfitted)

    unexplained = float(np.sum((y - X @ fitted) ** 2))
    variance = max(unexplained / freedom, _MIN_VARIANCE)
    precision = X.T @ X + np.eye(X.shape[1]) * variance / PRIOR_SD**2
    inverse = np.linalg.inv(precision)
    shifts = inverse @ X.T @ y

    def bounds(contrasts: Floats) -> Floats:
        centre = contrasts @ shifts
        margin = _t_95(freedom) * np.sqrt(variance * np.sum(contrasts @ inverse * contrasts, axis=-1))
        return 10 ** np.array([centre, centre - margin, centre + margin])

    # Each answer is set against the mean project, so that taking the ratios moves no level.
    coded = np.eye(len(order))[:, 1:]
    effects = [
        Effect(answer, counts[answer], *points)
        for answer, points in zip(order, bounds(coded - given.mean(axis=0)).T.tolist(), strict=True)
    ]
    largest_ratio = float(bounds(coded[:, None] - coded).max())

    # For each project, the shifts that the fit gives without it, and the mean project of that fit.
    total = given.sum(axis=0)
    others = (total - given) / (len(y) - 1)
    if len(sizes) > 1:
        without = np.empty_like(X)
        for rows in np.split(np.argsort(group, kind="stable"), np.cumsum(sizes)[:-1]):
            without[rows] = np.linalg.solve(precision - X[rows].T @ X[rows], X.T @ y - X[rows].T @ y[rows])
            others[rows] = (total - given[rows].sum(axis=0)) / (len(y) - len(rows))
    else:
        leverage = 1 / len(y) + np.sum(X @ inverse * X, axis=1)
        without = shifts - X @ inverse * ((y - X @ shifts) / (1 - leverage))[:, None]
    error_without = root_mean_square(calibrated(y, group))
    error_with = root_mean_square(calibrated_residuals(y - np.sum(X * without, axis=1), group))
    left_out = np.zeros(len(errors))
    left_out[places] = np.sum((given - others) * without, axis=1)

    explained = max(float(y @ y) - unexplained, 0)
    chance = min(1, columns_tried * f_tail(explained / int(rank) / variance, int(rank), freedom))
    verdict: Verdict = "too_few"
    if _has_two_answers(effects):
        if chance <= FALSE_ALARM and error_with < error_without:
            verdict = "helps"
        elif largest_ratio < NEGLIGIBLE_RATIO:
            verdict = "does_not_help"
    return Finding(verdict, effects, error_without, error_with, chance, left_out, largest_ratio)


def group_numbers(groups: Sequence[str]) -> NDArray[np.intp]:
    """Numbers the groups from 0. A lone project could not be told from its group's level, so all such share one."""
    sizes = Counter(groups)
    return np.unique([group if sizes[group] > 1 else "" for group in groups], return_inverse=True)[1]


def centred(values: Floats, group: NDArray[np.intp]) -> Floats:
    """Subtracts from each row the mean of its group."""
    sums = np.zeros((group.max() + 1, *values.shape[1:]))
    np.add.at(sums, group, values)
    return np.asarray(values - (sums.T / np.bincount(group)).T[group])


def calibrated(errors: Floats, group: NDArray[np.intp]) -> Floats:
    """Subtracts from each error the mean of the others in its group."""
    return calibrated_residuals(centred(errors, group), group)


def calibrated_residuals(residuals: Floats, group: NDArray[np.intp]) -> Floats:
    """Turns residuals about a mean that holds each project into those about a mean that leaves it out."""
    sizes = np.bincount(group)[group]
    return residuals * sizes / np.maximum(sizes - 1, 1)


def f_tail(F: float, above: int, below: int) -> float:
    """Returns the chance of so large an F with these degrees of freedom, by Paulson's normal approximation."""
    a, b, root = 2 / (9 * above), 2 / (9 * below), math.cbrt(F)
    return NormalDist().cdf(((1 - a) - (1 - b) * root) / math.sqrt(a + b * root**2))


def _t_95(freedom: int) -> float:
    """Returns Student's 95% point, by the first terms of its expansion about the normal one."""
    z = Z_95
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


def association(first: Sequence[str | None], second: Sequence[str | None]) -> float:
    """Returns Cramér's V over the projects that answer both columns, with Bergsma's correction for small tables."""
    pairs = Counter(pair for pair in zip(first, second, strict=True) if None not in pair)
    rows: Counter[str | None] = Counter()
    columns: Counter[str | None] = Counter()
    for (row, column), count in pairs.items():
        rows[row] += count
        columns[column] += count
    total, shape = pairs.total(), (len(rows) - 1, len(columns) - 1)
    if total < 2 * ENOUGH_PROJECTS or (room := min(size - size**2 / (total - 1) for size in shape)) <= 0:
        return 0
    phi_squared = sum(count**2 / (rows[row] * columns[column]) for (row, column), count in pairs.items()) - 1
    return math.sqrt(max(phi_squared - math.prod(shape) / (total - 1), 0) / room)
