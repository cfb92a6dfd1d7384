"""Evaluates an architecture document."""

import math
from collections.abc import Iterator
from statistics import fmean

import numpy as np

from reliability.engine.architecture import formulas
from reliability.engine.architecture.checks import sums_to_one
from reliability.engine.architecture.document import MAX_CALLS, Architecture, Component
from reliability.engine.architecture.model import Model, Vector, build_model, with_voters
from reliability.engine.architecture.result import (
    ArchitectureResult,
    ComponentResult,
    FurtherVersion,
    Simulation,
    VersionResult,
)
from reliability.engine.architecture.simulator import mean_call, simulate
from reliability.engine.architecture.sweeps import run_sweep
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.results import EditionName, Notice, divide

# Under this many failures, the intervals cover the truth less often than they say.
_ENOUGH_FAILURES = 30


def evaluate_architecture(document: Architecture, edition: Edition) -> ArchitectureResult:
    model = build_model(document)
    simulation = _simulation(document, model)
    figures, outages = formulas.figures(model), formulas.outages(model)
    links = model.links
    return ArchitectureResult(
        name=document.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=tuple(_warnings(model, simulation)),
        **dict(figures),
        repair=document.repair,
        time_unit=document.time_unit,
        p=float(model.PU @ model.F),
        U=float(model.PU @ model.TU),
        components=tuple(_components(document, model, outages)),
        links=tuple(zip(links.origin.tolist(), links.target.tolist(), links.PL.tolist(), strict=True)),
        further_versions=_further_versions(document, model, outages),
        simulation=simulation,
        sweeps=tuple(run_sweep(sweep, document, model, figures) for sweep in document.sweeps),
    )


def check_run_length(document: Architecture, model: Model) -> None:
    longest = MAX_CALLS * mean_call(model)
    if document.simulate and document.simulate.ticks > longest * (1 + 1e-9):
        # Rounded down, so that the figure in the message is itself accepted.
        shown = float(f"{longest * 0.995:.3g}")
        raise Refusal(Problem("too_many_calls", {"limit": MAX_CALLS, "longest": shown}, "simulate.ticks"))


def _simulation(document: Architecture, model: Model) -> Simulation | None:
    if not (options := document.simulate):
        return None
    check_run_length(document, model)
    names = [component.name for component in document.components]
    return simulate(model, names, options, document.seed if options.seed is None else options.seed)


def _components(document: Architecture, model: Model, outages: Vector) -> Iterator[ComponentResult]:
    D = float(model.PU * model.F @ outages)
    columns = (column.tolist() for column in (model.PF, model.R_mul, model.F, model.cost, outages))
    for component, PF, R_mul, F, cost, outage in zip(document.components, *columns, strict=True):
        versions = tuple(VersionResult(PF=version.PF, cost=version.cost) for version in component.versions)
        yield ComponentResult(
            name=component.name,
            level=component.level,
            PU=component.PU,
            PF=PF,
            TU=component.TU,
            TA=component.TA,
            TC=component.TC,
            TE=component.TE,
            cost=cost,
            versions=versions or None,
            R_mul=component.R_mul if versions else None,
            rate=component.rate,
            R=(1 - PF) * R_mul,
            F=None if F == PF else F,
            outage=outage,
            downtime_share=divide(component.PU * F * outage, D),
        )


def _further_versions(document: Architecture, model: Model, outages: Vector) -> tuple[FurtherVersion, ...]:
    """Returns what one more version of each component would buy, if versions fail independently.

    The greatest saving of downtime comes first, and of equal savings the cheaper. A second version brings the voter
    with it, so its saving may be negative.
    """
    components = document.components
    version_PF, cost = np.array(list(map(_typical_version, components, model.PF.tolist()))).T
    new_PF = model.PF * version_PF
    R_mul = np.array([component.R_mul for component in components])
    new_F = with_voters(new_PF, R_mul)
    # This is F less the new F, with no subtraction of nearly equal numbers.
    gain = model.PF * (1 - version_PF) * R_mul - (1 - model.PF) * (model.R_mul - R_mul)
    weights = model.PU * outages
    U, D = float(model.PU @ model.TU), float(weights @ model.F)

    def totals(weight: Vector, present: Vector, new: Vector) -> Vector:
        return formulas.sum_of_others(weight * present) + weight * new

    columns = (
        version_PF,
        cost,
        weights * gain,
        totals(weights, model.PF, new_PF),
        totals(model.PU, model.F, new_F),
        totals(weights, model.F, new_F),
    )
    offers = [
        FurtherVersion(
            component=component.name,
            PF=PF,
            cost=price,
            downtime_saved=divide(saved, D),
            saved_per_cost=divide(divide(saved, D), price),
            TR=new_TR,
            long_run=formulas.long_run(U, new_p, new_D),
        )
        for component, PF, price, saved, new_TR, new_p, new_D in zip(
            components, *(column.tolist() for column in columns), strict=True
        )
    ]
    return tuple(sorted(offers, key=lambda offer: (-offer.downtime_saved if D else 0, offer.cost)))


def _typical_version(component: Component, PF: float) -> tuple[float, float]:
    """Returns the PF and the cost of a new version, which are the means of the present ones."""
    if not component.versions:
        return PF, component.cost
    return fmean(version.PF for version in component.versions), fmean(version.cost for version in component.versions)


def _warnings(model: Model, simulation: Simulation | None) -> Iterator[Notice]:
    if not sums_to_one(total := math.fsum(model.PU.tolist())):
        yield Notice(code="unnormalised", params={"total": total})
    if simulation:
        if simulation.elapsed < simulation.ticks:
            yield Notice(code="run_cut_short", params={"limit": MAX_CALLS, "elapsed": simulation.elapsed})
        if not simulation.failures:
            yield Notice(code="no_failures")
        elif simulation.failures < _ENOUGH_FAILURES:
            yield Notice(code="few_failures", params={"failures": simulation.failures})
