"""Defines a program's result. It holds all that a report needs, so a stored one never needs the tables again."""

import math
from functools import cached_property
from statistics import fmean
from typing import Literal

from pydantic import Field

from reliability.engine.editions.edition import Row
from reliability.engine.program.document import ServicePlan
from reliability.engine.program.factor_spec import Metric
from reliability.engine.program.factors import metric_in
from reliability.engine.program.methods import Method
from reliability.engine.program.testing import usual_hours
from reliability.engine.requirement import Verdict
from reliability.engine.results import Figure, Record, Result, divide, optional
from reliability.engine.year.result import Year

Origin = Literal["table", "expert", "given", "assumed", "derived", "calibrated"]
# The 5%, 50% and 95% points.
Quantiles = tuple[Figure, Figure, Figure]


def mean_over_median(error: float) -> float:
    """Returns the mean over the median of a lognormal whose log10 has this sd."""
    return math.exp((error * math.log(10)) ** 2 / 2)


class UsedRow(Record):
    table: str
    key: str
    value: float
    status: str
    source: str
    label_en: str
    label_ru: str
    count: float | None = optional()

    @classmethod
    def of(cls, row: Row, count: float | None = None) -> "UsedRow":
        return cls.model_validate({**vars(row), "count": count})


class Title(Record):
    label_en: str
    label_ru: str


class Factor(Record):
    """Holds one number of the calculation, and says where it came from."""

    name: str
    symbol: str
    value: Figure
    low: float | None = optional()
    high: float | None = optional()
    origin: Origin
    rows: tuple[UsedRow, ...] = ()
    # λ is proportional to value ** power.
    power: int = 1
    # The value with the question unanswered; none for a constant, a derived figure or the size.
    default: float | None = optional()
    # Of an edition's own question.
    title: Title | None = optional()

    @property
    def effect(self) -> float:
        """Returns what this answer multiplies λ by, against leaving the question unanswered."""
        return (self.value / self.default) ** self.power if self.default else 1.0


class MethodResult(Record):
    method: Method
    Q: Figure
    faults_initial: Figure
    rate: Figure = Field(alias="lambda")
    mttf: Figure
    met: bool | None = optional()


class Monthly(Record):
    """Holds the figures in a service's own units."""

    failures: Figure
    outages: Figure | None = optional()
    availability: Figure | None = optional()
    downtime_minutes: Figure | None = optional()


class MonthlyInterval(Record):
    """Holds the band of each of a month's mean figures."""

    failures: Quantiles
    outages: Quantiles | None = optional()
    availability: Quantiles | None = optional()
    downtime_minutes: Quantiles | None = optional()


class Interval(Record):
    rate: Quantiles = Field(alias="lambda")
    mttf: Quantiles
    faults_initial: Quantiles
    faults_remaining: Quantiles
    lambda_critical: Quantiles | None = optional()
    faults_found: Quantiles | None = optional()
    monthly: MonthlyInterval | None = optional()
    # Of one month's count, which scatters around the mean.
    monthly_failures: Quantiles | None = optional()
    monthly_outages: Quantiles | None = optional()


class Swing(Record):
    """Holds λ at the two ends of a range, or of an unanswered question's table, with all else as it is."""

    name: str
    answered: bool
    low: Figure
    high: Figure


class BriefRequirement(Record):
    limit: Figure = Field(alias="lambda")
    counts: Literal["failures", "outages"]
    met: bool
    # These two come with intervals. Only "cannot_tell" is known without them.
    chance: Figure
    verdict: Verdict | None
    Q_needed: Figure
    length_needed: Figure | None = optional()
    test_hours_needed: Figure
    test_days_needed: Figure | None = optional()
    demonstration_hours: Figure


class RequirementResult(BriefRequirement):
    verdict: Verdict


class Labour(Record):
    category: int
    novelty: str
    factor: float
    exponent: float
    source: str
    status: str
    # Person-days by stage.
    stages: dict[str, float]
    extrapolated: bool


class Way(Record):
    # Fields to put into the document.
    changes: dict[str, str | float | dict[str, str | float | dict[str, float]]]
    factors: tuple[Factor, ...]
    rate: Figure = Field(alias="lambda")
    chance: Figure
    # Results stored by release 0.1.0 have none.
    verdict: Verdict | None = optional()
    labour_days: Figure
    test_hours: Figure
    # Test time as a multiple of the usual, where the way changes it.
    length: Figure | None = optional()
    # True where it rests on a table that the method's own data does not support.
    untested: bool | None = optional()
    # These are its year's months that miss the goal and its year's cost, both on average.
    missed_mean: Figure | None = optional()
    service_cost: Figure | None = optional()


class Ways(Record):
    found: tuple[Way, ...]
    # Only where nothing suffices.
    nearest: Way | None = optional()


