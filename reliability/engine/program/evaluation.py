"""Evaluates a program document."""

import math
from typing import Any

from reliability.engine.editions.edition import Edition
from reliability.engine.program import planning
from reliability.engine.program.calculation import Calculation, calculate
from reliability.engine.program.document import Program
from reliability.engine.program.in_service import forecast, goal_of, in_service
from reliability.engine.program.labour import labour
from reliability.engine.program.methods import METHODS, Method
from reliability.engine.program.monthly import monthly
from reliability.engine.program.result import (
    BriefRequirement,
    BriefResult,
    Calibration,
    InService,
    Interval,
    Labour,
    MethodResult,
    ProgramResult,
    RequirementResult,
    Uncalibrated,
    mean_over_median,
)
from reliability.engine.program.sensitivity import swings
from reliability.engine.program.service import service_rate
from reliability.engine.program.testing import length_for
from reliability.engine.program.trace import Tracer
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.program.warnings import find_warnings, is_speed_extrapolated
from reliability.engine.program.ways import find_ways
from reliability.engine.results import EditionName, divide
from reliability.engine.year.forecast import Judge
from reliability.engine.year.result import Year


def survival(rate: float, hours: float) -> float:
    """Returns P(t) = exp(−λt), the chance of running so long without a failure."""
    return math.exp(-rate * hours) if hours else 1.0


def evaluate_program(program: Program, edition: Edition) -> ProgramResult:
    calculations = {method: calculate(program, edition, method) for method in _methods_that_apply(program)}
    chosen = calculations[program.method]
    uncertainty = _uncertainty(program, chosen)
    testing_seen = _testing_seen(program, edition)
    service, year, judge = _year(program, chosen, uncertainty)
    requirement = planning.against_requirement(program, chosen, uncertainty, judge, _can_tell(chosen, testing_seen))
    work = _labour(program, chosen, edition)
    test_hours = chosen.test_hours(chosen.Q)

    result = ProgramResult(
        **_main_figures(program, chosen, edition, service, year),
        warnings=tuple(find_warnings(program, edition, chosen, requirement, testing_seen)),
        interval=_interval(program, chosen, uncertainty),
        seed=program.seed,
        density_error=chosen.correction.density_error,
        service_error=chosen.correction.service_error,
        rate_error=chosen.correction.rate_error or None,
        sensitivity=swings(chosen, edition, program.method),
        requirement=requirement,
        test_hours=test_hours,
        test_days=planning.calendar_days(program, test_hours),
        testing_seen=testing_seen,
        labour_days=math.fsum(work.stages.values()),
        labour=work,
        calibration=_calibration(program, chosen, edition) if program.history else None,
        trace=chosen.trace,
        methods=tuple(_summary(program, method, one, requirement) for method, one in calculations.items()),
    )
    if not program.ways:
        return result
    ways = find_ways(program, result, edition, lambda changed: evaluate_program(changed, edition))
    return result.model_copy(update={"ways": ways})


def evaluate_briefly(program: Program, edition: Edition, with_intervals: bool, with_months: bool = True) -> BriefResult:
    """Returns the figures of `evaluate_program` without the trace, the other methods and the sensitivity."""
    chosen = calculate(program, edition, program.method)
    uncertainty = _uncertainty(program, chosen) if with_intervals else None
    testing_seen = _testing_seen(program, edition)
    can_tell = _can_tell(chosen, testing_seen)
    service, year, judge = _year(program, chosen, uncertainty, with_months)
    requirement = planning.against_requirement(program, chosen, uncertainty, judge, can_tell)
    unjudged = {"chance": None, "verdict": None if can_tell else "cannot_tell"} if not (uncertainty or judge) else {}
    test_hours = chosen.test_hours(chosen.Q)
    return BriefResult(
        **_main_figures(program, chosen, edition, service, year),
        warnings=tuple(find_warnings(program, edition, chosen, requirement, testing_seen)),
        interval=_interval(program, chosen, uncertainty) if uncertainty else None,
        requirement=BriefRequirement.model_validate(vars(requirement) | unjudged) if requirement else None,
        test_hours=test_hours,
        test_days=planning.calendar_days(program, test_hours),
        labour_days=math.fsum(_labour(program, chosen, edition).stages.values()),
    )


def _year(
    program: Program, chosen: Calculation, uncertainty: Uncertainty | None, with_months: bool = True
) -> tuple[InService | None, Year | None, Judge | None]:
    """Returns what the year rests on, the year and the judge of its goal, where the method forecasts service."""
    if not program.method.forecasts_service:
        return None, None, None
    uncertainty = uncertainty or _uncertainty(program, chosen)
    service = in_service(program, chosen, uncertainty)
    months = forecast(service, chosen.rate, chosen.critical_rate, uncertainty)
    goal = goal_of(program.requirement, months.outages is not None) if program.requirement else None
    return service, months.year(goal, program, with_months), months.judge(goal) if goal else None


