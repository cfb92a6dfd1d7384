"""Runs every request in its user's turn and under the engine's time limit, so that no view can compute outside them.

It also gives the pages for work that is stopped: by those, or by an allowance.
"""

from contextlib import nullcontext, suppress
from functools import lru_cache
from http import HTTPStatus

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from estimates.accounts.turns import TURNS, Busy, Throttled
from estimates.storage import StorageFull
from reliability.engine.time_limit import OutOfTime, time_limit
from reliability.server.error_pages import answers_to_resend
from reliability.server.middleware import Handler
from reliability.wording.problems import problem_message


class TimeLimitMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        account = ""
        # The live panel works while the database is away.
        with suppress(Error):
            account = _account_of(key) if (key := request.session.session_key) else ""
        try:
            with TURNS.request(account) if account else nullcontext(), time_limit():
                return self.get_response(request)
        except Busy as busy:
            return _please_wait(request, busy)

    def process_exception(self, request: HttpRequest, failure: Exception) -> HttpResponse | None:
        if isinstance(failure, Throttled):
            return _please_wait(request, failure)
        if isinstance(failure, StorageFull):
            context = {
                "message": problem_message(failure.problem),
                "is_own": failure.owner == request.user,
                "answers": answers_to_resend(request),
            }
            return render(request, "pages/storage/full.html", context, status=HTTPStatus.UNPROCESSABLE_ENTITY)
        if not isinstance(failure, OutOfTime):
            return None
        return render(request, "out_of_time.html", dict(failure.problem.params), status=HTTPStatus.UNPROCESSABLE_ENTITY)


@lru_cache(10_000)
def _account_of(session_key: str) -> str:
    """Returns the id of a session's user, or "". It cannot change, since signing in or out changes the key."""
    return str(SessionStore(session_key).get(SESSION_KEY, ""))


def _please_wait(request: HttpRequest, throttled: Throttled) -> HttpResponse:
    is_busy = isinstance(throttled, Busy)
    page = throttled.mark(render(request, "429.html", {"message": throttled.message, "is_busy": is_busy}))
    if is_busy and request.method == "GET":
        # A browser then asks again by itself.
        page["Refresh"] = throttled.seconds
    return page
