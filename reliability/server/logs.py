"""Logs requests without their tokens, so that a reader cannot open a share link or take over an account."""

import logging
import re
import time
from urllib.parse import quote

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

from reliability.server.middleware import Handler

# Where an address or a header holds a secret. In ?next= its slashes may be escaped.
_SECRET = re.compile(r"((?:/|%2F)(?:s|invitation|setup|reset(?:/|%2F)\w+)(?:/|%2F)|Bearer )[\w-]{8,}", re.IGNORECASE)

_requests = logging.getLogger("relicast.requests")


class WithoutTokens(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET.sub(r"\1…", super().format(record))


def log_requests(get_response: Handler) -> Handler:
    """Logs each request without its query, which holds what people searched for."""
    if not settings.LOG_REQUESTS:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        facts = (request.META.get("REMOTE_ADDR"), request.method, quote(request.path), response.status_code)
        _requests.info("%s %s %s %s %.0f ms", *facts, (time.monotonic() - started) * 1000)
        return response

    return middleware
