"""One pass over the typed answers: the document that they give, and what is wrong with them."""

from dataclasses import dataclass, field
from typing import Any

from estimates.editor.drafts import Answers
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem
from reliability.engine.program.methods import Method, method_of

# Holds the language that each input was typed in, since "1,250" must not change meaning with the page's.
TYPED_IN = "~languages"


@dataclass
class Reading:
    answers: Answers
    edition: Edition
    document: dict[str, Any] = field(default_factory=dict)
    # Both by input name.
    problems: dict[str, Problem] = field(default_factory=dict)
    shown_back: dict[str, str] = field(default_factory=dict)
    # For the size helper to offer: option value -> label.
    earlier_sizes: dict[str, str] = field(default_factory=dict)

    @property
    def method(self) -> Method:
        return method_of(self.answers)

    @property
    def is_planning(self) -> bool:
        """On the planning path, which shows no symbols, coefficients or experts' extras."""
        return self.method.forecasts_service

    def text(self, name: str) -> str:
        return str(self.answers.get(name, "")).strip()

    def language_of(self, name: str) -> str | None:
        language: str | None = self.answers.get(TYPED_IN, {}).get(name)
        return language

    def put(self, path: str, value: Any) -> None:
        parent, dot, leaf = path.partition(".")
        if dot:
            self.document.setdefault(parent, {})[leaf] = value
        else:
            self.document[path] = value


def value_at(document: dict[str, Any], path: str) -> Any:
    parent, dot, leaf = path.partition(".")
    value = document.get(parent)
    if not dot:
        return value
    return value.get(leaf) if isinstance(value, dict) else None
