"""Gives and recognises the roles in an installation. A methodologist manages editions and nothing else."""

from typing import Any

from django.apps import apps
from django.contrib import admin, messages
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import transaction
from django.db.models import QuerySet, TextChoices
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

# A group's name has no translations.
GROUP = "Methodologists / Методологи"


class SiteRole(TextChoices):
    USER = "user", _("User")
    METHODOLOGIST = "methodologist", _("Methodologist")
    ADMINISTRATOR = "administrator", _("Administrator")


def methodologists() -> Group:
    group, _is_new = Group.objects.get_or_create(name=GROUP)
    if not group.permissions.filter(codename="change_edition").exists():
        # On a new installation this runs before Django has made the permissions.
        create_permissions(apps.get_app_config("coefficients_admin"), verbosity=0)
        group.permissions.add(
            Permission.objects.get(content_type__app_label="coefficients_admin", codename="change_edition")
        )
    return group


def manages_editions(user: Any) -> bool:
    return bool(user.is_active and user.is_staff and user.has_perm("coefficients_admin.change_edition"))


def role_of(user: Any) -> SiteRole:
    """Returns an account's role by what it may do, whatever its groups are called."""
    if not user.is_staff:
        return SiteRole.USER
    if user.is_superuser:
        return SiteRole.ADMINISTRATOR
    granted = (user.user_permissions, Permission.objects.filter(group__user=user))
    may_edit = any(permissions.filter(codename="change_edition").exists() for permissions in granted)
    return SiteRole.METHODOLOGIST if may_edit else SiteRole.USER


@transaction.atomic
def set_role(user: Any, role: SiteRole) -> None:
    """Replaces all that the account was allowed before."""
    user.groups.set([methodologists()] if role == SiteRole.METHODOLOGIST else [])
    user.user_permissions.clear()
    # Django lets only staff into the admin.
    user.is_staff, user.is_superuser = role != SiteRole.USER, role == SiteRole.ADMINISTRATOR
    user.save(update_fields=["is_staff", "is_superuser"])


def set_methodologist(user: Any, is_methodologist: bool) -> bool:
    """Gives or takes the methodologist's role. Returns False for an administrator, who is left as one."""
    if role_of(user) == SiteRole.ADMINISTRATOR:
        return False
    set_role(user, SiteRole.METHODOLOGIST if is_methodologist else SiteRole.USER)
    return True


@admin.action(description=_("Make methodologist"), permissions=["change"])
def appoint(modeladmin: Any, request: HttpRequest, users: QuerySet[Any]) -> None:
    for user in users:
        set_methodologist(user, True)
    messages.success(request, _("They can now manage editions, under Administration in their menu."))


@admin.action(description=_("Take away the methodologist's role"), permissions=["change"])
def dismiss(modeladmin: Any, request: HttpRequest, users: QuerySet[Any]) -> None:
    if kept := [user.username for user in users if not set_methodologist(user, False)]:
        warning = _("Administrators always manage editions. Change the role on their own pages: {names}.")
        messages.warning(request, warning.format(names=", ".join(kept)))
    else:
        messages.success(request, _("They are no longer methodologists."))
