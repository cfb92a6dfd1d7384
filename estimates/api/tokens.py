"""Issues and recognises personal tokens."""

import secrets
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from estimates.accounts.models import User
from estimates.accounts.tokens import digest
from estimates.api.models import PersonalToken
from reliability.server.once import NO_KEY, FormKey

MAX_TOKENS = 50
# Lets people, and scanners for leaked secrets, tell what the string is.
_PREFIX = "relicast_"
# Or every read would also be a write.
_LAST_USE_PRECISION = timedelta(minutes=1)


class NameTaken(Exception):
    """Reports that the user has a token of this name."""


class TooManyTokens(Exception):
    """Reports that the user has as many tokens as anyone may."""


def tokens_of(user: User) -> QuerySet[PersonalToken]:
    return PersonalToken.objects.filter(user=user)


def issue_token(*, user: User, name: str, key: FormKey = NO_KEY) -> str:
    """Returns the secret, which cannot be had again."""
    if tokens_of(user).count() >= MAX_TOKENS:
        raise TooManyTokens
    secret = _PREFIX + secrets.token_urlsafe(32)
    try:
        with transaction.atomic():
            key.spend()
            PersonalToken.objects.create(user=user, name=name, digest=digest(secret))
    except IntegrityError:
        raise NameTaken from None
    return secret


def use_token(secret: str) -> User | None:
    """Returns the owner of a token that works, and notes its use."""
    found = PersonalToken.objects.filter(digest=digest(secret), user__is_active=True)
    token, now = found.select_related("user").first(), timezone.now()
    if token and (not token.last_used_at or now - token.last_used_at > _LAST_USE_PRECISION):
        PersonalToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user if token else None
