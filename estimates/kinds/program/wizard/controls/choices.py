"""Declares the controls that offer options: a table's rows, ticks, and choices that reveal more inputs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.numbers import OWN, NumberBox, plain_box
from reliability.engine import limits
from reliability.engine.editions.edition import Row
from reliability.engine.program.document import COMPLEXITY_TABLES
from reliability.engine.program.factors import spec_of
from reliability.engine.ranges import is_range
from reliability.reading.numbers import Quantity
from reliability.wording.figures import exact, number, typed
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label

# A choice that is not a table's row. No key begins with "~".
PARTS = "~parts"
# The families of tools that the planning path folds away.
_DATED_TOOLS = ("4gl", "desktop-db", "components", "case", "design-tools")


@dataclass
class Branch:
    """Declares a choice that reveals more inputs."""

    value: str
    label: str
    controls: Sequence[Control]
    # Whether a document's value is this branch's to show. The first branch that holds it is taken.
    holds: Callable[[Any], bool] = lambda value: isinstance(value, list | dict) and not is_range(value)
    # The planning path leaves it out, unless it is the answer.
    for_experts: bool = False


def expert_branch(path: str, unit: str = N_("multiplier")) -> Branch:
    box = NumberBox(path + OWN, N_("Value"), Quantity(spec_of(path).limits), unit, required=True)
    return Branch(
        OWN,
        N_("An expert's own number"),
        [box],
        lambda value: is_range(value) or isinstance(value, int | float),
        for_experts=True,
    )


@dataclass
class Choice(Control):
    """Offers the rows of a table, "not sure", and any branches."""

    name: str
    table: str = ""
    branches: Sequence[Branch] = ()
    legend: str = ""
    # Present-day examples for the bundled rows, by key.
    examples: dict[str, str] | None = None
    # The row that "not sure" stands for, or else how to find the value that it stands for.
    unsure_key: str = ""
    unsure_value: Callable[[AnswerForm], float] = lambda form: 1
    # What the planning path calls "not sure".
    plain_unsure: str = ""
    template = "choice"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield self.name
        for branch in self.branches:
            for control in branch.controls:
                yield from control.inputs(form)

    def read(self, form: AnswerForm) -> None:
        chosen = form.text(self.name)
        if branch := self.branch(chosen):
            for control in branch.controls:
                control.read(form)
        elif chosen:
            form.put(self.name, chosen)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        value = value_at(document, self.name)
        if value is None or isinstance(value, str):
            super().fill(document, answers)
        elif branch := next((branch for branch in self.branches if branch.holds(value)), None):
            answers[self.name] = branch.value
            for control in branch.controls:
                control.fill(document, answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        chosen = form.text(self.name)
        rows = dict(form.edition.table(self.table, form.method.name))
        if unsure := rows.pop(self.unsure_key, None):
            default = {"label": label(unsure), "value": exact(unsure.value)}
        elif form.is_planning and self.plain_unsure:
            default = {"label": _(self.plain_unsure)}
        else:
            default = {"label": _("Not sure"), "value": number(self.unsure_value(form))}
        return {
            "legend": _(self.legend),
            "hides_values": form.is_planning,
            **self.row_options(list(rows.values()), form),
            "unsure": default | {"key": "", "checked": chosen in ("", self.unsure_key)},
            "branches": self.branch_options(form),
        }

    def branch_options(self, form: AnswerForm) -> list[dict[str, Any]]:
        chosen = form.text(self.name)
        return [
            {
                "key": branch.value,
                "label": _(branch.label),
                "checked": branch.value == chosen,
                "controls": [control.view(form) for control in branch.controls],
            }
            for branch in self.branches
            if branch.value == chosen or not (branch.for_experts and form.is_planning)
        ]

    def row_options(self, rows: list[Row], form: AnswerForm) -> dict[str, Any]:
        return {"options": [self.option(row, form.text(self.name)) for row in rows]}

    def option(self, row: Row, chosen: str) -> dict[str, Any]:
        return {
            "key": row.key,
            "label": label(row),
            "example": _((self.examples or {}).get(row.key, "")),
            "value": exact(row.value),
            "checked": row.key == chosen,
            "provisional": row.status == "provisional",
        }

    def branch(self, value: str) -> Branch | None:
        return next((branch for branch in self.branches if branch.value == value), None)


class GridChoice(Choice):
    """Lays out the rows keyed "line/column" and labelled "line; column" as the source's grid. Others follow it."""

    def row_options(self, rows: list[Row], form: AnswerForm) -> dict[str, Any]:
        chosen = form.text(self.name)
        gridded = [row for row in rows if row.key.count("/") == 1 and "; " in label(row)]
        lines: dict[str, str] = {}
        columns: dict[str, str] = {}
        for row in gridded:
            (line, column), (line_label, column_label) = row.key.split("/"), label(row).rsplit("; ", 1)
            lines.setdefault(line, line_label)
            columns.setdefault(column, column_label)
        cells = {row.key: self.option(row, chosen) for row in gridded}
        grid = [
            {
                "label": line_label,
                "example": _((self.examples or {}).get(line, "")),
                "cells": [cells.get(f"{line}/{column}") for column in columns],
                "is_dated": form.is_planning and line in _DATED_TOOLS,
            }
            for line, line_label in lines.items()
        ]
        others = super().row_options([row for row in rows if row.key not in cells], form)
        return others | {
            "grid": [line for line in grid if not line["is_dated"]],
            "dated": [line for line in grid if line["is_dated"]],
            "chose_dated": chosen.partition("/")[0] in _DATED_TOOLS,
            "columns": list(columns.values()),
        }


