"""Authenticates a call by its personal token. Cookies never count."""

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest
from ninja.security import HttpBearer

from estimates.access import Person
from estimates.accounts.models import User
from estimates.api.tokens import use_token


class AnyCall(HttpRequest):
    auth: Person


class Call(AnyCall):
    """Types the request that an operation with a token receives."""

    auth: User


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        return use_token(token.strip())


def _nobody(request: HttpRequest) -> AnonymousUser | None:
    """Admits a caller who sent no token.

    A bad token is refused, not taken for none: its owner would never learn that it has stopped working.
    """
    return None if request.headers.get("Authorization") else AnonymousUser()


WITH_TOKEN = Token()
WITH_OR_WITHOUT_TOKEN = [WITH_TOKEN, _nobody]
