"""Draws a system's diagram as SVG. Colours are attributes, so the picture stands without a stylesheet."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.kinds.system.diagram.layout import BOX_HEIGHT, BOX_WIDTH, Shape, lay_out
from estimates.reports.axes import SERIES
from estimates.reports.blocks import Block
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, Path, names_in
from reliability.wording import system as words
from reliability.wording.figures import percent
from reliability.wording.language import gettext as _

# Each part's place among the charts' colours.
PART_TONES = {"software": 1, "staff": 2, "hardware": 3, "other": 8}
_INK, _QUIET, _TRACK, _DANGER = "#16232f", "#566573", "#e6ebef", "#b3261e"
_MAX_NAME_SHOWN, _BAR_LENGTH = 19, 74
# Up to this width a diagram shrinks to fit its card. A wider one scrolls, so that its text stays legible.
_WIDEST_TO_FIT = 1000


@dataclass(frozen=True)
class Box:
    name: str
    part: str | None
    figure: str
    mttr: float | None = None
    share: float | None = None
    is_single_point: bool = False
    has_problem: bool = False


@dataclass(frozen=True)
class Drawing(Block):
    structure: Node
    # By their names in the structure.
    boxes: Mapping[str, Box]
    # With a selection, every box and group is a link that selects it.
    selected: Path | None = None
    # What those links keep of the page's query.
    query: str = ""


def drawing_of(result: SystemResult) -> Drawing:
    return Drawing(result.root, boxes_of(result))


def boxes_of(result: SystemResult) -> dict[str, Box]:
    single_points = set(result.single_points)
    return {
        name: Box(name, block.part, words.block_figure(block), block.mttr, result.shares[name], name in single_points)
        for name, block in result.blocks.items()
    }


def path_text(path: Path) -> str:
    return "-".join(["0", *map(str, path)])


def path_from(text: str) -> Path | None:
    steps = text.split("-")
    return tuple(map(int, steps[1:])) if all(step.isdecimal() and len(step) < 9 for step in steps) else None


def key_html(drawing: Drawing) -> SafeString:
    boxes, names = drawing.boxes.values(), names_in(drawing.structure)
    parts = {box.part or "other" for box in boxes}
    entries = [
        (f"swatch series-{tone}", "", words.part_name(part)) for part, tone in PART_TONES.items() if part in parts
    ]
    if any(box.share is not None for box in boxes):
        entries.append(("key-bar", "", _("Share of failures")))
    if any(box.is_single_point for box in boxes):
        entries.append(("key-badge is-danger", "!", _("Single point of failure")))
    if len(set(names)) < len(names):
        entries.append(("key-badge", "=", _("One block, drawn more than once")))
    items = format_html_join("", '<li><span class="{}">{}</span>{}</li>', entries)
    return format_html('<ul class="diagram-key">{}</ul>', items)


def svg(drawing: Drawing, uses: Counter[str] | None = None) -> SafeString:
    """Draws the diagram. Where it is a part of a larger one, `uses` counts each block in the whole."""
    layout, uses = lay_out(drawing.structure), uses or Counter(names_in(drawing.structure))
    frames, boxes = [], []
    for shape in layout.shapes:
        if isinstance(shape.node, Group):
            frames.append(_selectable(drawing, shape, *_frame(shape, shape.node, drawing.selected is not None)))
        else:
            boxes.append(_selectable(drawing, shape, *_box(drawing.boxes[shape.node], uses[shape.node] > 1)))
    ends = ((round(x), round(y), _INK) for x, y in layout.terminals)
    return format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" class="{fit}" viewBox="0 0 {width} {height}" width="{width}" '
        'height="{height}" font-size="12" fill="{quiet}">{frames}<path d="{wires}" fill="none" stroke="#8795a1" '
        'stroke-width="2" stroke-linecap="round" pointer-events="none"/>{ends}{boxes}</svg>',
        fit="fits" if layout.width <= _WIDEST_TO_FIT else "scrolls",
        width=round(layout.width),
        height=round(layout.height),
        quiet=_QUIET,
        frames=format_html_join("", "{}", zip(frames)),
        wires="".join(f"M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" for x1, y1, x2, y2 in layout.wires),
        ends=format_html_join("", '<circle cx="{}" cy="{}" r="5" fill="{}"/>', ends),
        boxes=format_html_join("", "{}", zip(boxes)),
    )


def _selectable(drawing: Drawing, shape: Shape, label: str, content: str) -> SafeString:
    placed = '<g transform="translate({} {})"><title>{}</title>{}</g>'
    inner = format_html(placed, round(shape.x), round(shape.y), label, content)
    if drawing.selected is None:
        return inner
    return format_html(
        '<a id="at-{0}" class="{1}" href="?{5}&amp;at={0}#diagram" data-do="select:{0}" aria-label="{2}"{3}>{4}</a>',
        path_text(shape.path),
        "node-group" if isinstance(shape.node, Group) else "node-block",
        label,
        SafeString(' aria-current="true"' if shape.path == drawing.selected else ""),
        inner,
        drawing.query,
    )


def _frame(shape: Shape, group: Group, is_editable: bool) -> tuple[str, str]:
    name = words.group_name(group)
    if group.form == "series" and not is_editable:
        return name, ""
    emphasis = format_html(' font-weight="700" fill="{}"', _INK) if group.form == "of" else ""
    frame = (
        '<rect class="outline" width="{}" height="{}" rx="12" fill="#33475b" fill-opacity="0.035" stroke="#c5ced6" '
        'stroke-dasharray="4 4"/><text x="12" y="17"{}>{}</text>'
    )
    return name, format_html(frame, round(shape.width), round(shape.height), emphasis, name)


def _box(box: Box, is_shared: bool) -> tuple[str, str]:
    colour = SERIES[PART_TONES[box.part or "other"] - 1]
    repair = "" if box.mttr is None else _("repair {time}").format(time=words.repair_time(box.mttr))
    share = "" if box.share is None else words.share_of_failures(box.share)
    badges = [*([("!", _DANGER)] if box.is_single_point else []), *([("=", _QUIET)] if is_shared else [])]
    content = format_html(
        '<rect class="outline" width="{width}" height="{height}" rx="9" fill="#fff" stroke="{outline}"/>'
        '<rect x="5" y="9" width="3.5" height="{stripe}" rx="1.75" fill="{colour}"/>'
        # An inner picture clips whatever is wider than the box.
        '<svg width="{inner}" height="{height}">'
        '<text x="14" y="22" font-size="13" font-weight="600" fill="{ink}">{name}</text>'
        '<text x="14" y="40" fill="{tone}">{figure}</text><text x="14" y="56">{repair}</text>{bar}</svg>{badges}',
        width=BOX_WIDTH,
        height=BOX_HEIGHT,
        inner=BOX_WIDTH - 4,
        stripe=BOX_HEIGHT - 18,
        outline=_DANGER if box.has_problem else "#b4bfc9",
        tone=_DANGER if box.has_problem else _QUIET,
        colour=colour,
        ink=_INK,
        name=_shortened(box.name),
        figure=box.figure,
        repair=repair,
        bar="" if box.share is None else _share_bar(box.share, colour),
        badges=format_html_join(
            "",
            '<circle cx="{0}" r="8" fill="{2}"/>'
            '<text x="{0}" y="4" text-anchor="middle" font-size="11" font-weight="700" fill="#fff">{1}</text>',
            ((BOX_WIDTH - 14 - 20 * place, *badge) for place, badge in enumerate(badges)),
        ),
    )
    said = [
        box.name,
        words.part_name(box.part),
        box.figure,
        repair,
        share and f"{_('Share of failures')} {share}",
        _("single point of failure") if box.is_single_point else "",
    ]
    return "; ".join(filter(None, said)), content


def _share_bar(share: float, colour: str) -> SafeString:
    label = words.share_of_failures(share)
    if 0 < min(share, 1 - share) < 1e-4:
        # In words, these would not fit.
        label = f"< {percent(1e-4)}" if share < 0.5 else f"> {percent(1 - 1e-4, 4)}"
    bars = ((f"{_BAR_LENGTH * part:.1f}", fill) for part, fill in ((1, _TRACK), (share, colour)))
    tracks = format_html_join("", '<rect x="14" y="68" height="6" rx="3" width="{}" fill="{}"/>', bars)
    text = '{}<text x="{}" y="75" text-anchor="end" font-weight="600" fill="{}">{}</text>'
    return format_html(text, tracks, BOX_WIDTH - 9, _INK, label)


def _shortened(name: str) -> str:
    """Shortens a name in the middle, since spares differ in their last letters."""
    return name if len(name) <= _MAX_NAME_SHOWN else f"{name[: _MAX_NAME_SHOWN - 6].rstrip()}…{name[-4:]}"
