"""Reads a sheet as a log under the user's choices, and joins it to the saved one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from reliability.engine.growth.service.document import SERVICE
from reliability.engine.problems import Problem, Refusal
from reliability.reading.failure_logs.days import Log, Observation, counted_in_days
from reliability.reading.failure_logs.filters import Category
from reliability.reading.failure_logs.layout import Layout, Role
from reliability.reading.failure_logs.questions import CLOSING, OUTAGE, Choices, Question, Questions
from reliability.reading.failure_logs.reports import ReportsReader
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.series import SeriesReader
from reliability.reading.failure_logs.sheets import LogSheet
from reliability.reading.failure_logs.updates import Change


@dataclass
class ReadLog:
    questions: Sequence[Question]
    problems: Sequence[Problem]
    # What becomes of each row and column, once a sheet is chosen.
    rows: Rows | None = None
    # The fields of a document as things stand, if they can be told at all.
    provisional: dict[str, Any] = field(default_factory=dict)
    categories: Sequence[Category] = ()
    # The values that mark an outage or a closed report, by the name of their ticks.
    marks: Mapping[str, Category] = field(default_factory=dict)
    # The typed answers that bear on this form of log, each with the value that stands in for it.
    settings: Mapping[str, Any] = field(default_factory=dict)
    change: Change = field(default_factory=Change)
    # What the next update needs to know of this file.
    memory: Mapping[str, list[str]] = field(default_factory=dict)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def fields(self) -> dict[str, Any]:
        """Returns the fields of a document, or none while there is a problem or an open question."""
        return {} if self.problems or self.open_questions else self.provisional

    @property
    def notes(self) -> Sequence[Problem]:
        return self.rows.notes if self.rows else ()


def read_log(sheets: Sequence[LogSheet], choices: Choices, saved: Log, today: date) -> ReadLog:
    """Reads a log, to update the `saved` document. Whatever stands in the way is a question or a problem."""
    questions = Questions(choices.answers)
    names = [sheet.name for sheet in sheets]
    name = questions.ask("sheet", names, names[0] if len(names) == 1 else "") if names[0] else ""
    if name not in names:
        return ReadLog(questions.asked, questions.problems)
    layout = Layout(sheets[names.index(name)], choices, questions, is_service=saved.get("phase") == SERVICE)
    rows = Rows(layout, choices)
    if layout.problems or not layout.column(Role.DATE, Role.PERIOD, Role.TIME, Role.COUNT):
        reasons = layout.problems or ([] if questions.open else [Problem("no_log_columns")])
        return ReadLog(questions.asked, [*questions.problems, *reasons], rows)

    observation, saved = Observation(rows, today), {} if saved.get("simulated") else saved
    reader: ReportsReader | SeriesReader
    marks = {}
    if (dates := layout.column(Role.DATE)) and not layout.column(Role.TIME, Role.COUNT):
        reader = ReportsReader(rows, dates, observation, counted_in_days(saved))
        fields = reader.read()
        found = {OUTAGE: reader.outage_marks, CLOSING: reader.closing_marks}
        marks = {prefix + one.column.name: one for prefix, one in found.items() if one}
    else:
        reader = SeriesReader(rows, observation, saved)
        fields = reader.read()
    problems = questions.problems + sorted(rows.problems, key=lambda problem: problem.params.get("row", 0))
    listed = Refusal(*problems).problems
    return ReadLog(
        questions.asked,
        listed,
        rows,
        fields,
        reader.categories,
        marks,
        observation.settings,
        reader.change,
        reader.memory,
    )
