"""Declares the controls that take a number, or a range of them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.template.loader import render_to_string

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField, Context, NumberField, read_as, tidied
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control, TextBox
from reliability.engine.problems import Problem, Refusal
from reliability.engine.ranges import as_json
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import RATE_UNITS, rate_per_hour
from reliability.reading.ranges import make_range
from reliability.wording.figures import number
from reliability.wording.language import gettext_noop as N_
from reliability.wording.terms import rate_unit_name

# The choice of an expert's own number. It also ends the name of that number's box, since the choice has the path.
OWN = "~own"


def reason_box(name: str) -> TextBox:
    return TextBox(name, N_("Why this number? (optional)"), max_length=2000)


@dataclass(eq=False)
class NumberBox(NumberField, Control):
    """Asks for a number at a path of the document, with the ends of its range and the reason for it."""

    unit: str = N_("multiplier")
    takes_range: bool = field(default=True, kw_only=True)
    # A range may also go into boxes of its own, for the low and the high end.
    has_end_boxes: bool = True
    has_reason: bool = True
    template = "box"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.path = self.name.removesuffix(OWN)
        self.reason = reason_box(f"reasons.{self.path}")
        # The list that chooses its unit.
        self.units: ChoiceField | None = None
        ends = {"~low": N_("Hardly less than"), "~high": N_("Hardly more than")}
        self.ends = [
            NumberField(self.name + end, label, self.quantity)
            for end, label in (ends.items() if self.takes_range and self.has_end_boxes else ())
        ]

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (one.name for one in (self, *self.ends, self.units, self.has_reason and self.reason) if one)

    def is_filled(self, form: AnswerForm) -> bool:
        return any(form.text(one.name) for one in (self, *self.ends))

    def read(self, form: AnswerForm) -> None:
        if (value := self.number(form)) is not None:
            form.put(self.path, as_json(value))
            if self.has_reason:
                self.reason.read(form)

    def number(self, form: AnswerForm) -> float | None:
        """Returns the number or range. It is None if the boxes are empty or wrong, and then any problem is noted."""
        given = [end for end in self.ends if form.text(end.name)]
        if not given:
            typed: float | None = form.answer(self)
            return typed
        if len(given) == 1:
            form.problems[next(end.name for end in self.ends if end not in given)] = Problem("both_or_neither")
            return None
        low, high, likely = map(form.answer, (*given, NumberField(self.name, quantity=self.quantity)))
        if any(one.name in form.problems for one in (self, *given)):
            return None
        try:
            value = make_range(low, likely, high, self.quantity)
        except Refusal as refusal:
            form.problems[self.name] = refusal.problems[0]
            return None
        form.remarks[self.name] = read_as(self.describe(value))
        return value

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        if (value := value_at(document, self.path)) is not None:
            self.write(value, answers)
            if self.has_reason:
                self.reason.fill(document, answers)

    def write(self, value: float | dict[str, float], answers: Answers) -> None:
        """Writes a number into its box. A range with a likely value of its own takes the boxes for the ends too."""
        answers[self.name] = self.shown(value, Context())
        if self.ends and len(points := answers[self.name].split("..")) == 3:
            answers.update(zip((self.ends[0].name, self.name, self.ends[1].name), points, strict=True))

    def context(self, form: AnswerForm) -> dict[str, Any]:
        has_ends = any(form.text(end.name) for end in self.ends)
        box = form.box(self, units=self.units and form.box(self.units))
        if self.ends and (has_ends or not form.is_planning):
            ends = {"ends": list(map(form.box, self.ends)), "is_open": has_ends}
            box.extra = render_to_string("kinds/program/wizard/controls/range.html", ends)
        shows_reason = self.has_reason and (not form.is_planning or form.text(self.reason.name))
        return {"input": box, "reason": form.box(self.reason) if shows_reason else None}


def plain_box(path: str, label: str, quantity: Quantity, unit: str, **options: Any) -> NumberBox:
    """Makes the box for a fact or a target, which has neither a range nor an expert's reason."""
    return NumberBox(path, label, quantity, unit, has_reason=False, takes_range=False, **options)


class RateBox(NumberBox):
    """Asks for a failure rate in the unit that its owner has it in."""

    units: ChoiceField

    def __post_init__(self) -> None:
        super().__post_init__()
        self.units = ChoiceField(
            self.name + "~unit", N_("Unit"), choices=lambda: {unit: rate_unit_name(unit) for unit in RATE_UNITS}
        )

    def number(self, form: AnswerForm) -> float | None:
        if (amount := super().number(form)) is None:
            return None
        try:
            rate = rate_per_hour(amount, form.text(self.units.name))
        except Refusal as refusal:
            form.problems[self.name] = refusal.problems[0]
            return None
        form.remarks[self.name] = read_as(f"{number(rate, 6)} {rate_unit_name(RATE_UNITS[0])}")
        return rate

    def write(self, value: float | dict[str, float], answers: Answers) -> None:
        """Writes a rate such as 1/3000 as the MTTF that it came from."""
        if isinstance(value, float) and value != tidied(value) and 1 / tidied(1 / value) == value:
            value, answers[self.units.name] = tidied(1 / value), "mttf"
        super().write(value, answers)
