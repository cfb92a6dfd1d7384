"""Serves the impact preview. It counts every estimate, and names only those that the methodologist may open."""

import bisect
import heapq
import math
import statistics
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any, Literal
from uuid import UUID

from django.http import HttpResponse
from django.views.decorators.http import require_safe

from coefficients_admin.models import Edition
from coefficients_admin.workbench.pages import edition_page, methodologist_required
from estimates import access
from estimates.access import Action
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate
from estimates.pages.editions.impact import Impact, impact_of
from estimates.reports.blocks import (
    Aside,
    Axis,
    Bar,
    BarChart,
    Block,
    Chart,
    Headline,
    Link,
    Paragraph,
    Table,
    Text,
    Tile,
    figures_table,
)
from estimates.reports.html.page import blocks_html
from estimates.web import SignedInRequest
from reliability.engine.authoring.checks import edition_problems
from reliability.wording.figures import NO_VALUE, exact, number, percent, times
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext

_MAX_NAMED = 25
_NOISE = 1e-9
# The bands of the ratio, and the edges between them.
_EDGES = (0.5, 0.75, 0.9, 1 - _NOISE, 1 + _NOISE, 1.1, 1.25, 2)
_BANDS = (
    N_("falls by more than half"),
    N_("falls by 25–50%"),
    N_("falls by 10–25%"),
    N_("falls by up to 10%"),
    N_("does not move"),
    N_("rises by up to 10%"),
    N_("rises by 10–25%"),
    N_("rises by 25–100%"),
    N_("more than doubles"),
)
_STILL = _EDGES.index(1 + _NOISE)


@methodologist_required
@require_safe
def preview(request: SignedInRequest, edition: Edition) -> HttpResponse:
    content = edition.content()
    if edition_problems(content):
        return edition_page(request, "impact", edition, "impact", {"is_broken": True})
    impact = impact_of(content)
    bands = Counter(map(_band, impact.ratios.values()))
    sections: dict[str, list[Block]] = {
        _("How λ would move"): [_chart(bands)] if impact.ratios else [],
        _("Retired rows in use"): [_retired(impact)] if impact.stranded else [],
        _("In projects that you may open"): _named(impact, access.estimates(request.user, Action.VIEW)),
    }
    context = {
        "opening": blocks_html([_headline(impact, bands)]),
        "sections": [(title, blocks_html(blocks)) for title, blocks in sections.items() if blocks],
    }
    return edition_page(request, "impact", edition, "impact", context)


def _band(ratio: float) -> int:
    """Returns the band that a ratio falls in. One on an edge belongs to the band nearer to 1."""
    rounded = round(ratio, 12)
    return bisect.bisect_left(_EDGES, rounded) if ratio > 1 else bisect.bisect_right(_EDGES, rounded)


def _headline(impact: Impact, bands: Counter[int]) -> Headline:
    moved = [ratio for ratio in impact.ratios.values() if _band(ratio) != _STILL]
    if not impact.total:
        sentence = _("There are no stored estimates yet.")
    elif not moved:
        sentence = _("λ would not move in any stored program.")
    else:
        sentence = ngettext(
            "λ would move in {count} estimate of {total}, typically {ratio}.",
            "λ would move in {count} estimates of {total}, typically {ratio}.",
            len(moved),
        ).format(count=exact(len(moved)), total=exact(impact.total), ratio=times(statistics.median_low(moved)))
    context = [_("Nothing moves by itself: each estimate keeps its edition and its figures until its owner agrees.")]
    if len(moved) > 1 and not math.isclose(min(moved), max(moved)):
        extremes = _("The changes run from {least} to {most}.")
        context.insert(0, extremes.format(least=times(min(moved)), most=times(max(moved))))
    for name, kind in PRESENTATIONS.items():
        if count := impact.moved[name]:
            sentence += " " + _(kind.edition_effects.moved_sentence).format(count=exact(count))
    if others := impact.total - len(impact.ratios) - len(impact.stranded):
        context.append(_("Estimates that are not programs, and so are not in the chart: {count}.").format(count=others))
    counts = {
        _("λ would rise"): sum(count for band, count in bands.items() if band > _STILL),
        _("λ would fall"): sum(count for band, count in bands.items() if band < _STILL),
        _("λ would stay"): bands[_STILL],
        _("Use a retired row"): len(impact.stranded),
    }
    return Headline(sentence, " ".join(context), [Tile(name, exact(count)) for name, count in counts.items()])


def _chart(bands: Counter[int]) -> Chart:
    def tone(band: int) -> Literal["total", "worse", "better"]:
        return "total" if band == _STILL else "worse" if band > _STILL else "better"

    shown = range(min(*bands, _STILL - 1), max(*bands, _STILL + 1) + 1)
    bars = [Bar(f"— λ {_(_BANDS[band])}", bands[band], exact(bands[band]), tone=tone(band)) for band in shown]
    rows = [(_(_BANDS[band]), exact(bands[band]), percent(bands[band] / bands.total())) for band in shown]
    table = figures_table(_("How λ would move"), "λ", (_("Estimates"), _("Share of all")), rows)
    # From 5 up, the axis has whole numbers only.
    return Chart(BarChart(Axis(_("Estimates"), 0, max(5, *bands.values())), bars), table)


def _retired(impact: Impact) -> Table:
    rows = [(name, exact(count)) for name, count in impact.retired_in_use]
    return figures_table(_("Retired rows in use"), _("Answer"), (_("Estimates"),), rows)


def _named(impact: Impact, visible: Any) -> list[Block]:
    def weight(pk: UUID) -> float:
        return math.inf if pk in impact.stranded else abs(math.log(impact.ratios.get(pk, 1)))

    touched: Collection[UUID] = [pk for pk in visible.values_list("pk", flat=True) if weight(pk) > _NOISE]
    if not touched:
        return []
    largest = visible.filter(pk__in=heapq.nlargest(_MAX_NAMED, touched, key=weight))
    estimates = sorted(largest.select_related("project", "current"), key=lambda one: (-weight(one.pk), one.name))
    headings = (_("λ now"), _("λ after"), _("Difference"))
    rows = [_line(estimate, impact) for estimate in estimates]
    note = _("{shown} of {count}, the most affected first. Other people's projects are counted, but never named.")
    return [
        Paragraph(note.format(shown=len(estimates), count=exact(len(touched))), quiet=True),
        figures_table(_("In projects that you may open"), _("Estimate"), headings, rows),
    ]


def _line(estimate: Estimate, impact: Impact) -> Sequence[Text]:
    name = (Link(estimate.name, estimate.get_absolute_url()), Aside(estimate.project.name))
    rate = estimate.revision.result.get("lambda") or math.nan
    if estimate.pk in impact.stranded:
        return name, number(rate), NO_VALUE, _("needs a new answer")
    ratio = impact.ratios[estimate.pk]
    return name, number(rate), number(rate * ratio), times(ratio)
