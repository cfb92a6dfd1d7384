"""Serves the pages that list and search projects and estimates."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from estimates import access
from estimates.access import Action
from estimates.editor.drafts import ALTERNATIVE
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import report_on
from estimates.models import Estimate, searchable
from estimates.pages.outdated import LIST_PATIENCE, OUTDATED, UNCHECKED
from estimates.pages.project_warnings import report_inputs
from estimates.pages.projects import starting
from estimates.pages.projects.reports import report_identity
from estimates.pages.projects.selection import phase_of
from estimates.reports.blocks import Headline, Link
from estimates.reports.html.page import cached_report
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_ALTERNATIVES
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_title
from reliability.wording.warnings import warning_message

_PROJECTS_A_PAGE = 25
_DELETED_SHOWN = 50
# A list no longer than this needs no search.
_ROWS_AT_A_GLANCE = 8
_LATEST_FIRST = ("-changed_at", "pk")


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
        "is_searched": _is_searched(request, page),
        "unfinished": starting.unfinished_by_kind(request, None),
        "starts": starting.starts(None),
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
    subjects = dict(zip(page, report_inputs(list(page), LIST_PATIENCE), strict=True))
    context = {
        "project": shown,
        "page": page,
        "groups": [
            {"key": name + phase, "title": _(title), "rows": rows}
            for name, kind in PRESENTATIONS.items()
            for phase, title in {"": kind.plural, **kind.phase_plurals}.items()
            if (rows := [_row(one, subjects[one]) for one in page if (one.kind, phase_of(one)) == (name, phase)])
        ],
        "is_searched": _is_searched(request, page),
        "unfinished": starting.unfinished_by_kind(request, shown),
        "starts": starting.starts(shown),
        "models": starting.models(shown),
        "deleted": _recently_deleted(request, shown.estimates.exclude(deleted_at=None)),
    }
    return render(request, "pages/projects/project.html", context)


def _recently_deleted(request: HttpRequest, deleted: QuerySet[Any]) -> QuerySet[Any]:
    """Returns the recently deleted items, or during a search those of them that match."""
    matching = deleted.filter(*(Q(search_name__contains=word) for word in _words(request)))
    return matching.order_by("-deleted_at")[:_DELETED_SHOWN]


def _words(request: HttpRequest) -> list[str]:
    return searchable(request.GET.get("q", "").replace("\0", "")).split()[:10]


def _is_searched(request: HttpRequest, page: Page[Any]) -> bool:
    return page.paginator.count > _ROWS_AT_A_GLANCE or bool(request.GET.get("q"))


def _row(estimate: Estimate, subject: ReportInput[Any]) -> dict[str, Any]:
    kind, result = PRESENTATIONS[estimate.kind], subject.result
    # A year's own sentence is its verdict.
    asked = None if getattr(result, "year", None) else getattr(result, "requirement", None)
    alternative = f"{kind.editor_url(estimate)}?start={ALTERNATIVE}"
    return {
        "estimate": estimate,
        "verdict": asked and {"key": asked.verdict, "title": verdict_title(asked.verdict)},
        "caption": kind.caption(result),
        "figures": kind.figures(result),
        "next_step": kind.next_step(estimate, result) or Link(_("Try an alternative"), alternative),
        "is_outdated": result.warns(OUTDATED),
        "is_unchecked": result.warns(UNCHECKED),
        **cached_report(report_identity(estimate, result.warnings), lambda: _story(subject), "rows"),
    }


def _story(subject: ReportInput[Any]) -> dict[str, Any]:
    """Returns the verdict that opens an estimate's report, and its warnings."""
    opening = report_on(subject).tabs[0].content().opening
    warnings = (one for one in subject.result.warnings if one.code not in (OUTDATED, UNCHECKED))
    return {
        "sentence": next((block.sentence for block in opening if isinstance(block, Headline)), ""),
        "warnings": list(dict.fromkeys(map(warning_message, warnings))),
    }
