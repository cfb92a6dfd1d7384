"""Sums up how the systems in service that calibrate a program did themselves."""

import math

from reliability.engine.program.calculation import Calculation
from reliability.engine.program.document import Program
from reliability.engine.program.planning import meets
from reliability.engine.program.result import ServiceRate
from reliability.engine.results import divide


def service_rate(program: Program, calculation: Calculation) -> ServiceRate | None:
    """Returns the systems' own rate, where the method sets it against a curve and so gives another rate."""
    used = {False: calculation.correction.uses_service, True: calculation.correction.outage_factor is not None}
    served = [past for past in program.history if past.hours and used[past.counts_outages]]
    if not program.method.forecasts_service or not served:
        return None
    share = calculation.critical_share or 1
    exposure = math.fsum((past.hours or 0) * (share if past.counts_outages else 1) for past in served)
    rate = math.fsum(past.failures or 0 for past in served) / exposure
    return ServiceRate(
        rate=rate,
        lambda_critical=rate * share if calculation.critical_share else None,
        counts="outages" if all(past.counts_outages for past in served) else "failures",
        met=meets(program, calculation, divide(rate, calculation.rate)),
    )
