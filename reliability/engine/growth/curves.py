"""Defines the shapes of growth curves, with a = 1, in logarithms so that a far tail keeps its digits."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from reliability.engine.growth.log import Array

# Parameters and times broadcast, so one object may stand for a grid of curves.
Values = Array | float


class Curve(ABC):
    @abstractmethod
    def log_rate(self, time: Values) -> Array:
        """Returns ln m′(t)."""

    @abstractmethod
    def log_gain(self, start: Values, end: Values) -> Array:
        """Returns ln(m(end) − m(start))."""


class FiniteCurve(Curve):
    """Defines a curve that tends to 1."""

    @abstractmethod
    def log_left(self, time: Values) -> Array:
        """Returns ln(1 − m(t))."""

    def log_gain(self, start: Values, end: Values) -> Array:
        before = self.log_left(start)
        return before + np.log(-np.expm1(np.minimum(self.log_left(end) - before, 0)))


@dataclass(frozen=True)
class Exponential(FiniteCurve):
    b: Values

    def log_left(self, time: Values) -> Array:
        return np.asarray(-self.b * time)

    def log_rate(self, time: Values) -> Array:
        return np.asarray(np.log(self.b) - self.b * time)


@dataclass(frozen=True)
class DelayedS(FiniteCurve):
    b: Values

    def log_left(self, time: Values) -> Array:
        x = np.asarray(self.b * time)
        left = np.asarray(np.log1p(x) - x)
        # Near 0 the difference loses its digits, and the noise would pass for a maximum of the likelihood.
        if (is_small := (x > 0) & (x < 0.05)).any():
            small = x[is_small]
            ratio = small / (2 + small)
            square = ratio**2
            left[is_small] = ratio * (square * (2 / 3 + square * (2 / 5 + square * (2 / 7 + square * 2 / 9))) - small)
        return left

    def log_rate(self, time: Values) -> Array:
        return np.asarray(2 * np.log(self.b) + np.log(time) - self.b * time)


@dataclass(frozen=True)
class InflectionS(FiniteCurve):
    b: Values
    c: Values

    def log_left(self, time: Values) -> Array:
        # Past this, e^(bt) would overflow, and it dwarfs any c that is tried.
        near = np.minimum(self.b * time, 700)
        return np.asarray(near - self.b * time - np.log1p(np.expm1(near) / (1 + self.c)))

    def log_rate(self, time: Values) -> Array:
        decay = -self.b * time
        return np.asarray(np.log(self.b) + np.log1p(self.c) + decay - 2 * np.log1p(self.c * np.exp(decay)))


@dataclass(frozen=True)
class Weibull(FiniteCurve):
    # b^c, which stays moderate where b does not.
    steepness: Values
    c: Values

    def log_left(self, time: Values) -> Array:
        return np.asarray(-self.steepness * np.power(time, self.c))

    def log_rate(self, time: Values) -> Array:
        return np.asarray(np.log(self.steepness * self.c) + (self.c - 1) * np.log(time) + self.log_left(time))


@dataclass(frozen=True)
class Logarithmic(Curve):
    b: Values

    def log_rate(self, time: Values) -> Array:
        return np.asarray(np.log(self.b) - np.log1p(self.b * time))

    def log_gain(self, start: Values, end: Values) -> Array:
        return np.asarray(np.log(np.log1p(self.b * (end - start) / (1 + self.b * start))))


@dataclass(frozen=True)
class Power(Curve):
    b: Values

    def log_rate(self, time: Values) -> Array:
        return np.asarray(np.log(self.b) + (self.b - 1) * np.log(time))

    def log_gain(self, start: Values, end: Values) -> Array:
        return np.asarray(self.b * np.log(end) + np.log(-np.expm1(self.b * (np.log(start) - np.log(end)))))


@dataclass(frozen=True)
class Grid(Curve):
    """Joins several columns of curves into one, with a row of figures for each curve."""

    parts: tuple[Curve, ...]

    def log_rate(self, time: Values) -> Array:
        return np.concatenate([part.log_rate(time) for part in self.parts])

    def log_gain(self, start: Values, end: Values) -> Array:
        return np.concatenate([part.log_gain(start, end) for part in self.parts])
