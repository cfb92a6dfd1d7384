"""Evaluates a system document."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Refusal
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import verdict
from reliability.engine.results import EditionName, Notice
from reliability.engine.system import software, uncertainty
from reliability.engine.system.allocation import allocate
from reliability.engine.system.causes import causes_in_force
from reliability.engine.system.document import MAX_ALLOCATIONS, PARTS, Block, Requirement, System
from reliability.engine.system.downtime import Downtime, downtime
from reliability.engine.system.gates import Array
from reliability.engine.system.lifetime import Lifetime, lifetime
from reliability.engine.system.model import Model
from reliability.engine.system.result import (
    Allocation,
    BlockResult,
    CauseResult,
    StandbyResult,
    SurvivalCurve,
    SystemInterval,
    SystemRequirement,
    SystemResult,
)
from reliability.engine.system.standby import WAYS_DOWN, WAYS_TO_FAIL
from reliability.engine.system.structure import names_in, to_json
from reliability.engine.time_limit import check_time

HOURS_PER_YEAR = 8760
NO_PART = "other"
# In MTTFs: close where P(t) falls, and far enough both ways for a logarithmic axis.
_CURVE = np.concatenate([[0], np.geomspace(1e-3, 0.04, 9), np.linspace(0.06, 2, 36), np.geomspace(2.2, 20, 14)])
# A rate that was allocated from a requirement must not miss it by rounding.
_SLACK = 1 + 1e-9
# An earlier release's result gains its outages whenever it is read, unless that would hold a page up.
_MAX_SIZE_DERIVED = 10_000


def evaluate_system(system: System, edition: Edition, max_size: float | None = None) -> SystemResult:
    """Returns the system's result, or refuses a diagram that takes more than `max_size` multiplications."""
    given = {name: system.blocks[name] for name in names_in(system.structure)}
    programs = {name: result for name, block in given.items() if (result := _program(block, edition))}
    loads = software.loads(programs, system.processors or ())
    blocks = {name: _block(block, programs.get(name), loads.get(name)) for name, block in given.items()}
    copies = software.copies(system.structure, software.identities(given, programs))
    causes = causes_in_force(system.structure, blocks, system.common_causes, copies)
    model = Model.of(system.structure, blocks, causes, max_size)

    life = lifetime(model)
    down = None if model.repair_hours is None else downtime(model)
    hours, curve_hours = np.array(system.hours, float), np.array([float(f"{time:.3g}") for time in _CURVE * life.mttf])
    survival, failure = model.survival(hours)
    curve = SurvivalCurve(hours=curve_hours.tolist(), survival=model.survival(curve_hours)[0].tolist())
    single_points = _single_points(model)

    interval = chance = None
    if programs:
        [draws] = uncertainty.draw([uncertainty.Uncertain(model, programs, life.shares.tolist())], system.seed)
        interval, curve = _bands(draws, system.hours, curve, is_repaired=down is not None)
        chance = float(draws.meet(system.requirement).mean()) if system.requirement else None
    can_tell = all(map(software.is_supported, programs.values()))
    return SystemResult(
        name=system.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=(*_independent_copies(copies, causes), *_warnings(system, programs, copies)),
        hours=system.hours,
        survival=survival.tolist(),
        failure=failure.tolist(),
        mttf=life.mttf,
        availability=down and down.availability,
        unavailability=down and down.unavailability,
        downtime_per_year=down and down.unavailability * HOURS_PER_YEAR,
        shares=_by_key(model, life.shares),
        part_shares=_by_part(model, blocks, life.shares),
        **(_outage_figures(model, blocks, down) if down else {}),
        common_causes=[
            one.model_copy(update={"single_point": bool(one.share) and one.key in single_points}) for one in causes
        ],
        standby=list(_standbys(model, hours, life, down)),
        single_points=[name for name in given if name in single_points],
        interval=interval,
        requirement=system.requirement and _against(system.requirement, model, life.mttf, down, chance, can_tell),
        allocation=_allocations(system, model, list(programs), [*copies, *software.typed_copies(given, causes)]),
        curve=curve,
        seed=system.seed,
        structure=to_json(system.structure),
        blocks=blocks,
    )


