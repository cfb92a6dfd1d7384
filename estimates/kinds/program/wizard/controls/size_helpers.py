"""Declares the size helpers: a sum of parts, a multiple of an earlier project, or a count of function points."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField, read_as
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control, TextBox
from estimates.kinds.program.wizard.controls.catalogue import Catalogue
from estimates.kinds.program.wizard.controls.choices import Branch, Choice
from estimates.kinds.program.wizard.controls.numbers import NumberBox, plain_box
from estimates.kinds.program.wizard.controls.size import HELPER, LINES_BOX, points_read, put_points
from estimates.models import NAME_LENGTH
from reliability.engine import limits
from reliability.engine.problems import Problem
from reliability.engine.program.document import size_from
from reliability.engine.ranges import Range, as_json
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import COUNT, LINES
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_SPARE_ROWS = 3
_COUNTED = {
    "kept": N_("Groups of data that it keeps"),
    "read": N_("Groups that it only reads"),
    "inputs": N_("Inputs: forms and messages taken in"),
    "outputs": N_("Outputs: reports and messages sent"),
    "queries": N_("Queries: searches and look-ups"),
}


def _lines_box(path: str, required: bool = False) -> NumberBox:
    return NumberBox(path, N_("Size"), LINES, N_("lines"), required=required, has_reason=False, has_end_boxes=False)


@cache
def _part(place: int) -> tuple[TextBox, NumberBox]:
    name = TextBox(f"size_parts.{place}.name", N_("Part"), max_length=NAME_LENGTH)
    return name, _lines_box(f"size_parts.{place}.lines")


class Parts(Control):
    name = "size_parts"
    template = "size_parts"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (box.name for row in self._rows(form) for box in row)

    def read(self, form: AnswerForm) -> None:
        parts = []
        for name_box, lines_box in self._rows(form):
            name = form.answer(name_box) or ""
            if (lines := lines_box.number(form)) is not None:
                parts.append({"name": name, "lines": as_json(lines)})
            elif name:
                form.problems.setdefault(lines_box.name, Problem("required"))
        if parts:
            form.put(self.name, parts)
        else:
            form.problems.setdefault(_part(0)[1].name, Problem("required"))

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        for place, part in enumerate(document[self.name]):
            name_box, lines_box = _part(place)
            answers[name_box.name] = part.get("name", "")
            lines_box.write(part["lines"], answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        return {"rows": [list(map(form.box, row)) for row in self._rows(form)]}

    def _rows(self, form: AnswerForm) -> list[tuple[TextBox, NumberBox]]:
        """Returns the rows in use, and a few empty ones."""
        used = [int(name.split(".")[1]) for name in form.answers if name.startswith("size_parts.") and form.text(name)]
        return [_part(place) for place in range(min(max(used, default=-1) + 1 + _SPARE_ROWS, limits.MAX_SIZE_PARTS))]


class EarlierProject(Control):
    """Asks for a multiple of an earlier size. An option's value holds all that is copied, and needs no database."""

    name = "size_like~estimate"
    template = "size_like"
    _name = TextBox("size_like.name", N_("Its name"), max_length=NAME_LENGTH)
    _lines = _lines_box("size_like.lines", required=True)
    _times = NumberBox(
        "size_like.times",
        N_("This one is"),
        Quantity(limits.SIZE_MULTIPLE),
        N_("times as large"),
        required=True,
        has_reason=False,
        has_end_boxes=False,
    )

    @staticmethod
    def option_value(revision: str, lines: float, name: str) -> str:
        return f"{revision}|{lines!r}|{name}"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (self.name, self._name.name, self._lines.name, self._times.name)

    def read(self, form: AnswerForm) -> None:
        self._times.read(form)
        if not form.text(self.name):
            self._name.read(form)
            self._lines.read(form)
            return
        try:
            revision, lines, name = form.text(self.name).split("|", 2)
            copied = {"revision": revision, "lines": limits.LINES.clip(float(int(float(lines)))), "name": name}
        except (ValueError, OverflowError):
            form.problems[self.name] = Problem("required")
        else:
            form.document.setdefault("size_like", {}).update(copied)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        like = document["size_like"]
        is_linked = like.get("revision") and not isinstance(like["lines"], dict)
        if is_linked:
            answers[self.name] = self.option_value(like["revision"], like["lines"], like.get("name", ""))
        for box in (self._times,) if is_linked else (self._name, self._lines, self._times):
            box.fill(document, answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        chosen = form.text(self.name)
        # The chosen one stays on offer when its estimate has since changed or gone.
        kept = {chosen: chosen.split("|", 2)[-1]} if chosen else {}
        options = {"": _("Not in relicast: I will type its size")} | kept | form.earlier_sizes
        earlier = ChoiceField(self.name, N_("The earlier project"), choices=lambda: options)
        return {
            "earlier": form.box(earlier) if len(options) > 1 else "",
            "by_hand": [form.box(self._name), form.box(self._lines)],
            "times": form.box(self._times),
        }


class PointCount(Control):
    """Asks for one of NESMA's early counts of function points: so many points for each thing of a kind."""

    template = "point_count"

    def __init__(self, name: str, weights: dict[str, int]) -> None:
        self.name = name
        self.boxes = [(plain_box(f"{name}.{key}", _COUNTED[key], COUNT, ""), weight) for key, weight in weights.items()]

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (box.name for box, _weight in self.boxes)

    def read(self, form: AnswerForm) -> None:
        terms = [(count, weight) for box, weight in self.boxes if (count := box.number(form))]
        points = sum(count * weight for count, weight in terms)
        if not terms:
            form.problems.setdefault(self.boxes[0][0].name, Problem("required"))
        elif not limits.FUNCTION_POINTS.admit(points):
            form.problems[HELPER] = limits.FUNCTION_POINTS.problem()
        else:
            put_points(form, points)
            working = " + ".join(f"{count:.0f} × {weight}" for count, weight in terms)
            form.put("reasons.function_points", f"NESMA: {working}")
            form.remarks[HELPER] = points_read(points)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        return {"boxes": [form.box(box, unit=f"× {weight}") for box, weight in self.boxes]}


class SizeHelper(Choice):
    """Offers the helpers. The one that is in use decides the size."""

    template = "size_helper"

    def __init__(self) -> None:
        quick = PointCount("indicative", {"kept": 35, "read": 15})
        fuller = PointCount("estimated", {"kept": 7, "read": 5, "inputs": 4, "outputs": 5, "queries": 4})
        branches = [
            Branch("points_indicative", N_("Count function points quickly (NESMA's indicative count)"), [quick]),
            Branch("points_estimated", N_("Count them more fully (NESMA's estimated count)"), [fuller]),
            Branch("size_parts", N_("Add up its parts"), [Parts()]),
            Branch("size_like", N_("Compare it with an earlier project"), [EarlierProject()]),
            Branch("catalogue", N_("Pick its functions from a catalogue"), [Catalogue()], for_experts=True),
        ]
        super().__init__(HELPER, branches=branches)

    def is_filled(self, form: AnswerForm) -> bool:
        return bool(form.text(self.name))

    def read(self, form: AnswerForm) -> None:
        if not self.is_filled(form):
            return
        if not self.branch(form.text(self.name)):
            form.problems[self.name] = Problem("required")
            return
        problems_before = len(form.problems)
        super().read(form)
        if len(form.problems) == problems_before and "function_points" not in form.document:
            size = Range(*size_from(form.document))
            if not (limits.LINES.admit(size.low) and limits.LINES.admit(size.high)):
                form.problems[self.name] = limits.LINES.problem()
                return
            form.put("lines", as_json(size))
            form.remarks[self.name] = read_as(LINES_BOX.describe(size))

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        for branch in self.branches:
            if document.get(branch.value):
                answers[self.name] = branch.value
                branch.controls[0].fill(document, answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        typed_in = {"key": "", "label": _("Use the size typed above"), "checked": not self.is_filled(form)}
        return {"unsure": typed_in, "branches": self.branch_options(form)}
