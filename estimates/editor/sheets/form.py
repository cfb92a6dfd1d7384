"""Reads a draft's sheets as a document."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

from estimates.editor.drafts import Answers
from estimates.editor.sheets.cells import Context, Row, Sheet, is_blank
from reliability.engine.problems import Problem, Refusal


@dataclass
class SheetForm:
    """A draft on its way to a document."""

    context: Context
    document: dict[str, Any] = field(default_factory=dict)
    # By the name of an input, or of a whole sheet.
    problems: dict[str, Problem] = field(default_factory=dict)
    # By input: what was given there and will not be used. It is said at the input, and again on saving.
    cautions: dict[str, str] = field(default_factory=dict)
    # The input that each field of the document came from.
    inputs: dict[str, str] = field(default_factory=dict)
    result: Any = None

    def record(self, sheet: Sheet, row: Row, path: str, only: tuple[str, ...] = ()) -> dict[str, Any]:
        """Turns the row into an object of the document, which will stand at `path`. Bad cells are left out."""
        values = {}
        for name in only or sheet.by_name:
            input_name = sheet.input_name(row, name)
            self.inputs.setdefault(f"{path}.{name}".lstrip("."), input_name)
            try:
                if name in row and (value := sheet.by_name[name].value(row[name], self.context)) is not None:
                    values[name] = value
            except Refusal as refusal:
                self.problems[input_name] = refusal.problems[0]
        return values

    def filled_rows(self, sheet: Sheet, answers: Answers) -> list[Row]:
        """Gives the rows that are not blank, and notes a problem if they are too many."""
        rows = [row for row in answers[sheet.name] if not is_blank(row)]
        if len(rows) > sheet.max_rows:
            self.problems[sheet.name] = Problem("too_many_rows", {"limit": sheet.max_rows})
        return rows

    def evaluate(self, evaluate: Callable[[dict[str, Any]], Any]) -> Self:
        try:
            result = evaluate(self.document)
        except Refusal as refusal:
            for problem in refusal.problems:
                self.problems.setdefault(self.inputs.get(problem.field, problem.field), problem)
        else:
            self.result = None if self.problems else result
        return self
