"""Renders a report as a web page. Blocks use `format_html`: a template would take several times as long on tables."""

import hashlib
import json
import pickle
from collections.abc import Callable, Sequence
from functools import singledispatch
from itertools import chain
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Chart,
    Drawing,
    Equation,
    Gallery,
    Headline,
    Marker,
    Panel,
    Paragraph,
    Report,
    Table,
    Tile,
    Toggle,
    Working,
)
from estimates.reports.html.markup import join_html, mathml, terms_html, text_html
from estimates.reports.html.plotly_figures import figure
from estimates.reports.notation import Sign, origin_label, pieces_of, sides_of
from reliability.wording.language import current_language
from reliability.wording.language import gettext as _


def render_report(request: HttpRequest, template: str, report: Report, **context: Any) -> HttpResponse:
    return render(request, template, report_context(report, asked_tab(request)) | context)


def asked_tab(request: HttpRequest) -> str:
    return request.GET.get("tab", "")


def report_context(report: Report, tab: str) -> dict[str, Any]:
    """Builds the tab with this key, or with none the first."""
    shown = next((one for one in report.tabs if tab in ("", one.key)), None)
    if shown is None:
        raise Http404
    content, first = shown.content(), report.tabs[0]
    tabs = [
        {"key": None if one is first else one.key, "title": one.title, "is_shown": one is shown}
        for one in report.tabs
        if one is shown or not one.is_preview
    ]
    return {
        "title": report.title,
        "tabs": tabs if len(tabs) > 1 else [],
        "later_tab": "" if shown is first else shown.title,
        "is_summary": len(tabs) > 1 and (shown is first or shown.is_preview),
        "is_preview": shown.is_preview,
        "opening": blocks_html(content.opening),
        "sections": [
            {"key": one.key, "title": one.title, "html": blocks_html(one.blocks), "is_folded": one.is_folded}
            for one in content.sections
        ],
        "stylesheets": report.stylesheets,
    }


def every_tab(report: Report) -> list[dict[str, Any]]:
    return [report_context(report, tab.key) for tab in report.own_tabs]


def cached_report(identity: object, build: Callable[[], dict[str, Any]], alias: str = "default") -> dict[str, Any]:
    """Builds a report's context once, since revisions and snapshots never change. `identity` names all it shows."""
    key = hashlib.sha256(repr((current_language(), identity)).encode()).hexdigest()
    context: dict[str, Any] | None = caches[alias].get(key)
    if context is None:
        context = build()
        if len(pickle.dumps(context)) <= settings.MAX_CACHED_REPORT_BYTES:
            caches[alias].set(key, context)
    return context


def blocks_html(blocks: Sequence[Block]) -> SafeString:
    return join_html(map(block_html, blocks), "\n")


@singledispatch
def block_html(block: Block) -> SafeString:
    raise NotImplementedError(type(block))


@block_html.register
def _paragraph(paragraph: Paragraph) -> SafeString:
    return format_html('<p class="quiet">{}</p>' if paragraph.quiet else "<p>{}</p>", text_html(paragraph.text))


@block_html.register
def _callout(callout: Callout) -> SafeString:
    heading = format_html('<p class="callout-title">{}</p>', callout.title) if callout.title else ""
    return format_html(
        '<div class="callout callout-{}">{}<p>{}</p></div>', callout.tone, heading, text_html(callout.text)
    )


@block_html.register
def _caution(caution: Caution) -> SafeString:
    return block_html(caution.shown)


@block_html.register
def _working(working: Working) -> SafeString:
    return format_html('<ol class="working">{}</ol>', join_html(map(_equation, working.equations)))


@block_html.register
def _headline(headline: Headline) -> SafeString:
    tiles = join_html(map(_tile, headline.tiles))
    return format_html(
        '<div class="headline"><p class="headline-sentence">{}</p>{}{}{}</div>',
        headline.sentence,
        headline.context and format_html('<p class="headline-context">{}</p>', text_html(headline.context)),
        tiles and format_html('<dl class="tiles">{}</dl>', tiles),
        headline.footnote and format_html('<p class="headline-footnote">{}</p>', terms_html(headline.footnote)),
    )