def _program(block: Block, edition: Edition) -> ProgramResult | None:
    if block.program and not block.result:
        check_time()
        return evaluate_program(block.program.model_copy(update={"ways": None}), edition)
    return block.result


def _block(block: Block, program: ProgramResult | None, load: float | None) -> BlockResult:
    if program:
        rate = (program.lambda_critical or program.rate) * program.service_factor * (load or 1)
        return BlockResult(rate=rate, mttr=block.mttr, part=block.part or "software", load=load, program=program)
    unit = block.unit or ("hour" if block.rate else "mttf")
    return BlockResult(rate=block.rate or 1 / (block.mttf or 1), mttr=block.mttr, part=block.part, unit=unit)


def with_outage_figures(result: SystemResult) -> SystemResult:
    """Derives the outages and the shares of downtime, which a result of release 0.2.0 lacks, from its blocks."""
    try:
        model = Model.of(result.root, result.blocks, (), _MAX_SIZE_DERIVED)
    except Refusal:
        return result
    return result.model_copy(update=_outage_figures(model, result.blocks, downtime(model)))


def _outage_figures(model: Model, blocks: Mapping[str, BlockResult], down: Downtime) -> dict[str, Any]:
    figures: dict[str, Any] = {"outages_per_year": down.frequency * HOURS_PER_YEAR}
    if down.mtbf < math.inf:
        figures |= {"mtbf": down.mtbf, "mean_downtime": down.unavailability / down.frequency}
    if down.shares is not None:
        figures["downtime_shares"] = _by_key(model, down.shares)
        figures["part_downtime_shares"] = _by_part(model, blocks, down.shares)
    return figures


def _by_key(model: Model, shares: Array) -> dict[str, float]:
    return dict(zip(model.keys, shares.tolist(), strict=True))


def _by_part(model: Model, blocks: Mapping[str, BlockResult], shares: Array) -> dict[str, float]:
    members: dict[str, list[float]] = {part: [] for part in PARTS}
    for name, share in model.by_block(shares.tolist()).items():
        members.setdefault(blocks[name].part or NO_PART, []).append(share)
    return {part: min(math.fsum(own), 1) for part, own in members.items()}


def _single_points(model: Model) -> set[str]:
    """Returns the blocks and events that bring the system down alone. A standby group's switch must never work."""
    diagram, standbys = model.diagram, model.diagram.standbys
    return {
        diagram.units[unit] for unit in diagram.single_points() if unit not in standbys or not standbys[unit].switch
    }


def _standbys(model: Model, hours: Array, life: Lifetime, down: Downtime | None) -> Iterator[StandbyResult]:
    if not model.diagram.standbys:
        return
    survival = np.minimum(model.lives(model.own_rates, hours).ups, 1)
    for place, (unit, standby) in enumerate(model.diagram.standbys.items()):
        unavailability = outages = split = None
        if down:
            steady = model.steady_state
            unavailability, outages = float(steady.downs[unit]), float(steady.outages[unit]) * HOURS_PER_YEAR
            if down.shares is not None:
                ways = steady.ways_down[place] / (unavailability or 1) * down.shares[unit]
                split = dict(zip(WAYS_DOWN, ways.tolist(), strict=True))
        yield StandbyResult(
            key=model.keys[unit],
            members=standby.members,
            survival=survival[unit].tolist(),
            unavailability=unavailability,
            outages_per_year=outages,
            shares=dict(zip(WAYS_TO_FAIL, life.ways[place].tolist(), strict=True)),
            downtime_shares=split,
        )


