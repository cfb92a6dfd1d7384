"""Warns where a result lies outside what the model's sources support."""

from collections.abc import Iterator

from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.limits import MAX_OWN_FACTORS, Limits
from reliability.engine.program.calculation import INSTRUCTIONS_PER_MIPS, Calculation
from reliability.engine.program.document import Program, Testing
from reliability.engine.program.result import RequirementResult
from reliability.engine.results import Notice
from reliability.engine.year.document import Prices

TRUSTED_MIPS = Limits(1, 100)
_BAND_SLACK = 2
# These fields have an effect only on a year in service.
_OF_THE_YEAR = {"service", *Prices.model_fields} - {"currency"}


def is_speed_extrapolated(calculation: Calculation) -> bool:
    """Returns whether the speed is outside the tables' span, with no service data to set the scale of λ."""
    speed = calculation.factors.get("speed")
    return bool(
        speed
        and not calculation.correction.uses_service
        and _outside(speed.value / INSTRUCTIONS_PER_MIPS, TRUSTED_MIPS)
    )


def find_warnings(
    program: Program,
    edition: Edition,
    calculation: Calculation,
    requirement: RequirementResult | None,
    testing_seen: float,
) -> Iterator[Notice]:
    method = program.method
    if is_speed_extrapolated(calculation):
        mips = calculation.factors["speed"].value / INSTRUCTIONS_PER_MIPS
        yield Notice(code="speed_extrapolated", params={"mips": mips, **_ends(TRUSTED_MIPS)})

    if (highest_Q := max(calculation.Q, requirement.Q_needed if requirement else 1)) > testing_seen:
        yield Notice(code="beyond_evidence", params={"Q": highest_Q, "seen": testing_seen})

    if method.rate_from == "measurement":
        yield from _empirical_warnings(program, calculation)

    if not method.forecasts_service and program.model_fields_set & _OF_THE_YEAR:
        yield Notice(code="no_year")

    if (evidence := calculation.correction.evidence).service_is_too_short or evidence.outages_are_too_short:
        yield Notice(code="history_too_short")

    if lacking := _lacking_questions(program, edition):
        yield Notice(code="answers_passed_over", params={"questions": lacking[:MAX_OWN_FACTORS]})

    if calculation.fault_density > 1:
        yield Notice(code="density_impossible", params={"density": calculation.fault_density})

    if method.is_published:
        yield from _against_size_band(calculation, edition)

    if method.D_range and _outside(calculation.D, method.D_range):
        yield Notice(code="d_outside_range", params={"D": calculation.D, **_ends(method.D_range)})

    if calculation.unclipped_Q != calculation.Q:
        yield Notice(code="q_clipped", params={"Q": calculation.Q})

    provisional = [f for f in calculation.trace if any(row.status == "provisional" for row in f.rows)]
    if provisional:
        titles = {one.name: vars(one.title) for one in provisional if one.title}
        params = {"factors": [one.name for one in provisional], **({"titles": titles} if titles else {})}
        yield Notice(code="provisional_coefficient", params=params)


def _lacking_questions(program: Program, edition: Edition) -> list[str]:
    """Returns the names of the questions that the program, its ways or its history answer, and the edition lacks."""
    programs = (program, *(past.program for past in program.history))
    answered = {name for one in programs for name in one.passed_over(edition)}
    return sorted(answered | (program.ways.factors.keys() - own_questions(edition).keys() if program.ways else set()))


def _against_size_band(calculation: Calculation, edition: Edition) -> Iterator[Notice]:
    bottom, top = (edition.step(f"size_band.{end}", calculation.factors["lines"].value) for end in ("low", "high"))
    per_thousand = calculation.fault_density * 1000
    if bottom and top and _outside(per_thousand, Limits(bottom.value / _BAND_SLACK, top.value * _BAND_SLACK)):
        yield Notice(
            code="density_outside_band", params={"density": per_thousand, "low": bottom.value, "high": top.value}
        )


def _empirical_warnings(program: Program, calculation: Calculation) -> Iterator[Notice]:
    if calculation.factors["testing"].origin == "expert":
        yield Notice(code="q_typed", params={"Q": calculation.Q, "usual": calculation.usual_Q})
    if program.area != program.method.measured_area:
        yield Notice(code="rate_borrowed")
    if untested := [name for name in program.method.untested_factors if calculation.factors[name].origin == "table"]:
        yield Notice(code="untested_tables", params={"factors": untested})
    plans = (past.program.testing for past in program.history)
    if any(isinstance(plan, Testing) and plan.hours is not None for plan in plans):
        yield Notice(code="past_hours_passed_over")


def _outside(value: float, span: Limits) -> bool:
    # A product that lands on a boundary, such as 1000 MIPS × 10%, must not cross it by rounding.
    return not span.admit(float(f"{value:.12g}"))


def _ends(span: Limits) -> dict[str, float]:
    return {"low": span.low, "high": span.high}
