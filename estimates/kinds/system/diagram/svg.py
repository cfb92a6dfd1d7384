"""Draws a system's diagram as SVG. Colours are attributes, so the picture stands without a stylesheet."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.kinds.system.diagram.drawing import PART_TONES, Box, Drawing, path_text
from estimates.kinds.system.diagram.layout import (
    BOX_HEIGHT,
    BOX_WIDTH,
    FOOTER,
    Layout,
    Shape,
    Wire,
    boxes_in_a_row,
    in_rows,
    is_series,
    lay_out,
)
from estimates.reports.axes import SERIES
from reliability.engine.system.structure import Group, Path, Standby, names_in, standbys_in
from reliability.wording import system as words
from reliability.wording.figures import percent
from reliability.wording.language import gettext as _

_INK, _QUIET, _WIRE, _TRACK, _DANGER = "#16232f", "#566573", "#8795a1", "#e6ebef", "#b3261e"
_MAX_NAME_SHOWN, _BAR_LENGTH, _LINE_HEIGHT = 19, 74, 16
# Up to this width a diagram shrinks to fit its card. A wider one scrolls, so that its text stays legible.
_WIDEST_TO_FIT = 1000


def svg(drawing: Drawing, uses: Counter[str] | None = None) -> SafeString:
    """Draws the diagram above its common causes. For a part of a diagram, `uses` counts the whole's blocks."""
    layout, uses = lay_out(drawing.structure), uses or Counter(names_in(drawing.structure))
    roles = {
        name: _("spare {number}").format(number=place) if place else _("runs first")
        for standby in standbys_in(drawing.structure)
        for place, name in enumerate(standby.members)
    }
    frames, boxes = [], []
    first_struck: dict[str, Path] = {}
    for shape in layout.shapes:
        if isinstance(node := shape.node, str):
            box = drawing.boxes[node]
            first_struck.setdefault(box.letter, shape.path)
            drawn = _placed(shape.x, shape.y, *_block(box, drawing.bars, roles.get(node, ""), uses[node] > 1))
            boxes.append(_selectable(drawing, shape.path, "node-block", drawn))
        else:
            drawn = _placed(shape.x, shape.y, *_frame(drawing, shape, node))
            frames.append(_selectable(drawing, shape.path, "node-group", drawn))
    corners, height = in_rows(len(drawing.causes), layout.width, layout.height)
    for cause, corner in zip(drawing.causes, corners, strict=True):
        boxes.append(_to_cause(drawing, first_struck[cause.letter], _placed(*corner, *_cause(cause, drawing.bars))))
    return _picture(layout.width, height, [*frames, _wiring(layout), *boxes])


def cause_rows(drawing: Drawing, width: float) -> Iterator[SafeString]:
    """Draws the common causes alone, a row at a time, so that a page may end between two rows."""
    for start in range(0, len(drawing.causes), count := boxes_in_a_row(width)):
        causes = drawing.causes[start : start + count]
        corners, height = in_rows(len(causes), width, 0)
        boxes = (_placed(*corner, *_cause(one, drawing.bars)) for one, corner in zip(causes, corners, strict=True))
        yield _picture(width, height, boxes)


def _picture(width: float, height: float, parts: Iterable[str]) -> SafeString:
    return format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" class="{fit}" viewBox="0 0 {width} {height}" width="{width}" '
        'height="{height}" font-size="12" fill="{quiet}">{parts}</svg>',
        fit="fits" if width <= _WIDEST_TO_FIT else "scrolls",
        width=round(width),
        height=round(height),
        quiet=_QUIET,
        parts=format_html_join("", "{}", zip(parts)),
    )


def _wiring(layout: Layout) -> SafeString:
    def path(wires: Sequence[Wire], colour: str, dashes: str = "none") -> SafeString:
        line = '<path d="{}" fill="none" stroke="{}" stroke-width="2" stroke-linecap="round" stroke-dasharray="{}"/>'
        steps = "".join(f"M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" for x1, y1, x2, y2 in wires)
        return format_html(line, steps, colour, dashes) if wires else SafeString()

    dots = [(round(x), round(y), 5, _INK) for x, y in layout.terminals]
    for x1, y1, x2, y2 in layout.switches:
        dots += [(round(x), round(y), 3, _INK) for x, y in ((x1, y1), (x2, y2), (x2, 2 * y1 - y2))]
    return format_html(
        '<g pointer-events="none">{}{}{}{}</g>',
        path(layout.wires, _WIRE),
        path(layout.idle_wires, _WIRE, "2 5"),
        path(layout.switches, _INK),
        format_html_join("", '<circle cx="{}" cy="{}" r="{}" fill="{}"/>', dots),
    )


def _placed(x: float, y: float, label: str, content: str) -> SafeString:
    return format_html('<g transform="translate({} {})"><title>{}</title>{}</g>', round(x), round(y), label, content)


def _selectable(drawing: Drawing, path: Path, sort: str, content: SafeString) -> SafeString:
    if drawing.selected is None:
        return content
    link = '<a id="at-{0}" class="{1}" href="?{2}&amp;at={0}#diagram" data-do="select:{0}"{3}>{4}</a>'
    current = SafeString(' aria-current="true"' if path == drawing.selected else "")
    return format_html(link, path_text(path), sort, drawing.query, current, content)


def _to_cause(drawing: Drawing, path: Path, content: SafeString) -> SafeString:
    """Links a common cause to its first block, among whose fields its own stand."""
    if drawing.selected is None:
        return content
    link = '<a class="node-cause" href="?{0}&amp;at={1}#fold-cause" data-do="cause:{1}">{2}</a>'
    return format_html(link, drawing.query, path_text(path), content)


