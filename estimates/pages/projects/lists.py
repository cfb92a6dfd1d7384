"""Serves the pages that list and search projects and estimates."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from estimates import access
from estimates.access import Action
from estimates.editor.drafts import unfinished
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Draft, Estimate, Project, searchable
from estimates.pages.outdated import LIST_PATIENCE, OUTDATED, UNCHECKED
from estimates.pages.project_warnings import report_inputs
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_ALTERNATIVES
from reliability.engine.results import Result
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_title

_PROJECTS_A_PAGE = 25
_DELETED_SHOWN = 50
_LATEST_FIRST = ("-changed_at", "pk")


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("projects")
    return render(request, "home.html", {"draft": unfinished(request, None).first()})


@login_required
@require_safe
def projects(request: SignedInRequest) -> HttpResponse:
    found = access.projects(request.user, Action.VIEW)
    for word in _words(request):
        estimates = Estimate.objects.filter(project=OuterRef("pk"), deleted_at=None, search_name__contains=word)
        found = found.filter(Q(search_name__contains=word) | Exists(estimates))
    # One search gives both the count and the page. The ids are text, as thousands of UUIDs are slow to make.
    ids = found.order_by(*_LATEST_FIRST).values_list(Cast("pk", TextField()), flat=True)
    page = Paginator(list(ids), _PROJECTS_A_PAGE).get_page(request.GET.get("page"))
    size = Count("estimates", filter=Q(estimates__deleted_at=None))
    shown = access.projects(request.user, Action.VIEW).filter(pk__in=page.object_list)
    context = {
        "page": page,
        "projects": shown.annotate(size=size).order_by(*_LATEST_FIRST),
        "deleted": _recently_deleted(request, access.projects(request.user, Action.MANAGE, deleted=True)),
        "drafts": unfinished(request, None),
    }
    return render(request, "pages/projects/list.html", context)


@login_required
@require_safe
def project(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    shown = access.get_project(request.user, Action.VIEW, project_id)
    found = shown.estimates.filter(deleted_at=None).select_related("current")
    for word in _words(request):
        found = found.filter(search_name__contains=word)
    page = Paginator(found, MAX_ALTERNATIVES).get_page(request.GET.get("page"))
    results = {
        estimate: one.result for estimate, one in zip(page, report_inputs(list(page), LIST_PATIENCE), strict=True)
    }
    drafts = list(unfinished(request, shown))
    context = {
        "project": shown,
        "page": page,
        "groups": [
            {"kind": name, "title": _(kind.plural), "rows": rows}
            for name, kind in PRESENTATIONS.items()
            if (rows := [_row(estimate, results[estimate]) for estimate in page if estimate.kind == name])
        ],
        "kinds": [_in_new_menu(name, shown, drafts) for name in PRESENTATIONS],
        "deleted": _recently_deleted(request, shown.estimates.exclude(deleted_at=None)),
    }
    return render(request, "pages/projects/project.html", context)


def _in_new_menu(name: str, project: Project, drafts: list[Draft]) -> dict[str, Any]:
    """Returns the ways to begin an estimate of a kind, with those of `drafts` that are begun already."""
    kind = PRESENTATIONS[name]
    starters = [
        {"value": f"{name}/{starter.key}", "title": _(starter.title), "description": _(starter.description)}
        | {"start": starter.key if starter.opens == "empty" else ""}
        for starter in kind.starters
    ]
    return {
        "name": _(kind.singular),
        "answers": _(kind.answers),
        "starters": starters,
        "new_url": kind.new_url and kind.new_url(project),
        "drafts": [draft for draft in drafts if draft.kind == name],
    }


def _recently_deleted(request: HttpRequest, deleted: QuerySet[Any]) -> QuerySet[Any]:
    """Returns the recently deleted items, or during a search those of them that match."""
    matching = deleted.filter(*(Q(search_name__contains=word) for word in _words(request)))
    return matching.order_by("-deleted_at")[:_DELETED_SHOWN]


def _words(request: HttpRequest) -> list[str]:
    return searchable(request.GET.get("q", "").replace("\0", "")).split()[:10]


def _row(estimate: Estimate, result: Result) -> dict[str, Any]:
    kind, asked = PRESENTATIONS[estimate.kind], getattr(result, "requirement", None)
    return {
        "verdict": asked and {"key": asked.verdict, "title": verdict_title(asked.verdict)},
        "estimate": estimate,
        "caption": kind.caption(result),
        "figures": kind.figures(result),
        "is_outdated": result.warns(OUTDATED),
        "is_unchecked": result.warns(UNCHECKED),
        "has_warnings": any(one.code not in (OUTDATED, UNCHECKED) for one in result.warnings),
    }
