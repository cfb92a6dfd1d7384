"""Turns a diagram that is being edited into a document and its result, or into what is wrong with it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from estimates.editor.forms import BoundForm, without_stale_reasons
from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.edits import renamed
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft
from estimates.kinds.system.links import COPIED_FIELDS, Sources
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.diagram import Diagram
from reliability.engine.system.document import System
from reliability.engine.system.evaluation import evaluate_system
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import to_json
from reliability.reading.quantities import rate_per_hour

# A page evaluates its diagram at every change, so it takes less than the command does.
_MAX_WORK, _MAX_PROGRAMS = 100_000, 100
_KEPT_FIELDS = ("seed", "reasons")
_BLOCK_FIELDS = ("block-name", "source", "amount", "mttr")


def input_name(field: str, block: str) -> str:
    """Names a field of the block with this key. The page shows only the selected block's, under the bare names."""
    return f"{field}@{block}"


class SystemForm(BoundForm):
    """Reads a sketch as a document. `saved` is the document of the revision that the editing started from."""

    unfinished = ()
    result: SystemResult | None

    def __init__(self, sketch: DiagramDraft, saved: dict[str, Any], sources: Sources, edition: Edition) -> None:
        inputs = {f"requirement.{part}": one.name for part, one in fields.REQUIREMENT.items()}
        super().__init__(inputs=inputs | {"hours": fields.TIMES.name})
        self.sketch, self.saved, self.sources, self.edition = sketch, saved, sources, edition
        self.items = sketch.in_order()
        # A document's blocks, but by key.
        self.blocks = {key: self._block(key, item) for key, item in self.items.items()}
        self._check_names()
        if sum(item.is_program for item in self.items.values()) > _MAX_PROGRAMS:
            self.problems["structure"] = Problem("diagram_too_slow")
        self.document = without_stale_reasons(self._document(), saved)

    def evaluated(self) -> SystemResult | None:
        """Evaluates the document for the page, allocating to the selected block."""
        return None if self.problems else self.evaluate(self._evaluate).result

    def place(self, problems: Iterable[Problem]) -> None:
        super().place(replace(one, field="hours") if one.field.startswith("hours.") else one for one in problems)

    def errors(self) -> Iterator[tuple[Problem, str, str | None]]:
        """Yields each problem with its field, or "" if no input has it, and the key of the block that it is in."""
        for name, problem in self.problems.items():
            field, _at, key = name.partition("@")
            if key in self.items and field in _BLOCK_FIELDS:
                yield problem, field, key
            else:
                yield problem, name if name in self.inputs.values() else "", None

    def _evaluate(self, document: dict[str, Any]) -> SystemResult:
        system, chosen = System.read(document, self.edition), (item.name,) if (item := self.sketch.item) else ()
        return evaluate_system(system.model_copy(update={"allocate": chosen}), self.edition, _bounded_diagram(system))

    def _document(self) -> dict[str, Any]:
        sketch, names = self.sketch, {key: item.name for key, item in self.items.items()}
        document = {field: self.saved[field] for field in _KEPT_FIELDS if field in self.saved} | {
            "kind": "system",
            "blocks": {names[key]: block for key, block in self.blocks.items()},
            "structure": to_json(renamed(sketch.root, names)),
            "hours": self.clean(fields.TIMES, sketch.hours) or [],
        }
        if sketch.requirement:
            document["requirement"] = {
                part: self.clean(fields.REQUIREMENT[part], kept) for part, kept in sketch.requirement.items()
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
            block["mttr"] = self.clean(fields.REPAIR_TIME, item.mttr, input_name("mttr", key))
        elif "availability" in self.sketch.requirement:
            self.problems[input_name("mttr", key)] = Problem("repair_time_needed", {"given": excerpt(item.name)})
        return block | ({"part": item.part} if item.part else {})

    def _program(self, key: str, item: BlockDraft) -> dict[str, Any]:
        copied = self.saved["blocks"][item.saved] if item.saved else self.sources.copy(item.estimate, item.revision)
        if not copied:
            self.problems[input_name("source", key)] = Problem("link_lost")
            return {}
        return {field: copied[field] for field in COPIED_FIELDS if copied.get(field) is not None}

    def _figure(self, key: str, item: BlockDraft) -> dict[str, Any]:
        amount = self.clean(fields.FIGURES[item.unit], item.amount, name := input_name("amount", key))
        if amount is None:
            self.problems.setdefault(name, Problem("figure_needed"))
            return {}
        if item.source:
            return {"lambda": rate_per_hour(amount, item.unit), "source": item.source}
        return fields.figure_fields(amount, item.unit)

    def _check_names(self) -> None:
        # The selected block comes last, so that a clash is shown where it was typed.
        seen, selected = set(), self.sketch.item
        for key, item in sorted(self.items.items(), key=lambda entry: entry[1] is selected):
            if not item.name or item.name in seen:
                problem = Problem("repeated_block" if item.name else "unnamed_block", {"given": excerpt(item.name)})
                self.problems[input_name("block-name", key)] = problem
            self.clean(fields.NAME, item.name, input_name("block-name", key))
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
