"""Performs the actions of the editor's buttons. An action is a verb, with an argument after a colon."""

from collections.abc import Mapping

from estimates.kinds.system.diagram.drawing import path_from
from estimates.kinds.system.editor import edits
from estimates.kinds.system.editor.form import SystemForm
from estimates.kinds.system.editor.inputs import link
from estimates.kinds.system.editor.pasting import read_blocks
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft, EditorState
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.structure import MAX_BLOCKS, Node, Structure, group, names_in
from reliability.wording.language import gettext as _

SPARE = "spare"


def perform(state: EditorState, posted: Mapping[str, str], form: SystemForm) -> None:
    """Does the posted action, or raises `Refusal` and changes nothing."""
    verb, _colon, argument = posted.get("do", "").partition(":")
    if verb in ("undo", "redo"):
        state.step(back=verb == "undo")
        return
    sketch = state.sketch.model_copy(deep=True)
    if verb == "paste":
        _paste(sketch, state.table, as_spare=argument == SPARE)
    else:
        _restructure(sketch, verb, argument, posted)
        _resolve_notice(sketch, verb, argument, form)
    if len(sketch.blocks) > MAX_BLOCKS:
        raise Refusal(Problem("too_many", {"limit": MAX_BLOCKS}))
    Structure().read(sketch.structure, form.edition)
    state.advance(sketch)
    if verb == "paste":
        state.table = ""


def select(sketch: DiagramDraft, text: str) -> None:
    if (path := path_from(text)) is not None and edits.node_at(sketch.root, path) is not None:
        sketch.selected = path


def _restructure(sketch: DiagramDraft, verb: str, argument: str, posted: Mapping[str, str]) -> None:
    root, at, as_spare = sketch.root, sketch.selected, argument == SPARE
    match verb:
        case "select":
            select(sketch, argument)
        case "add":
            new = _spare_for(sketch, sketch.node) if as_spare else _empty_block(sketch)
            sketch.restructure(*edits.add(root, at, new, as_spare=as_spare))
        case "vote":
            members = (sketch.node, _copy(sketch, sketch.node), _copy(sketch, sketch.node))
            sketch.restructure(edits.put(root, at, group("of", members, 2)), at)
        case "reuse" if posted.get("reused") in sketch.blocks:
            sketch.restructure(*edits.add(root, at, posted["reused"], as_spare=as_spare))
        case "move" if (target := path_from(posted.get("target", ""))) is not None and edits.node_at(root, target):
            sketch.restructure(*edits.move(root, at, target, as_spare=as_spare))
        case "earlier" | "later":
            sketch.restructure(*edits.shift(root, at, -1 if verb == "earlier" else 1))
        case "remove":
            sketch.restructure(*edits.remove(root, at))


def _resolve_notice(sketch: DiagramDraft, verb: str, argument: str, form: SystemForm) -> None:
    """Applies a one-click answer to one of the page's notices."""
    sources = form.sources
    match verb:
        case "merge" if result := form.evaluated():
            keys = {item.name: key for key, item in sketch.blocks.items()}
            copies = [one.params["blocks"] for one in result.warnings if one.code == "identical_software"]
            merged = {keys[name]: keys[names[0]] for names in copies for name in names}
            sketch.restructure(edits.renamed(sketch.root, merged), sketch.selected)
        case "processors":
            sketch.processors_stated = True
            for item in sketch.blocks.values():
                item.processor = int(argument == "one" and item.is_program)
        case "link" if (key := argument.partition(",")[0]) in sketch.blocks:
            link(sketch.blocks[key], argument.partition(",")[2], sources)
        case "update":
            for key, block in form.blocks.items():
                if estimate := sources.newer(block):
                    link(sketch.blocks[key], str(estimate.pk), sources)
        case "repair" if argument in sketch.blocks:
            mttr = form.blocks[argument].get("program", {}).get("mttr")
            sketch.blocks[argument].mttr = "" if mttr is None else float(mttr)


def _empty_block(sketch: DiagramDraft) -> str:
    name = _("Block {number}").format(number=len(sketch.blocks) + 1)
    return sketch.new_blocks(
        [BlockDraft(name=name, part="hardware", unit=sketch.item.unit if sketch.item else "mttf")]
    )[0]


def _spare_for(sketch: DiagramDraft, node: Node) -> Node:
    """Makes a spare. A group that already has spares gets one more like its last."""
    return _copy(sketch, node.members[-1] if not isinstance(node, str) and edits.is_redundant(node) else node)


def _copy(sketch: DiagramDraft, node: Node) -> Node:
    """Copies a branch with new hardware and staff but the same software, since copies of a program fail together."""
    copied = {
        key: item
        for key in names_in(node)
        if (item := sketch.blocks[key]) and (isinstance(node, str) or not (item.is_program or item.part == "software"))
    }
    # A spare runs on a processor of its own.
    keys = sketch.new_blocks(item.model_copy(update={"processor": 0}) for item in copied.values())
    return edits.renamed(node, dict(zip(copied, keys, strict=True)))


def _paste(sketch: DiagramDraft, text: str, *, as_spare: bool) -> None:
    """Adds a table's blocks at the selection. A row with an existing block's name gives that one new figures."""
    known, fresh = {item.name: key for key, item in sketch.blocks.items()}, []
    for item in read_blocks(text):
        if key := known.get(item.name):
            old = sketch.blocks[key]
            if old.is_program:
                raise Refusal(Problem("block_is_program", {"given": excerpt(item.name)}))
            kept = {"part": item.part or old.part, "mttr": old.mttr if item.mttr == "" else item.mttr}
            sketch.blocks[key] = item.model_copy(update=kept)
        else:
            fresh.append(item)
    root, at = sketch.root, sketch.selected
    for key in sketch.new_blocks(fresh):
        root, at = edits.add(root, at, key, as_spare=as_spare)
    sketch.restructure(root, at)
