"""Declares the columns of own factors: one for each of an edition's own questions, and any headed `factors.NAME`."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import ANSWERS_TABLE, own_questions
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.reading.compound_cells import Amount
from reliability.reading.numbers import Quantity
from reliability.reading.table_cells import YES_OR_NO, Cell, Key, KeyOrNumber, Number, Reader, Text, cell_text, folded
from reliability.reading.tables import Column

MULTIPLIER = Quantity(limits.FACTOR)
REASON = Text(2000)
# Before a number that would pass for an answer, as 1 does for yes.
TIMES = "×"
_HEADING = re.compile(rf"(?P<reason>reasons\.)?{re.escape(OWN_FACTOR)}\s*(?P<name>\S.*)", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class OwnAnswer:
    """Reads an answer by its key or label, or a multiplier."""

    answers: Key
    number: Reader
    is_yes_or_no: bool

    def find(self, cell: Cell) -> str | None:
        return self.answers.find(cell) or (YES_OR_NO.find(cell) if self.is_yes_or_no else None)

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if (text := cell_text(cell)).startswith(TIMES):
            return self.number.read(text.removeprefix(TIMES), decimal_mark)
        return self.find(cell) or KeyOrNumber(self.answers, self.number).read(cell, decimal_mark)


def own_answer(edition: Edition, name: str, with_ranges: bool = True) -> OwnAnswer:
    table = ANSWERS_TABLE + name
    # A retired row is known too, so that the refusal can say that it is retired.
    labels = {row.key: (row.label_en, row.label_ru) for row in edition.rows_of(table)}
    number = Amount(MULTIPLIER) if with_ranges else Number(MULTIPLIER)
    return OwnAnswer(Key(labels, offered=edition.table(table)), number, labels.keys() == {"yes", "no"})


def question_columns(edition: Edition, taken: Iterable[str], with_ranges: bool = True) -> list[Column]:
    """Returns a column for each own question, headed by its title or name unless that is `taken` or shared."""
    questions = own_questions(edition).values()
    if not questions:
        return []
    uses = Counter(map(folded, taken))
    uses.update(text for one in questions for text in set(map(folded, (one.name, one.label_en, one.label_ru))))
    columns = []
    for one in questions:
        name = OWN_FACTOR + one.name
        english, russian, alias = (
            text if uses[folded(text)] == 1 else name for text in (one.label_en, one.label_ru, one.name)
        )
        reading = own_answer(edition, one.name, with_ranges)
        columns.append(Column(name, english, russian, reading, aliases=(alias, one.table)))
    return columns


def own_column(heading: str, edition: Edition, with_ranges: bool = True) -> Column | None:
    """Returns the column that `factors.NAME` or `reasons.factors.NAME` heads, with NAME exactly as written."""
    if not (found := _HEADING.fullmatch(heading)):
        return None
    name = found["name"]
    if found["reason"]:
        return Column(f"reasons.{OWN_FACTOR}{name}", heading, heading, REASON, is_minor=True)
    answer = own_answer(edition, name, with_ranges)
    reading = answer if edition.rows_of(ANSWERS_TABLE + name) else answer.number
    return Column(OWN_FACTOR + name, heading, heading, reading, is_minor=True)


def is_own_column(name: str) -> bool:
    return name.removeprefix("reasons.").startswith(OWN_FACTOR)


def passes_for_answer(column: str, value: Any, edition: Edition) -> bool:
    """Returns whether a multiplier needs `TIMES` before it to be read back as one."""
    if not (isinstance(value, int | float) and column.startswith(OWN_FACTOR)):
        return False
    name = column.removeprefix(OWN_FACTOR)
    return bool(edition.rows_of(ANSWERS_TABLE + name) and own_answer(edition, name).find(float(value)))
