"""Holds a system as it stands in the editor, which may be unfinished or invalid."""

import re
from collections.abc import Collection, Iterable
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field

from estimates.kinds.system.editor.edits import node_at, parent_of, renamed
from reliability.engine.schema import Document
from reliability.engine.system.structure import Group, Node, Path, Standby, from_json, names_in, to_json
from reliability.wording.system import in_unit

_MAX_UNDOS = 50
# Every request reads the history, so that of a large diagram is shorter.
_MAX_BLOCKS_IN_HISTORY = 8_000

# What a draft keeps of a number: see `NumberField`.
Typed = float | str


class BlockDraft(BaseModel):
    """Holds a block. Its figure is typed, or else it holds a program: as `saved`, or as an estimate's `revision`."""

    name: str
    amount: Typed = ""
    unit: str = "mttf"
    mttr: Typed = ""
    part: str = ""
    # Its name in the revision that the editing started from.
    saved: str = ""
    estimate: str = ""
    revision: int = 0
    # The failure log that its figure was copied from.
    source: dict[str, Any] | None = None
    # Programs with the same number share a processor. 0 is one of its own.
    processor: int = 0

    @property
    def is_program(self) -> bool:
        return bool(self.saved or self.estimate)

    @property
    def is_software(self) -> bool:
        return self.is_program or self.part == "software"


class CauseDraft(BaseModel):
    """Holds a common cause, with the keys of its blocks."""

    name: str = ""
    blocks: list[str]
    share: Typed = ""


class DiagramDraft(BaseModel):
    """Holds a diagram being edited. Blocks have keys, since a name may be empty or repeated while it is typed."""

    blocks: dict[str, BlockDraft]
    # A standby group's settings stand in it as they were typed.
    structure: Any
    causes: list[CauseDraft] = []
    requirement: dict[str, Typed] = {}
    hours: list[float] | str = ""
    processors_stated: bool = False
    allocate: list[str] | None = None
    selected: Path = ()

    @classmethod
    def of(cls, document: dict[str, Any]) -> Self:
        root = from_json(document["structure"])
        keys = {name: str(number) for number, name in enumerate(dict.fromkeys(names_in(root)))}
        blocks = {key: _block_draft(name, document["blocks"][name]) for name, key in keys.items()}
        processors, allocate, hours = (document.get(field) for field in ("processors", "allocate", "hours"))
        for number, names in enumerate(processors or (), 1):
            for name in names:
                blocks[keys[name]].processor = number
        return cls(
            blocks=blocks,
            structure=to_json(renamed(root, keys)),
            causes=[
                CauseDraft(
                    name=one.get("name") or "", blocks=[keys[name] for name in one["blocks"]], share=one["share"]
                )
                for one in document.get("common_causes") or ()
            ],
            requirement={field: value for field, value in (document.get("requirement") or {}).items() if value},
            hours=list(Document.model_fields["hours"].default if hours is None else hours),
            processors_stated=processors is not None,
            allocate=None if allocate is None else [keys[name] for name in allocate],
        )

    @property
    def root(self) -> Node:
        return from_json(self.structure)

    @property
    def node(self) -> Node:
        """Returns the selected block or group."""
        return node_at(self.root, self.selected) or self.root

    @property
    def block(self) -> BlockDraft | None:
        return self.blocks[node] if isinstance(node := self.node, str) else None

    @property
    def standby(self) -> tuple[Path, Standby] | None:
        """Returns the standby group that is selected, or whose member is, with its path."""
        return next(((path, node) for path, node in self._around() if isinstance(node, Standby)), None)

    @property
    def spares(self) -> Path | None:
        """Returns the path of the group in parallel that is selected, or that the selection is a branch of."""
        return next(
            (path for path, node in self._around() if isinstance(node, Group) and node.k == 1 < len(node.members)), None
        )

    @property
    def cause(self) -> CauseDraft | None:
        """Returns the common cause that fails every selected block."""
        selected = set(names_in(self.node))
        return next((cause for cause in self.causes if selected.issubset(cause.blocks)), None)

    def _around(self) -> list[tuple[Path, Node | None]]:
        """Returns the selection and the group around it, with their paths."""
        return [(self.selected, self.node), (self.selected[:-1], parent_of(self.root, self.selected))]

    def in_order(self) -> dict[str, BlockDraft]:
        return {key: self.blocks[key] for key in names_in(self.root)}

    def restructure(self, root: Node, selected: Path) -> None:
        self.structure, self.selected = to_json(root), selected
        self.blocks = self.in_order()
        self.take_out_of_causes({key for cause in self.causes for key in cause.blocks} - self.blocks.keys())

    def take_out_of_causes(self, keys: Collection[str]) -> None:
        """Takes blocks out of their common causes. A cause that is left with one block goes too."""
        for cause in self.causes:
            cause.blocks = [key for key in cause.blocks if key not in keys]
        self.causes = [cause for cause in self.causes if len(cause.blocks) > 1]

    def new_blocks(self, blocks: Iterable[BlockDraft]) -> list[str]:
        """Adds blocks, each with a name that no other has, and gives their keys."""
        taken, keys = {block.name for block in self.blocks.values()}, []
        for number, block in enumerate(blocks, max(map(int, self.blocks)) + 1):
            name = free_name(block.name, taken)
            taken.add(name)
            self.blocks[str(number)] = block.model_copy(update={"name": name})
            keys.append(str(number))
        return keys

    def says_the_same(self, other: "DiagramDraft") -> bool:
        return self.model_copy(update={"selected": other.selected}) == other


class EditorState(BaseModel):
    """Holds a diagram with its undo history, and the table that waits to be pasted into it."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    # Released drafts store it under this key.
    diagram: DiagramDraft = Field(validation_alias="sketch", serialization_alias="sketch")
    undo: list[DiagramDraft] = []
    redo: list[DiagramDraft] = []
    table: str = ""

    def advance(self, diagram: DiagramDraft) -> None:
        if not diagram.says_the_same(self.diagram):
            most = min(_MAX_UNDOS, _MAX_BLOCKS_IN_HISTORY // len(self.diagram.blocks))
            self.undo, self.redo = [*self.undo, self.diagram][-most:], []
        self.diagram = diagram

    def step(self, *, back: bool) -> None:
        source, other = (self.undo, self.redo) if back else (self.redo, self.undo)
        if source:
            other.append(self.diagram)
            self.diagram = source.pop()


def _block_draft(name: str, given: dict[str, Any]) -> BlockDraft:
    block = BlockDraft(name=name, mttr="" if given.get("mttr") is None else given["mttr"], part=given.get("part") or "")
    if given.get("program") is not None:
        block.saved = name
        return block
    block.source = given.get("source")
    block.unit = given.get("unit") or ("hour" if given.get("lambda") else "mttf")
    is_as_stored = block.unit == "mttf" and given.get("mttf")
    block.amount = (
        float(given["mttf"]) if is_as_stored else in_unit(given.get("lambda") or 1 / given["mttf"], block.unit)
    )
    return block


def free_name(name: str, taken: set[str]) -> str:
    """Returns the name, with the next number after it where it is taken."""
    numbered = re.fullmatch(r"(.*?)(\d{1,6})", name, re.DOTALL)
    stem, number = (numbered[1], int(numbered[2])) if numbered else (name + " ", 1)
    while name in taken:
        number += 1
        name = f"{stem}{number}"
    return name
