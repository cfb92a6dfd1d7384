"""Answers health checks, sets a request's address and language, isolates users' text, and keeps pages private."""

import ipaddress
import re
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse

from reliability.wording.direction import has_direction, isolated
from reliability.wording.language import use_language

Handler = Callable[[HttpRequest], HttpResponse]

# What a form sends back is in a tag or a text area. Django escapes every angle bracket and quote in users' text.
_MARKUP = re.compile(r"(<textarea\b.*?</textarea>|<[^<>]*>)", re.DOTALL)
_SHOWN_ATTRIBUTE = re.compile(r'(?<=\s)(?:title|alt|placeholder|aria-label|data-label|data-confirm)="[^"]*"')


def answer_probes(get_response: Handler) -> Handler:
    """Answers health checks. Health checks call by IP address, so this precedes the check of hosts."""

    def middleware(request: HttpRequest) -> HttpResponse:
        probe = request.path.rstrip("/")
        if probe not in ("/health", "/ready"):
            return get_response(request)
        status = HTTPStatus.OK if probe == "/health" or _database_answers() else HTTPStatus.SERVICE_UNAVAILABLE
        return HttpResponse(status.phrase, "text/plain", status, headers={"Cache-Control": "no-store"})

    return middleware


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error:
        return False
    return True


def behind_proxies(get_response: Handler) -> Handler:
    """Takes the client's address from what our own proxies appended. What stands before that, anyone can write."""
    if not settings.PROXIES:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        with suppress(IndexError, ValueError):
            forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")[-settings.PROXIES].strip()
            # Some proxies add the port, as in 192.0.2.7:4711 or [2001:db8::7]:4711.
            is_bare_ipv6 = forwarded.count(":") > 1 and "[" not in forwarded
            host = forwarded if is_bare_ipv6 else urlsplit(f"//{forwarded}").hostname
            request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(host or ""))
        # Or a proxy that does not name the scheme would be redirected to https for ever.
        request.META.setdefault("HTTP_X_FORWARDED_PROTO", "https")
        return get_response(request)

    return middleware


def wording_language(get_response: Handler) -> Handler:
    """Gives the Django-free wording the language that Django chose for the request."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with use_language(request.LANGUAGE_CODE):
            return get_response(request)

    return middleware


def isolate_users_text(get_response: Handler) -> Handler:
    """Isolates all that a page shows, its charts included, so that no template can forget to. Inputs stay as typed."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html") and not response.streaming
        if is_page and has_direction(page := response.content.decode()):
            response.content = "".join(
                _SHOWN_ATTRIBUTE.sub(lambda shown: isolated(shown[0]), part) if place % 2 else isolated(part)
                for place, part in enumerate(_MARKUP.split(page))
            )
        return response

    return middleware


def private_pages(get_response: Handler) -> Handler:
    """Keeps pages out of caches and search engines.

    Back then shows the saved draft, and a revoked link goes at once.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "private, no-store")
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return middleware
