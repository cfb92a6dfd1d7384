"""Refuses a request that is too large before it is stored, and tells a page how far its file has been read."""

import re
import time
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from reliability.engine.limits import MAX_TABLE_BYTES
from reliability.paths import data_folder
from reliability.reading.progress import watching_files
from reliability.server.middleware import Handler

# A file somewhat past its limit still reaches its view, which refuses it beside the form and keeps what was typed.
MAX_BODY_BYTES = MAX_TABLE_BYTES * 11 // 10
_SECONDS_TO_DISCARD = 30
_CHUNK = 2**16
_KEY = re.compile(r"[0-9a-f]{32}")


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


def watched_uploads(get_response: Handler) -> Handler:
    """Serves a form that `upload.js` sends: notes its progress, and leaves a redirect for the page to follow."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method != "POST" or not (note := _progress_note(request.headers.get("X-Upload", ""))):
            return get_response(request)
        noted = -1

        def keep(done: int, total: int) -> None:
            nonlocal noted
            if (percent := 100 * done // max(total, 1)) > noted:
                noted = percent
                with suppress(OSError):
                    note.write_text(str(percent))

        try:
            with watching_files(keep):
                response = get_response(request)
        finally:
            with suppress(OSError):
                note.unlink()
        if response.has_header("Location"):
            # The script would follow it unseen, and use up the messages that are meant for the next page.
            response.status_code, response["X-Upload-Next"] = HTTPStatus.NO_CONTENT, response["Location"]
        return response

    return middleware


@require_safe
def upload_progress(request: HttpRequest) -> HttpResponse:
    with suppress(OSError, ValueError):
        if note := _progress_note(request.GET.get("upload", "")):
            return JsonResponse({"percent": int(note.read_text())})
    return JsonResponse({"percent": None})


def _progress_note(key: str) -> Path | None:
    """Returns the file that holds an upload's progress, since the page's question may reach another worker."""
    return data_folder() / f"upload-{key}" if _KEY.fullmatch(key) else None
