"""Makes the first administrator by a one-time link, and recovers one who is locked out."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from coefficients_admin.roles import SiteRole, set_role
from estimates.accounts import tokens
from estimates.accounts.models import Token, User

SETUP_LIFETIME = timedelta(hours=24)


class SetupClosed(Exception):
    """Reports that the link is wrong, used or expired, or there is an administrator already."""


def issue_setup_path() -> str | None:
    if _has_administrator():
        return None
    _token, secret = tokens.issue(Token.Purpose.SETUP, SETUP_LIFETIME)
    return reverse("setup", args=[secret])


def setup_is_open(secret: str) -> bool:
    return tokens.unexpired(Token.Purpose.SETUP, secret).exists() and not _has_administrator()


@transaction.atomic
def create_first_administrator(*, secret: str, user: User) -> None:
    # Each start of the server issues a link. Locking them all lets only one of two racing links win.
    list(_setup_tokens().select_for_update().order_by("pk"))
    if not setup_is_open(secret):
        raise SetupClosed
    _setup_tokens().delete()
    user.is_staff = user.is_superuser = True
    user.save()


@transaction.atomic
def recover_administrator(*, name: str) -> User:
    """Raises User.DoesNotExist."""
    user = User.objects.get_by_natural_key(name)
    user.is_active = True
    user.save(update_fields=["is_active"])
    set_role(user, SiteRole.ADMINISTRATOR)
    return user


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_staff=True, is_active=True)


def _setup_tokens() -> QuerySet[Token]:
    return Token.objects.filter(purpose=Token.Purpose.SETUP)


def _has_administrator() -> bool:
    return User.objects.filter(is_superuser=True, is_active=True).exists()
