"""Declares the system as a kind, with the points that it takes to evaluate one and to compare several."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.kind import Kind
from reliability.engine.problems import Refusal
from reliability.engine.program.contrast import measures
from reliability.engine.system.diagram import Diagram
from reliability.engine.system.document import MAX_ALLOCATIONS, System
from reliability.engine.system.evaluation import evaluate_system
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Node, Structure
from reliability.engine.system.uncertainty import chances_of_best, most_draws

_PROGRAM, _PROGRAM_REDRAWN, _DRAWING = 20, 5, 30
# A diagram's multiplications for a point: in a pass over its whole life, and for one draw at one time.
_SIZE_A_POINT, _DRAWN_A_POINT = 50, 120_000
# A pass costs as much as so many more `hours`. Draws are evaluated at so many times besides those asked for.
_HOURS_A_PASS, _OWN_TIMES = 1_000, 120


def _cost(system: dict[str, Any], limit: float, is_compared: bool) -> Iterator[float]:
    if not isinstance(blocks := system.get("blocks"), dict):
        return
    programs = {name for name, block in blocks.items() if field_of(block, "program") or field_of(block, "link")}
    # A comparison draws from a system's programs again.
    times = 2 if is_compared and programs else 1
    yield len(programs) * _PROGRAM * times
    try:
        structure = Structure().read(system.get("structure"), bundled_edition())
    except Refusal:
        return
    if not (diagram := _diagram(structure, limit)):
        yield math.inf
        return
    chosen, hours = system.get("allocate"), len(items_of(system.get("hours")))
    allocations = min(len(programs if chosen is None else items_of(chosen)), MAX_ALLOCATIONS)
    passes = 1 + (allocations if system.get("requirement") else 0) + (3 if programs else 0)
    yield (passes + hours / _HOURS_A_PASS) * _one_pass(diagram) * times
    if programs:
        varying = _varying(diagram, programs)
        yield (_DRAWING + _draws(varying, _OWN_TIMES + hours, len(programs) == 1)) * times


def _comparison_cost(results: Sequence[SystemResult], limit: float) -> Iterator[float]:
    uncertain = [result for result in results if result.programs]
    yield sum(len(result.programs) for result in uncertain) * _PROGRAM_REDRAWN
    varying = 0
    for result in uncertain:
        if not (diagram := _diagram(result.root, limit)):
            yield math.inf
            return
        yield _one_pass(diagram)
        varying += _varying(diagram, result.programs)
    yield _draws(varying, _OWN_TIMES, is_ordered=False)


def _diagram(structure: Node, limit: float) -> Diagram | None:
    """Returns the compiled diagram, or None where it alone is past the limit."""
    try:
        return Diagram(structure, limit * _SIZE_A_POINT)
    except Refusal:
        return None


def _one_pass(diagram: Diagram) -> float:
    return 2 + diagram.size / _SIZE_A_POINT


def _varying(diagram: Diagram, programs: Collection[str]) -> int:
    return diagram.size_over(number for number, name in enumerate(diagram.blocks) if name in programs)


def _draws(varying: int, times: int, is_ordered: bool) -> float:
    return times * varying * most_draws(varying, is_ordered) / _DRAWN_A_POINT


SYSTEM = Kind(
    System,
    SystemResult,
    evaluate_system,
    cost=_cost,
    mttf=lambda result: result.mttf,
    measures=lambda result: set().union(*map(measures, result.programs.values())),
    chances_of_best=chances_of_best,
    comparison_cost=_comparison_cost,
    programs_in=lambda system: sum(block.program is not None for block in system.blocks.values()),
)
