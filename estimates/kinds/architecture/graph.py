"""Draws the propagation graph as SVG: a band for each level, a box for each component, an arrow for each link."""

import math
from collections.abc import Iterator
from itertools import groupby
from textwrap import wrap

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.reports.axes import TONES
from estimates.reports.blocks import Drawing
from reliability.engine.architecture.result import ArchitectureResult, ComponentResult
from reliability.engine.problems import excerpt
from reliability.wording.architecture import share_text
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _

# Points are complex numbers, x + iy.
_BOX = complex(132, 58)
_COLUMN, _ROW, _BAND_GAP, _MARGIN = 200, 112, 10, 14
_MAX_BOXES, _MAX_ARROWS, _MAX_LABELS, _IN_A_ROW = 24, 60, 16, 4
_LETTERS_A_LINE = 17
_BENDS = (0, 26, -26, 60, -60, 100, -100, 150, -150)
_STEPS = 60
_CLEARANCE = 30
_INK, _QUIET, _ARROW = "#16232f", "#566573", "#46545f"


def propagation_graph(result: ArchitectureResult) -> Drawing:
    components = result.components
    by_downtime = sorted(range(len(components)), key=lambda place: -components[place].downtime_share if result.D else 0)
    shown = sorted(by_downtime[:_MAX_BOXES], key=lambda place: (components[place].level, place))
    centres, bands, size = _lay_out(shown, components)
    links = [link for link in result.links if link[2]]
    drawn = sorted((link for link in links if link[0] in centres and link[1] in centres), key=lambda link: -link[2])
    drawn = drawn[:_MAX_ARROWS]
    pairs = {(origin, target) for origin, target, _PL in drawn}
    routes = [
        _route(centres, origin, target, size, has_twin=(target, origin) in pairs) for origin, target, _PL in drawn
    ]
    arrows, labels = [], []
    taken: list[complex] = []
    for (origin, target, PL), points in zip(drawn, routes, strict=True):
        title = f"{excerpt(components[origin].name)} → {excerpt(components[target].name)}: PL = {exact(PL)}"
        arrows.append(_arrow(title, points, 1.2 + 2.4 * PL))
        if len(drawn) <= _MAX_LABELS:
            taken.append(
                _clearest(points, [point for other in routes if other is not points for point in other] + taken)
            )
            labels.append(_label(taken[-1], number(PL, 2)))
    boxes = [_box(components[place], centre) for place, centre in centres.items()]
    svg = format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" class="graph graph-{}" viewBox="0 0 {} {}" font-size="13" '
        'text-anchor="middle">{}</svg>',
        int(size.real) // _COLUMN,
        round(size.real),
        round(size.imag),
        format_html_join("", "{}", zip([*bands, *arrows, *boxes, *labels])),
    )
    caption = _(
        "An arrow leads from a component to one that its failure may fail, and is thicker for a higher PL. "
        "Each box gives the component's share of downtime."
    )
    if len(shown) < len(components) or len(drawn) < len(links):
        caption += " " + _(
            "Only the largest shares and the strongest links are drawn. Components: {boxes} of {components}; "
            "links: {arrows} of {links}."
        ).format(boxes=len(shown), components=len(components), arrows=len(drawn), links=len(links))
    return Drawing(_("How failures spread"), svg, caption)


def _lay_out(
    shown: list[int], components: tuple[ComponentResult, ...]
) -> tuple[dict[int, complex], list[SafeString], complex]:
    levels = {level: list(places) for level, places in groupby(shown, key=lambda place: components[place].level)}
    in_a_row_of = {
        level: math.ceil(len(places) / math.ceil(len(places) / _IN_A_ROW)) for level, places in levels.items()
    }
    width = _COLUMN * max(2, *in_a_row_of.values())
    centres, bands, top = {}, [], 0.0
    for level, places in levels.items():
        in_a_row = in_a_row_of[level]
        rows = math.ceil(len(places) / in_a_row)
        for order, place in enumerate(places):
            row, column = divmod(order, in_a_row)
            across = column - (min(in_a_row, len(places) - row * in_a_row) - 1) / 2
            centres[place] = complex(width / 2 + across * _COLUMN, top + _MARGIN + (row + 0.5) * _ROW)
        height = rows * _ROW + _MARGIN
        band = (
            '<rect y="{}" width="{}" height="{}" rx="12" fill="#f5f7f9"/>'
            '<text x="12" y="{}" text-anchor="start" font-size="11" fill="{}">{}</text>'
        )
        bands.append(format_html(band, top, width, height, top + 20, _QUIET, _("Level {level}").format(level=level)))
        top += height + _BAND_GAP
    return centres, bands, complex(width, top - _BAND_GAP)


