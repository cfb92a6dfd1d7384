"""Puts what was typed on the page into the diagram that is being edited."""

from collections.abc import Mapping
from typing import Any

from estimates.editor.fields import Context, Field, printable
from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.edits import put
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft
from estimates.kinds.system.links import Sources, repair_time
from estimates.models import canonical_id
from reliability.engine.system.document import PARTS, UNITS
from reliability.engine.system.structure import Group, group

TYPED_SOURCE, SAME_SOURCE = "typed", "same"


def with_typed(sketch: DiagramDraft, posted: Mapping[str, str], sources: Sources) -> DiagramDraft:
    sketch = sketch.model_copy(deep=True)
    if item := sketch.item:
        _type_block(item, posted, sources)
    elif isinstance(node := sketch.node, Group):
        _type_group(sketch, node, posted.get("k", ""))
    asked = {part: _kept(one, posted, sketch.requirement.get(part, "")) for part, one in fields.REQUIREMENT.items()}
    sketch.requirement = {part: kept for part, kept in (sketch.requirement | asked).items() if kept != ""}
    sketch.hours = _kept(fields.TIMES, posted, sketch.hours) or []
    for key, block in sketch.blocks.items():
        if (number := _whole(posted.get(f"processor-{key}", ""))) is not None:
            block.processor = number
            sketch.processors_stated |= number > 0
    return sketch


def link(item: BlockDraft, estimate_id: str, sources: Sources) -> None:
    if estimate := sources.estimates.get(estimate_id):
        mttr = repair_time(_as_block(item, sources), estimate.revision.document)
        item.saved, item.estimate, item.revision = "", estimate_id, estimate.revision.number
        item.part, item.source = "software", None
        item.mttr = "" if mttr is None else mttr if isinstance(mttr, str) else float(mttr)
    elif canonical_id(estimate_id) and (log := sources.logs.get(estimate_id)):
        _unlink(item)
        item.part, item.amount, item.unit, item.source = "software", log.rate, "hour", log.fields["source"]


def _unlink(item: BlockDraft) -> None:
    item.saved, item.estimate, item.revision, item.processor, item.source = "", "", 0, 0, None


def _as_block(item: BlockDraft, sources: Sources) -> dict[str, Any]:
    """Returns enough of a block to tell where its repair time came from."""
    if item.saved:
        figure = sources.system.revision.document["blocks"].get(item.saved)
    else:
        figure = sources.copy(item.estimate, item.revision) if item.estimate else None
    return (figure or {}) | {"part": item.part, "mttr": None if item.mttr == "" else item.mttr}


def clean(text: str, max_length: int) -> str:
    return printable(text).strip()[:max_length]


def _type_block(item: BlockDraft, posted: Mapping[str, str], sources: Sources) -> None:
    item.name = _kept(fields.NAME, posted, item.name)
    if posted.get("unit") in UNITS:
        item.unit = posted["unit"]
    if posted.get("part") in (*PARTS, ""):
        item.part = posted["part"]
    item.amount = _kept(fields.FIGURES[item.unit], posted, item.amount)
    item.mttr = _kept(fields.REPAIR_TIME, posted, item.mttr)
    if posted.get("source") == TYPED_SOURCE:
        _unlink(item)
    else:
        link(item, posted.get("source", ""), sources)


def _type_group(sketch: DiagramDraft, node: Group, text: str) -> None:
    k, count = _whole(text), len(node.members)
    if k and k != node.k and k <= count:
        changed = group("series" if k == count else "parallel" if k == 1 else "of", node.members, k)
        sketch.restructure(put(sketch.root, sketch.selected, changed), sketch.selected)


def _kept(one: Field, posted: Mapping[str, str], previous: Any) -> Any:
    """Returns what the draft keeps of an input. One that was not sent stays as it is."""
    kept = one.keep(posted[one.name], previous, Context(), as_typed=True) if one.name in posted else previous
    return "" if kept is None else kept


def _whole(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 6 else None
