"""Gives the wizard's controls the typed answers, and a place for the document and the problems."""

from dataclasses import dataclass, field
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context, Field
from estimates.editor.forms import BoundForm, Input
from reliability.engine.editions.edition import Edition
from reliability.engine.program.methods import Method, method_of
from reliability.wording.language import decimal_mark

# Holds the language that each input was typed in, since "1,250" must not change meaning with the page's.
TYPED_IN = "~languages"


@dataclass
class AnswerForm(BoundForm):
    """Binds the wizard's answers, each of which is text as typed or a list of ticked keys."""

    unfinished = (
        *("required", "both_or_neither", "empty_team", "factor_needs_name", "factor_needs_value"),
        *("needed_for_availability", "needed_for_downtime", "needed_for_outages", "say_what_was_counted"),
    )

    answers: Answers
    edition: Edition
    # For the size helper to offer: option value -> label.
    earlier_sizes: dict[str, str] = field(default_factory=dict)

    @property
    def method(self) -> Method:
        return method_of(self.answers)

    @property
    def is_planning(self) -> bool:
        """Whether it is on the planning path, which shows no symbols, coefficients or experts' extras."""
        return self.method.forecasts_service

    def text(self, name: str) -> str:
        return str(self.answers.get(name, "")).strip()

    def answer(self, one: Field, name: str = "") -> Any:
        """Returns the value of a field's answer, read in the language that it was typed in."""
        name = name or one.name
        language = self.answers.get(TYPED_IN, {}).get(name)
        return self.clean(
            one, self.text(name), name, Context(decimal_mark=decimal_mark(language)) if language else None
        )

    def box(self, one: Field, **changes: Any) -> Input:
        """Returns a field with its answer, as the page shows it."""
        return self.input(one, self.text(one.name), **changes)
