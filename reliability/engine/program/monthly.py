"""Restates failure rates in a service's own units: a month's incidents, outages, availability and downtime."""

from reliability.engine.program.result import Monthly, MonthlyInterval, Quantiles
from reliability.engine.year.document import HOURS_PER_MONTH, MINUTES_PER_MONTH


def monthly(rate: float, critical_rate: float | None, mttr: float | None) -> Monthly:
    """Returns a month's figures. Each outage, or each failure if outages are not told apart, lasts `mttr`."""
    down_over_up = None if mttr is None else (rate if critical_rate is None else critical_rate) * mttr
    return Monthly(
        failures=rate * HOURS_PER_MONTH,
        outages=None if critical_rate is None else critical_rate * HOURS_PER_MONTH,
        availability=None if down_over_up is None else 1 / (1 + down_over_up),
        downtime_minutes=None if down_over_up is None else down_over_up / (1 + down_over_up) * MINUTES_PER_MONTH,
    )


def monthly_interval(rates: Quantiles, critical_rates: Quantiles | None, mttr: float | None) -> MonthlyInterval:
    """Returns the bands of a month's figures. Each is monotonic in its rate, so its points are the rate's."""
    points = [vars(monthly(*pair, mttr)) for pair in zip(rates, critical_rates or (None,) * 3, strict=True)]
    given = [name for name, value in points[0].items() if value is not None]
    return MonthlyInterval.model_validate({name: sorted(point[name] for point in points) for name in given})
