"""Evaluates a system document."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import Requirement, verdict
from reliability.engine.results import EditionName, Notice
from reliability.engine.system import software, uncertainty
from reliability.engine.system.allocation import allocate
from reliability.engine.system.diagram import Diagram
from reliability.engine.system.document import MAX_ALLOCATIONS, PARTS, Block, System
from reliability.engine.system.gates import Array
from reliability.engine.system.lifetime import lifetime
from reliability.engine.system.model import Model
from reliability.engine.system.result import (
    Allocation,
    BlockResult,
    SurvivalCurve,
    SystemInterval,
    SystemRequirement,
    SystemResult,
)
from reliability.engine.system.structure import to_json
from reliability.engine.time_limit import check_time

HOURS_PER_YEAR = 8760
NO_PART = "other"
# In MTTFs: close where P(t) falls, and far enough both ways for a logarithmic axis.
_CURVE = np.concatenate([[0], np.geomspace(1e-3, 0.04, 9), np.linspace(0.06, 2, 36), np.geomspace(2.2, 20, 14)])
# A rate that was allocated from a requirement must not miss it by rounding.
_SLACK = 1 + 1e-9


def evaluate_system(system: System, edition: Edition, diagram: Diagram | None = None) -> SystemResult:
    diagram = diagram or Diagram(system.structure)
    programs = {name: result for name in diagram.blocks if (result := _program(system.blocks[name], edition))}
    loads = software.loads(programs, system.processors or ())
    blocks = {name: _block(system.blocks[name], programs.get(name), loads.get(name)) for name in diagram.blocks}
    model = Model(diagram, blocks)

    mttf, shares = lifetime(diagram, model.rates)
    hours, curve_hours = np.array(system.hours, float), np.array([float(f"{time:.3g}") for time in _CURVE * mttf])
    survival, failure = diagram.survival(model.rates, hours)
    availability, unavailability = model.availability()
    curve = SurvivalCurve(hours=curve_hours.tolist(), survival=diagram.survival(model.rates, curve_hours)[0].tolist())

    interval = chance = None
    if programs:
        interval, curve, chance = _uncertainty_bands(model, shares, system, curve)
    by_block = dict(zip(diagram.blocks, shares.tolist(), strict=True))
    return SystemResult(
        name=system.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=tuple(_warnings(system, programs)),
        hours=system.hours,
        survival=survival.tolist(),
        failure=failure.tolist(),
        mttf=mttf,
        availability=availability,
        unavailability=unavailability,
        downtime_per_year=None if unavailability is None else unavailability * HOURS_PER_YEAR,
        shares=by_block,
        part_shares=_part_shares(blocks, by_block),
        single_points=tuple(diagram.single_points()),
        interval=interval,
        requirement=_against(system.requirement, model, mttf, chance) if system.requirement else None,
        allocation=_allocations(system, model),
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
        rate = (program.lambda_critical or program.rate) * (load or 1)
        return BlockResult(rate=rate, mttr=block.mttr, part=block.part or "software", load=load, program=program)
    unit = block.unit or ("hour" if block.rate else "mttf")
    return BlockResult(rate=block.rate or 1 / (block.mttf or 1), mttr=block.mttr, part=block.part, unit=unit)


def _part_shares(blocks: Mapping[str, BlockResult], shares: Mapping[str, float]) -> dict[str, float]:
    members: dict[str, list[float]] = {part: [] for part in PARTS}
    for name, block in blocks.items():
        members.setdefault(block.part or NO_PART, []).append(shares[name])
    return {part: min(math.fsum(own), 1) for part, own in members.items()}


def _uncertainty_bands(
    model: Model, shares: Array, system: System, curve: SurvivalCurve
) -> tuple[SystemInterval, SurvivalCurve, float | None]:
    """Returns the intervals, the curve with its band, and the chance of meeting the requirement."""
    [draws] = uncertainty.draw([model], [shares], system.seed)
    mttf = draws.mttf()
    unavailability = None if model.repair_hours is None else draws.unavailability(model.repair_hours)
    survival = uncertainty.quantiles(draws.survival(np.array([*curve.hours, *system.hours])))
    low, _middle, high = zip(*survival[: len(curve.hours)], strict=True)
    interval = SystemInterval(
        mttf=uncertainty.quantiles(mttf[:, None])[0],
        survival=tuple(survival[len(curve.hours) :]),
        unavailability=None if unavailability is None else uncertainty.quantiles(unavailability[:, None])[0],
        draws=draws.count,
    )
    asked = system.requirement
    chance = uncertainty.chance_of_meeting(asked, draws, mttf, unavailability) if asked else None
    return interval, curve.model_copy(update={"low": low, "high": high}), chance


def _against(asked: Requirement, model: Model, mttf: float, chance: float | None) -> SystemRequirement:
    reached, met, failing = {}, True, None
    if asked.mttf:
        reached["mttf"], met = mttf, mttf * _SLACK >= asked.mttf
    if asked.hours and asked.probability:
        survival, failure = model.diagram.survival(model.rates, np.array([asked.hours]))
        reached["probability"], failing = float(survival[0]), float(failure[0])
        met = met and _reaches(reached["probability"], failing, asked.probability)
    up, down = model.availability()
    if asked.availability and up is not None and down is not None:
        reached["availability"], met = up, met and _reaches(up, down, asked.availability)
    chance = float(met) if chance is None else chance
    can_tell = all(map(software.is_supported, model.programs.values()))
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


def _allocations(system: System, model: Model) -> dict[str, Allocation] | None:
    if not system.requirement:
        return None
    names = model.diagram.blocks
    chosen = list(model.programs) if system.allocate is None else [names.index(name) for name in system.allocate]
    return {names[number]: allocate(model, number, system.requirement) for number in chosen[:MAX_ALLOCATIONS]}


def _warnings(system: System, programs: Mapping[str, ProgramResult]) -> Iterator[Notice]:
    estimates = {name: block.link.estimate for name, block in system.blocks.items() if block.link}
    for names in software.copies(system.structure, programs, estimates):
        yield Notice(code="identical_software", params={"blocks": names})
    if system.processors is None and len(names := software.claiming_whole_processor(programs)) > 1:
        yield Notice(code="processors_not_stated", params={"blocks": names})
    if names := [name for name, program in programs.items() if not software.is_supported(program)]:
        yield Notice(code="program_extrapolated", params={"blocks": names})
    if names := [name for name, program in programs.items() if program.method.counts_incidents]:
        yield Notice(code="empirical_program", params={"blocks": names})
    if names := [name for name, block in system.blocks.items() if block.source]:
        yield Notice(code="rate_from_log", params={"blocks": names})
    if names := [name for name, program in programs.items() if program.warnings and software.is_supported(program)]:
        yield Notice(code="program_has_warnings", params={"blocks": names})
