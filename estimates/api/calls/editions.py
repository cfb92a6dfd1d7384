"""Serves the published editions of the coefficient tables."""

import re
from http import HTTPStatus
from typing import Annotated, Any

from django.http import Http404
from django.urls import reverse
from ninja import Query, Router
from ninja.params.functions import Path

from coefficients_admin.models import Edition as StoredEdition
from coefficients_admin.selectors import current_digest, current_edition, public_editions, published_edition
from estimates.api import responses
from estimates.api.auth import AnyCall
from estimates.api.operations import operation
from estimates.api.paging import Paging, page_of
from estimates.web import full_url
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.wording.language import gettext_noop as N_

CURRENT = "current"

router = Router(tags=["editions"])


def edition_named(edition_id: str | None) -> Edition:
    """Returns the edition that an `edition` parameter or field names."""
    if edition_id is None or edition_id == CURRENT:
        return current_edition()
    if not _find(edition_id):
        raise Refusal(Problem("unknown_edition", {"given": excerpt(edition_id)}, "edition"))
    return published_edition(edition_id)


@operation(
    router,
    "GET /editions",
    N_("List the editions"),
    N_("The published editions of the coefficient tables, newest first."),
    answer=responses.paged(responses.EditionSummary),
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
    is_open=True,
)
def list_editions(request: AnyCall, paging: Query[Paging]) -> Any:
    current = current_digest()
    return page_of(request, paging, public_editions(), lambda edition: _describe(request, edition, current))


@operation(
    router,
    "GET /editions/{edition_id}",
    N_("Read an edition"),
    N_("Every coefficient with its source and status. Documents answer with the keys of these rows."),
    answer=responses.Edition,
    is_open=True,
)
def read_edition(
    request: AnyCall,
    edition_id: Annotated[str, Path(description=N_("An edition's id, or “current”."), example=CURRENT)],
) -> Any:
    current = current_digest()
    edition = _find(current if edition_id == CURRENT else edition_id)
    if not edition:
        raise Http404
    return _describe(request, edition, current) | {
        "rows": [vars(row) for row in published_edition(str(edition.digest)).rows]
    }


def _find(edition_id: str) -> StoredEdition | None:
    # PostgreSQL would fail on a NUL, even to compare it.
    return public_editions().filter(digest=edition_id).first() if re.fullmatch("[0-9a-f]{64}", edition_id) else None


def _describe(request: AnyCall, edition: StoredEdition, current: str) -> dict[str, Any]:
    return {
        "id": edition.digest,
        "name": edition.name,
        "note": edition.note,
        "published_at": edition.published_at,
        "is_current": edition.digest == current,
        "url": full_url(request, reverse("edition-reference", args=[edition.digest])),
    }
