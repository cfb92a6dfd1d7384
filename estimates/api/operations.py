"""Declares an operation once, for the router and for the description. Its words are marked, not translated."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from http import HTTPStatus
from typing import Any, TypeVar

from ninja import Router

from estimates.accounts.turns import TURNS
from estimates.api import auth
from estimates.api.errors import JSON
from estimates.api.examples import Examples

View = TypeVar("View", bound=Callable[..., Any])


def operation(
    router: Router,
    route: str,
    summary: str,
    description: str,
    *,
    answer: Any = None,
    status: HTTPStatus = HTTPStatus.OK,
    body: tuple[str, Examples] | None = None,
    fails: tuple[HTTPStatus, ...] = (),
    is_open: bool = False,
) -> Callable[[View], View]:
    """Declares an operation.

    `route` is like "GET /projects". The view's name gives the URL's name and the operation's id, so it must stay.

    `body` names a component. `fails` adds to the statuses that follow from the rest.
    """
    method, path = route.split()
    statuses = {HTTPStatus.UNAUTHORIZED, HTTPStatus.TOO_MANY_REQUESTS, *fails}
    extra: dict[str, Any] = {"security": [{}]} if is_open else {}
    if "{" in path:
        statuses.add(HTTPStatus.NOT_FOUND)
    if body:
        statuses |= {HTTPStatus.REQUEST_ENTITY_TOO_LARGE, HTTPStatus.UNPROCESSABLE_ENTITY}
        examples = {name: {"summary": title, "value": value} for name, (title, value) in body[1].items()}
        content = {"schema": {"x-component": body[0]}, "examples": examples}
        extra["requestBody"] = {"required": True, "content": {JSON: content}}
    extra["responses"] = {int(one): {"$ref": f"#/components/responses/{int(one)}"} for one in sorted(statuses)}

    def register(view: View) -> View:
        router.api_operation(
            [method],
            path,
            auth=auth.WITH_OR_WITHOUT_TOKEN if is_open else auth.WITH_TOKEN,
            response={int(status if answer else HTTPStatus.NO_CONTENT): answer},
            operation_id=view.__name__,
            url_name=view.__name__.replace("_", "-"),
            summary=summary,
            description=description,
            openapi_extra=extra,
        )(_in_turn(view))
        return view

    return register


def _in_turn(view: Callable[..., Any]) -> Callable[..., Any]:
    """Runs a call in the turn of its token's user."""

    @wraps(view)
    def waiting(request: auth.AnyCall, **parameters: Any) -> Any:
        with TURNS.request(str(request.auth.pk)) if request.auth.is_authenticated else nullcontext():
            return view(request, **parameters)

    return waiting
