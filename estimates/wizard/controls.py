"""The kinds of input in the wizard. Each turns typed answers into a document's field, and back."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from estimates.drafts import Answers
from estimates.wizard.reading import Reading, value_at
from reliability.engine import limits
from reliability.engine.edition import Edition, Row
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import COMPLEXITY_TABLES
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.rates import RATE_UNITS, rate_per_hour
from reliability.wording.figures import exact, number, percent, typed, typed_percent
from reliability.wording.language import decimal_mark, label
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.terms import rate_unit_name

REASON_LENGTH = 2000
# A choice that is not a table's row. No key begins with "~".
OWN = "~own"
PARTS = "~parts"


class Control:
    name: str
    template: str

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield self.name

    def read(self, reading: Reading) -> None:
        raise NotImplementedError

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        if (value := value_at(document, self.name)) is not None:
            answers[self.name] = value

    def context(self, reading: Reading) -> dict[str, Any]:
        raise NotImplementedError

    def view(self, reading: Reading) -> dict[str, Any]:
        return {"template": f"wizard/controls/{self.template}.html", "name": self.name, **self.context(reading)}


@dataclass
class TextBox(Control):
    name: str
    label: str
    length: int
    template = "text"

    def read(self, reading: Reading) -> None:
        if len(text := reading.text(self.name)) > self.length:
            reading.problems[self.name] = Problem("too_long", {"limit": self.length})
        elif text:
            reading.put(self.name, text)

    def context(self, reading: Reading) -> dict[str, Any]:
        return {"label": _(self.label), "text": reading.text(self.name)}


@dataclass
class NumberBox(Control):
    path: str
    label: str
    quantity: Quantity
    unit: str = N_("multiplier")
    required: bool = False
    has_reason: bool = True
    # Set when a choice has the path for its own name.
    suffix: str = ""
    template = "number"

    def __post_init__(self) -> None:
        self.name = self.path + self.suffix
        self.reason = TextBox(f"reasons.{self.path}", N_("Why this number? (optional)"), REASON_LENGTH)

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield self.name
        if self.has_reason:
            yield self.reason.name

    def read(self, reading: Reading) -> None:
        if not reading.text(self.name):
            if self.required:
                reading.problems[self.name] = Problem("required")
            return
        try:
            value = self.parse(reading)
        except Refusal as refusal:
            reading.problems[self.name] = refusal.problems[0]
        else:
            reading.put(self.path, value)
            reading.shown_back[self.name] = self.show(value)
        self.reason.read(reading)

    def parse(self, reading: Reading) -> float:
        return read_number(reading.text(self.name), self.quantity, decimal_mark(reading.language_of(self.name)))

    def show(self, value: float) -> str:
        return percent(value, 12) if self.quantity.is_share else exact(value)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        if (value := value_at(document, self.path)) is not None:
            answers[self.name] = typed_percent(value) if self.quantity.is_share else typed(value)
            self.reason.fill(document, answers)

    def context(self, reading: Reading) -> dict[str, Any]:
        return {
            "label": _(self.label),
            "unit": _(self.unit),
            "text": reading.text(self.name),
            "reason": self.reason.view(reading) if self.has_reason else None,
        }


class RateBox(NumberBox):
    """A failure rate in the unit that its owner has it in."""

    @property
    def unit_name(self) -> str:
        return self.name + "~unit"

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield from super().inputs(reading)
        yield self.unit_name

    def parse(self, reading: Reading) -> float:
        return rate_per_hour(super().parse(reading), reading.text(self.unit_name))

    def show(self, value: float) -> str:
        return f"{number(value, 6)} {rate_unit_name(RATE_UNITS[0])}"

    def context(self, reading: Reading) -> dict[str, Any]:
        units = [(unit, rate_unit_name(unit), unit == reading.text(self.unit_name)) for unit in RATE_UNITS]
        return super().context(reading) | {"units": units, "unit_name": self.unit_name}


@dataclass
class Branch:
    """A choice that reveals more inputs."""

    value: str
    label: str
    controls: Sequence[Control]


def expert_branch(path: str, span: limits.Limits = limits.FACTOR, unit: str = N_("multiplier")) -> Branch:
    box = NumberBox(path, N_("Value"), Quantity(span), unit, required=True, suffix=OWN)
    return Branch(OWN, N_("An expert's own number"), [box])


@dataclass
class Choice(Control):
    """The rows of a table, "not sure", and any branches."""

    name: str
    table: str = ""
    branches: Sequence[Branch] = ()
    legend: str = ""
    # Present-day examples for the bundled rows, by key.
    examples: dict[str, str] | None = None
    # The row that "not sure" stands for, or else how to find the value that it stands for.
    unsure_key: str = ""
    unsure_value: Callable[[Edition, str], float] = lambda edition, method: 1
    template = "choice"

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield self.name
        for branch in self.branches:
            for control in branch.controls:
                yield from control.inputs(reading)

    def read(self, reading: Reading) -> None:
        chosen = reading.text(self.name)
        if branch := self._branch(chosen):
            for control in branch.controls:
                control.read(reading)
        elif chosen:
            reading.put(self.name, chosen)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        value = value_at(document, self.name)
        if value is None or isinstance(value, str):
            super().fill(document, answers)
        elif branch := self._branch(PARTS if isinstance(value, list | dict) else OWN):
            answers[self.name] = branch.value
            for control in branch.controls:
                control.fill(document, answers)

    def context(self, reading: Reading) -> dict[str, Any]:
        chosen = reading.text(self.name)
        rows = dict(reading.edition.table(self.table, reading.method))
        if unsure := rows.pop(self.unsure_key, None):
            default = {"label": label(unsure), "value": exact(unsure.value)}
        else:
            default = {"label": _("Not sure"), "value": number(self.unsure_value(reading.edition, reading.method))}
        return {
            "legend": _(self.legend),
            **self.row_options(list(rows.values()), chosen),
            "unsure": default | {"key": "", "checked": chosen in ("", self.unsure_key)},
            "branches": [
                {
                    "key": branch.value,
                    "label": _(branch.label),
                    "checked": branch.value == chosen,
                    "controls": [control.view(reading) for control in branch.controls],
                }
                for branch in self.branches
            ],
        }

    def row_options(self, rows: list[Row], chosen: str) -> dict[str, Any]:
        return {"options": [self.option(row, chosen) for row in rows]}

    def option(self, row: Row, chosen: str) -> dict[str, Any]:
        return {
            "key": row.key,
            "label": label(row),
            "example": _((self.examples or {}).get(row.key, "")),
            "value": exact(row.value),
            "checked": row.key == chosen,
            "provisional": row.status == "provisional",
        }

    def _branch(self, value: str) -> Branch | None:
        return next((branch for branch in self.branches if branch.value == value), None)


class GridChoice(Choice):
    """Rows keyed "line/column" and labelled "line; column" form a grid, as in the source. Any others follow it."""

    def row_options(self, rows: list[Row], chosen: str) -> dict[str, Any]:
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
            }
            for line, line_label in lines.items()
        ]
        others = super().row_options([row for row in rows if row.key not in cells], chosen)
        return others | {"grid": grid, "columns": list(columns.values())}


@dataclass
class FixedChoice(Control):
    """Options that no table holds: (key, label, explanation). The first is the default."""

    name: str
    options: Sequence[tuple[str, str, str]]
    template = "choice"

    def read(self, reading: Reading) -> None:
        if reading.text(self.name) not in ("", self.options[0][0]):
            reading.put(self.name, reading.text(self.name))

    def context(self, reading: Reading) -> dict[str, Any]:
        chosen = reading.text(self.name) or self.options[0][0]
        options = [
            {"key": key, "label": _(name), "example": _(explanation), "checked": key == chosen}
            for key, name, explanation in self.options
        ]
        return {"options": options}


class ComplexityTicks(Control):
    name = "complexity~ticks"
    template = "ticks"

    def read(self, reading: Reading) -> None:
        reading.put("complexity", self._ticked(reading))

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        answers[self.name] = list(document["complexity"])

    def context(self, reading: Reading) -> dict[str, Any]:
        extras, traits = (reading.edition.table(table).values() for table in COMPLEXITY_TABLES)
        ticked = self._ticked(reading)

        def option(row: Row, value: str = "") -> dict[str, Any]:
            return {"key": row.key, "label": label(row), "value": value, "checked": row.key in ticked}

        steps = reading.edition.table("complexity.trait_count").values()
        return {
            "extras": [option(row, "+" + exact(row.value)) for row in extras],
            "traits": [option(row) for row in traits],
            "trait_steps": "; ".join(f"{label(row).lower()} +{exact(row.value)}" for row in steps),
        }

    def _ticked(self, reading: Reading) -> list[str]:
        return list(reading.answers.get(self.name, []))


class HeadCounts(Control):
    name = "team~counts"
    template = "head_counts"
    _COUNT = Quantity(limits.AMOUNT, units=dict.fromkeys(("people", "чел", "человек", "человека"), 1))

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield from (box.name for box, _row in self._boxes(reading))

    def read(self, reading: Reading) -> None:
        # An empty team is the engine's to refuse.
        reading.put("team", {})
        for box, _row in self._boxes(reading):
            box.read(reading)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        answers.update({f"team.{key}": typed(count) for key, count in document["team"].items()})

    def context(self, reading: Reading) -> dict[str, Any]:
        boxes = self._boxes(reading)
        return {"boxes": [box.view(reading) | {"label": f"{label(row)} ({exact(row.value)})"} for box, row in boxes]}

    def _boxes(self, reading: Reading) -> list[tuple[NumberBox, Row]]:
        # A retired level stays while it has people, so that they can be moved.
        rows = [row for row in reading.edition.rows_of("team") if not row.retired or reading.text(f"team.{row.key}")]
        return [(NumberBox(f"team.{row.key}", "", self._COUNT, N_("people"), has_reason=False), row) for row in rows]