def _frame(drawing: Drawing, shape: Shape, group: Group | Standby) -> tuple[str, str]:
    """Returns a group's words for a screen reader, and its picture."""
    box = drawing.standbys[group.members[0]] if isinstance(group, Standby) else Box(words.group_name(group), ())
    if is_series(group) and drawing.selected is None:
        return box.name, ""
    is_stressed = isinstance(group, Standby) or group.form == "of"
    top = shape.height - FOOTER
    content = format_html(
        '<rect class="outline" width="{}" height="{}" rx="12" fill="#33475b" fill-opacity="0.035" stroke="{}" '
        'stroke-dasharray="4 4"/><text x="12" y="17"{}>{}</text>{}{}',
        round(shape.width),
        round(shape.height),
        _DANGER if box.has_problem else "#c5ced6",
        format_html(' font-weight="700" fill="{}"', _INK) if is_stressed else "",
        box.name,
        _lines(box, top + 10),
        _share_bar(box, top + 54),
    )
    return _said(box, drawing.bars), content


def _block(box: Box, bars: str, role: str, is_shared: bool) -> tuple[str, str]:
    stripe = '<rect x="5" y="9" width="3.5" height="{}" rx="1.75" fill="{}"/>'
    extra = format_html(stripe, BOX_HEIGHT - 18, _colour(box))
    if role:
        extra += format_html('<text x="14" y="74" font-weight="600" fill="{}">{}</text>', _INK, role)
    cause = box.letter and _("common cause {letter}").format(letter=box.letter)
    return _said(box, bars, words.part_name(box.part), role, cause), _card(box, extra, is_shared)


def _cause(box: Box, bars: str) -> tuple[str, str]:
    return _said(box, bars, _("common cause {letter}").format(letter=box.letter)), _card(box)


def _card(box: Box, extra: str = "", is_shared: bool = False) -> SafeString:
    badges = [*([("!", _DANGER)] if box.is_single_point else []), *([("=", _QUIET)] if is_shared else [])]
    return format_html(
        '<rect class="outline" width="{width}" height="{height}" rx="9" fill="#fff" stroke="{outline}"/>{extra}'
        # An inner picture clips whatever is wider than the box.
        '<svg width="{inner}" height="{height}"><text x="14" y="22" font-size="13" font-weight="600" fill="{ink}">'
        "{name}</text>{lines}{bar}</svg>{badges}{letter}",
        width=BOX_WIDTH,
        height=BOX_HEIGHT,
        inner=BOX_WIDTH - 4,
        outline=_DANGER if box.has_problem else "#b4bfc9",
        extra=extra,
        ink=_INK,
        name=_shortened(box.name),
        lines=_lines(box, 40),
        bar=_share_bar(box, 68),
        badges=format_html_join(
            "",
            '<circle cx="{0}" r="8" fill="{2}"/>'
            '<text x="{0}" y="4" text-anchor="middle" font-size="11" font-weight="700" fill="#fff">{1}</text>',
            ((BOX_WIDTH - 14 - 20 * place, *badge) for place, badge in enumerate(badges)),
        ),
        letter=box.letter and _letter(box.letter, BOX_WIDTH - 6 - 20 * len(badges)),
    )


def _letter(letter: str, right: int) -> SafeString:
    """Draws a common cause's letter in a square, which stays apart from the round badges in black and white."""
    half = 4 + 4 * len(letter)
    return format_html(
        '<rect x="{0}" y="-8" width="{1}" height="16" rx="2" fill="#ffe9b8" stroke="{3}"/>'
        '<text x="{2}" y="4" text-anchor="middle" font-size="11" font-weight="700" fill="{3}">{4}</text>',
        right - 2 * half,
        2 * half,
        right - half,
        _INK,
        letter,
    )


def _lines(box: Box, top: float) -> SafeString:
    # The first line is the one that says what is missing.
    tones = (_DANGER if box.has_problem and not place else _QUIET for place in range(len(box.lines)))
    lines = (
        (round(top + _LINE_HEIGHT * place), *line) for place, line in enumerate(zip(tones, box.lines, strict=True))
    )
    return format_html_join("", '<text x="14" y="{}" fill="{}">{}</text>', lines)


def _colour(box: Box) -> str:
    return SERIES[PART_TONES[box.part or "other"] - 1]


def _share_bar(box: Box, top: float) -> str:
    if (share := box.share) is None:
        return ""
    label = words.share_of_failures(share)
    if 0 < min(share, 1 - share) < 1e-4:
        # In words, these would not fit.
        label = f"< {percent(1e-4)}" if share < 0.5 else f"> {percent(1 - 1e-4, 4)}"
    bars = ((round(top), f"{_BAR_LENGTH * part:.1f}", fill) for part, fill in ((1, _TRACK), (share, _colour(box))))
    tracks = format_html_join("", '<rect x="14" y="{}" height="6" rx="3" width="{}" fill="{}"/>', bars)
    text = '{}<text x="{}" y="{}" text-anchor="end" font-weight="600" fill="{}">{}</text>'
    return format_html(text, tracks, BOX_WIDTH - 9, round(top + 7), _INK, label)


def _said(box: Box, bars: str, *more: str) -> str:
    share = "" if box.share is None else f"{bars} {words.share_of_failures(box.share)}"
    single_point = _("single point of failure") if box.is_single_point else ""
    return "; ".join(filter(None, [box.name, *more, *box.lines, share, single_point]))


def _shortened(name: str) -> str:
    """Shortens a name in the middle, since spares differ in their last letters."""
    return name if len(name) <= _MAX_NAME_SHOWN else f"{name[: _MAX_NAME_SHOWN - 6].rstrip()}…{name[-4:]}"
