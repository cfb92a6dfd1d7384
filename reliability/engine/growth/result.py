"""Defines a failure log's result, whose size does not grow with the log's.

Times are in the log's unit and count from its start, and running totals include the failures that were left out.
"""

import datetime
import math
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from reliability.engine.growth.log import FEW, SLACK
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
NoDate = Literal["few_failures", "few_periods", "no_growth", "worsening", "too_far"]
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
    # Over the testing done in it, which days off shorten.
    rate: Figure | None = None


class LeftOut(Record):
    until: float
    failures: int


class Calendar(Record):
    # The log's units in one calendar day.
    per_day: float
    start: datetime.date | None = None
    until: datetime.date | None = None
    days_off: tuple[datetime.date, ...] | None = optional()


class Trend(Record):
    verdict: Direction
    # The periods that it is judged on, which for a dated log are weeks or days. Null for times of failure.
    periods: int | None = None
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


class Horizon(Record):
    """Gives the chance at the furthest time that a headline may name."""

    more: float
    date: datetime.date | None = None
    chance: Figure


class Release(Record):
    limit: float = Field(alias="lambda")
    chance: Figure
    # More likely than not.
    met: bool
    verdict: Verdict
    # Both follow CHANCES.
    more: tuple[Figure, Figure, Figure]
    milestones: tuple[Milestone, Milestone, Milestone]
    horizon: Horizon | None = None

    def is_in_sight(self, more: float) -> bool:
        """Tells whether a headline may name so much more testing. A result of release 0.2.0 set no limit."""
        return more <= (self.horizon.more * SLACK if self.horizon else math.inf)


class Delay(Record):
    """Tells what putting the release off by `delay` would bring, counted from the planned day."""

    delay: float
    days: int | None = None
    date: datetime.date | None = None
    chance: Figure | None = None
    # Means: of all failures, and of the serious ones.
    found: Figure
    serious: Figure | None = None
    # What finding them first saves, less the cost of the delay.
    net: Figure | None = None


class Ship(Record):
    """Weighs the planned release, which is at `time`, and so `more` after the end of observation."""

    time: float
    more: float
    days: float | None = None
    date: datetime.date | None = None
    extrapolated: bool
    # Null with no goal.
    chance: Figure | None = None
    met: bool | None = None
    verdict: Verdict | None = None
    # On the day, of the failures that a goal would be about.
    rate: Band
    # The failures until then, and in `beyond` more testing.
    found: Counts
    beyond: float
    after: Counts
    serious_found: Counts | None = None
    serious_after: Counts | None = None
    delays: tuple[Delay, ...]
    # Null with no costs.
    best_delay: float | None = None


class Priority(Record):
    # In the tracker's own word, or null for the reports that have none.
    priority: str | None
    serious: bool
    found: int
    open: int | None = None


class Closing(Record):
    """Forecasts the bugs open on the day of release, if they go on being `closed` as in the last `span`."""

    span: float
    closed: int
    open: Counts
    serious_open: Counts | None = None


class Backlog(Record):
    """Holds what the tracker says of the bugs. A figure is null where it does not say."""

    priorities: tuple[Priority, ...]
    # Whether relicast chose the serious priorities, by their names.
    serious_assumed: bool
    # Whether the goal and the costs are for serious bugs alone.
    serious_only: bool
    serious_rate: Band | None = None
    open: int | None = None
    serious_open: int | None = None
    max_serious_open: int | None = None
    # The running total of the bugs closed.
    closed: Line
    closing: Closing | None = None

    @property
    def has_too_many_open(self) -> bool:
        return self.max_serious_open is not None and (self.serious_open or 0) > self.max_serious_open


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
    ship: Ship | None = optional()
    bugs: Backlog | None = optional()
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
    def decision(self) -> Release | Ship | None:
        """Returns the verdict on the goal: that of the day of release if one is planned, and otherwise today's."""
        return self.release and (self.ship or self.release)

    @property
    def goal_rate(self) -> Band:
        """Returns the rate now of the failures that the goal is about."""
        return (self.bugs and self.bugs.serious_only and self.bugs.serious_rate) or self.rate

    @property
    def is_too_early(self) -> bool:
        """Tells whether the failures or the periods are too few to show a trend."""
        return min(self.counted, self.trend.periods or FEW) < FEW

    @property
    def counted(self) -> int:
        """Returns the failures that are not left out."""
        return self.failures - (self.left_out.failures if self.left_out else 0)
