"""Brings whatever an earlier release stored up to today's format.

The models' fields and the project file's schema call these on loading, so other code sees only today's format.
"""

from typing import Any

from reliability.engine.kinds import KINDS
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.monthly import monthly
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.testing import length_for
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.results import Result
from reliability.engine.schema import FORMAT
from reliability.engine.system.evaluation import with_outage_figures
from reliability.engine.system.result import SystemResult
from reliability.engine.time_limit import check_time

Json = dict[str, Any]


def read_document(stored: Json) -> Json:
    """Returns a document in today's format. An absent `format` means 1, which is the only one so far."""
    if isinstance(stored.get("format"), int | float) and stored["format"] > FORMAT:
        raise Refusal(Problem("newer_format", {"known": FORMAT}, "format"))
    return stored


def read_snapshot(stored: Json) -> Json:
    """Returns a share link's snapshot with its documents in today's format."""
    return stored | {
        "alternatives": [one | {"document": read_document(one["document"])} for one in stored["alternatives"]]
    }


def read_past_project(stored: Json) -> Json:
    """Returns a track record's entry with its program in today's format."""
    return stored | {"program": read_document(stored["program"])}


def read_result(stored: Json, document: Json) -> Result:
    """Returns a stored result as an object, with the fields that its release lacked. Its figures stay as they are."""
    check_time()
    result: Result = KINDS[stored["kind"]].result_type(stored).model_validate(stored)
    if isinstance(result, ProgramResult) and not result.monthly:
        return _with_monthly_figures(result, document.get("mttr"))
    if isinstance(result, SystemResult) and result.availability is not None and result.outages_per_year is None:
        return with_outage_figures(result)
    return result


def _with_monthly_figures(result: ProgramResult, mttr: float | None) -> ProgramResult:
    """Derives what a program's result of release 0.1.0 lacks from the figures that it has."""
    usual = result.factors["testing"].default or result.Q
    drawn = Uncertainty.of(result).interval(
        result.rate, result.lambda_critical, result.faults_initial, result.faults_remaining, mttr
    )
    stored = {name: band for name, band in vars(result.interval).items() if band is not None}
    added = {
        "faults_found": result.faults_initial - result.faults_remaining,
        "test_length": length_for(result.Q, usual),
        "monthly": monthly(result.rate, result.lambda_critical, mttr),
        "interval": drawn.model_copy(update=stored),
        "requirement": (asked := result.requirement)
        and asked.model_copy(update={"length_needed": length_for(asked.Q_needed, usual)}),
    }
    return result.model_copy(update=added)