def _bands(
    draws: uncertainty.Draws, hours: Sequence[float], curve: SurvivalCurve, is_repaired: bool
) -> tuple[SystemInterval, SurvivalCurve]:
    """Returns the intervals, and the curve with its band."""
    survival = uncertainty.quantiles(draws.survival(np.array([*curve.hours, *hours])))
    low, _middle, high = zip(*survival[: len(curve.hours)], strict=True)
    unavailability = outages = None
    if is_repaired:
        unavailability, outages = uncertainty.quantiles(draws.long_run[1:].T * [1, HOURS_PER_YEAR])
    interval = SystemInterval(
        mttf=uncertainty.quantiles(draws.mttf[:, None])[0],
        survival=tuple(survival[len(curve.hours) :]),
        unavailability=unavailability,
        outages_per_year=outages,
        draws=draws.count,
    )
    return interval, curve.model_copy(update={"low": low, "high": high})


def _against(
    asked: Requirement, model: Model, mttf: float, down: Downtime | None, chance: float | None, can_tell: bool
) -> SystemRequirement:
    reached, met, failing = {}, True, None
    if asked.mttf:
        reached["mttf"], met = mttf, mttf * _SLACK >= asked.mttf
    if asked.hours and asked.probability:
        survival, failure = model.survival(np.array([asked.hours]))
        reached["probability"], failing = float(survival[0]), float(failure[0])
        met = met and _reaches(reached["probability"], failing, asked.probability)
    if asked.availability and down:
        reached["availability"] = down.availability
        met = met and _reaches(down.availability, down.unavailability, asked.availability)
    if asked.mtbf and down:
        reached["mtbf"], met = down.mtbf, met and down.mtbf * _SLACK >= asked.mtbf
    chance = float(met) if chance is None else chance
    return SystemRequirement(
        asked=asked.model_dump(exclude_none=True),
        reached=reached,
        failure=failing,
        met=met,
        chance=chance,
        verdict=verdict(chance, can_tell),
    )


def _reaches(up: float, down: float, wanted: float) -> bool:
    return down <= (1 - wanted) * _SLACK if wanted > 0.5 else up * _SLACK >= wanted


def _allocations(
    system: System, model: Model, programs: Sequence[str], copies: Sequence[Sequence[str]]
) -> dict[str, Allocation] | None:
    if not system.requirement:
        return None
    sets = {name: names for names in copies for name in names}
    allocations: dict[str, Allocation] = {}
    for name in (programs if system.allocate is None else system.allocate)[:MAX_ALLOCATIONS]:
        others = tuple(other for other in sets.get(name, ()) if other != name)
        rate = model.rates[model.numbers[name]]
        # Copies of one rate have one limit, and a large standby group's takes most of a second to find.
        if alike := [one for one in others if one in allocations and model.rates[model.numbers[one]] == rate]:
            allocations[name] = allocations[alike[0]].model_copy(update={"copies": others})
        else:
            allocations[name] = allocate(model, name, system.requirement, others)
    return allocations


def _independent_copies(copies: Sequence[Sequence[str]], causes: Sequence[CauseResult]) -> Iterator[Notice]:
    """Warns of copies that no one cause joins, because the document names only some of them, or names them apart."""
    keys = {name: cause.key for cause in causes for name in cause.blocks}
    for names in copies:
        if len({keys.get(name) for name in names}) > 1:
            yield Notice(code="identical_software", params={"blocks": names})


def _warnings(
    system: System, programs: Mapping[str, ProgramResult], copies: Sequence[Sequence[str]]
) -> Iterator[Notice]:
    # Spares of one program hardly share a processor.
    spares = {name for names in copies for name in names[1:]}
    if system.processors is None and len(set(names := software.claiming_whole_processor(programs)) - spares) > 1:
        yield Notice(code="processors_not_stated", params={"blocks": names})
    if names := [name for name, program in programs.items() if not software.is_supported(program)]:
        yield Notice(code="program_extrapolated", params={"blocks": names})
    if names := [name for name, program in programs.items() if program.method.counts_incidents]:
        yield Notice(code="empirical_program", params={"blocks": names})
    if names := [name for name, block in system.blocks.items() if block.source]:
        yield Notice(code="rate_from_log", params={"blocks": names})
    if names := [name for name, program in programs.items() if program.warnings and software.is_supported(program)]:
        yield Notice(code="program_has_warnings", params={"blocks": names})