def _is_inside(point: complex, centre: complex, margin: float) -> bool:
    offset = point - centre
    return abs(offset.real) < _BOX.real / 2 + margin and abs(offset.imag) < _BOX.imag / 2 + margin


def _route(centres: dict[int, complex], origin: int, target: int, size: complex, has_twin: bool) -> list[complex]:
    """Returns the straightest curve that stays on the page and clear of the other boxes. Opposite links bend apart."""
    start, end = centres[origin], centres[target]
    others = [centre for place, centre in centres.items() if place not in (origin, target)]
    sideways = (end - start) / abs(end - start) * 1j

    def curves() -> Iterator[list[complex]]:
        for bend in (bend for bend in _BENDS if bend > 0 or not has_twin):
            steps = (step / _STEPS for step in range(_STEPS + 1))
            curve = (start + (end - start) * part + sideways * bend * 4 * part * (1 - part) for part in steps)
            yield [point for point in curve if not _is_inside(point, start, 0) and not _is_inside(point, end, 2)]

    def collisions(curve: list[complex]) -> int:
        off_page = sum(not (4 < point.real < size.real - 4 and 4 < point.imag < size.imag - 4) for point in curve)
        return _STEPS * off_page + sum(_is_inside(point, other, 6) for point in curve[::3] for other in others)

    tried = []
    for curve in curves():
        if not (count := collisions(curve)):
            return curve
        tried.append((count, curve))
    return min(tried, key=lambda attempt: attempt[0])[1]


def _clearest(points: list[complex], obstacles: list[complex]) -> complex:
    """Places an arrow's label near its middle, unless another arrow or label is there."""
    middle = points[len(points) * 2 // 5]

    def merit(point: complex) -> float:
        clearance = min((abs(point - other) for other in obstacles), default=_CLEARANCE)
        return min(clearance, _CLEARANCE) - abs(point - middle) / 20

    return max(
        (point for point in points if abs(point - points[-1]) > 28 and abs(point - points[0]) > 14),
        key=merit,
        default=middle,
    )


def _listed(points: list[complex]) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def _arrow(title: str, points: list[complex], width: float) -> SafeString:
    tip = points[-1]
    heading = (tip - points[-2]) / abs(tip - points[-2])
    base = tip - heading * (8 + width)
    wing = heading * 1j * (3 + width * 0.8)
    shaft = [point for point in points if abs(point - tip) > 8 + width]
    return format_html(
        '<g><title>{title}</title><polyline points="{shaft}" fill="none" stroke="{colour}" stroke-width="{width}"/>'
        '<polygon points="{head}" fill="{colour}"/></g>',
        title=title,
        shaft=_listed([*shaft, base]),
        head=_listed([tip, base + wing, base - wing]),
        width=round(width, 1),
        colour=_ARROW,
    )


def _label(at: complex, text: str) -> SafeString:
    width = 7 * len(text) + 10
    return format_html(
        '<rect x="{}" y="{}" width="{width}" height="18" rx="9" fill="#fff" stroke="#c5ced6"/>'
        '<text x="{}" y="{}" font-size="11" fill="{ink}">{text}</text>',
        *(round(value, 1) for value in (at.real - width / 2, at.imag - 9, at.real, at.imag + 4)),
        width=width,
        ink=_INK,
        text=text,
    )


def _box(component: ComponentResult, centre: complex) -> SafeString:
    name, corner = excerpt(component.name), centre - _BOX / 2
    lines = wrap(name, _LETTERS_A_LINE, max_lines=2, placeholder="…")
    share = 0 if math.isnan(component.downtime_share) else component.downtime_share
    first = centre.imag - 7.5 * len(lines) + 4
    texts = ((centre.real, first + 15 * order, _INK, line) for order, line in enumerate(lines))
    return format_html(
        '<g><title>{name}</title><rect {outline} fill="#fff"/>'
        '<rect {outline} fill="{tone}" fill-opacity="{opacity}" stroke="#8795a1"/>{lines}'
        '<text x="{x}" y="{y}" font-size="12" fill="{ink}">{share}</text></g>',
        name=name,
        outline=format_html(
            'x="{}" y="{}" width="{}" height="{}" rx="10"', corner.real, corner.imag, _BOX.real, _BOX.imag
        ),
        tone=TONES["worse"],
        opacity=f"{0.4 * share:.2f}",
        lines=format_html_join("", '<text x="{}" y="{}" fill="{}" font-weight="600">{}</text>', texts),
        x=centre.real,
        y=first + 15 * len(lines) + 1,
        ink=_INK,
        share=share_text(component.downtime_share),
    )
