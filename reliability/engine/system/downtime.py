"""Computes a repaired system's long-run figures: its downtime, its outages, and each unit's share of the downtime."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from reliability.engine.system.diagram import Diagram
from reliability.engine.system.gates import Array, batches
from reliability.engine.system.model import Model

_FIRST_POINTS = 8


class Downtime(NamedTuple):
    availability: float
    unavailability: float
    # Outages an hour.
    frequency: float
    # A system that is never down has none.
    shares: Array | None

    @property
    def mtbf(self) -> float:
        return self.availability / self.frequency if self.frequency else math.inf


def downtime(model: Model) -> Downtime:
    steady = model.steady_state
    ups, downs = steady.ups[:, None], steady.downs[:, None]
    up, down, frequency = (float(one[0]) for one in long_run(model.diagram, ups, downs, steady.outages[:, None]))
    return Downtime(up, down, frequency, _shares(model.diagram, ups, downs, down))


def long_run(diagram: Diagram, ups: Array, downs: Array, outages: Array) -> tuple[Array, Array, Array]:
    """Returns the system's availability, unavailability and outages an hour, for each column of its units' figures.

    A unit's outage is the system's if the system hangs on that unit just then.
    """
    up, down, importances = diagram.with_importances(ups, downs)
    return up, down, np.einsum("ud,ud->d", importances, outages)


def _shares(diagram: Diagram, ups: Array, downs: Array, unavailability: float) -> Array | None:
    """Returns ∫ u · ∂U/∂u(s·u) ds over 0…1 for each unit, as a share of their sum.

    The integrand is a polynomial, and the integrals add up to U. So Gauss's rule takes more points until they do, or
    until it is exact.
    """
    count = _FIRST_POINTS
    while True:
        points, weights = _gauss(count)
        parts = np.zeros(len(ups))
        for some in batches(count, diagram.footprint):
            importances = diagram.with_importances(ups + downs * (1 - points[some]), downs * points[some])[2]
            parts += downs[:, 0] * (importances @ weights[some])
        if 2 * count >= len(ups) or math.isclose(parts.sum(), unavailability, rel_tol=1e-9):
            return parts / parts.sum() if unavailability and parts.sum() else None
        count *= 2


@cache
def _gauss(count: int) -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2
