"""Puts what was typed on the page into the diagram that is being edited."""

from collections.abc import Mapping
from typing import Any

from estimates.editor.fields import Context, Field, printable
from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.edits import put
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft
from estimates.kinds.system.links import Sources
from estimates.models import canonical_id
from reliability.engine.system.document import PARTS, UNITS
from reliability.engine.system.structure import Group, Standby, group

TYPED_SOURCE, SAME_SOURCE = "typed", "same"


def with_typed(diagram: DiagramDraft, posted: Mapping[str, str], sources: Sources) -> DiagramDraft:
    diagram = diagram.model_copy(deep=True)
    if block := diagram.block:
        _type_block(block, posted, sources)
    elif isinstance(node := diagram.node, Group):
        _type_group(diagram, node, posted.get("k", ""))
    if standby := diagram.standby:
        path, waiting = standby
        diagram.restructure(put(diagram.root, path, _typed_standby(waiting, posted)), diagram.selected)
    if cause := diagram.cause:
        cause.name = _kept(fields.CAUSE_NAME, posted, cause.name)
        cause.share = _kept(fields.CAUSE_SHARE, posted, cause.share)
    asked = {part: _kept(one, posted, diagram.requirement.get(part, "")) for part, one in fields.REQUIREMENT.items()}
    diagram.requirement = {part: kept for part, kept in (diagram.requirement | asked).items() if kept != ""}
    diagram.hours = _kept(fields.TIMES, posted, diagram.hours) or []
    for key, block in diagram.blocks.items():
        if (number := _whole(posted.get(f"processor-{key}", ""))) is not None:
            block.processor = number
            diagram.processors_stated |= number > 0
    return diagram


def link(block: BlockDraft, estimate_id: str, sources: Sources) -> None:
    """Gives a block the figures of one of the project's programs or failure logs."""
    before = _as_block(block, sources)
    if estimate := sources.estimates.get(estimate_id):
        offered = estimate.revision.document.get("mttr")
        block.saved, block.estimate, block.revision, block.source = "", estimate_id, estimate.revision.number, None
    elif canonical_id(estimate_id) and (log := sources.logs.get(estimate_id)):
        _unlink(block)
        offered, block.amount, block.unit, block.source = log.mttr, log.rate, "hour", log.fields["source"]
    else:
        return
    mttr = sources.repair_time(before, offered)
    block.part, block.mttr = "software", "" if mttr is None else mttr if isinstance(mttr, str) else float(mttr)


def _unlink(block: BlockDraft) -> None:
    block.saved, block.estimate, block.revision, block.processor, block.source = "", "", 0, 0, None


def _as_block(block: BlockDraft, sources: Sources) -> dict[str, Any]:
    """Returns enough of a block to tell where its repair time came from."""
    if block.saved:
        figure = sources.system.revision.document["blocks"].get(block.saved)
    else:
        figure = sources.copy(block.estimate, block.revision) if block.estimate else None
    return (figure or {}) | {"source": block.source, "mttr": None if block.mttr == "" else block.mttr}


def clean(text: str, max_length: int) -> str:
    return printable(text).strip()[:max_length]


def _type_block(block: BlockDraft, posted: Mapping[str, str], sources: Sources) -> None:
    block.name = _kept(fields.NAME, posted, block.name)
    if posted.get("unit") in UNITS:
        block.unit = posted["unit"]
    if posted.get("part") in (*PARTS, ""):
        block.part = posted["part"]
    block.amount = _kept(fields.FIGURES[block.unit], posted, block.amount)
    block.mttr = _kept(fields.REPAIR_TIME, posted, block.mttr)
    if posted.get("source") == TYPED_SOURCE:
        _unlink(block)
    elif posted.get("source", SAME_SOURCE) != SAME_SOURCE:
        link(block, posted["source"], sources)


def _type_group(diagram: DiagramDraft, node: Group, text: str) -> None:
    k, count = _whole(text), len(node.members)
    if k and k != node.k and k <= count:
        changed = group("series" if k == count else "parallel" if k == 1 else "of", node.members, k)
        diagram.restructure(put(diagram.root, diagram.selected, changed), diagram.selected)


def _typed_standby(standby: Standby, posted: Mapping[str, str]) -> Standby:
    settings = {name: _kept(one, posted, standby.settings.get(name, "")) for name, one in fields.STANDBY.items()}
    settings = {name: kept for name, kept in settings.items() if kept != "" and name != "dormant"}
    dormant = standby.settings.get("dormant", 0.0)
    waiting = posted.get("waiting", before := fields.waiting_of(dormant))
    if waiting == "warm":
        # An empty answer is kept, since a warm standby has no default.
        dormant = _kept(fields.STANDBY["dormant"], posted, dormant if before == "warm" else "")
    elif waiting in ("cold", "hot"):
        dormant = float(waiting == "hot")
    is_stated = dormant != 0 or "dormant" in standby.settings
    return standby._replace(settings=({"dormant": dormant} if is_stated else {}) | settings)


def _kept(one: Field, posted: Mapping[str, str], previous: Any) -> Any:
    """Returns what the draft keeps of an input. One that was not sent stays as it is."""
    kept = one.keep(posted[one.name], previous, Context(), as_typed=True) if one.name in posted else previous
    return "" if kept is None else kept


def _whole(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 6 else None
