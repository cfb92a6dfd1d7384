from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.http import HttpRequest

from coefficients_admin import roles
from estimates.accounts.models import User


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    actions = [roles.appoint, roles.dismiss]

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Deactivate instead: revisions name their authors, and projects need their owners."""
        return False
