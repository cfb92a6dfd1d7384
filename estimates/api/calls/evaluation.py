"""Evaluates documents, and stores nothing."""

from contextlib import nullcontext
from http import HTTPStatus
from typing import Annotated, Any

from django.http import HttpResponse
from ninja import Router
from ninja.params.functions import Query
from pydantic import WithJsonSchema

from estimates.accounts.throttle import METER
from estimates.api import examples
from estimates.api.auth import AnyCall
from estimates.api.bodies import read_body
from estimates.api.calls.editions import CURRENT, edition_named
from estimates.api.cost import allowance_of, check_work
from estimates.api.errors import json_response
from estimates.api.operations import operation
from reliability.outcomes import evaluate_to_json
from reliability.wording.language import gettext_noop as N_

router = Router(tags=["evaluation"])


@operation(
    router,
    "POST /evaluate",
    N_("Evaluate a document"),
    N_(
        "Gives the same result as “relicast estimate --json”, and stores nothing. A list of documents gives a list of "
        "results in the same order, with errors in place of any that is refused."
    ),
    answer=Annotated[Any, WithJsonSchema({"x-component": "Results"})],
    body=("Documents", examples.DOCUMENTS),
    is_open=True,
)
def evaluate(
    request: AnyCall, edition: Annotated[str, Query(description=N_("An edition's id, or “current”."))] = CURRENT
) -> HttpResponse:
    """Evaluates documents. It is the only call that computes for someone without a token."""
    with nullcontext() if request.auth.is_authenticated else METER.charging(request):
        given = read_body(request)
        check_work(given, allowance_of(request.auth))
        answer, is_refused = evaluate_to_json(given, edition_named(edition))
        return json_response(answer, HTTPStatus.UNPROCESSABLE_ENTITY if is_refused else HTTPStatus.OK)
