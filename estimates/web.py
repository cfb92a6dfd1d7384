"""Holds the request types and helpers that views share."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django_htmx.middleware import HtmxDetails

from estimates.accounts.models import User
from reliability.server.environment import LOOPBACK


class Request(HttpRequest):
    htmx: HtmxDetails


class SignedInRequest(Request):
    """Types the request that a view behind `login_required` receives."""

    user: User


def full_url(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_local(request: HttpRequest) -> bool:
    """Tells whether links made here open on this computer only."""
    return urlsplit(full_url(request, "/")).hostname in LOOPBACK
