"""Works out a size from the catalogue of typical functions. The ticked ones become the document's `size_parts`.

The figures and Russian names are from V. A. Palitsyn, Технико-экономическое обоснование дипломных проектов (Minsk,
BSUIR, 2015), appendix 2: a university manual, not the decree. The English names are our translation.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from estimates.editor.fields import ChoiceField
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from reliability.engine.problems import Problem
from reliability.wording.figures import exact
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label

_ENVIRONMENTS = {"visual_cpp": "Visual C++", "cpp_builder": "C++ Builder", "delphi": "Delphi"}
_ENVIRONMENT = ChoiceField("catalogue~environment", N_("Use the figures for"), choices=lambda: _ENVIRONMENTS)


@dataclass(frozen=True)
class Function:
    code: str
    label_en: str
    label_ru: str
    # By development environment.
    lines: dict[str, int]


@cache
def functions() -> tuple[Function, ...]:
    table = files("estimates.kinds.program.wizard").joinpath("data/function_catalogue.csv").read_text("utf-8")
    return tuple(
        Function(row["code"], row["label_en"], row["label_ru"], {key: int(row[key]) for key in _ENVIRONMENTS})
        for row in csv.DictReader(table.splitlines())
    )


class Catalogue(Control):
    name = "catalogue~ticks"
    template = "catalogue"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (self.name, _ENVIRONMENT.name)

    def read(self, form: AnswerForm) -> None:
        ticked, environment = form.answers.get(self.name, []), form.answer(_ENVIRONMENT) or "visual_cpp"
        parts = [
            {"name": f"{function.code} {label(function)}", "lines": function.lines[environment]}
            for function in functions()
            if function.code in ticked
        ]
        if parts:
            form.put("size_parts", parts)
        else:
            form.problems[self.name] = Problem("required")

    def context(self, form: AnswerForm) -> dict[str, Any]:
        ticked = form.answers.get(self.name, [])
        return {
            "environment": form.box(_ENVIRONMENT),
            "options": [
                {
                    "key": function.code,
                    "label": f"{function.code} {label(function)}",
                    "example": " / ".join(map(exact, function.lines.values())),
                    "checked": function.code in ticked,
                }
                for function in functions()
            ],
        }
