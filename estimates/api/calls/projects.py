"""Projects, and the comparison of what they hold."""

from http import HTTPStatus
from typing import Annotated, Any
from uuid import UUID

from ninja import Query, Router
from ninja.params import functions as parameter

from estimates import access, services
from estimates.access import Action
from estimates.api import examples, responses
from estimates.api.auth import Call
from estimates.api.bodies import Naming, read_fields
from estimates.api.operations import operation
from estimates.api.paging import Paging, page_of
from estimates.api.selection import first_estimates, named_estimates
from estimates.models import Project
from estimates.pages.project_warnings import report_inputs
from estimates.web import full_url
from reliability.engine.comparison import compare
from reliability.engine.evaluation import ComparisonResult
from reliability.engine.kinds import DEFAULT_KIND
from reliability.outcomes import as_json
from reliability.wording.language import gettext_noop as N_

router = Router(tags=["projects"])

_ONE = "/projects/{uuid:project_id}"


@operation(
    router,
    "GET /projects",
    N_("List your projects"),
    N_("Every project that you are a member of, oldest first."),
    answer=responses.paged(responses.Project),
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
)
def list_projects(request: Call, paging: Query[Paging]) -> Any:
    found = access.projects(request.auth, Action.VIEW).order_by("created_at", "pk")
    return page_of(request, paging, found, lambda one: _describe(request, one))


@operation(
    router,
    "POST /projects",
    N_("Create a project"),
    N_("You become its owner."),
    answer=responses.Project,
    status=HTTPStatus.CREATED,
    body=("Naming", examples.NAMING),
)
def create_project(request: Call) -> Any:
    return read_project(request, services.create_project(owner=request.auth, name=read_fields(request, Naming).name).pk)


@operation(router, f"GET {_ONE}", N_("Read a project"), N_("For any member."), answer=responses.Project)
def read_project(request: Call, project_id: UUID) -> Any:
    return _describe(request, access.get_project(request.auth, Action.VIEW, project_id))


@operation(
    router,
    f"PATCH {_ONE}",
    N_("Rename a project"),
    N_("For its owner."),
    answer=responses.Project,
    body=("Naming", examples.NAMING),
)
def rename_project(request: Call, project_id: UUID) -> Any:
    project = access.get_project(request.auth, Action.MANAGE, project_id)
    services.rename(item=project, name=read_fields(request, Naming).name, author=request.auth)
    return read_project(request, project_id)


@operation(
    router, f"DELETE {_ONE}", N_("Delete a project"), N_("For its owner, who can bring it back on the Projects page.")
)
def delete_project(request: Call, project_id: UUID) -> None:
    services.set_deleted(
        item=access.get_project(request.auth, Action.VIEW, project_id), deleted=True, author=request.auth
    )


@operation(
    router,
    f"GET {_ONE}/comparison",
    N_("Compare a project's estimates"),
    N_("For any member. It sets saved results side by side, each from its own edition. The first is the baseline."),
    answer=responses.ProjectComparison,
    fails=(HTTPStatus.UNPROCESSABLE_ENTITY,),
)
def compare_estimates(
    request: Call,
    project_id: UUID,
    estimate: Annotated[
        list[str], parameter.Query(description=N_("An estimate's id. Repeat it for each one, up to 50."))
    ] = [],  # noqa: B006
    kind: Annotated[
        str, parameter.Query(description=N_("With no estimates named, the first 50 of this kind are compared."))
    ] = DEFAULT_KIND,
) -> Any:
    project = access.get_project(request.auth, Action.VIEW, project_id)
    chosen = named_estimates(project, estimate, "estimate") if estimate else first_estimates(project, kind)
    results = tuple(one.result.model_copy(update={"name": one.name}) for one in report_inputs(chosen))
    result = ComparisonResult(
        name=project.name, edition=results[0].edition, alternatives=results, **dict(compare(results, max_points=None))
    )
    return {"estimates": [responses.describe_estimate(request, one) for one in chosen], "result": as_json(result)}


def _describe(request: Call, project: Project) -> dict[str, Any]:
    fields = {name: getattr(project, name) for name in ("id", "name", "role", "created_at", "changed_at")}
    return fields | {"url": full_url(request, project.get_absolute_url())}