def _main_figures(
    program: Program, chosen: Calculation, edition: Edition, service: InService | None, year: Year | None
) -> dict[str, Any]:
    return {
        "name": program.name or None,
        "edition": EditionName(id=edition.id, name=edition.name),
        "method": program.method,
        "A": chosen.A,
        "D": chosen.D,
        "S": chosen.S,
        "Q": chosen.Q,
        "fault_density": chosen.fault_density,
        "faults_initial": chosen.faults_initial,
        "faults_remaining": chosen.faults_remaining,
        "lambda_initial": chosen.lambda_initial,
        "rate": chosen.rate,
        "lambda_critical": chosen.critical_rate,
        "mttf": divide(1, chosen.rate),
        "hours": program.hours,
        "survival": tuple(survival(chosen.rate, hours) for hours in program.hours),
        "lines": chosen.factors["lines"].value,
        "faults_found": chosen.faults_initial - chosen.faults_remaining,
        "test_length": length_for(chosen.Q, chosen.usual_Q),
        "monthly": monthly(chosen.rate, chosen.critical_rate, program.mttr),
        "cost": program.cost,
        "fault_cost": program.fault_cost,
        "expected_cost": _expected_cost(program, chosen, year.cost if year else None),
        "service": service,
        "year": year,
    }


def _expected_cost(program: Program, calculation: Calculation, service_cost: float | None) -> float | None:
    if program.cost is None and program.fault_cost is None and service_cost is None:
        return None
    escaping = calculation.faults_remaining * mean_over_median(calculation.correction.density_error)
    return (program.cost or 0) + (program.fault_cost or 0) * escaping + (service_cost or 0)


def _labour(program: Program, calculation: Calculation, edition: Edition) -> Labour:
    """Returns the labour. It takes the general row for reuse, since a method's own rows are about faults."""
    answer = Tracer(program, edition, program.method).reuse_answer()
    reuse = edition.table("reuse")[answer].value if isinstance(answer, str) else answer
    return labour(calculation.factors, float(reuse or 1), edition)


def _testing_seen(program: Program, edition: Edition) -> float:
    return program.method.constants_in(edition)["testing_seen"].value


def _can_tell(calculation: Calculation, testing_seen: float) -> bool:
    return not is_speed_extrapolated(calculation) and testing_seen >= calculation.Q


def _methods_that_apply(program: Program) -> list[Method]:
    """Returns the program's own method, and the published ones to set beside it."""
    # The reference product is for analytics, so its constant says nothing of other programs.
    return [
        method
        for method in METHODS.values()
        if method == program.method
        or (method.is_published and (program.analytics is not None or not method.uses_reference_product))
    ]


def _uncertainty(program: Program, calculation: Calculation) -> Uncertainty:
    errors = calculation.correction
    return Uncertainty(
        calculation.factors,
        errors.density_error,
        errors.service_error,
        errors.rate_error,
        program.seed,
    )


def _interval(program: Program, calculation: Calculation, uncertainty: Uncertainty) -> Interval:
    return uncertainty.interval(
        calculation.rate,
        calculation.critical_rate,
        calculation.faults_initial,
        calculation.faults_remaining,
        program.mttr,
    )


def _calibration(program: Program, calibrated: Calculation, edition: Edition) -> Calibration:
    plain = calculate(program.model_copy(update={"history": ()}), edition, program.method)
    correction = calibrated.correction
    return Calibration(
        density_factor=correction.density_factor,
        lambda_factor=correction.lambda_factor,
        density_error=correction.density_error,
        projects=correction.evidence.projects,
        with_faults=correction.evidence.with_faults,
        with_service=correction.evidence.with_service * correction.uses_service
        + correction.evidence.with_outages * (correction.outage_factor is not None),
        service=service_rate(program, calibrated),
        before=Uncalibrated(
            Q=plain.Q,
            rate=plain.rate,
            faults_initial=plain.faults_initial,
            interval=_interval(program, plain, _uncertainty(program, plain)),
        ),
    )


def _summary(program: Program, method: Method, calculation: Calculation, own: RequirementResult | None) -> MethodResult:
    return MethodResult(
        method=method,
        Q=calculation.Q,
        faults_initial=calculation.faults_initial,
        rate=calculation.rate,
        mttf=divide(1, calculation.rate),
        met=own.met if own and method == program.method else planning.meets(program, calculation),
    )
