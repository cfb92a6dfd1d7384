"""Defines what a failure log holds in its service phase: its outages, the months ahead, and their prices."""

from collections.abc import Collection, Iterator
from typing import Annotated, Any

from reliability.engine import limits
from reliability.engine.cost import field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import Accepts, Document, Fields, FieldType, ListOf, Number, Object, OneOf
from reliability.engine.year.document import MONTHS, Horizon, Prices

SERVICE = "service"
MAX_OUTAGES = 100_000
PACE = Limits(0, 100)
# Up to a year.
MINUTES = Limits(0, 525_960)
REPAIR_HOURS = Limits(0, MINUTES.high / 60, above_low=True)

# The fields and the goals that a log has in either phase, and the goals of a service alone.
_OF_ANY_LOG = {
    *Document.model_fields,
    *("kind", "phase", "unit", "failures", "periods", "reports", "observed", "since", "ahead", "requirement"),
    *("start", "until", "simulated", "imported", "currency"),
}
_SERVICE_GOALS = ("availability", "per_month", "counts")


class Outage(Fields):
    """Records an incident that stopped the service. It began at `at`, in the log's unit."""

    at: Annotated[float, Accepts(Number(limits.AMOUNT))]
    minutes: Annotated[float | None, Accepts(Number(MINUTES))] = None


class OutagePair(FieldType):
    """Reads an outage as its start and its minutes, since 100,000 whole models would take many times the memory."""

    def read(self, value: dict[str, Any], edition: Edition) -> tuple[float, float | None]:
        if isinstance(minutes := value.get("minutes"), int | float) and minutes < 0:
            raise Refusal(Problem("outage_ends_early", field="minutes"))
        outage = Outage.read(value, edition)
        return outage.at, outage.minutes

    def json_schema(self) -> dict[str, Any]:
        return Outage.model_json_schema()


class Plan(Horizon):
    """States how far to look ahead, and how the coming months differ from the usual ones."""

    # Each month's change, as a multiple of the usual. The months after the last one listed are usual.
    pace: Annotated[tuple[float, ...], Accepts(ListOf(Accepts(Number(PACE)), int(MONTHS.high)))] = ()
    # The testing of that new code, as a multiple of the usual.
    testing_length: Annotated[float, Accepts(Number(limits.TEST_LENGTH))] = 1


class ServiceFields(Prices):
    """Holds a log's phase, and the fields that only a running service may have."""

    phase: Annotated[str, Accepts(OneOf("testing", SERVICE))] = "testing"
    # None where they are not recorded. An empty list says that there were none.
    outages: Annotated[
        tuple[tuple[float, float | None], ...] | None, Accepts(ListOf(Accepts(OutagePair()), MAX_OUTAGES))
    ] = None
    # The mean length of an outage whose own is not given. It is in hours, as a program's is.
    mttr: Annotated[float | None, Accepts(Number(REPAIR_HOURS))] = None
    service: Annotated[Plan, Accepts(Object(Plan))] = Plan()
    # What this alternative costs by itself, such as the price of a freeze.
    cost: Annotated[float | None, Accepts(Number(limits.AMOUNT))] = None


def check_phase(present: dict[str, Any], calendar_units: Collection[str]) -> Iterator[Problem]:
    """Yields the problems of a log's fields that do not suit its phase. They are still unchecked."""
    phase, goal = present.get("phase", "testing"), present.get("requirement")
    asked = [name for name in _SERVICE_GOALS if field_of(goal, name) is not None]
    if phase == "testing":
        strays = [name for name in present if name in ServiceFields.model_fields.keys() - _OF_ANY_LOG]
        yield from (Problem("service_only", field=name) for name in (*strays, *(f"requirement.{one}" for one in asked)))
    if phase != SERVICE:
        return
    allowed = _OF_ANY_LOG | ServiceFields.model_fields.keys()
    yield from (Problem("testing_only", field=name) for name in present if name not in allowed)
    if isinstance(unit := present.get("unit"), str) and unit not in calendar_units:
        yield Problem("not_calendar_time", field="unit")
    if "miss_cost" in present and goal is None:
        yield Problem("miss_needs_goal", field="miss_cost")
    of_downtime = ["requirement.availability"] * ("availability" in asked) + ["minute_cost"] * (
        "minute_cost" in present
    )
    if "outages" not in present:
        counted = ["requirement.counts"] * (field_of(goal, "counts") == "outages")
        yield from (Problem("needs_outages", field=name) for name in (*of_downtime, *counted))
        return
    has_length = "mttr" in present or any(field_of(outage, "minutes") for outage in items_of(present["outages"]))
    if of_downtime and not has_length:
        yield Problem("needs_outage_length", field="mttr")
