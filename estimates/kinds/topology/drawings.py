"""Draws a small picture of each topology, with a line for every link that its formula counts."""

from itertools import combinations, pairwise

from django.utils.html import format_html, format_html_join

from estimates.reports.axes import colour
from estimates.reports.blocks import Drawing
from reliability.wording.topology import topology_name

Point = tuple[int, int]

_IN, _OUT = (8, 55), (172, 55)
_ROW = [(45, 55), (90, 55), (135, 55)]
_STACK = [(90, 19), (90, 55), (90, 91)]
_TREE = [(90, 30), (55, 62), (125, 62), (32, 94), (78, 94)]
_SQUARE = [(52, 22), (128, 22), (52, 88), (128, 88)]

# The modules, the ends where data comes in or goes out, and the links.
_SHAPES: dict[str, tuple[list[Point], list[Point], list[tuple[Point, Point]]]] = {
    "series": (_ROW, [_IN, _OUT], list(pairwise([_IN, *_ROW, _OUT]))),
    "parallel": (_STACK, [_IN, _OUT], [(end, module) for module in _STACK for end in (_IN, _OUT)]),
    "hierarchical": (
        _TREE,
        [(90, 6)],
        [((90, 6), _TREE[0]), *((_TREE[(child - 1) // 2], _TREE[child]) for child in range(1, len(_TREE)))],
    ),
    "matrix": (_SQUARE, [], list(combinations(_SQUARE, 2))),
}


def drawing(name: str, series: int) -> Drawing:
    """Draws a topology in the colour of its curve, which is number `series` on the chart."""
    modules, ends, links = _SHAPES[name]
    # Each pair of a matrix is linked both ways: a wide line with a white core shows as two.
    strokes = [("#8795a1", 6), ("#fff", 3)] if name == "matrix" else [("#8795a1", 1.6)]
    lines = ((*start, *end, *stroke) for start, end in links for stroke in strokes)
    boxes = ((x - 14, y - 10, colour(series)) for x, y in modules)
    svg = format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" class="sketch" viewBox="0 0 180 110">{}{}{}</svg>',
        format_html_join("", '<line x1="{}" y1="{}" x2="{}" y2="{}" stroke="{}" stroke-width="{}"/>', lines),
        format_html_join("", '<circle cx="{}" cy="{}" r="3.5" fill="#566573"/>', ends),
        format_html_join("", '<rect x="{}" y="{}" width="28" height="20" rx="5" fill="{}"/>', boxes),
    )
    return Drawing(topology_name(name), svg)
