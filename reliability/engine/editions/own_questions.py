"""Reads and writes a methodologist's own questions, which an edition holds as rows like any others.

The answers are the table `factor.NAME`. The labels of the row `question.NAME:title` ask the question, and those of
`question.NAME:hint` explain it. The title's value is 1 if a team can change its answer, and 0 if not.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from reliability.engine.editions.edition import Edition, Row
from reliability.engine.ranges import RANGE_FIELDS

ANSWERS_TABLE, QUESTION_TABLE = "factor.", "question."
MAX_NAME_LENGTH = 40
_NAME = re.compile(rf"[^\W_][\w-]{{0,{MAX_NAME_LENGTH - 1}}}")
# No reader sees the source of a wording, but every row has one.
_WORDING_SOURCE = "relicast"


@dataclass(frozen=True)
class OwnQuestion:
    name: str
    label_en: str
    label_ru: str
    hint_en: str = ""
    hint_ru: str = ""
    can_change: bool = False

    @property
    def table(self) -> str:
        return ANSWERS_TABLE + self.name

    @property
    def wording_table(self) -> str:
        return QUESTION_TABLE + self.name

    def rows(self) -> list[Row]:
        """Returns the rows that hold the question's wording."""
        rows = [
            ("title", float(self.can_change), self.label_en, self.label_ru),
            ("hint", 0, self.hint_en, self.hint_ru),
        ]
        return [
            Row(self.wording_table, key, value, "published", _WORDING_SOURCE, english, russian)
            for key, value, english, russian in rows
            if english or russian
        ]


@lru_cache(maxsize=32)
def own_questions(edition: Edition) -> Mapping[str, OwnQuestion]:
    """Returns the edition's own questions by name, even retired ones. One with no wording is asked by its name."""
    names = dict.fromkeys(name for row in edition.rows if (name := question_name(row.table)))
    return {name: _question(edition, name) for name in sorted(names)}


def _question(edition: Edition, name: str) -> OwnQuestion:
    wording = edition.table(QUESTION_TABLE + name)
    hints = (hint.label_en, hint.label_ru) if (hint := wording.get("hint")) else ("", "")
    if title := wording.get("title"):
        return OwnQuestion(name, title.label_en, title.label_ru, *hints, bool(title.value))
    return OwnQuestion(name, name, name, *hints)


def question_name(table: str) -> str:
    """Returns the name of the own question that a table belongs to, or "" for any other table."""
    name = table.partition(".")[2]
    return name if table.startswith((ANSWERS_TABLE, QUESTION_TABLE)) and _NAME.fullmatch(name) else ""


def name_for(heading: str) -> str:
    """Returns the name of the question that a column asks: "Static analysis?" gives "static_analysis"."""
    return "_".join(re.findall(r"[^\W_]+", heading.casefold()))[:MAX_NAME_LENGTH].rstrip("_")


def answer_keys(answers: Sequence[str]) -> list[str]:
    """Returns a key for each answer: its own words if all of those are distinct, and otherwise its number."""
    keys = [name_for(answer).replace("_", "-") for answer in answers]
    are_distinct = len({key.replace("-", "") for key in keys}) == len(keys)
    if are_distinct and all(key and key.isascii() and key not in RANGE_FIELDS for key in keys):
        return keys
    return [f"answer-{place}" for place in range(1, len(answers) + 1)]
