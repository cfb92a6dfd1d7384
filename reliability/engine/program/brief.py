"""A program's main figures, for a row of a table. Each field means what it does in the whole result."""

from typing import Literal

from pydantic import Field

from reliability.engine.program.result import Interval, ProgramFigures
from reliability.engine.requirement import Verdict
from reliability.engine.results import Figure, Record, optional


class BriefRequirement(Record):
    limit: Figure = Field(alias="lambda")
    counts: Literal["failures", "outages"]
    met: bool
    # These two come with intervals. Only "cannot_tell" is known without them.
    chance: Figure
    verdict: Verdict | None
    Q_needed: Figure
    test_hours_needed: Figure
    test_days_needed: Figure | None = optional()
    demonstration_hours: Figure


class BriefResult(ProgramFigures):
    interval: Interval | None = optional()
    requirement: BriefRequirement | None = optional()
    test_hours: Figure
    test_days: Figure | None = optional()
    labour_days: Figure
