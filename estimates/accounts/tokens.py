"""Secrets that are shown once. Only their hashes are stored."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from estimates.accounts.models import Token, User


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def issue(purpose: str, lifetime: timedelta, issuer: User | None = None) -> tuple[Token, str]:
    secret = secrets.token_urlsafe(24)
    expires_at = timezone.now() + lifetime
    return Token.objects.create(digest=digest(secret), purpose=purpose, issuer=issuer, expires_at=expires_at), secret


def unexpired(purpose: str, secret: str) -> QuerySet[Token]:
    return Token.objects.filter(purpose=purpose, digest=digest(secret), expires_at__gt=timezone.now())
