"""Defines the result for module topologies."""

from typing import Literal

from reliability.engine.results import Figure, Record, Result, optional

Origin = Literal["paper", "given", "estimate", "size_band"]


class Layout(Record):
    published: Figure
    links: int
    failure_probability: Figure


class Band(Record):
    """Holds the usual faults per 1,000 lines for a program of this size."""

    lines: float
    point: str
    low: float
    high: float


class CurvePoint(Record):
    modules: int
    topologies: dict[str, Layout]


class TopologyResult(Result):
    kind: str = "topology"
    modules: int
    p_module: float
    p_module_origin: Origin
    size_band: Band | None = optional()
    p_link: float
    topologies: dict[str, Layout]
    curve: tuple[CurvePoint, ...]

    @property
    def best(self) -> str:
        """Returns the topology with the fewest links.

        Those never fail more often, and still tell apart probabilities that all round to 1.
        """
        return min(self.topologies, key=lambda name: self.topologies[name].links)
