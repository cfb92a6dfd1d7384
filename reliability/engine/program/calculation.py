"""Calculates the Musa / Rome Laboratory model, by each of the three papers' methods and by the empirical one."""

import math
from dataclasses import dataclass
from functools import cached_property

from reliability.engine.editions.edition import Edition
from reliability.engine.program.calibration import Correction, Evidence, correction
from reliability.engine.program.document import PastProject, PlainProgram, Program
from reliability.engine.program.methods import Method
from reliability.engine.program.result import Factor
from reliability.engine.program.testing import length_for, usual_hours
from reliability.engine.program.trace import Tracer, factor

SECONDS_PER_HOUR = 3600
INSTRUCTIONS_PER_MIPS = 1e6


@dataclass(frozen=True)
class Calculation:
    A: float
    D: float
    S: float
    Q: float
    unclipped_Q: float
    fault_density: float
    faults_initial: float
    # λ0 / N0.
    rate_per_fault: float
    usual_test_hours: float
    correction: Correction
    trace: tuple[Factor, ...]

    @property
    def lambda_initial(self) -> float:
        return self.rate_per_fault * self.faults_initial

    @property
    def rate(self) -> float:
        return self.lambda_initial / self.Q

    @property
    def critical_share(self) -> float | None:
        """Returns the share of failures that stop the service, as it was given or as counted outages make it."""
        return share.value if (share := self.factors.get("critical_share")) else None

    @property
    def critical_rate(self) -> float | None:
        return self.critical_share * self.rate if self.critical_share else None

    @property
    def faults_remaining(self) -> float:
        return self.faults_initial / self.Q

    @property
    def usual_Q(self) -> float:
        return self.factors["testing"].default or math.nan

    def test_hours(self, Q: float) -> float:
        """Returns the hours of testing that reach Q, or NaN under a method that knows no hours."""
        return length_for(Q, self.usual_Q) * self.usual_test_hours

    @cached_property
    def factors(self) -> dict[str, Factor]:
        return {part.name: part for part in self.trace}


def calculate(program: PlainProgram, edition: Edition, method: Method) -> Calculation:
    """Returns the figures by one method: F0 = A·D·S, N0 = F0·L, λ0 = (one fault's failures an hour)·N0, λ = λ0/Q."""
    tracer = Tracer(program, edition, method)
    area = [tracer.by_area("area", program.base_density), *tracer.multipliers("A")]
    environment, software = [*tracer.multipliers("D"), *tracer.own_factors()], tracer.multipliers("S")
    A, D, S = (math.prod(part.value for part in metric) for metric in (area, environment, software))
    # In Musa's model a larger program runs each line less often, which cancels its extra faults.
    behind_size, size = tracer.size(power=0 if method.uses_processor else 1)
    if method.uses_processor:
        exposure, rate_per_fault = _musa_rate_per_fault(tracer, size.value)
    else:
        exposure = [tracer.rate_per_fault()]
        rate_per_fault = exposure[0].value

    behind_Q, testing, unclipped_Q = tracer.testing(rate_per_fault)

    history = program.history if isinstance(program, Program) else ()
    parts = (_evidence_from(past, program, edition, method) for past in history)
    evidence = Evidence.total(parts) if history else Evidence()
    corrected = correction(evidence, edition, method)
    # Faults take the density factor. λ takes its own factor, and only that.
    fault_density = A * D * S * corrected.density_factor
    calibration = (
        [
            factor("density_factor", corrected.density_factor, "calibrated", power=0),
            factor("lambda_factor", corrected.lambda_factor, "calibrated", default=1),
        ]
        if history
        else []
    )

    critical = [factor("critical_share", program.critical_share, "expert", power=0)] if program.critical_share else []
    if corrected.outage_factor:
        critical = [factor("critical_share", corrected.outage_factor / corrected.lambda_factor, "calibrated", power=0)]
    count = (*area, *environment, *software, *tracer.reused_share(), *behind_size, size)
    return Calculation(
        A=A,
        D=D,
        S=S,
        Q=testing.value,
        unclipped_Q=unclipped_Q,
        fault_density=fault_density,
        faults_initial=fault_density * size.value,
        rate_per_fault=rate_per_fault * (corrected.lambda_factor / corrected.density_factor),
        usual_test_hours=usual_hours(testing.default or 1, rate_per_fault) if method.gives_test_hours else math.nan,
        correction=corrected,
        trace=(*count, *exposure, *calibration, *behind_Q, testing, *critical),
    )


def _evidence_from(past: PastProject, program: PlainProgram, edition: Edition, method: Method) -> Evidence:
    """Predicts a finished project by the method and edition in hand, whatever its own were."""
    finished = past.program
    if (finished.mips is None) != (program.mips is None):
        # A stated load set against the tables' reference load would scale λ by a difference that nobody claimed.
        finished = finished.model_copy(update={"mips": program.mips, "cpu_share": program.cpu_share})
    predicted = calculate(finished, edition.with_retired_answers, method)
    return Evidence.of_project(
        past, predicted.faults_initial, predicted.rate, method, program.critical_share, program.service.half_life
    )


def _musa_rate_per_fault(tracer: Tracer, lines: float) -> tuple[list[Factor], float]:
    """Returns its factors and λ0/N0 = 3600·(real / peak speed)·C·V_пик, where C = C_Б·K_Σ and V_пик = R/(E·L)."""
    program = tracer.program
    exposure = tracer.constant("exposure")
    load = tracer.by_area("load", program.load)
    peak_share = tracer.constant("peak_share")
    mips = tracer.constant_unless("mips", program.mips)
    cpu_share = tracer.answered("cpu_share", program.cpu_share)
    expansion = tracer.constant_unless("expansion", program.expansion, power=-1)
    if symbol := tracer.method.symbols.get("expansion"):
        expansion = expansion.model_copy(update={"symbol": symbol})

    C = exposure.value * load.value
    R = mips.value * INSTRUCTIONS_PER_MIPS * cpu_share.value
    B = expansion.value * lines
    derived = {"exposure_in_area": C, "speed": R, "instructions": B, "peak_runs": R / B}
    trace = [exposure, load, peak_share, mips, cpu_share, expansion]
    trace += [factor(name, value, "derived", power=0) for name, value in derived.items()]
    return trace, SECONDS_PER_HOUR * peak_share.value * C * R / B