class Uncalibrated(Record):
    Q: Figure
    rate: Figure = Field(alias="lambda")
    faults_initial: Figure
    interval: Interval


class ServiceRate(Record):
    """Holds the pooled rate of the systems in service. The estimate's critical share gives the uncounted rate."""

    rate: Figure = Field(alias="lambda")
    lambda_critical: Figure | None = optional()
    # "outages" only if that is what all of them counted.
    counts: Literal["failures", "outages"]
    # Whether this rate, held steady, is within the requirement's limit.
    met: bool | None = optional()


class Calibration(Record):
    """Holds totals over the finished projects. It goes into share links, so nothing in it names a project."""

    density_factor: Figure
    lambda_factor: Figure
    density_error: float
    projects: int
    with_faults: int
    with_service: int
    # Under the empirical method, whose result goes only part of the way to it.
    service: ServiceRate | None = optional()
    before: Uncalibrated


class InService(Record):
    """Holds what a program's year rests on beside its first month's rates, so that the year can be worked out again."""

    months: int
    half_life: float
    change: float
    age: float
    # These are the months' mean counts, as multiples of this delivery's first month.
    shape: tuple[float, ...] = Field(min_length=1)
    # It is the mean rate of incidents over the point value, which lies near the median.
    mean_factor: Figure
    mttr: float | None = optional()
    # These two give the outage rate, where finished projects counted their outages.
    counted_outages: float | None = optional()
    predicted_incidents: Figure | None = optional()


class ProgramFigures(Result):
    kind: str = "program"
    method: Method
    A: Figure
    D: Figure
    S: Figure
    Q: Figure
    fault_density: Figure
    faults_initial: Figure
    faults_remaining: Figure
    lambda_initial: Figure
    rate: Figure = Field(alias="lambda")
    lambda_critical: Figure | None = optional()
    mttf: Figure
    hours: tuple[float, ...]
    survival: tuple[Figure, ...]
    # A result stored by the first release has none of the rest.
    lines: Figure | None = optional()
    faults_found: Figure | None = optional()
    # The planned Q as a multiple of the usual test time.
    test_length: Figure | None = optional()
    monthly: Monthly | None = optional()
    cost: float | None = optional()
    fault_cost: float | None = optional()
    expected_cost: Figure | None = optional()
    # Only a method that forecasts service has these, and a result stored by release 0.2.0 has neither.
    service: InService | None = optional()
    year: Year | None = optional()

    @property
    def service_factor(self) -> float:
        """Returns the mean rate over the horizon, as a multiple of λ. Under the papers' methods the rate is steady."""
        if not self.method.forecasts_service:
            return 1
        return fmean((self.service or ServicePlan()).shape)


class BriefResult(ProgramFigures):
    interval: Interval | None = optional()
    requirement: BriefRequirement | None = optional()
    test_hours: Figure
    test_days: Figure | None = optional()
    labour_days: Figure


class ProgramResult(ProgramFigures):
    interval: Interval
    # With the trace, these are enough to repeat the draws.
    seed: int
    density_error: float
    service_error: float
    rate_error: float | None = optional()
    sensitivity: tuple[Swing, ...]
    requirement: RequirementResult | None = optional()
    ways: Ways | None = optional()
    test_hours: Figure
    test_days: Figure | None = optional()
    testing_seen: float
    labour_days: Figure
    labour: Labour
    calibration: Calibration | None = optional()
    trace: tuple[Factor, ...]
    methods: tuple[MethodResult, ...]

    @cached_property
    def factors(self) -> dict[str, Factor]:
        return {factor.name: factor for factor in self.trace}

    @property
    def is_size_of_new_code(self) -> bool:
        """Returns whether the size leaves reused code out, so that a factor for reuse would discount it twice."""
        return self.method.counts("reused_share") and self.factors["reuse"].origin == "assumed"

    @property
    def usual_Q(self) -> float:
        return self.factors["testing"].default or math.nan

    @property
    def usual_test_hours(self) -> float:
        calibrated_by = (
            divide(self.calibration.lambda_factor, self.calibration.density_factor) if self.calibration else 1
        )
        return usual_hours(self.usual_Q, divide(self.lambda_initial, self.faults_initial * calibrated_by))

    @property
    def mean_faults_remaining(self) -> float:
        return self.faults_remaining * mean_over_median(self.density_error)

    def factors_of(self, metric: Metric) -> list[Factor]:
        return [factor for factor in self.trace if metric_in(factor.name, self.method) == metric]

    def symbol_of(self, factor: Factor) -> str:
        """Returns a factor's symbol. The area's density is A itself, unless other factors multiply it."""
        return "A_0" if factor.name == "area" and len(self.factors_of("A")) > 1 else factor.symbol
