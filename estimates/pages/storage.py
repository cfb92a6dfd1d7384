"""Shows what takes up a user's storage, and deletes things for good once that is confirmed."""

from collections import Counter
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet, Sum
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from estimates import access, services, storage
from estimates.access import Action
from estimates.models import Draft, Estimate, PastProject, Project, Share
from estimates.web import SignedInRequest
from reliability.server.once import FormKey

_LISTED = 50
_confirmed = require_http_methods(["GET", "HEAD", "POST"])


@login_required
@require_safe
def overview(request: SignedInRequest) -> HttpResponse:
    owned = storage.owned_projects(request.user)
    sizes = Counter(dict.fromkeys(owned.values_list("pk", flat=True), storage.ROW_BYTES))
    for model in (Estimate, Share):
        sizes.update(dict(model.objects.filter(project__in=owned).values_list("project").annotate(Sum("size"))))

    def largest(projects: QuerySet[Project]) -> list[tuple[Project, int]]:
        ids = sorted(projects.values_list("pk", flat=True), key=lambda pk: -sizes[pk])[:_LISTED]
        found = Project.objects.in_bulk(ids)
        return [(found[pk], sizes[pk]) for pk in ids]

    estimates = access.estimates(request.user, Action.MANAGE, deleted=True).select_related("project")
    deleted: list[tuple[Any, int, str]] = [
        *((project, size, "project") for project, size in largest(owned.exclude(deleted_at=None))),
        *((estimate, estimate.size, "estimate") for estimate in estimates.order_by("-size")[:_LISTED]),
    ]
    context = {
        "usage": storage.usage_of(request.user),
        "drafts": storage.drafts_usage(request.user),
        "deleted": sorted(deleted, key=lambda row: -row[1]),
        "projects": largest(owned.filter(deleted_at=None)),
        "track_record": storage.total_size(PastProject.objects.filter(owner=request.user)),
        "has_deleted_records": access.past_projects(request.user, deleted=True).exists(),
    }
    return render(request, "pages/storage/overview.html", context)


@login_required
@_confirmed
def purge_project(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    project = access.get_project(request.user, Action.MANAGE, project_id, deleted=True)
    return _purge(request, project, project.shares.all(), "pages/storage/purge_project.html")


@login_required
@_confirmed
def purge_estimate(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.MANAGE, estimate_id, deleted=True)
    return _purge(request, estimate, estimate.shares.all(), "pages/storage/purge_estimate.html")


def _purge(request: SignedInRequest, item: Project | Estimate, links: QuerySet[Share], template: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, template, {"item": item, "links": links.filter(revoked_at=None).count()})
    services.delete_for_good(item=item, author=request.user, key=FormKey.of(request, reverse("storage")))
    messages.success(request, _("“{name}” is deleted for good.").format(name=item.name))
    return redirect("storage")


@login_required
@_confirmed
def discard_drafts(request: SignedInRequest) -> HttpResponse:
    drafts = Draft.objects.filter(user=request.user)
    if request.method != "POST":
        return render(request, "pages/storage/discard_drafts.html", {"count": drafts.filter(has_changes=True).count()})
    drafts.delete()
    return redirect("storage")
