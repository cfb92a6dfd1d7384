"""Holds the user's choices about a file, and collects the questions that it leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reliability.engine.problems import Problem, excerpt, unknown
from reliability.reading.table_cells import Key

# As an answer: no column holds it.
NO_COLUMN = "none"
# The prefixes of answers that give a column its role or mend a cell, and of the ticks that mark outages or closings.
ROLE, MENDED, OUTAGE, CLOSING = "role:", "mended:", "outage:", "closing:"
# The questions that only confirm the roles or the ticks, so that the log can be shown while they are open.
OF_ROLES, TYPES = ("time", "count"), "types"


class Condition(NamedTuple):
    """Says that a row must have this value in a column, or must not."""

    column: str
    value: str
    is_wanted: bool = True


@dataclass
class Choices:
    # By a question's key or name. "start", "until", "observed", "unit", "skip" and "keep" are typed.
    answers: dict[str, str] = field(default_factory=dict)
    # Whether each of a column's values is ticked, by the column's name.
    ticks: dict[str, dict[str, bool]] = field(default_factory=dict)
    # Whether a row is left out, by its identity.
    left_out: dict[str, bool] = field(default_factory=dict)
    where: Sequence[Condition] = ()


@dataclass(frozen=True)
class Question:
    name: str
    options: Sequence[str]
    # The column that it is about, and the first of its cells.
    column: str = ""
    sample: str = ""
    # What the file itself shows, if anything.
    evident: str = ""
    # The user's, or else the evident one. Empty while the question is open.
    answer: str = ""

    @property
    def key(self) -> str:
        """Returns the key to keep the answer under, so that it is not applied to another column."""
        return f"{self.name}:{self.column}" if self.column else self.name


@dataclass
class Questions:
    """Puts questions to the user's `answers`, and keeps them in the order of asking."""

    answers: Mapping[str, str]
    asked: list[Question] = field(default_factory=list)
    # The problems of answers that are not among their question's options.
    problems: list[Problem] = field(default_factory=list)

    def ask(self, name: str, options: Sequence[str], evident: str = "", column: str = "", sample: str = "") -> str:
        """Records a question, and returns its answer, or "" while there is none."""
        key, answer = Question(name, options, column).key, evident
        if given := self.answers.get(key) or self.answers.get(name):
            answer = self.find(given, options, name) or evident
        self.asked.append(Question(name, options, column, excerpt(sample), evident, answer))
        return answer

    def find(self, given: str, options: Sequence[str], name: str, code: str = "unknown_key") -> str:
        """Returns the option that was meant, or notes a problem under `name` and returns ""."""
        if not (found := Key(dict.fromkeys(options, ())).find(given)):
            wrong = unknown(code, given, options)
            self.problems.append(Problem(wrong.code, wrong.params, name))
        return found or ""

    @property
    def open(self) -> list[Question]:
        return [question for question in self.asked if not question.answer]

    @property
    def is_unsettled(self) -> bool:
        """Tells whether a question is open without whose answer the rows cannot be read."""
        return any(question.name not in (*OF_ROLES, TYPES) for question in self.open)
