"""Declares the system as a kind, with the points that it takes to evaluate one and to compare several."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.kind import Kind
from reliability.engine.problems import Refusal
from reliability.engine.program.contrast import measures
from reliability.engine.system import software
from reliability.engine.system.allocation import ROUNDS, TRIED, is_one_block
from reliability.engine.system.document import CAUSES, MAX_ALLOCATIONS, System
from reliability.engine.system.evaluation import evaluate_system
from reliability.engine.system.model import Model
from reliability.engine.system.result import CauseResult, SystemResult
from reliability.engine.system.structure import Node, Structure, names_in
from reliability.engine.system.uncertainty import chances_of_best, most_draws

_PROGRAM, _PROGRAM_REDRAWN, _DRAWING = 20, 5, 30
# A diagram's multiplications for a point: in a pass over its whole life, and for one draw at one time.
_SIZE_A_POINT, _DRAWN_A_POINT = 50, 120_000
# A pass costs as much as so many more `hours`. Draws are evaluated at so many times besides those asked for.
_HOURS_A_PASS, _OWN_TIMES = 1_000, 120
# A draw's outages take the whole diagram, and cost as much as so many times of it.
_OUTAGE_TIMES = 4
# A round of trial rates needs no shares, so it costs less than a pass.
_ROUNDS_A_PASS = 3


def _cost(system: dict[str, Any], limit: float, is_compared: bool) -> Iterator[float]:
    if not isinstance(blocks := system.get("blocks"), dict):
        return
    programs = [name for name, block in blocks.items() if field_of(block, "program") or field_of(block, "link")]
    logs = [name for name, block in blocks.items() if field_of(block, "source")]
    # A comparison draws from a system's programs again.
    times = 2 if is_compared and programs else 1
    yield len(programs) * _PROGRAM * times
    try:
        structure = Structure().read(system.get("structure"), bundled_edition())
        causes = _likely_causes(system, structure, [*programs, *logs])
    except Refusal:
        return
    if not (model := _model(structure, causes, limit)):
        yield math.inf
        return
    hours, is_repaired = (
        len(items_of(system.get("hours"))),
        all(field_of(one, "mttr") is not None for one in blocks.values()),
    )
    yield (1 + (3 if programs else 0) + hours / _HOURS_A_PASS) * _one_pass(model) * times
    if asked := system.get("requirement"):
        chosen = programs if system.get("allocate") is None else items_of(system["allocate"])
        for name in chosen[:MAX_ALLOCATIONS]:
            yield _allocation(model, str(name), bool(field_of(asked, "mtbf"))) * times
    if programs:
        varying, is_ordered = _varying(model, programs), len(programs) == 1
        outages = is_repaired * _OUTAGE_TIMES * model.diagram.size * most_draws(varying, is_ordered) / _DRAWN_A_POINT
        yield (_DRAWING + _draws(varying, _OWN_TIMES + hours, is_ordered) + outages) * times


def _likely_causes(system: dict[str, Any], structure: Node, programs: Collection[str]) -> list[CauseResult]:
    """Returns the stated causes, and those that the programs would have if all proved to be the same."""
    names = set(names_in(structure))
    stated = CAUSES.read(system.get("common_causes") or [], bundled_edition())
    unnamed = names.intersection(programs).difference(*(cause.blocks for cause in stated))
    sets: list[Sequence[str]] = [cause.blocks for cause in stated if cause.share and names.issuperset(cause.blocks)]
    sets += software.copies(structure, dict.fromkeys(sorted(unnamed)))
    return [CauseResult(key=f"\0{place}", blocks=own, share=1, rate=1) for place, own in enumerate(sets)]


def _comparison_cost(results: Sequence[SystemResult], limit: float) -> Iterator[float]:
    uncertain = [result for result in results if result.programs]
    yield sum(len(result.programs) for result in uncertain) * _PROGRAM_REDRAWN
    varying = 0
    for result in uncertain:
        if not (model := _model(result.root, result.common_causes, limit)):
            yield math.inf
            return
        yield _one_pass(model)
        varying += _varying(model, result.programs)
    yield _draws(varying, _OWN_TIMES, is_ordered=False)


def _model(structure: Node, causes: Sequence[CauseResult], limit: float) -> Model | None:
    """Returns a model of the right size, or None where it alone is past the limit."""
    try:
        return Model(structure, dict.fromkeys(names_in(structure), 1), None, causes, limit * _SIZE_A_POINT)
    except Refusal:
        return None


def _one_pass(model: Model) -> float:
    return 2 + model.diagram.size / _SIZE_A_POINT


def _allocation(model: Model, name: str, is_for_mtbf: bool) -> float:
    if is_one_block(model, model.units_over([name])) and not is_for_mtbf:
        return _one_pass(model)
    return ROUNDS * (_one_pass(model) / _ROUNDS_A_PASS + TRIED * _OWN_TIMES * _varying(model, [name]) / _DRAWN_A_POINT)


def _varying(model: Model, names: Iterable[str]) -> int:
    return model.diagram.size_over(model.units_over(names))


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
