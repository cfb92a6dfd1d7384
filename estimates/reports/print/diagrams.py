"""Fits the pages' own SVG drawings to paper."""

import re
from collections.abc import Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.reports.blocks import Drawing
from estimates.reports.print.paper import TALLEST_PICTURE_MM, TEXT_WIDTH_MM, Picture
from estimates.reports.print.runs import Run, clean
from estimates.reports.print.style import INK, current_style

# A drawing's letters are 12 pixels high: about 9 points at the first scale, and 5 at the second.
_MM_A_PIXEL, MIN_MM_A_PIXEL = 0.26, 0.145


def fitted(caption: str, drawing: SafeString, key: Sequence[Run]) -> Picture:
    width, height = size_of(drawing)
    whole = framed(width, height, placed(drawing, 0, 0))
    return Picture(clean(caption), clean(whole), width * scale_of(width, height), key)


def side_by_side(caption: str, drawings: Sequence[Drawing], key: Sequence[Run]) -> Picture:
    width, height = size_of(drawings[0].svg)
    parts = (
        (placed(drawing.svg, place * width, 0), (place + 0.5) * width, height + 16, INK, drawing.title)
        for place, drawing in enumerate(drawings)
    )
    row = format_html_join("", '{}<text x="{}" y="{}" font-size="15" text-anchor="middle" fill="{}">{}</text>', parts)
    return fitted(caption, framed(width * len(drawings), height + 24, row), key)


def size_of(drawing: str) -> tuple[float, float]:
    found = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', drawing)
    assert found
    return float(found[1]), float(found[2])


def scale_of(width: float, height: float) -> float:
    return min(_MM_A_PIXEL, TEXT_WIDTH_MM / width, TALLEST_PICTURE_MM / height)


def placed(drawing: SafeString, x: float, y: float) -> SafeString:
    frame = '<svg x="{}" y="{}" width="{}" height="{}" overflow="visible">{}</svg>'
    return format_html(frame, x, y, *size_of(drawing), drawing)


def framed(width: float, height: float, content: SafeString) -> SafeString:
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}" font-family="{}">{}</svg>'
    return format_html(frame, width, height, ", ".join(current_style().fonts), content)
