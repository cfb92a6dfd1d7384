"""Declares the methods of estimating a program. Other code asks a method what it does, and never for its name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic_core import CoreSchema, core_schema

from reliability.engine.editions.edition import Edition, Row
from reliability.engine.limits import Limits
from reliability.engine.program.factor_spec import Metric
from reliability.engine.schema import OneOf


@dataclass(frozen=True, kw_only=True, repr=False)
class Method:
    """Describes one method's factors, rate, errors and abilities. JSON, addresses and `table@name` hold its name."""

    name: str
    # The year of the paper whose count of faults it follows.
    paper: str

    # Factors. Only the methods that list a factor here count it, and every method counts one that none lists.
    own_factors: tuple[str, ...] = ()
    # The multipliers that it puts under another metric than their own.
    moved_factors: Mapping[str, Metric] = field(default_factory=dict, hash=False)
    # The multipliers to whose tables its own data gives no support.
    untested_factors: tuple[str, ...] = ()
    # The span that its paper gives for the metric D.
    D_range: Limits | None = None

    # The rate. The failures from one fault follow from the processor's speed, as in Musa's model, or are a constant
    # that comes from one product or was measured on many.
    rate_from: Literal["processor", "reference_product", "measurement"]
    # Failures are every showing of a fault per running hour. Incidents are reports per calendar hour of a first month.
    measure: Literal["failures", "incidents"] = "failures"
    # The rows of an edition's `constant` that it needs.
    constants: tuple[str, ...]
    # Symbols that its paper writes otherwise than the factors declare them.
    symbols: Mapping[str, str] = field(default_factory=dict, hash=False)
    # The one area on which its constants were measured.
    measured_area: str = ""

    # Errors. With a measured error on the rate, the bands include it, and service data is weighed against it.
    has_rate_error: bool = False

    # What it can answer. A rate of reported incidents says nothing of how fast a test finds faults.
    gives_test_hours: bool = True
    # Whether its figures hold for calendar months of service, so that a plan can be judged by them.
    forecasts_service: bool = False

    def __repr__(self) -> str:
        return f"Method({self.name!r})"

    @property
    def is_published(self) -> bool:
        return self.name == self.paper

    @property
    def uses_processor(self) -> bool:
        return self.rate_from == "processor"

    @property
    def uses_reference_product(self) -> bool:
        return self.rate_from == "reference_product"

    @property
    def counts_incidents(self) -> bool:
        return self.measure == "incidents"

    def counts(self, factor: str) -> bool:
        """Returns whether the factor takes part in this method."""
        return factor in self.own_factors or all(factor not in other.own_factors for other in METHODS.values())

    def constants_in(self, edition: Edition) -> Mapping[str, Row]:
        return edition.table("constant", self.name)

    def is_offered_by(self, edition: Edition) -> bool:
        """Returns whether the edition has its constants. Only a published method may use the general ones."""
        return self.is_published or all(key in edition.table(f"constant@{self.name}") for key in self.constants)

    def usual_testing(self, edition: Edition) -> tuple[float, Row]:
        """Returns the Q of the usual testing, and the row that gives it."""
        constants = self.constants_in(edition)
        if "after_testing" in self.constants:
            return 1 / constants["after_testing"].value, constants["after_testing"]
        return constants["testing"].value, constants["testing"]

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> CoreSchema:
        """Reads and writes a result's method as its name."""
        return core_schema.no_info_plain_validator_function(
            _stored_method,
            json_schema_input_schema=core_schema.str_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(
                lambda method: method.name, return_schema=core_schema.str_schema()
            ),
        )


METHOD_2021 = Method(name="2021", paper="2021", rate_from="processor", constants=("exposure", "peak_share", "testing"))
METHOD_2020 = Method(
    name="2020",
    paper="2020",
    D_range=Limits(0.5, 2),
    rate_from="processor",
    constants=("exposure", "peak_share", "after_testing"),
    symbols={"expansion": "E_R"},
)
METHOD_2019 = Method(
    name="2019",
    paper="2019",
    own_factors=("analytics", "input_data"),
    moved_factors={"team": "S"},
    rate_from="reference_product",
    constants=("rate_per_fault", "testing"),
)
EMPIRICAL = Method(
    name="empirical",
    paper="2021",
    own_factors=("reused_share",),
    untested_factors=("novelty", "tools"),
    rate_from="measurement",
    measure="incidents",
    constants=("testing", "rate_per_fault", "rate_error", "reused_weight"),
    measured_area="management",
    has_rate_error=True,
    gives_test_hours=False,
    forecasts_service=True,
)
METHODS = {method.name: method for method in (METHOD_2021, METHOD_2020, METHOD_2019, EMPIRICAL)}
DEFAULT_METHOD = METHOD_2021


def method_of(answers: Mapping[str, Any]) -> Method:
    """Returns the method that a document or a form names, or the default if it names none that exists."""
    return METHODS.get(str(answers.get("method")), DEFAULT_METHOD)


def methods_in(edition: Edition) -> list[Method]:
    """Returns the methods that the edition can compute."""
    return [method for method in METHODS.values() if method.is_offered_by(edition)]


def _stored_method(value: Any) -> Method:
    if isinstance(value, Method):
        return value
    if str(value) not in METHODS:
        raise ValueError("no such method")
    return METHODS[str(value)]


class MethodName(OneOf):
    """Reads a method's name in a document as the method itself."""

    def __init__(self) -> None:
        super().__init__(*METHODS)

    def read(self, value: str | int, edition: Edition) -> Any:
        return METHODS[super().read(value, edition)]
