"""Declares what every control does, and the plainest ones."""

from collections.abc import Iterator
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import Field
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import AnswerForm


class Control:
    """Asks for a part of the document with one or more inputs, and reads them."""

    name: str
    template: str

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        """Yields the names of its inputs."""
        yield self.name

    def is_filled(self, form: AnswerForm) -> bool:
        return value_at(form.document, self.name) is not None

    def read(self, form: AnswerForm) -> None:
        """Puts its answers into the form's document, or notes their problems."""
        raise NotImplementedError

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        """Writes its part of the document into the answers."""
        if (value := value_at(document, self.name)) is not None:
            answers[self.name] = value

    def context(self, form: AnswerForm) -> dict[str, Any]:
        """Returns what its template shows."""
        return {}

    def view(self, form: AnswerForm) -> dict[str, Any]:
        return {
            "template": f"kinds/program/wizard/controls/{self.template}.html",
            "name": self.name,
            **self.context(form),
        }


class PathMethod(Control):
    """Gives the method of a path that has no other. There is nothing to ask, but an edition may refuse it."""

    name = "method"
    template = "path_method"

    def is_filled(self, form: AnswerForm) -> bool:
        return False

    def read(self, form: AnswerForm) -> None:
        form.put(self.name, form.method.name)


class TextBox(Field, Control):
    """Asks for a line of text, whose name is its path in the document."""

    template = "box"

    def read(self, form: AnswerForm) -> None:
        if text := form.answer(self):
            form.put(self.name, text)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        return {"input": form.box(self)}
