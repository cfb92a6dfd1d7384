"""Collects the questions that a file leaves open, and the user's answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from reliability.engine.problems import Problem, excerpt, unknown
from reliability.reading.table_cells import Key

# As the answer to "time" or "count": no column holds it.
NO_COLUMN = "none"


@dataclass(frozen=True)
class Question:
    # sheet, time, count, steps, counts, order or dated.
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

    # By a question's key or name. "start", "until", "observed", "unit" and "skip" are typed, and "later" is a flag.
    answers: Mapping[str, str]
    asked: list[Question] = field(default_factory=list)
    # Of answers that are not among their question's options.
    problems: list[Problem] = field(default_factory=list)

    def ask(self, name: str, options: Sequence[str], evident: str = "", column: str = "", sample: str = "") -> str:
        """Records a question, and returns its answer, or "" while there is none."""
        key, answer = Question(name, options, column).key, evident
        if given := self.answers.get(key) or self.answers.get(name):
            if found := Key(dict.fromkeys(options, ())).find(given):
                answer = found
            else:
                wrong = unknown("unknown_key", given, options)
                self.problems.append(Problem(wrong.code, wrong.params, name))
        self.asked.append(Question(name, options, column, excerpt(sample), evident, answer))
        return answer

    def reopen(self, name: str) -> bool:
        """Asks what had seemed evident, and returns whether the user has answered it."""
        is_answered = bool(self.answers.get(name))
        self.asked = [
            replace(one, evident="", answer=one.answer if is_answered else "") if one.name == name else one
            for one in self.asked
        ]
        return is_answered

    @property
    def open(self) -> list[Question]:
        return [question for question in self.asked if not question.answer]
