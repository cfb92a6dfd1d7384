"""Asks for the size, in lines or in function points, unless a helper works it out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField, read_as
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from reliability.engine.editions.features import DEFAULT_LANGUAGE, has_languages
from reliability.engine.problems import Problem
from reliability.engine.ranges import as_json
from reliability.reading.quantities import FUNCTION_POINTS, LINES
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label

# The input that chooses a helper.
HELPER = "size~helper"
LINES_BOX = NumberBox("lines", N_("Lines of code"), LINES, "", required=True, has_reason=False, example=N_("50k"))
POINTS_BOX = NumberBox(
    "function_points", N_("Or function points"), FUNCTION_POINTS, "", has_reason=False, example="400"
)
_POINTS_AMONG_LINES = replace(LINES_BOX, quantity=FUNCTION_POINTS)
_LANGUAGE = "language~code"


def put_points(form: AnswerForm, points: float) -> None:
    form.put(POINTS_BOX.path, as_json(points))
    if language := form.text(_LANGUAGE):
        form.put("language", language)


def points_read(points: float) -> str:
    return read_as(_("function points: {count}").format(count=POINTS_BOX.describe(points)))


class Size(Control):
    name = "lines"
    template = "size"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from LINES_BOX.inputs(form)
        yield from POINTS_BOX.inputs(form)
        yield _LANGUAGE

    def read(self, form: AnswerForm) -> None:
        if form.text(HELPER):
            return
        if not POINTS_BOX.is_filled(form):
            LINES_BOX.read(form)
            if LINES_BOX.name in form.problems and LINES_BOX.is_filled(form):
                self._read_named_points(form)
        elif LINES_BOX.is_filled(form):
            form.problems[POINTS_BOX.name] = Problem("one_size")
        elif (points := POINTS_BOX.number(form)) is not None:
            put_points(form, points)

    def _read_named_points(self, form: AnswerForm) -> None:
        """Takes “420 function points” for what it says, whichever box it is typed in."""
        if not form.text(LINES_BOX.name).casefold().endswith(tuple(FUNCTION_POINTS.units)):
            return
        del form.problems[LINES_BOX.name]
        if (points := _POINTS_AMONG_LINES.number(form)) is not None:
            form.remarks[LINES_BOX.name] = points_read(points)
            put_points(form, points)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        LINES_BOX.fill(document, answers)
        if points := document.get(POINTS_BOX.path):
            POINTS_BOX.write(points, answers)
        if document.get("language"):
            answers[_LANGUAGE] = document["language"]

    def context(self, form: AnswerForm) -> dict[str, Any]:
        rows = sorted(form.edition.table("language").values(), key=lambda row: row.key != DEFAULT_LANGUAGE)
        names = {"" if row.key == DEFAULT_LANGUAGE else row.key: f"{label(row)} (×{exact(row.value)})" for row in rows}
        language = ChoiceField(_LANGUAGE, N_("Language, to turn function points into lines"), choices=lambda: names)
        return {
            "boxes": [LINES_BOX.view(form), POINTS_BOX.view(form)],
            "language": form.box(language),
            "in_points": POINTS_BOX.path in form.document,
            "edition_without_points": "" if has_languages(form.edition) else form.edition.name,
        }
