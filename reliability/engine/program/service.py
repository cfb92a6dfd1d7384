"""Sums up how the systems in service that calibrate a program did themselves."""

import math

from reliability.engine.program.calculation import Calculation
from reliability.engine.program.document import Program
from reliability.engine.program.planning import meets
from reliability.engine.program.result import ServiceRate


def service_rate(program: Program, calculation: Calculation) -> ServiceRate | None:
    """Returns the systems' own rate, where the method shrinks service data and so gives another rate."""
    if not program.method.has_rate_error or not calculation.correction.uses_service:
        return None
    served, share = [past for past in program.history if past.hours], float(program.critical_share or 1)
    exposure = math.fsum((past.hours or 0) * (share if past.counts_outages else 1) for past in served)
    rate = calculation.correction.evidence.failures / exposure
    return ServiceRate(
        rate=rate,
        lambda_critical=rate * share if program.critical_share else None,
        counts="outages" if all(past.counts_outages for past in served) else "failures",
        met=meets(program, rate),
    )
