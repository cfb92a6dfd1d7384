"""Puts what was typed on the page into the sketch."""

import re
from collections.abc import Mapping
from typing import Any

from estimates.kinds.system.editor import quantities
from estimates.kinds.system.editor.edits import put
from estimates.kinds.system.editor.state import NAME_LENGTH, BlockDraft, DiagramDraft, Typed
from estimates.kinds.system.links import Sources, repair_time
from estimates.models import canonical_id
from reliability.engine.problems import Refusal
from reliability.engine.system.document import PARTS, UNITS
from reliability.engine.system.structure import Group, group
from reliability.reading.numbers import Quantity, read_number
from reliability.wording.language import decimal_mark

TYPED_SOURCE, SAME_SOURCE = "typed", "same"
_MAX_NUMBER_LENGTH = 200
_MAX_LIST_LENGTH = 30_000


def with_typed(sketch: DiagramDraft, posted: Mapping[str, str], sources: Sources) -> DiagramDraft:
    sketch = sketch.model_copy(deep=True)
    if item := sketch.item:
        _type_block(item, posted, sources)
    elif isinstance(node := sketch.node, Group):
        _type_group(sketch, node, posted.get("k", ""))
    for field, quantity in quantities.REQUIREMENT.items():
        if f"asked-{field}" in posted:
            sketch.requirement[field] = _typed(posted[f"asked-{field}"], quantity)
    sketch.requirement = {field: value for field, value in sketch.requirement.items() if value != ""}
    if "times" in posted:
        text = clean(posted["times"], _MAX_LIST_LENGTH)
        try:
            sketch.hours = read_times(text)
        except Refusal:
            sketch.hours = text
    for key, block in sketch.blocks.items():
        if (number := _whole(posted.get(f"processor-{key}", ""))) is not None:
            block.processor = number
            sketch.processors_stated |= number > 0
    return sketch


def read_times(text: str) -> list[float]:
    """Reads a list of times. A comma parts two only before a space, since it may be a decimal mark."""
    return [read_number(part, quantities.TIME, decimal_mark()) for part in re.split(r";|,\s", text) if part.strip()]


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
    """Enough of it to tell where its repair time came from."""
    if item.saved:
        figure = sources.system.revision.document["blocks"].get(item.saved)
    else:
        figure = sources.copy(item.estimate, item.revision) if item.estimate else {item.unit: item.amount}
    return (figure or {}) | {"part": item.part, "mttr": None if item.mttr == "" else item.mttr}


def clean(text: str, max_length: int) -> str:
    # PostgreSQL cannot store a null, and SVG cannot hold the other control characters.
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "", text).strip()[:max_length]


def _type_block(item: BlockDraft, posted: Mapping[str, str], sources: Sources) -> None:
    if "block-name" in posted and posted["block-name"] != item.name:
        item.name = clean(posted["block-name"], NAME_LENGTH)
    if posted.get("unit") in UNITS:
        item.unit = posted["unit"]
    if posted.get("part") in (*PARTS, ""):
        item.part = posted["part"]
    if "amount" in posted:
        item.amount = _typed(posted["amount"], quantities.FIGURES[item.unit])
    if "mttr" in posted:
        item.mttr = _typed(posted["mttr"], quantities.TIME)
    if posted.get("source") == TYPED_SOURCE:
        _unlink(item)
    else:
        link(item, posted.get("source", ""), sources)


def _type_group(sketch: DiagramDraft, node: Group, text: str) -> None:
    k, count = _whole(text), len(node.members)
    if k and k != node.k and k <= count:
        changed = group("series" if k == count else "parallel" if k == 1 else "of", node.members, k)
        sketch.restructure(put(sketch.root, sketch.selected, changed), sketch.selected)


def _typed(text: str, quantity: Quantity) -> Typed:
    try:
        return read_number(text, quantity, decimal_mark())
    except Refusal:
        return clean(text, _MAX_NUMBER_LENGTH)


def _whole(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 6 else None
