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
    diagram = state.diagram.model_copy(deep=True)
    if verb == "paste":
        _paste(diagram, state.table, as_spare=argument == SPARE)
    else:
        _restructure(diagram, verb, argument, posted)
        _resolve_notice(diagram, verb, argument, form)
    if len(diagram.blocks) > MAX_BLOCKS:
        raise Refusal(Problem("too_many", {"limit": MAX_BLOCKS}))
    Structure().read(diagram.structure, form.edition)
    state.advance(diagram)
    if verb == "paste":
        state.table = ""


def select(diagram: DiagramDraft, text: str) -> None:
    if (path := path_from(text)) is not None and edits.node_at(diagram.root, path) is not None:
        diagram.selected = path


def _restructure(diagram: DiagramDraft, verb: str, argument: str, posted: Mapping[str, str]) -> None:
    root, at, as_spare = diagram.root, diagram.selected, argument == SPARE
    match verb:
        case "select":
            select(diagram, argument)
        case "add":
            new = _spare_for(diagram, diagram.node) if as_spare else _empty_block(diagram)
            diagram.restructure(*edits.add(root, at, new, as_spare=as_spare))
        case "vote":
            members = (diagram.node, _copy(diagram, diagram.node), _copy(diagram, diagram.node))
            diagram.restructure(edits.put(root, at, group("of", members, 2)), at)
        case "reuse" if posted.get("reused") in diagram.blocks:
            diagram.restructure(*edits.add(root, at, posted["reused"], as_spare=as_spare))
        case "move" if (target := path_from(posted.get("target", ""))) is not None and edits.node_at(root, target):
            diagram.restructure(*edits.move(root, at, target, as_spare=as_spare))
        case "earlier" | "later":
            diagram.restructure(*edits.shift(root, at, -1 if verb == "earlier" else 1))
        case "remove":
            diagram.restructure(*edits.remove(root, at))


def _resolve_notice(diagram: DiagramDraft, verb: str, argument: str, form: SystemForm) -> None:
    """Applies a one-click answer to one of the page's notices."""
    sources = form.sources
    match verb:
        case "merge" if result := form.evaluated():
            keys = {block.name: key for key, block in diagram.blocks.items()}
            copies = [one.params["blocks"] for one in result.warnings if one.code == "identical_software"]
            merged = {keys[name]: keys[names[0]] for names in copies for name in names}
            diagram.restructure(edits.renamed(diagram.root, merged), diagram.selected)
        case "processors":
            diagram.processors_stated = True
            for block in diagram.blocks.values():
                block.processor = int(argument == "one" and block.is_program)
        case "link" if (key := argument.partition(",")[0]) in diagram.blocks:
            link(diagram.blocks[key], argument.partition(",")[2], sources)
        case "update":
            for key, given in form.block_fields.items():
                if estimate := sources.newer(given):
                    link(diagram.blocks[key], str(estimate.pk), sources)
        case "repair" if argument in diagram.blocks:
            mttr = form.block_fields[argument].get("program", {}).get("mttr")
            diagram.blocks[argument].mttr = "" if mttr is None else float(mttr)


def _empty_block(diagram: DiagramDraft) -> str:
    name = _("Block {number}").format(number=len(diagram.blocks) + 1)
    return diagram.new_blocks(
        [BlockDraft(name=name, part="hardware", unit=diagram.block.unit if diagram.block else "mttf")]
    )[0]


def _spare_for(diagram: DiagramDraft, node: Node) -> Node:
    """Makes a spare. A group that already has spares gets one more like its last."""
    return _copy(diagram, node.members[-1] if not isinstance(node, str) and edits.is_redundant(node) else node)


def _copy(diagram: DiagramDraft, node: Node) -> Node:
    """Copies a branch with new hardware and staff but the same software, since copies of a program fail together."""
    copied = {
        key: block
        for key in names_in(node)
        if (block := diagram.blocks[key])
        and (isinstance(node, str) or not (block.is_program or block.part == "software"))
    }
    # A spare runs on a processor of its own.
    keys = diagram.new_blocks(block.model_copy(update={"processor": 0}) for block in copied.values())
    return edits.renamed(node, dict(zip(copied, keys, strict=True)))


def _paste(diagram: DiagramDraft, text: str, *, as_spare: bool) -> None:
    """Adds a table's blocks at the selection. A row with an existing block's name gives that one new figures."""
    known, fresh = {block.name: key for key, block in diagram.blocks.items()}, []
    for block in read_blocks(text):
        if key := known.get(block.name):
            old = diagram.blocks[key]
            if old.is_program:
                raise Refusal(Problem("block_is_program", {"given": excerpt(block.name)}))
            kept = {"part": block.part or old.part, "mttr": old.mttr if block.mttr == "" else block.mttr}
            diagram.blocks[key] = block.model_copy(update=kept)
        else:
            fresh.append(block)
    root, at = diagram.root, diagram.selected
    for key in diagram.new_blocks(fresh):
        root, at = edits.add(root, at, key, as_spare=as_spare)
    diagram.restructure(root, at)
