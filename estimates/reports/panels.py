"""Blocks that hold a ready drawing, or panels of other blocks, and their form on a page."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.reports.blocks import Block, Text
from estimates.reports.html.markup import text_html
from estimates.reports.html.page import block_html, blocks_html

STYLESHEET = "panels.css"


@dataclass(frozen=True)
class Drawing(Block):
    """A picture whose `svg` needs no stylesheet."""

    title: str
    svg: SafeString
    caption: Text = ""


@dataclass(frozen=True)
class Panel:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Gallery(Block):
    """Small panels side by side."""

    panels: Sequence[Panel]


@dataclass(frozen=True)
class Toggle(Block):
    """A screen shows one panel at a time, and paper shows them all."""

    key: str
    panels: Sequence[Panel]


@block_html.register
def _drawing(drawing: Drawing) -> SafeString:
    return format_html(
        '<figure class="drawing">'
        '<div class="drawing-frame" role="img" tabindex="0" aria-label="{}">{}</div>{}</figure>',
        drawing.title,
        drawing.svg,
        format_html('<figcaption class="quiet">{}</figcaption>', text_html(drawing.caption)) if drawing.caption else "",
    )


@block_html.register
def _gallery(gallery: Gallery) -> SafeString:
    return format_html('<div class="gallery">{}</div>', _panels(gallery.panels))


@block_html.register
def _toggle(toggle: Toggle) -> SafeString:
    switches = ((toggle.key, " checked" * (place == 0), panel.title) for place, panel in enumerate(toggle.panels))
    return format_html(
        '<div class="toggle"><div class="switch">{}</div><div class="toggle-panels">{}</div></div>',
        format_html_join("", '<label><input type="radio" name="{}"{}>{}</label>', switches),
        _panels(toggle.panels),
    )


def _panels(panels: Sequence[Panel]) -> SafeString:
    return format_html_join("", "<div><h3>{}</h3>{}</div>", ((one.title, blocks_html(one.blocks)) for one in panels))