def _tile(tile: Tile) -> SafeString:
    values = format_html("<dd>{} <small>{}</small></dd>", tile.value, tile.unit)
    if tile.average:
        pairs = ((_("typically"), f"{tile.value} {tile.unit}".strip()), (_("on average"), tile.average))
        both = format_html_join(" ", "<span><small>{}</small> {}</span>", (pair for pair in pairs if pair[1]))
        values = format_html('<dd class="pair">{}</dd>', both)
    goal = tile.goal and format_html('<span class="tile-goal">{}</span>', _("goal: {value}").format(value=tile.goal))
    return format_html(
        '<div><dt>{}</dt>{}<dd class="tile-note">{} {}</dd></div>', terms_html(tile.label), values, tile.remark, goal
    )


@block_html.register
def _table(table: Table) -> SafeString:
    classes = [SafeString(' class="numeric"' if column.numeric else "") for column in table.columns]
    headings = [text_html(column.heading) for column in table.columns]
    # On a phone a wide table is stacked, and each cell then needs its column's name.
    is_wide = len(table.columns) > 3 and not table.is_compact
    attributes = [
        format_html('{} data-label="{}"', kind, heading)
        if place and is_wide and isinstance(column.heading, str)
        else kind
        for place, (column, kind, heading) in enumerate(zip(table.columns, classes, headings, strict=True))
    ]
    # One call for each row, since a comparison has thousands of cells.
    row_format = '<tr><th scope="row"{}>{}</th>' + "<td{}>{}</td>" * (len(attributes) - 1) + "</tr>"
    heading_html = terms_html if table.has_terms else text_html
    cells = ((heading_html(first), *map(text_html, rest)) for first, *rest in table.rows)
    rows = (chain(*zip(attributes, row, strict=True)) for row in cells)
    if table.has_terms:
        headings = [terms_html(column.heading) for column in table.columns]
    return format_html(
        '<div class="table-frame" role="group" tabindex="0" aria-label="{}">'
        '<table class="{}"><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>',
        table.caption,
        "table stacks" if is_wide else "table compact" if table.is_compact else "table",
        format_html_join("", '<th scope="col"{}>{}</th>', zip(classes, headings, strict=True)),
        format_html_join("", row_format, rows),
    )


def _equation(equation: Equation) -> SafeString:
    # Browsers never break a line inside <math>, so each piece gets its own.
    (_sign, symbol), *rest = (piece for side in sides_of(equation) for piece in pieces_of(side))
    pieces = [("", mathml(symbol)), *((mathml(Sign(sign)), mathml(term)) for sign, term in rest)]
    label = origin_label(equation)
    return format_html(
        '<li><p>{}{}</p><div class="equation{}">{}<span class="unit">{}</span></div></li>',
        equation.caption,
        format_html(' <span class="badge">{}</span>', label) if label else "",
        "" if equation.figure else " general",
        format_html_join("", '<math displaystyle="true">{}{}</math>', pieces),
        equation.unit,
    )


@block_html.register
def _chart(chart: Chart) -> SafeString:
    data = json.dumps(figure(chart.plot), ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    entries = [(text_html((Marker(place), name)),) for place, name in chart.plot.key]
    return format_html(
        '<figure class="chart"><div class="plot" role="img" aria-label="{}"></div>'
        '<script type="application/json">{}</script>{}'
        '<details class="numbers{}"><summary>{}</summary>{}</details></figure>',
        chart.table.caption,
        # With no "<" left, no name can close the script element.
        SafeString(data.replace("<", "\\u003c")),
        format_html('<ul class="legend">{}</ul>', format_html_join("", "<li>{}</li>", entries)) if entries else "",
        "" if chart.prints_table else " unprinted",
        _("Show the numbers"),
        _table(chart.table),
    )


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
