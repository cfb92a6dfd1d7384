"""From a program document to its result."""

import math

from reliability.engine.edition import Edition
from reliability.engine.program.calculation import Calculation, calculate
from reliability.engine.program.document import METHODS, Program
from reliability.engine.program.factors import factor
from reliability.engine.program.result import MethodResult, ProgramResult
from reliability.engine.program.warnings import find_warnings
from reliability.engine.results import EditionName, divide


def survival(rate: float, hours: float) -> float:
    """P(t) = exp(−λt)."""
    return math.exp(-rate * hours) if hours else 1.0


def evaluate_program(program: Program, edition: Edition) -> ProgramResult:
    calculations = {method: calculate(program, edition, method) for method in _methods_that_apply(program)}
    chosen = calculations[program.method]
    share = program.critical_share
    return ProgramResult(
        name=program.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=tuple(find_warnings(program, edition, chosen)),
        method=program.method,
        A=chosen.A,
        D=chosen.D,
        S=chosen.S,
        Q=chosen.Q,
        fault_density=chosen.fault_density,
        faults_initial=chosen.faults_initial,
        faults_remaining=chosen.faults_initial / chosen.Q,
        lambda_initial=chosen.lambda_initial,
        rate=chosen.rate,
        lambda_critical=share * chosen.rate if share else None,
        mttf=divide(1, chosen.rate),
        hours=program.hours,
        survival=tuple(survival(chosen.rate, hours) for hours in program.hours),
        trace=(*chosen.trace, factor("critical_share", share, "expert", power=0)) if share else chosen.trace,
        methods=tuple(_summary(method, calculation) for method, calculation in calculations.items()),
    )


def _methods_that_apply(program: Program) -> list[str]:
    """Method 2019 takes its constant from one product, so it stands beside the others for analytics projects only."""
    is_analytics = program.method == "2019" or program.analytics is not None
    return [method for method in METHODS if method != "2019" or is_analytics]


def _summary(method: str, calculation: Calculation) -> MethodResult:
    return MethodResult(
        method=method,
        Q=calculation.Q,
        faults_initial=calculation.faults_initial,
        rate=calculation.rate,
        mttf=divide(1, calculation.rate),
    )
