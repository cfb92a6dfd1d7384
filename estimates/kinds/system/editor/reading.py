"""Turns a sketch into a document and its result, or into what is wrong with it."""

from dataclasses import dataclass
from typing import Any

from estimates.kinds.system.editor import quantities
from estimates.kinds.system.editor.edits import renamed
from estimates.kinds.system.editor.form import read_times
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft, Typed
from estimates.kinds.system.links import COPIED_FIELDS, Sources
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.diagram import Diagram
from reliability.engine.system.document import System
from reliability.engine.system.evaluation import evaluate_system
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import to_json
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.quantities import rate_per_hour
from reliability.wording.language import decimal_mark

# A page evaluates its diagram at every change, so it takes less than the command does.
_MAX_WORK, _MAX_PROGRAMS = 100_000, 100
_KEPT_FIELDS = ("seed", "reasons")


@dataclass(frozen=True)
class Fault:
    problem: Problem
    # The name of its input, and the key of the block that has it.
    field: str = ""
    block: str | None = None


class Reading:
    """A sketch read as a document. `saved` is the document of the revision that the editing started from."""

    def __init__(self, sketch: DiagramDraft, saved: dict[str, Any], sources: Sources, edition: Edition) -> None:
        self.sketch, self.saved, self.sources, self.edition = sketch, saved, sources, edition
        self.faults: list[Fault] = []
        self.items = sketch.in_order()
        # A document's blocks, but by key.
        self.blocks = {key: self._block(key, item) for key, item in self.items.items()}
        self._check_names()
        if sum(item.is_program for item in self.items.values()) > _MAX_PROGRAMS:
            self.faults.append(Fault(Problem("diagram_too_slow")))
        self.document = self._document()

    def evaluate(self) -> SystemResult | None:
        """Evaluates the document for the page, allocating to the selected block."""
        if self.faults:
            return None
        try:
            system = System.read(self.document, self.edition)
            chosen = (item.name,) if (item := self.sketch.item) else ()
            return evaluate_system(
                system.model_copy(update={"allocate": chosen}), self.edition, _bounded_diagram(system)
            )
        except Refusal as refusal:
            fields = {"requirement": "asked-{}", "hours": "times"}
            for problem in refusal.problems:
                first, _dot, rest = problem.field.partition(".")
                self.faults.append(Fault(problem, fields.get(first, "").format(rest)))
            return None

    def _document(self) -> dict[str, Any]:
        sketch, names = self.sketch, {key: item.name for key, item in self.items.items()}
        document = {field: self.saved[field] for field in _KEPT_FIELDS if field in self.saved} | {
            "kind": "system",
            "blocks": {names[key]: block for key, block in self.blocks.items()},
            "structure": to_json(renamed(sketch.root, names)),
            "hours": self._hours(),
        }
        if sketch.requirement:
            document["requirement"] = {
                field: self._number(value, quantities.REQUIREMENT[field], f"asked-{field}")
                for field, value in sketch.requirement.items()
            }
            if sketch.allocate is not None:
                document["allocate"] = [names[key] for key in sketch.allocate if key in names]
        if sketch.processors_stated:
            sharing: dict[int, list[str]] = {}
            for item in self.items.values():
                if item.is_program and item.processor:
                    sharing.setdefault(item.processor, []).append(item.name)
            document["processors"] = [sharing[number] for number in sorted(sharing)]
        return document

    def _block(self, key: str, item: BlockDraft) -> dict[str, Any]:
        block = self._program(key, item) if item.is_program else self._figure(key, item)
        if item.mttr != "":
            block["mttr"] = self._number(item.mttr, quantities.TIME, "mttr", key)
        elif "availability" in self.sketch.requirement:
            self.faults.append(Fault(Problem("repair_time_needed", {"given": excerpt(item.name)}), "mttr", key))
        return block | ({"part": item.part} if item.part else {})

    def _program(self, key: str, item: BlockDraft) -> dict[str, Any]:
        copied = self.saved["blocks"][item.saved] if item.saved else self.sources.copy(item.estimate, item.revision)
        if not copied:
            self.faults.append(Fault(Problem("link_lost"), "source", key))
            return {}
        return {field: copied[field] for field in COPIED_FIELDS if copied.get(field) is not None}

    def _figure(self, key: str, item: BlockDraft) -> dict[str, Any]:
        amount = self._number(item.amount, quantities.FIGURES[item.unit], "amount", key)
        if amount is None:
            return {}
        if item.source:
            return {"lambda": rate_per_hour(amount, item.unit), "source": item.source}
        return quantities.figure_fields(amount, item.unit)

    def _number(self, value: Typed, quantity: Quantity, field: str, key: str | None = None) -> float | None:
        try:
            if value == "":
                raise Refusal(Problem("figure_needed"))
            return read_number(value, quantity, decimal_mark()) if isinstance(value, str) else value
        except Refusal as refusal:
            self.faults += [Fault(problem, field, key) for problem in refusal.problems]
            return None

    def _hours(self) -> list[float]:
        try:
            return read_times(self.sketch.hours) if isinstance(self.sketch.hours, str) else self.sketch.hours
        except Refusal as refusal:
            self.faults += [Fault(problem, "times") for problem in refusal.problems]
            return []

    def _check_names(self) -> None:
        # The selected block comes last, so that a clash is shown where it was typed.
        seen, selected = set(), self.sketch.item
        for key, item in sorted(self.items.items(), key=lambda entry: entry[1] is selected):
            if not item.name or item.name in seen:
                problem = Problem("repeated_block" if item.name else "unnamed_block", {"given": excerpt(item.name)})
                self.faults.append(Fault(problem, "block-name", key))
            seen.add(item.name)


def _bounded_diagram(system: System) -> Diagram:
    too_slow = Refusal(Problem("diagram_too_slow"))
    try:
        diagram = Diagram(system.structure, _MAX_WORK)
    except Refusal:
        raise too_slow from None
    if diagram.size > _MAX_WORK:
        raise too_slow
    return diagram
