"""Manages read-only links to a report or a comparison."""

from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from estimates import access
from estimates.access import Action
from estimates.api import examples, responses
from estimates.api.auth import Call
from estimates.api.bodies import NewShareLink, read_fields
from estimates.api.operations import operation
from estimates.api.paging import Paging, page_of
from estimates.api.selection import named_estimates
from estimates.models import Estimate, Project, Share
from estimates.pages.sharing import services
from estimates.web import full_url
from reliability.wording.language import gettext_noop as N_

router = Router(tags=["share-links"])

_OF_PROJECT = "/projects/{uuid:project_id}/share-links"


@operation(
    router,
    f"GET {_OF_PROJECT}",
    N_("List a project's share links"),
    N_("For owners and editors. Oldest first, without the revoked ones."),
    answer=responses.paged(responses.ShareLink),
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
)
def list_share_links(request: Call, project_id: UUID, paging: Query[Paging]) -> Any:
    project = access.get_project(request.auth, Action.EDIT, project_id)
    return page_of(request, paging, _links_of(project), lambda share: _describe(request, share))


@operation(
    router,
    f"POST {_OF_PROJECT}",
    N_("Create a share link"),
    N_("For owners and editors. The link shows the estimates as they are now, whatever is edited later."),
    answer=responses.ShareLink,
    status=HTTPStatus.CREATED,
    body=("NewShareLink", examples.NEW_SHARE_LINK),
)
def create_share_link(request: Call, project_id: UUID) -> Any:
    project = access.get_project(request.auth, Action.EDIT, project_id)
    body = read_fields(request, NewShareLink)
    chosen = named_estimates(project, body.estimates, "estimates")
    share = services.create_share(project=project, estimates=chosen, author=request.auth, days=body.days)
    return _describe(request, get_object_or_404(_links_of(project), pk=share.pk))


@operation(
    router,
    "DELETE /share-links/{uuid:share_id}",
    N_("Revoke a share link"),
    N_("For owners and editors. It cannot be undone."),
)
def revoke_share_link(request: Call, share_id: UUID) -> None:
    reachable = Share.objects.filter(access.allowed(request.auth, Action.VIEW, via="project__"), revoked_at=None)
    services.revoke_share(share=get_object_or_404(reachable.defer("snapshot"), pk=share_id), author=request.auth)


def _links_of(project: Project) -> QuerySet[Share]:
    shares = project.shares.filter(revoked_at=None).defer("snapshot").order_by("created_at", "pk")
    return services.with_deletion_mark(shares).prefetch_related(Prefetch("estimates", Estimate.objects.only("pk")))


def _describe(request: Call, share: Share) -> dict[str, Any]:
    is_suspended = share.is_suspended  # type: ignore[attr-defined]
    return {
        "id": share.pk,
        "title": share.title,
        "url": full_url(request, share.get_absolute_url()),
        "estimates": [estimate.pk for estimate in share.estimates.all()],
        "status": "expired" if share.has_expired else "suspended" if is_suspended else "active",
        "created_at": share.created_at,
        "expires_at": share.expires_at,
    }
