"""Holds an architecture as arrays, with one entry for each component or link."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability.engine.architecture.document import HOURS_IN, Architecture, Component

Vector = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Links:
    origin: Integers
    target: Integers
    PL: Vector

    def only(self, chosen: NDArray[np.bool_]) -> "Links":
        return Links(self.origin[chosen], self.target[chosen], self.PL[chosen])

    def gather(self, by_link: NDArray[Any], size: int) -> Vector:
        """Returns each component's sum over the links that leave it."""
        return np.bincount(self.origin, by_link, size).astype(np.float64, copy=False)


@dataclass(frozen=True)
class Model:
    # Levels are renumbered from 0 with no gaps.
    level: Integers
    PU: Vector
    PF: Vector
    # The voter's reliability, which is 1 for a component with fewer than two versions.
    R_mul: Vector
    # Failures per unit of time where PF follows from a rate, and NaN elsewhere.
    rate: Vector
    TU: Vector
    TA: Vector
    TC: Vector
    TE: Vector
    cost: Vector
    links: Links
    repair: bool

    @property
    def size(self) -> int:
        return len(self.PU)

    @cached_property
    def F(self) -> Vector:
        """Returns each component's whole chance of failing in a call, 1 − R."""
        return with_voters(self.PF, self.R_mul)

    @cached_property
    def T(self) -> Vector:
        return self.TA + self.TC + self.TE if self.repair else self.TA

    @cached_property
    def W(self) -> Links:
        """Returns the links within a level."""
        return self.links.only(self.level[self.links.origin] == self.level[self.links.target])

    @cached_property
    def X(self) -> Links:
        """Returns the links between levels."""
        return self.links.only(self.level[self.links.origin] != self.level[self.links.target])


def build_model(document: Architecture) -> Model:
    components, links = document.components, document.links
    place = {component.name: index for index, component in enumerate(components)}
    hours = HOURS_IN.get(document.time_unit or "", math.nan)

    def column(field: str) -> Vector:
        return np.array([getattr(component, field) for component in components], dtype=np.float64)

    rate, TU = column("rate") * hours, column("TU")
    return Model(
        level=np.unique(column("level"), return_inverse=True)[1].astype(np.int64),
        PU=column("PU"),
        PF=with_rates(np.array([_stated_PF(component) for component in components]), rate, TU),
        R_mul=np.where([len(component.versions) > 1 for component in components], column("R_mul"), 1.0),
        rate=rate,
        TU=TU,
        TA=column("TA"),
        TC=column("TC"),
        TE=column("TE"),
        cost=column("cost") + [sum(version.cost for version in component.versions) for component in components],
        links=Links(
            np.array([place[link.origin] for link in links], dtype=np.int64),
            np.array([place[link.to] for link in links], dtype=np.int64),
            np.array([link.PL for link in links], dtype=np.float64),
        ),
        repair=document.repair,
    )


def with_voters(PF: Vector, R_mul: Vector) -> Vector:
    """Returns 1 − (1 − PF)·R_mul, written so that a small chance keeps its digits."""
    return PF + (1 - PF) * (1 - R_mul)


def with_rates(PF: Vector, rate: Vector, TU: Vector) -> Vector:
    """Returns PF, as 1 − exp(−λ·TU) for the components that have a rate."""
    return np.where(np.isnan(rate), PF, -np.expm1(-rate * TU))


def _stated_PF(component: Component) -> float:
    return (
        math.prod((version.PF for version in component.versions), start=1.0) if component.PF is None else component.PF
    )
