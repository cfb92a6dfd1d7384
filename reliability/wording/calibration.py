"""Describes finished projects and calibration in words."""

import math
from typing import Any

from reliability.engine.editions.edition import Edition
from reliability.engine.program.result import Calibration, ProgramResult
from reliability.engine.program.track_record import OwnTesting
from reliability.engine.ranges import three_points
from reliability.engine.results import divide
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.wording.figures import exact, percent, times
from reliability.wording.language import gettext as _
from reliability.wording.language import label, ngettext


def describe_outcome(past: dict[str, Any]) -> str:
    """Words the outcome in an entry of a document's `history`."""
    parts = []
    if (faults := past.get("faults")) is not None:
        parts.append(ngettext("{count} fault found", "{count} faults found", faults).format(count=exact(faults)))
    if (escaped := past.get("escaped")) is not None:
        parts.append(_("{count} of them after release").format(count=exact(escaped)))
    if (count := past.get("failures")) is not None:
        if past.get("counts") == "outages":
            seen = ngettext("{count} outage in {hours} h", "{count} outages in {hours} h", count)
        elif past["hours"] == HOURS_PER_MONTH:
            seen = ngettext("{count} incident in a month", "{count} incidents in a month", count)
        else:
            seen = ngettext("{count} failure in {hours} h", "{count} failures in {hours} h", count)
        parts.append(seen.format(count=exact(count), hours=exact(past["hours"])))
    if age := past.get("age"):
        before = ngettext("after {count} month in service", "after {count} months in service", age)
        parts.append(before.format(count=exact(age)))
    return "; ".join(parts)


def describe_size(program: dict[str, Any]) -> str:
    if (given := program.get("function_points")) is not None:
        points = three_points(given)[1]
        return ngettext("{count} function point", "{count} function points", points).format(count=exact(points))
    lines = three_points(program["lines"])[1]
    return ngettext("{count} line", "{count} lines", lines).format(count=exact(lines))


def describe_past(past: dict[str, Any], edition: Edition) -> str:
    program = past["program"]
    area = edition.with_retired_answers.table("area.density").get(program.get("area", ""))
    return " · ".join([*([label(area)] if area else []), describe_size(program), describe_outcome(past)])


def describe_own_testing(own: OwnTesting) -> str:
    return ngettext(
        "In {count} finished project, testing found {share} of the faults: a Q of {Q}.",
        "In {count} finished projects, testing found {share} of the faults: a Q of {Q}.",
        own.projects,
    ).format(count=exact(own.projects), share=percent(1 - own.escaped / own.faults, 3), Q=exact(own.Q))


def calibration_effect(result: ProgramResult) -> str:
    """Says that an estimate is calibrated, and how far that moved it. Counted outages alone move no other figure."""
    calibration = result.calibration
    if not calibration or math.isclose(ratio := divide(result.rate, calibration.before.rate), 1):
        return ""
    words = ngettext(
        "Calibrated on {count} project: {ratio} against the tables.",
        "Calibrated on {count} projects: {ratio} against the tables.",
        calibration.projects,
    )
    return words.format(count=exact(calibration.projects), ratio=times(ratio, 2))


def describe_calibration(calibration: Calibration) -> str:
    projects = ngettext(
        "Calibrated on {count} finished project", "Calibrated on {count} finished projects", calibration.projects
    )
    return _("{projects}: {with_faults} with a fault count, {with_service} with service data.").format(
        projects=projects.format(count=exact(calibration.projects)),
        with_faults=exact(calibration.with_faults),
        with_service=exact(calibration.with_service),
    )
