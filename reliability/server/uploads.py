"""Refuses a request that is too large before it is stored, and lets its sender read the answer."""

import time
from contextlib import suppress
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.http import HttpRequest, HttpResponse

from reliability.engine.limits import MAX_FILE_BYTES
from reliability.server.middleware import Handler

# A file somewhat past its limit still reaches its view, which refuses it beside the form and keeps what was typed.
MAX_BODY_BYTES = 3 * MAX_FILE_BYTES
_SECONDS_TO_DISCARD = 30
_CHUNK = 2**16


class BoundedUploadHandler(MemoryFileUploadHandler):
    """Comes first, so it sees the length before any of the body is read."""

    def handle_raw_input(self, input_data: Any, meta: Any, content_length: int, *rest: Any, **named: Any) -> None:  # type: ignore[override]
        if content_length > MAX_BODY_BYTES:
            raise RequestDataTooBig("The upload is too large.")
        super().handle_raw_input(input_data, meta, content_length, *rest, **named)


def discard_unread_body(get_response: Handler) -> Handler:
    """Reads the rest of a request's body, since a browser shows no answer until it has sent everything."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        until = time.monotonic() + _SECONDS_TO_DISCARD
        with suppress(OSError):
            while request.read(_CHUNK) and time.monotonic() < until:
                pass
        return response

    return middleware
