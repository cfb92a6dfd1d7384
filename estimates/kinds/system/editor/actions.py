"""Performs the actions of the editor's buttons. An action is a verb, with an argument after a colon."""

from collections import Counter
from collections.abc import Mapping, Sequence

from estimates.kinds.system.diagram.drawing import path_from
from estimates.kinds.system.editor import causes, edits
from estimates.kinds.system.editor.form import SystemForm
from estimates.kinds.system.editor.inputs import link
from estimates.kinds.system.editor.pasting import read_blocks
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft, EditorState
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.structure import (
    MAX_BLOCKS,
    MAX_STANDBY,
    MIN_STANDBY,
    Node,
    Path,
    group,
    names_in,
    places_of_names,
    standbys_in,
)
from reliability.wording.language import gettext as _

SPARE = "spare"


def perform(state: EditorState, posted: Mapping[str, str], form: SystemForm) -> Sequence[Problem]:
    """Does the posted action and returns its notes on a pasted table, or raises `Refusal` and changes nothing."""
    verb, _colon, argument = posted.get("do", "").partition(":")
    if verb in ("undo", "redo"):
        state.step(back=verb == "undo")
        return ()
    notes: Sequence[Problem] = ()
    diagram = state.diagram.model_copy(deep=True)
    if verb == "paste":
        blocks, notes = read_blocks(state.table)
        _paste(diagram, blocks, as_spare=argument == SPARE)
    else:
        _restructure(diagram, verb, argument, posted)
        _change_cause(diagram, verb, posted, form)
        _resolve_notice(diagram, verb, argument, form)
    if not diagram.says_the_same(state.diagram):
        _check(diagram)
        causes.cover_standbys(diagram)
    state.advance(diagram)
    if verb == "paste":
        state.table = ""
    return notes


def select(diagram: DiagramDraft, text: str) -> None:
    if (path := _path_in(diagram, text)) is not None:
        diagram.selected = path


def _path_in(diagram: DiagramDraft, text: str) -> Path | None:
    path = path_from(text)
    return None if path is None or edits.node_at(diagram.root, path) is None else path


def _restructure(diagram: DiagramDraft, verb: str, argument: str, posted: Mapping[str, str]) -> None:
    root, at, as_spare = diagram.root, diagram.selected, argument == SPARE
    match verb:
        case "select" | "cause":
            select(diagram, argument)
        case "add" if as_spare:
            _add_spare(diagram)
        case "add":
            diagram.restructure(*edits.add(root, at, _empty_block(diagram), as_spare=False))
        case "standby":
            _add_standby(diagram)
        case "parallel" if diagram.standby:
            path, standby = diagram.standby
            diagram.restructure(edits.put(root, path, group("parallel", standby.members)), at)
        case "vote":
            members = (diagram.node, _copy(diagram, diagram.node), _copy(diagram, diagram.node))
            diagram.restructure(edits.put(root, at, group("of", members, 2)), at)
        case "reuse" if posted.get("reused") in diagram.blocks:
            diagram.restructure(*edits.add(root, at, posted["reused"], as_spare=as_spare))
        case "move" if (target := _path_in(diagram, posted.get("target", ""))) is not None:
            diagram.restructure(*edits.move(root, at, target, as_spare=as_spare))
        case "earlier" | "later":
            diagram.restructure(*edits.shift(root, at, -1 if verb == "earlier" else 1))
        case "remove":
            diagram.restructure(*edits.remove(root, at))


def _change_cause(diagram: DiagramDraft, verb: str, posted: Mapping[str, str], form: SystemForm) -> None:
    match verb:
        case "join" if (path := _path_in(diagram, posted.get("partner", ""))) is not None:
            others = names_in(edits.node_at(diagram.root, path) or diagram.node)
            causes.join(diagram, others, causes.assumed_in(diagram, form.evaluated()))
        case "leave":
            causes.leave(diagram)
        case "dissolve" if diagram.cause:
            diagram.take_out_of_causes(diagram.cause.blocks)
        case "restate" if cause := causes.assumed_for_selection(diagram, form.evaluated()):
            diagram.causes.append(cause)


def _resolve_notice(diagram: DiagramDraft, verb: str, argument: str, form: SystemForm) -> None:
    """Applies a one-click answer to one of the page's notices."""
    sources = form.sources
    match verb:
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
            mttr = sources.offered_repair_time(form.block_fields[argument])
            diagram.blocks[argument].mttr = "" if mttr is None else float(mttr)


def _empty_block(diagram: DiagramDraft) -> str:
    name = _("Block {number}").format(number=len(diagram.blocks) + 1)
    return diagram.new_blocks(
        [BlockDraft(name=name, part="hardware", unit=diagram.block.unit if diagram.block else "mttf")]
    )[0]


def _add_spare(diagram: DiagramDraft) -> None:
    """Adds a spare. A group that already has spares gets one more like its last."""
    node = diagram.node
    spare = _copy(diagram, node.members[-1] if not isinstance(node, str) and edits.is_redundant(node) else node)
    diagram.restructure(*edits.add(diagram.root, diagram.selected, spare, as_spare=True))


def _add_standby(diagram: DiagramDraft) -> None:
    """Turns the selected spares into a standby group, or gives the selection a spare that waits."""
    if diagram.standby:
        _add_spare(diagram)
    elif (path := diagram.spares) is not None:
        diagram.restructure(*edits.make_standby(diagram.root, path))
    else:
        pair = group("parallel", (diagram.node, _copy(diagram, diagram.node)))
        diagram.restructure(*edits.make_standby(edits.put(diagram.root, diagram.selected, pair), diagram.selected))


def _copy(diagram: DiagramDraft, node: Node) -> Node:
    """Copies a branch with new hardware and staff but the same software, since copies of a program fail together."""
    # A standby's member can stand nowhere else, so it is copied whatever it is.
    own = {node} if isinstance(node, str) else {key for standby in standbys_in(node) for key in standby.members}
    copied = [key for key in dict.fromkeys(names_in(node)) if key in own or not diagram.blocks[key].is_software]
    # A spare runs on a processor of its own.
    keys = diagram.new_blocks([diagram.blocks[key].model_copy(update={"processor": 0}) for key in copied])
    copies = dict(zip(copied, keys, strict=True))
    causes.follow_copies(diagram, copies)
    return edits.renamed(node, copies)


def _check(diagram: DiagramDraft) -> None:
    """Refuses a structure that no figures could make valid."""
    if len(diagram.blocks) > MAX_BLOCKS:
        raise Refusal(Problem("too_many", {"limit": MAX_BLOCKS}))
    uses = Counter(key for _field, key in places_of_names(diagram.structure))
    for standby in standbys_in(diagram.root):
        names = {key: excerpt(diagram.blocks[key].name) for key in standby.members}
        if elsewhere := [name for key, name in names.items() if uses[key] > 1]:
            raise Refusal(Problem("standby_elsewhere", {"given": elsewhere[0]}))
        if len(names) > MAX_STANDBY:
            size = {"given": names[standby.members[0]], "least": MIN_STANDBY, "limit": MAX_STANDBY}
            raise Refusal(Problem("standby_size", size))


def _paste(diagram: DiagramDraft, blocks: Sequence[BlockDraft], *, as_spare: bool) -> None:
    """Adds a table's blocks at the selection. A row with an existing block's name gives that one new figures."""
    known, fresh = {block.name: key for key, block in diagram.blocks.items()}, []
    for block in blocks:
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