@dataclass
class FixedChoice(Control):
    """Offers options that no table holds, each a key, a label and an explanation. The first is the default."""

    name: str
    options: Sequence[tuple[str, str, str]]
    legend: str = ""
    template = "choice"

    def is_filled(self, form: AnswerForm) -> bool:
        return form.text(self.name) not in ("", self.options[0][0])

    def read(self, form: AnswerForm) -> None:
        if self.is_filled(form):
            form.put(self.name, form.text(self.name))

    def context(self, form: AnswerForm) -> dict[str, Any]:
        chosen = form.text(self.name) or self.options[0][0]
        options = [
            {"key": key, "label": _(name), "example": _(explanation), "checked": key == chosen}
            for key, name, explanation in self.options
        ]
        return {"options": options, "legend": _(self.legend)}


class ComplexityTicks(Control):
    name = "complexity~ticks"
    template = "ticks"

    def read(self, form: AnswerForm) -> None:
        form.put("complexity", list(form.answers.get(self.name, [])))

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        answers[self.name] = list(document["complexity"])

    def context(self, form: AnswerForm) -> dict[str, Any]:
        extras, traits = (form.edition.table(table).values() for table in COMPLEXITY_TABLES)
        ticked = form.answers.get(self.name, [])

        def option(row: Row, value: str = "") -> dict[str, Any]:
            return {"key": row.key, "label": label(row), "value": value, "checked": row.key in ticked}

        steps = form.edition.table("complexity.trait_count").values()
        return {
            "hides_values": form.is_planning,
            "extras": [option(row, "+" + exact(row.value)) for row in extras],
            "traits": [option(row) for row in traits],
            "trait_steps": "; ".join(f"{label(row).lower()} +{exact(row.value)}" for row in steps),
        }


@lru_cache
def _head_count(level: str) -> NumberBox:
    people = Quantity(limits.AMOUNT, units=dict.fromkeys(("people", "чел", "человек", "человека"), 1))
    return plain_box(f"team.{level}", "", people, N_("people"))


class HeadCounts(Control):
    name = "team~counts"
    template = "head_counts"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (box.name for box, _row in self._boxes(form))

    def read(self, form: AnswerForm) -> None:
        # An empty team is the engine's to refuse.
        form.put("team", {})
        for box, _row in self._boxes(form):
            box.read(form)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        answers.update({f"team.{key}": typed(count) for key, count in document["team"].items()})

    def context(self, form: AnswerForm) -> dict[str, Any]:
        def named(row: Row) -> str:
            return label(row) if form.is_planning else f"{label(row)} ({exact(row.value)})"

        boxes = self._boxes(form)
        return {"boxes": [form.box(box, label=named(row)) for box, row in boxes]}

    def _boxes(self, form: AnswerForm) -> list[tuple[NumberBox, Row]]:
        # A retired level stays while it has people, so that they can be moved.
        rows = [row for row in form.edition.rows_of("team") if not row.retired or form.text(f"team.{row.key}")]
        return [(_head_count(row.key), row) for row in rows]
