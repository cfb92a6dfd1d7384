"""Gives every failure of a call one shape: {"errors": [{"field", "code", "message"}]}."""

import json
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, ValidationError
from ninja.responses import NinjaJSONEncoder

from estimates.accounts.turns import Throttled
from estimates.api.paging import PARAMETER_LIMITS
from estimates.storage import StorageFull
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import OutOfTime
from reliability.outcomes import as_json

JSON = "application/json"


class Failure(Exception):
    """Reports a problem whose status is not a refusal's 422."""

    def __init__(self, status: HTTPStatus, problem: Problem) -> None:
        self.status, self.problem = status, problem


def encoded(data: Any) -> bytes:
    # A lone surrogate, which UTF-8 cannot hold, becomes its JSON escape.
    return json.dumps(data, cls=NinjaJSONEncoder, ensure_ascii=False, allow_nan=False).encode(errors="backslashreplace")


def json_response(data: Any, status: int = HTTPStatus.OK) -> HttpResponse:
    return HttpResponse(encoded(data), status=status, content_type=JSON)


def error_response(status: int, *problems: Problem) -> HttpResponse:
    return json_response(as_json(Refusal(*problems)), status)


def handle_errors(api: NinjaAPI) -> None:
    for failure in (Failure, Refusal, OutOfTime, StorageFull, Http404, AuthenticationError, Throttled, ValidationError):
        api.add_exception_handler(failure, _respond)


def _respond(request: HttpRequest, failure: Any) -> HttpResponse:
    match failure:
        case Failure():
            return error_response(failure.status, failure.problem)
        case Refusal():
            return error_response(HTTPStatus.UNPROCESSABLE_ENTITY, *failure.problems)
        case OutOfTime() | StorageFull():
            return error_response(HTTPStatus.UNPROCESSABLE_ENTITY, failure.problem)
        case ValidationError():
            return error_response(HTTPStatus.UNPROCESSABLE_ENTITY, *map(_of_parameter, failure.errors))
        case AuthenticationError():
            response = error_response(HTTPStatus.UNAUTHORIZED, Problem("bad_token"))
            response["WWW-Authenticate"] = "Bearer"
            return response
        case Throttled():
            return failure.mark(error_response(HTTPStatus.TOO_MANY_REQUESTS, Problem("throttled")))
    return error_response(HTTPStatus.NOT_FOUND, Problem("not_found"))


def _of_parameter(error: Mapping[str, Any]) -> Problem:
    """Turns django-ninja's error into a problem.

    It checks only the paging, since every other parameter arrives as text.
    """
    name = error["loc"][-1]
    if name not in PARAMETER_LIMITS:
        return Problem("bad_request", field=str(name))
    is_fraction = error["type"] == "int_parsing"
    return (Problem("not_whole") if is_fraction else PARAMETER_LIMITS[name].problem()).under(name)
