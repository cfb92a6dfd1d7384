"""Serves a visitor's first page: the questions that people come with, beside a real answer."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from estimates.kinds.registry import STARTS
from estimates.pages.projects.starting import starts, unfinished_by_kind
from estimates.pages.sharing.snapshots import example_snapshot, snapshot_report
from estimates.reports.blocks import Chart
from estimates.reports.html.page import blocks_html, cached_report


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("projects")
    context = {"starts": starts(None), "unfinished": unfinished_by_kind(request, None)}
    return render(request, "home.html", context | cached_report("home", _picture))


def _picture() -> dict[str, Any]:
    """Returns the headline and the chart of the first start's example."""
    snapshot = example_snapshot(STARTS[0].example)
    answer = snapshot_report(snapshot, "", 1).tabs[0].content()
    charts = [block for section in answer.sections for block in section.blocks if isinstance(block, Chart)]
    return {"example_title": snapshot["title"], "picture": blocks_html([*answer.opening, *charts[:1]])}
