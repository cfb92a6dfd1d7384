"""Answers a bad request, a server error, a database outage or a full disk, in any view or middleware."""

import sqlite3
import sys
from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views import defaults

from reliability.atomic_file import is_disk_full
from reliability.engine.limits import MAX_FILE_BYTES, MAX_TABLE_BYTES
from reliability.wording.figures import exact

_RETRY_SECONDS = 5


def server_error(request: HttpRequest) -> HttpResponse:
    return _unavailable(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return _too_large(request)
    # Django takes any failure to save a session for a sign-out in another tab.
    return _unavailable(request, exception) or defaults.bad_request(request, exception)


def _too_large(request: HttpRequest) -> HttpResponse:
    context = {
        "table": exact(MAX_TABLE_BYTES / 2**20),
        "file": exact(MAX_FILE_BYTES / 2**20),
        "text": exact(settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20),
        "fields": exact(settings.DATA_UPLOAD_MAX_NUMBER_FIELDS),
    }
    return render(request, "413.html", context, status=HTTPStatus.REQUEST_ENTITY_TOO_LARGE)


def _is_outage(error: BaseException | None) -> bool:
    while error and not isinstance(error, OperationalError | InterfaceError):
        error = error.__context__
    # SQLite gives the same class to a wrong query, which waiting does not mend.
    return bool(error and getattr(error.__cause__, "sqlite_errorcode", None) != sqlite3.SQLITE_ERROR)


def _unavailable(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """Returns the page for a cause that passes or can be mended: no database, or no room on the disk."""
    if not (is_disk_full(error) or _is_outage(error)):
        return None
    context = {
        "is_disk_full": is_disk_full(error),
        "was_sent": request.method == "POST",
        "answers": answers_to_resend(request),
    }
    headers = {"Retry-After": _RETRY_SECONDS, "Cache-Control": "private, no-store"}
    # Without the request, whose user and messages are in the database.
    return HttpResponse(render_to_string("503.html", context), status=HTTPStatus.SERVICE_UNAVAILABLE, headers=headers)


def answers_to_resend(request: HttpRequest) -> list[tuple[str, str]]:
    """Returns the posted fields for a **Send again** button, unless they hold a password or a file."""
    # Only a form of our own, or another site could have its form sent on by our button.
    is_ours = getattr(request, "csrf_processing_done", False) and "csrfmiddlewaretoken" in request.POST
    if not is_ours or request.FILES or any("password" in name for name in request.POST):
        return []
    return [(name, value) for name, values in request.POST.lists() for value in values]
