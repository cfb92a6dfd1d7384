"""What every control does, and the plainest one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from estimates.editor.drafts import Answers
from estimates.kinds.program.wizard.reading import Reading, value_at
from reliability.engine.problems import Problem
from reliability.wording.language import gettext as _


class Control:
    name: str
    template: str

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield self.name

    def is_filled(self, reading: Reading) -> bool:
        return value_at(reading.document, self.name) is not None

    def read(self, reading: Reading) -> None:
        raise NotImplementedError

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        if (value := value_at(document, self.name)) is not None:
            answers[self.name] = value

    def context(self, reading: Reading) -> dict[str, Any]:
        raise NotImplementedError

    def view(self, reading: Reading) -> dict[str, Any]:
        return {
            "template": f"kinds/program/wizard/controls/{self.template}.html",
            "name": self.name,
            **self.context(reading),
        }


class PathMethod(Control):
    """The method of a path that has no other. There is nothing to ask, but an edition may refuse it."""

    name = "method"
    template = "path_method"

    def is_filled(self, reading: Reading) -> bool:
        return False

    def read(self, reading: Reading) -> None:
        reading.put(self.name, reading.method.name)

    def context(self, reading: Reading) -> dict[str, Any]:
        return {}


@dataclass
class TextBox(Control):
    name: str
    label: str
    length: int
    template = "text"

    def read(self, reading: Reading) -> None:
        if text := self.value(reading):
            reading.put(self.name, text)

    def value(self, reading: Reading) -> str:
        if len(text := reading.text(self.name)) <= self.length:
            return text
        reading.problems[self.name] = Problem("too_long", {"limit": self.length})
        return ""

    def context(self, reading: Reading) -> dict[str, Any]:
        return {"label": _(self.label), "text": reading.text(self.name)}
