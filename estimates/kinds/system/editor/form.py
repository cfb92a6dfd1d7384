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
    """Reads a diagram as a document. `saved` is the document of the revision that the editing started from."""

    unfinished = ()
    result: SystemResult | None

    def __init__(self, diagram: DiagramDraft, saved: dict[str, Any], sources: Sources, edition: Edition) -> None:
        inputs = {f"requirement.{part}": one.name for part, one in fields.REQUIREMENT.items()}
        super().__init__(inputs=inputs | {"hours": fields.TIMES.name})
        self.diagram, self.saved, self.sources, self.edition = diagram, saved, sources, edition
        self.blocks = diagram.in_order()
        # A document's blocks, but by key.
        self.block_fields = {key: self._block(key, block) for key, block in self.blocks.items()}
        self._check_names()
        if sum(block.is_program for block in self.blocks.values()) > _MAX_PROGRAMS:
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
            if key in self.blocks and field in _BLOCK_FIELDS:
                yield problem, field, key
            else:
                yield problem, name if name in self.inputs.values() else "", None

    def _evaluate(self, document: dict[str, Any]) -> SystemResult:
        system, chosen = System.read(document, self.edition), (block.name,) if (block := self.diagram.block) else ()
        try:
            return evaluate_system(system.model_copy(update={"allocate": chosen}), self.edition, _MAX_WORK)
        except Refusal as refusal:
            if refusal.problems[0].code == "diagram_too_complex":
                raise Refusal(Problem("diagram_too_slow")) from None
            raise

    def _document(self) -> dict[str, Any]:
        diagram, names = self.diagram, {key: block.name for key, block in self.blocks.items()}
        document = {field: self.saved[field] for field in _KEPT_FIELDS if field in self.saved} | {
            "kind": "system",
            "blocks": {names[key]: given for key, given in self.block_fields.items()},
            "structure": to_json(renamed(diagram.root, names)),
            "hours": self.clean(fields.TIMES, diagram.hours) or [],
        }
        if diagram.requirement:
            document["requirement"] = {
                part: self.clean(fields.REQUIREMENT[part], kept) for part, kept in diagram.requirement.items()
            }
            if diagram.allocate is not None:
                document["allocate"] = [names[key] for key in diagram.allocate if key in names]
        if diagram.processors_stated:
            sharing: dict[int, list[str]] = {}
            for block in self.blocks.values():
                if block.is_program and block.processor:
                    sharing.setdefault(block.processor, []).append(block.name)
            document["processors"] = [sharing[number] for number in sorted(sharing)]
        return document

    def _block(self, key: str, block: BlockDraft) -> dict[str, Any]:
        figure = self._program(key, block) if block.is_program else self._figure(key, block)
        if block.mttr != "":
            figure["mttr"] = self.clean(fields.REPAIR_TIME, block.mttr, input_name("mttr", key))
        elif "availability" in self.diagram.requirement:
            self.problems[input_name("mttr", key)] = Problem("repair_time_needed", {"given": excerpt(block.name)})
        return figure | ({"part": block.part} if block.part else {})

    def _program(self, key: str, block: BlockDraft) -> dict[str, Any]:
        copied = self.saved["blocks"][block.saved] if block.saved else self.sources.copy(block.estimate, block.revision)
        if not copied:
            self.problems[input_name("source", key)] = Problem("link_lost")
            return {}
        return {field: copied[field] for field in COPIED_FIELDS if copied.get(field) is not None}

    def _figure(self, key: str, block: BlockDraft) -> dict[str, Any]:
        amount = self.clean(fields.FIGURES[block.unit], block.amount, name := input_name("amount", key))
        if amount is None:
            self.problems.setdefault(name, Problem("figure_needed"))
            return {}
        if block.source:
            return {"lambda": rate_per_hour(amount, block.unit), "source": block.source}
        return fields.figure_fields(amount, block.unit)

    def _check_names(self) -> None:
        # The selected block comes last, so that a clash is shown where it was typed.
        seen, selected = set(), self.diagram.block
        for key, block in sorted(self.blocks.items(), key=lambda entry: entry[1] is selected):
            if not block.name or block.name in seen:
                problem = Problem("repeated_block" if block.name else "unnamed_block", {"given": excerpt(block.name)})
                self.problems[input_name("block-name", key)] = problem
            self.clean(fields.NAME, block.name, input_name("block-name", key))
            seen.add(block.name)
