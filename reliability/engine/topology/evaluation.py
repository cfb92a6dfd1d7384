"""Evaluates a topology document."""

from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.results import EditionName, Notice
from reliability.engine.topology.document import MODULES, PAPER_P_MODULE, SizeBand, Topology
from reliability.engine.topology.formulas import layouts
from reliability.engine.topology.result import Band, CurvePoint, Origin, TopologyResult

_CURVE_STEPS = 40
_SHORTEST_CURVE = 10


def evaluate_topology(document: Topology, edition: Edition) -> TopologyResult:
    band = _band(document.size_band, edition) if document.size_band else None
    p_module, origin = _p_module(document, band)
    topologies = layouts(document.modules, p_module, document.p_link)
    is_above_one = any(layout.published > 1 for layout in topologies.values())
    return TopologyResult(
        name=document.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=(Notice(code="published_above_one"),) if is_above_one else (),
        modules=document.modules,
        p_module=p_module,
        p_module_origin=origin,
        size_band=band,
        p_link=document.p_link,
        topologies=topologies,
        curve=tuple(
            CurvePoint(modules=count, topologies=layouts(count, p_module, document.p_link))
            for count in _curve_counts(document.modules)
        ),
    )


def _band(wanted: SizeBand, edition: Edition) -> Band:
    low, high = edition.step("size_band.low", wanted.lines), edition.step("size_band.high", wanted.lines)
    if not low or not high:
        raise Refusal(Problem("no_size_band", field="size_band.lines"))
    return Band(lines=wanted.lines, point=wanted.point, low=low.value, high=high.value)


def _p_module(document: Topology, band: Band | None) -> tuple[float, Origin]:
    """Returns p_module and where it came from.

    As in the paper, faults per line stand for the chance of a fault in a module.
    """
    if band:
        per_thousand = {"low": band.low, "middle": (band.low + band.high) / 2, "high": band.high}[band.point]
        return min(per_thousand / 1000, 1), "size_band"
    if document.p_module is None:
        return PAPER_P_MODULE, "paper"
    return document.p_module, "estimate" if document.source else "given"


def _curve_counts(modules: int) -> list[int]:
    """Returns counts from 1 to twice the document's own, which is among them, closest where the curves bend."""
    last = int(MODULES.clip(max(2 * modules, _SHORTEST_CURVE)))
    even = {round(1 + (last - 1) * step / _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)}
    early = {round(last ** (step / _CURVE_STEPS)) for step in range(_CURVE_STEPS)}
    return sorted(even | early | {modules})
