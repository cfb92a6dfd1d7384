"""States how a delivery's incidents die away in service, by Musa and Okumoto's law. Times are in months."""

import numpy as np
from numpy.typing import ArrayLike

from reliability.engine.year.counts import Array

# A delivery's rate has halved after this long. It was chosen on the releases of four open-source systems.
HALF_LIFE = 5


def from_delivery(months: ArrayLike, half_life: float = HALF_LIFE) -> Array:
    """Returns M(t) = ln(1 + t/τ), to which one delivery's incidents so far are proportional."""
    return np.asarray(np.log1p(np.asarray(months) / half_life))


def from_releases(months: ArrayLike, half_life: float = HALF_LIFE) -> Array:
    """Returns G(t) = (τ + t)·M(t) − t, which is the same for a steady flow of one delivery's worth a month."""
    times = np.asarray(months)
    return np.asarray((half_life + times) * from_delivery(times, half_life) - times)
