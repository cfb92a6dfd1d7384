"""Makes seeded Latin-hypercube draws that belong to names, so that whoever asks by one name shares them."""

import hashlib
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from reliability.engine.time_limit import check_time

DRAWS = 65_536
INTERVAL = (0.05, 0.5, 0.95)
Z_95 = NormalDist().inv_cdf(0.95)

# Single precision is ample for a figure that is good to a per cent, and halves the time.
Draws = NDArray[np.float32]

# DRAWS over this has a continued fraction of small terms, so the step makes an even two-dimensional lattice.
_LATTICE_STEP = 25_015

# Strata stand for a distribution in a few weighted points. These are the standard normal's, evenly spaced.
_STRATA = np.linspace(-5.5, 5.5, 401)
STRATA_SHARES = np.exp(-(_STRATA**2) / 2) / np.exp(-(_STRATA**2) / 2).sum()


@cache
def _normal_quantiles() -> Draws:
    half = np.array([NormalDist().inv_cdf((place + 0.5) / DRAWS) for place in range(DRAWS // 2)], dtype=np.float32)
    return np.concatenate([half, -half[::-1]])


@cache
def _shuffled_quantiles() -> Draws:
    return np.random.default_rng(0).permutation(_normal_quantiles())


def normal_draws(seed: int, name: str) -> Draws:
    """Returns every quantile of the standard normal once, in an order that the seed and the name decide.

    Walking one shuffled array from its own start with its own odd step gives each name an unrelated order, at a tenth
    of the cost of a shuffle.
    """
    check_time()
    start, step = np.frombuffer(hashlib.sha256(f"{seed} {name}".encode()).digest()[:4], dtype="<u2")
    # DRAWS is 2¹⁶, so 16-bit arithmetic wraps around by itself.
    draws: Draws = _shuffled_quantiles().take(np.arange(DRAWS, dtype=np.uint16) * (step | 1) + start)
    return draws


@cache
def _lattice_normals() -> Draws:
    return _normal_quantiles()[np.arange(DRAWS) * _LATTICE_STEP % DRAWS]


class Spread:
    """Describes the distribution of some draws, if any, plus an independent normal term."""

    def __init__(self, draws: Draws | float, sd: float) -> None:
        self._sorted: Draws | None = None
        self._centre, self._sd = 0.0, sd
        if isinstance(draws, np.ndarray):
            # Sorted draws against lattice normals cover the pairs evenly, so the normal term adds no noise of its own.
            self._sorted = np.sort(np.sort(draws) + np.float32(sd) * _lattice_normals())
        else:
            self._centre = float(draws)

    def quantile(self, share: float) -> float:
        if self._sorted is None:
            return self._centre + self._sd * NormalDist().inv_cdf(share)
        place = round(share * DRAWS)
        return float(self._sorted[place - 1 : place + 1].mean())

    def strata(self) -> NDArray[np.float64]:
        """Returns ascending points that stand for the distribution, with the chances STRATA_SHARES."""
        if self._sorted is None:
            return self._centre + self._sd * _STRATA
        places = (STRATA_SHARES.cumsum() - STRATA_SHARES / 2) * DRAWS
        return np.asarray(self._sorted[places.astype(np.intp)], dtype=float)

    def share_up_to(self, value: float) -> float:
        if self._sorted is not None:
            return int(np.searchsorted(self._sorted, np.float32(value), side="right")) / DRAWS
        return NormalDist(self._centre, self._sd).cdf(value) if self._sd else float(self._centre <= value)

    def shares_up_to(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """Returns `share_up_to` of many values, to within one draw."""
        if self._sorted is not None:
            return np.searchsorted(self._sorted, values.astype(np.float32), side="right") / DRAWS
        if not self._sd:
            return (values >= self._centre).astype(float)
        return np.searchsorted(_normal_quantiles(), ((values - self._centre) / self._sd).astype(np.float32)) / DRAWS


def chances_of_least(contenders: NDArray[np.floating]) -> list[float]:
    """Returns how often each row holds its column's least value.

    The values are logarithms, and ties are split evenly.
    """
    wins = contenders <= contenders.min(axis=0) + 1e-6
    return [float(chance) for chance in wins @ (1 / np.maximum(wins.sum(axis=0), 1)) / contenders.shape[1]]
