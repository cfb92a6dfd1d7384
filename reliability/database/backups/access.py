"""Carries over a restore what was withdrawn since the backup, so that it lets nobody back in unseen."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.db.models import Model, QuerySet
from django.utils import timezone

from estimates.accounts.models import Token, User
from estimates.api.models import PersonalToken
from estimates.models import Membership, Role, Share
from reliability.database import sequences

_SIGN_IN = ("password", "password_changed_at", "last_login", "email")
_RIGHTS = ("is_active", "is_staff", "is_superuser")
_NEVER = datetime.min.replace(tzinfo=UTC)
_ROLES_HIGHEST_FIRST = Role.values


@dataclass(frozen=True)
class Kept:
    """Sums up what a restore took from the database that it replaced."""

    revocations: int
    accounts: int
    # Those who have a role again that they had lost.
    returning_members: list[Membership]


class Access:
    """Holds who could get in, as read from a database of any release before a restore drops its tables."""

    def __init__(self) -> None:
        # An account's id alone may be another person's in another installation.
        users = _read(User, "id", "date_joined", *_SIGN_IN, *_RIGHTS, optional="password_changed_at")
        self._users = {(user["id"], user["date_joined"]): user for user in users}
        self._revoked_at = {share["id"]: share["revoked_at"] for share in _read(Share, "id", "revoked_at")}
        self._digests = {row["digest"] for model in (Token, PersonalToken) for row in _read(model, "digest")}
        members = _read(Membership, "project_id", "user_id", "role")
        self._roles = {(one["project_id"], one["user_id"]): one["role"] for one in members}
        self._last_ids = sequences.last_ids()

    def carry_over(self) -> Kept | None:
        """Applies it to the restored tables. Returns None, and changes nothing, if those are another installation's."""
        restored = [(user, self._users.get((user.pk, user.date_joined))) for user in User.objects.all()]
        if not any(replaced for _user, replaced in restored):
            return None
        accounts = sum(_update_account(user, replaced) for user, replaced in restored if replaced)
        return Kept(self._revoke_shares() + self._revoke_tokens(), accounts, self._returning_members())

    def _once_held(self, model: type[Model]) -> QuerySet[Any]:
        """Returns the restored rows that the replaced database has had. It may be older than the backup."""
        return QuerySet(model).filter(pk__lte=self._last_ids.get(model._meta.db_table, 0))

    def _revoke_shares(self) -> int:
        # A link that is missing was deleted for good, with its estimate.
        once_held = set(self._once_held(Share.estimates.through).values_list("share_id", flat=True))
        revoked_at = dict.fromkeys(once_held, timezone.now()) | self._revoked_at
        working = list(Share.objects.filter(revoked_at=None).values_list("pk", flat=True))
        return sum(Share.objects.filter(pk=pk).revoke(revoked_at[pk]) for pk in working if revoked_at.get(pk))

    def _revoke_tokens(self) -> int:
        # Revoking or using one deletes it.
        held = [*self._once_held(Token), *self._once_held(PersonalToken)]
        gone = [token for token in held if token.digest not in self._digests]
        for token in gone:
            token.delete()
        return len(gone)

    def _returning_members(self) -> list[Membership]:
        def is_raised(member: Membership) -> bool:
            role = self._roles.get((member.project_id, member.user_id))
            return role is None or _ROLES_HIGHEST_FIRST.index(member.role) < _ROLES_HIGHEST_FIRST.index(role)

        projects = {project for project, _user in self._roles}
        members = Membership.objects.filter(user__is_active=True).select_related("project", "user")
        ordered = members.order_by("project__name", "project", "user__username")
        return [member for member in ordered.iterator() if member.project_id in projects and is_raised(member)]


def read_access() -> Access | None:
    """Reads who can get in now, or returns None if the tables are too damaged for that."""
    try:
        with transaction.atomic():
            return Access()
    except DatabaseError:
        return None


def _read(model: type[Model], *names: str, optional: str = "") -> list[dict[str, Any]]:
    """Returns these columns of every row. The `optional` one is None where the table's release lacked it."""
    with connection.cursor() as cursor:
        columns = {one.name for one in connection.introspection.get_table_description(cursor, model._meta.db_table)}
    lacking = {optional} - columns
    rows: QuerySet[Any, Any] = QuerySet(model).order_by().values(*(name for name in names if name not in lacking))
    return [dict.fromkeys(lacking) | row for row in rows]


def _update_account(user: User, replaced: dict[str, Any]) -> bool:
    """Gives an account the later of its two passwords and the lesser of its rights. Says whether that changed it."""
    restored = {name: getattr(user, name) for name in (*_SIGN_IN, *_RIGHTS)}
    later = max(replaced, restored, key=lambda one: (one["password_changed_at"] or _NEVER, one["last_login"] or _NEVER))
    kept = {name: later[name] for name in _SIGN_IN} | {name: restored[name] and replaced[name] for name in _RIGHTS}
    User.objects.filter(pk=user.pk).update(**kept)
    return any(kept[name] != restored[name] for name in ("password", "email", *_RIGHTS))
