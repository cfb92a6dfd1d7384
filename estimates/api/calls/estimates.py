"""Estimates of every kind, and their revisions."""

from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Query, Router

from coefficients_admin.selectors import published_edition
from estimates import access, services
from estimates.access import Action
from estimates.api import examples, responses
from estimates.api.auth import Call
from estimates.api.bodies import Naming, NewEstimate, NewRevision, Title, read_fields
from estimates.api.calls.editions import edition_named
from estimates.api.cost import WITH_TOKEN, check_work
from estimates.api.errors import Failure
from estimates.api.operations import operation
from estimates.api.paging import Paging, page_of
from estimates.kinds.registry import PRESENTATIONS
from estimates.links import fill_links
from estimates.models import Estimate, Revision
from estimates.pages.normalise import normalise
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import read_one
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.references import copied_programs
from reliability.wording.language import gettext_noop as N_

router = Router(tags=["estimates"])

_OF_PROJECT = "/projects/{uuid:project_id}/estimates"
_ONE = "/estimates/{uuid:estimate_id}"


@operation(
    router,
    f"GET {_OF_PROJECT}",
    N_("List a project's estimates"),
    N_("For any member. Oldest first, without documents and results."),
    answer=responses.paged(responses.EstimateSummary),
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
)
def list_estimates(request: Call, project_id: UUID, paging: Query[Paging]) -> Any:
    live = access.get_project(request.auth, Action.VIEW, project_id).estimates.filter(deleted_at=None)
    brief = live.select_related("current").defer("current__document", "current__result")
    return page_of(request, paging, brief, lambda estimate: responses.describe_estimate(request, estimate))


@operation(
    router,
    f"POST {_OF_PROJECT}",
    N_("Create an estimate"),
    N_(
        "For owners and editors. In a system, a block with only “link” takes its program from that revision of one of "
        "the project's estimates."
    ),
    answer=responses.Estimate,
    status=HTTPStatus.CREATED,
    body=("NewEstimate", examples.NEW_ESTIMATES),
)
def create_estimate(request: Call, project_id: UUID) -> Any:
    project = access.get_project(request.auth, Action.EDIT, project_id)
    body = read_fields(request, NewEstimate)
    edition = edition_named(body.edition)
    with problems_under("document"):
        document = _storable(body.document, edition, Estimate(project=project))
        name = body.name or _name_in(document, edition)
        estimate = services.create_estimate(
            project=project, author=request.auth, document=document, edition=edition, name=name
        )
    return _whole(request, estimate)


@operation(
    router,
    f"GET {_ONE}",
    N_("Read an estimate"),
    N_("For any member. The result is the saved one, and is not computed again."),
    answer=responses.Estimate,
)
def read_estimate(request: Call, estimate_id: UUID) -> Any:
    return _whole(request, access.get_estimate(request.auth, Action.VIEW, estimate_id))


@operation(
    router,
    f"PUT {_ONE}",
    N_("Save an estimate"),
    N_(
        "For owners and editors. The document replaces the saved one, as a new revision. Saving what the estimate "
        "already holds changes nothing, unless its figures are outdated, so a call is safe to repeat."
    ),
    answer=responses.Estimate,
    body=("NewRevision", examples.NEW_REVISION),
    fails=(HTTPStatus.CONFLICT,),
)
def save_estimate(request: Call, estimate_id: UUID) -> Any:
    estimate = access.get_estimate(request.auth, Action.EDIT, estimate_id)
    body, own = read_fields(request, NewRevision), estimate.revision.edition_id
    edition = published_edition(own) if body.edition in (None, own) else edition_named(body.edition)
    try:
        with problems_under("document"):
            document = _storable(body.document, edition, estimate)
            saved = services.save_estimate(
                estimate=estimate, base=body.revision, author=request.auth, document=document, edition=edition
            )
    except services.Conflict:
        estimate.refresh_from_db()
        stale = Problem("stale_revision", {"current": estimate.revision.number}, "revision")
        raise Failure(HTTPStatus.CONFLICT, stale) from None
    return _whole(request, saved)


@operation(
    router,
    f"PATCH {_ONE}",
    N_("Rename an estimate"),
    N_("For owners and editors. It makes no revision."),
    answer=responses.Estimate,
    body=("Naming", examples.NAMING),
)
def rename_estimate(request: Call, estimate_id: UUID) -> Any:
    estimate = access.get_estimate(request.auth, Action.EDIT, estimate_id)
    services.rename(item=estimate, name=read_fields(request, Naming).name, author=request.auth)
    return _whole(request, estimate)


@operation(
    router,
    f"DELETE {_ONE}",
    N_("Delete an estimate"),
    N_("For owners and editors, who can bring it back on the project's page."),
)
def delete_estimate(request: Call, estimate_id: UUID) -> None:
    services.set_deleted(
        item=access.get_estimate(request.auth, Action.VIEW, estimate_id), deleted=True, author=request.auth
    )


@operation(
    router,
    f"GET {_ONE}/revisions",
    N_("List an estimate's revisions"),
    N_("For any member. Oldest first, without documents and results."),
    answer=responses.paged(responses.RevisionSummary),
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
)
def list_revisions(request: Call, estimate_id: UUID, paging: Query[Paging]) -> Any:
    revisions = access.get_estimate(request.auth, Action.VIEW, estimate_id).revisions.select_related("author")
    return page_of(request, paging, revisions.defer("document", "result").order_by("number"), _describe_revision)


@operation(
    router,
    f"GET {_ONE}/revisions/{{int:number}}",
    N_("Read a revision"),
    N_("For any member. To go back to it, save its document."),
    answer=responses.Revision,
)
def read_revision(request: Call, estimate_id: UUID, number: int) -> Any:
    estimate = access.get_estimate(request.auth, Action.VIEW, estimate_id)
    revision = get_object_or_404(estimate.revisions, number=number)
    return _describe_revision(revision) | responses.describe_content(estimate, revision)


def _storable(document: dict[str, Any], edition: Edition, estimate: Estimate) -> dict[str, Any]:
    """Returns the document as `estimate` is to hold it. A new estimate needs only its project.

    The engine takes more than the editors ever write: nulls, a year without quotes, any text as an id, and a ready
    result beside answers that it does not check. Pages trust what is stored, so those are settled here.
    """
    check_work(document, WITH_TOKEN)
    if copied_programs(document):
        document = fill_links(document, edition, estimate)
        check_work(document, WITH_TOKEN)
    kind, _checked = read_one(document, edition)
    if estimate.kind and kind != estimate.kind:
        raise Refusal(Problem("kind_is_fixed", {"kind": estimate.kind}, "kind"))
    stored: dict[str, Any] = normalise(document)
    if problems := list(PRESENTATIONS[kind].storing_problems(stored)):
        raise Refusal(*problems)
    return stored


def _name_in(document: dict[str, Any], edition: Edition) -> str:
    with problems_under("name"):
        return Title().read(document["name"], edition) if document.get("name", "").strip() else ""


def _whole(request: Call, estimate: Estimate) -> dict[str, Any]:
    return responses.describe_estimate(request, estimate) | responses.describe_content(estimate)


def _describe_revision(revision: Revision) -> dict[str, Any]:
    return {
        "number": revision.number,
        "edition": revision.edition_id,
        "author": revision.author.username,
        "created_at": revision.created_at,
    }
