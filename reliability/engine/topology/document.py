"""Defines the `topology` document: so many like modules, to be joined in one of four ways."""

from typing import Annotated, Any

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem
from reliability.engine.schema import Accepts, Document, Fields, Number, Object, OneOf
from reliability.engine.shapes import PROBABILITY, Source

MODULES = Limits(1, 10_000)
BAND_POINTS = ("low", "middle", "high")
# The paper's own: 40 and 20 faults in 1,000 lines.
PAPER_P_MODULE, PAPER_P_LINK = 0.04, 0.02


class SizeBand(Fields):
    lines: Annotated[float, Accepts(Number(limits.LINES))]
    point: Annotated[str, Accepts(OneOf(*BAND_POINTS))] = "middle"


class Topology(Document):
    kind: Annotated[str, Accepts(OneOf("topology"))]
    modules: Annotated[int, Accepts(Number(MODULES, whole=True))]
    p_module: Annotated[float | None, Accepts(Number(PROBABILITY))] = None
    size_band: Annotated[SizeBand | None, Accepts(Object(SizeBand))] = None
    source: Annotated[Source | None, Accepts(Object(Source))] = None
    p_link: Annotated[float, Accepts(Number(PROBABILITY))] = PAPER_P_LINK

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = super().cross_check(present)
        if "p_module" in present and "size_band" in present:
            problems.append(Problem("excludes_field", {"other": "p_module"}, "size_band"))
        if "source" in present and "p_module" not in present:
            problems.append(Problem("needs_field", {"other": "p_module"}, "source"))
        return problems
