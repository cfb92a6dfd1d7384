"""Defines a failure log's result, whose size does not grow with the log's.

Times are in the log's unit and count from its start, and running totals include the failures that were left out.
"""

import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from reliability.engine.requirement import Verdict
from reliability.engine.results import Figure, Record, Result, optional

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
CHANCES = (0.5, 0.8, 0.95)

# The 5, 50 and 95% points.
Band = tuple[Figure, Figure, Figure]
# The points at LEVELS.
Counts = tuple[Figure, Figure, Figure, Figure, Figure]

Direction = Literal["improving", "worsening", "unclear"]
# What the figures rest on: the log; the log with an estimate; a constant rate, where the failures are too few to show
# a change; or nothing, before any testing and with no estimate.
Basis = Literal["log", "prior", "few", "nothing"]
NoDate = Literal["few_failures", "no_growth", "worsening", "too_far"]
NoFit = Literal["few_failures", "needs_times", "failure_at_zero", "no_growth", "unbounded"]


class Line(Record):
    times: tuple[float, ...] = ()
    values: tuple[Figure, ...] = ()


class Ribbon(Record):
    times: tuple[float, ...] = ()
    bands: tuple[Band, ...] = ()


class Fan(Record):
    """Holds the running total of failures to come. It starts at the end of observation."""

    times: tuple[float, ...] = ()
    failures: tuple[Counts, ...] = ()


class Bin(Record):
    start: float
    end: float
    failures: int


class LeftOut(Record):
    until: float
    failures: int


class Calendar(Record):
    # The log's units in one calendar day.
    per_day: float
    start: datetime.date | None = None
    until: datetime.date | None = None


class Trend(Record):
    verdict: Direction
    laplace: Figure
    # φ: how many times the counts' variance exceeds a Poisson process's.
    dispersion: float
    # Laplace / √φ, which is judged against ±1.645.
    statistic: Figure
    overall: Direction
    # The same for the part from `recent_from` on.
    recent_from: float
    recent_statistic: Figure
    recent: Direction
    # The statistic as it stood at each time.
    series: Line


class Forecast(Record):
    ahead: float
    failures: Counts
    # Further than the half of a log's length that is backtested.
    extrapolated: bool


class Milestone(Record):
    """Tells when the chance that the goal is met reaches `chance`."""

    chance: float
    more: Figure
    reason: NoDate | None = None
    extrapolated: bool = False
    # Calendar days, and the date, where the calendar gives them.
    days: float | None = None
    date: datetime.date | None = None


class Release(Record):
    limit: float = Field(alias="lambda")
    chance: Figure
    # More likely than not.
    met: bool
    verdict: Verdict
    # Both follow CHANCES.
    more: tuple[Figure, Figure, Figure]
    milestones: tuple[Milestone, Milestone, Milestone]


class Prior(Record):
    planned: float
    Q: Figure
    faults_initial: Band
    # The failures that the estimate alone expects: by the planned time, by now (as a count), and at each time.
    by_planned: Band
    by_now: Band
    curve: Ribbon
    # Where the failures found lie against `by_now`.
    found: Literal["fewer", "within", "more"]
    # The median rate with the estimate over the median rate from the log alone. Null before the first failure.
    shift: Figure
    # What the log alone gives: the rate now, and the failures in the first forecast's span.
    rate_without: Band
    failures_without: Counts
    conflict: bool
    # Whether the forecast still rests mostly on the estimate's own curve, which then gives a date whatever the trend.
    carries: bool


class Trial(Record):
    """Holds a forecast made from the log as it stood at `cut`, beside what then happened."""

    cut: float
    ahead: float
    failures_before: int
    failures: Counts
    actual: int
    held: bool


class TrackRecord(Record):
    trials: tuple[Trial, ...]
    # How many of them the 90% band held, and the typical factor between the median and the actual count.
    held: int
    error: Figure


def _in_order(*keys: str) -> AfterValidator:
    """Restores the order of the keys, since PostgreSQL gives a stored object's back in an order of its own."""
    return AfterValidator(lambda given: {key: given[key] for key in keys if key in given} | given)


_MODELS = (
    "exponential",
    "logarithmic",
    "delayed_s",
    "inflection_s",
    "weibull",
    "power",
    "jelinski_moranda",
    "geometric",
)


class ModelFit(Record):
    """Holds a classical model by maximum likelihood. With a `reason`, it has no figures."""

    parameters: Annotated[dict[str, Figure], _in_order("a", "b", "c", "N", "D", "phi")] | None = None
    log_likelihood: float | None = None
    aic: float | None = None
    reason: NoFit | None = None
    # The running total that it expects, through the log and on to the fan's end.
    curve: Line = Line()
    # The failures that it expects in each span of the result's `forecast`.
    forecast: tuple[Figure, ...] = ()
    rate: Figure | None = None
    # The failures still to come, where the model has a finite total.
    remaining: Figure | None = None
    # The further time until its rate is within the requirement for good. Null if it never is.
    more: Figure | None = None


class GrowthResult(Result):
    kind: str = "growth"
    unit: str
    form: Literal["times", "periods"]
    simulated: bool = False
    failures: int
    observed: float
    left_out: LeftOut | None = optional()
    calendar: Calendar | None = optional()
    basis: Basis

    trend: Trend
    # Under the test's own load, at the end of observation.
    rate: Band
    # Every other kind's `mttf` is one number.
    mttf: Band = Field(alias="time_between")
    forecast: tuple[Forecast, ...]
    release: Release | None = optional()
    prior: Prior | None = optional()
    track_record: TrackRecord
    models: Annotated[dict[str, ModelFit], _in_order(*_MODELS)]
    # The fitted model with the least AIC.
    best_model: str | None = None

    cumulative: Line
    bins: tuple[Bin, ...]
    fan: Fan
    # Through the log's second half, and on to the fan's end.
    rate_curve: Ribbon

    @property
    def since(self) -> float:
        return self.left_out.until if self.left_out else 0.0

    @property
    def counted(self) -> int:
        """Returns the failures that are not left out."""
        return self.failures - (self.left_out.failures if self.left_out else 0)
