"""Asks for a manager's own factors: a name, the share of bugs that each stops or else a multiplier, and a reason."""

from collections.abc import Iterator
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import read_as
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control, TextBox
from estimates.kinds.program.wizard.controls.numbers import NumberBox, reason_box
from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, excerpt
from reliability.engine.program.factor_spec import OWN_FACTOR, is_reserved
from reliability.engine.program.factors import FACTORS
from reliability.engine.ranges import Range, as_json, three_points
from reliability.reading.numbers import Quantity
from reliability.reading.own_columns import MULTIPLIER
from reliability.reading.program_headings import HEADINGS
from reliability.reading.table_cells import folded
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_STOPPED = Quantity(Limits(0, 1 - limits.FACTOR.low), is_share=True)
_SUGGESTED = (N_("Code review"), N_("Static analysis"), N_("Continuous integration (CI)"), N_("AI assistant"))
_BUILT_IN = {folded(text) for name in FACTORS for text in (name, *HEADINGS.get(name, ()))}


def _rest(share: float | dict[str, float]) -> float | dict[str, float]:
    """Returns 1 − share, so that a share stopped gives its multiplier, and back. A range's ends change places."""
    high, likely, low = (round(1 - point, 12) for point in three_points(share))
    return likely if low == high else as_json(Range(low, likely, high))


def _question_names(edition: Edition) -> set[str]:
    return {folded(text) for one in own_questions(edition).values() for text in (one.name, one.label_en, one.label_ru)}


class _Row:
    def __init__(self, place: int) -> None:
        def box(part: str, label: str, quantity: Quantity) -> NumberBox:
            return NumberBox(f"own.{place}.{part}", label, quantity, "", has_reason=False, has_end_boxes=False)

        self.name = TextBox(f"own.{place}.name", N_("Name of the factor"))
        self.share = box("share", N_("What share of the bugs would it stop before testing?"), _STOPPED)
        self.multiplier = box("multiplier", N_("Or a multiplier: above 1 if it adds bugs"), MULTIPLIER)
        self.reason = reason_box(f"own.{place}.reason")
        self.boxes = (self.name, self.share, self.multiplier, self.reason)

    def is_filled(self, form: AnswerForm) -> bool:
        return any(form.text(box.name) for box in self.boxes)

    def value(self, form: AnswerForm) -> float | dict[str, float] | None:
        """Returns the multiplier. It is None if it is missing or wrong, and then the problem is noted."""
        if self.share.is_filled(form) and self.multiplier.is_filled(form):
            form.problems[self.multiplier.name] = Problem("share_or_multiplier")
        elif self.multiplier.is_filled(form):
            return None if (value := self.multiplier.number(form)) is None else as_json(value)
        elif not self.share.is_filled(form):
            form.problems[self.share.name] = Problem("factor_needs_value")
        elif (share := self.share.number(form)) is not None:
            rest = _rest(as_json(share))
            multiplier = self.multiplier.describe(three_points(rest)[1])
            form.remarks[self.share.name] = read_as(f"{self.share.describe(share)} (×{multiplier})")
            return rest
        return None

    def write(self, name: str, value: float | dict[str, float], reason: str, answers: Answers) -> None:
        answers |= {self.name.name: name, self.reason.name: reason}
        if three_points(value)[2] < 1 and _rest(_rest(value)) == value:
            self.share.write(_rest(value), answers)
        else:
            self.multiplier.write(value, answers)


_ROWS = [_Row(place) for place in range(limits.MAX_OWN_FACTORS)]


class OwnFactors(Control):
    """Reads the own factors after the edition's own questions, which share its field and its limit."""

    name = "factors"
    template = "own_factors"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (box.name for row in _ROWS for box in row.boxes)

    def is_filled(self, form: AnswerForm) -> bool:
        return any(row.is_filled(form) for row in _ROWS)

    def read(self, form: AnswerForm) -> None:
        taken = list(form.document.get(self.name, ()))
        for row in (row for row in _ROWS if row.is_filled(form)):
            name, value, reason = form.answer(row.name) or "", row.value(form), form.answer(row.reason)
            if problem := _name_problem(name, taken, form.edition):
                form.problems.setdefault(row.name.name, problem)
            elif value is not None:
                form.put(OWN_FACTOR + name, value)
                if reason:
                    form.put(f"reasons.{OWN_FACTOR}{name}", reason)
            taken.append(name)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        """Writes the factors that no question has taken before it."""
        reasons = document.get("reasons") or {}
        factors = (document.get(self.name) or {}).items()
        own = [(name, value) for name, value in factors if value is not None and OWN_FACTOR + name not in answers]
        for row, (name, value) in zip(_ROWS, own, strict=False):
            row.write(name, value, reasons.get(OWN_FACTOR + name, ""), answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        used = max((place for place, row in enumerate(_ROWS, 1) if row.is_filled(form)), default=0)
        asked = _question_names(form.edition)
        return {
            "rows": [
                [form.box(row.name, suggestions="suggested-factors"), *map(form.box, row.boxes[1:])]
                for row in _ROWS[: used + 1]
            ],
            "has_room": used + 1 < len(_ROWS),
            "suggested": [_(name) for name in _SUGGESTED if not {folded(name), folded(_(name))} & asked],
        }


def _name_problem(name: str, taken: list[str], edition: Edition) -> Problem | None:
    if not name:
        return Problem("factor_needs_name")
    if is_reserved(name):
        return Problem("reserved_name")
    if folded(name) in _BUILT_IN or folded(name) in _question_names(edition):
        return Problem("factor_is_asked", {"given": excerpt(name)})
    if name.casefold() in map(str.casefold, taken):
        return Problem("factor_repeated", {"given": excerpt(name)})
    if len(taken) >= limits.MAX_OWN_FACTORS:
        return Problem("too_many_factors", {"limit": limits.MAX_OWN_FACTORS})
    return None
