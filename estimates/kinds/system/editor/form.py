"""Turns a diagram that is being edited into a document and its result, or into what is wrong with it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from estimates.editor.forms import BoundForm, without_stale_reasons
from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.state import BlockDraft, CauseDraft, DiagramDraft
from estimates.kinds.system.links import COPIED_FIELDS, Sources
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.document import System
from reliability.engine.system.evaluation import evaluate_system
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, Standby, standbys_in, to_json
from reliability.reading.quantities import rate_per_hour
from reliability.wording.figures import NO_VALUE
from reliability.wording.system import listed

# A page evaluates its diagram at every change, so it takes less than the command does.
_MAX_WORK, _MAX_PROGRAMS = 100_000, 100
BLOCK_FIELDS = ("block-name", "source", "amount", "mttr")
CAUSE_FIELDS = ("cause-name", "cause-share")
_KEPT_FIELDS = ("seed", "reasons")


def input_name(field: str, block: str) -> str:
    """Names a field of the block with this key, or of the standby group or common cause that has it first.

    The page shows only the selection's fields, under their bare names.
    """
    return f"{field}@{block}"


class SystemForm(BoundForm):
    """Reads a diagram as a document. `saved` is the document of the revision that the editing started from."""

    unfinished = ()
    result: SystemResult | None

    def __init__(self, diagram: DiagramDraft, saved: dict[str, Any], sources: Sources, edition: Edition) -> None:
        inputs = {f"requirement.{part}": one.name for part, one in fields.REQUIREMENT.items()}
        labels = {part: one.label for part, one in fields.REQUIREMENT.items()}
        super().__init__(inputs=inputs | {"hours": fields.TIMES.name}, labels=labels)
        self.diagram, self.saved, self.sources, self.edition = diagram, saved, sources, edition
        self.blocks = diagram.in_order()
        # A document's blocks, but by key.
        self.block_fields = {key: self._block(key, block) for key, block in self.blocks.items()}
        # The standby groups whose settings could all be read, by the key of the first member.
        self.standbys: dict[str, Standby] = {}
        self._check_names()
        if sum(block.is_program for block in self.blocks.values()) > _MAX_PROGRAMS:
            self.problems["structure"] = Problem("diagram_too_slow")
        self.document = without_stale_reasons(self._document(), saved)

    def evaluated(self) -> SystemResult | None:
        """Evaluates the document for the page, allocating to the selected block."""
        return None if self.problems else self.evaluate(self._evaluate).result

    def selected_inputs(self) -> dict[str, str]:
        """Returns the page's name for each input of the selected block, its standby group and its common cause."""
        diagram = self.diagram
        owners = dict.fromkeys(BLOCK_FIELDS, diagram.node) if isinstance(diagram.node, str) else {}
        if diagram.standby:
            owners |= dict.fromkeys(fields.STANDBY, diagram.standby[1].members[0])
        if diagram.cause:
            owners |= dict.fromkeys(CAUSE_FIELDS, diagram.cause.blocks[0])
        return {input_name(field, key): field for field, key in owners.items()}

    def names_at(self, field: str, key: str) -> str:
        """Returns the names of the blocks that a field is about: one, or those of a standby group or common cause."""
        keys: Sequence[str] = [key]
        if field in fields.STANDBY:
            keys = next(one.members for one in standbys_in(self.diagram.root) if key in one.members)
        elif field in CAUSE_FIELDS:
            keys = next(cause.blocks for cause in self.diagram.causes if key in cause.blocks)
        return self.names_of(keys)

    def names_of(self, keys: Sequence[str]) -> str:
        return listed([excerpt(self.blocks[key].name) or NO_VALUE for key in keys])

    def place(self, problems: Iterable[Problem]) -> None:
        super().place(replace(one, field="hours") if one.field.startswith("hours.") else one for one in problems)

    def errors(self) -> Iterator[tuple[Problem, str, str | None]]:
        """Yields each problem with its field, or "" if no input has it, and the key of the block that it is in."""
        for name, problem in self.problems.items():
            field, _at, key = name.partition("@")
            if key in self.blocks and field in (*BLOCK_FIELDS, *CAUSE_FIELDS, *fields.STANDBY):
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
            "structure": to_json(self._structure(diagram.root)),
            "hours": self.clean(fields.TIMES, diagram.hours) or [],
        }
        if diagram.causes:
            document["common_causes"] = list(map(self._cause, diagram.causes))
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

    def _structure(self, node: Node) -> Node:
        """Returns the node with its blocks' names in place of their keys, and with its settings read."""
        if isinstance(node, str):
            return self.blocks[node].name
        if isinstance(node, Group):
            return node._replace(members=tuple(map(self._structure, node.members)))
        first = node.members[0]
        settings = {
            name: value
            for name, kept in node.settings.items()
            if (value := self.clean(fields.STANDBY[name], kept, input_name(name, first))) is not None
        }
        standby = Standby(tuple(self.blocks[key].name for key in node.members), settings)
        if len(settings) == len(node.settings):
            self.standbys[first] = standby
        return standby

    def _cause(self, cause: CauseDraft) -> dict[str, Any]:
        name = self.clean(fields.CAUSE_NAME, cause.name, input_name("cause-name", cause.blocks[0]))
        share = self.clean(fields.CAUSE_SHARE, cause.share, at := input_name("cause-share", cause.blocks[0]))
        if share is None:
            self.problems.setdefault(at, Problem("share_needed"))
        blocks = [self.blocks[key].name for key in cause.blocks]
        return ({"name": name} if name else {}) | {"blocks": blocks, "share": share}

    def _block(self, key: str, block: BlockDraft) -> dict[str, Any]:
        figure = self._program(key, block) if block.is_program else self._figure(key, block)
        if block.mttr != "":
            figure["mttr"] = self.clean(fields.REPAIR_TIME, block.mttr, input_name("mttr", key))
        elif self.diagram.requirement.keys() & {"availability", "mtbf"}:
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
