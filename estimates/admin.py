"""Manages accounts in the admin: roles, invitations, password resets, and a deactivated owner's projects."""

from http import HTTPStatus
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.admin import GroupAdmin, UserAdmin
from django.contrib.auth.models import Group
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import filesizeformat
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from coefficients_admin import roles
from coefficients_admin.roles import SiteRole, role_of
from estimates.accounts.forms import SignUpForm
from estimates.accounts.models import User, password_reset
from estimates.accounts.passwords import reset_path
from estimates.accounts.services import administrators
from estimates.models import searchable
from estimates.pages.teams.services import hand_over, heirs_of, invite
from estimates.storage import usage_of
from estimates.web import full_url, is_local
from reliability.server.once import FormKey


class _WithRole(forms.ModelForm[User]):
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=SiteRole.choices,
        initial=SiteRole.USER,
        coerce=SiteRole,
        help_text=_("A methodologist manages the coefficients. An administrator also manages accounts."),
    )


class NewAccountForm(SignUpForm, _WithRole):
    """Asks what a sign-up does, and for a role."""


class AccountForm(_WithRole):
    extra_megabytes = forms.IntegerField(
        label=_("Extra storage, MB"),
        help_text=_("It is added to the allowance that every account has."),
        min_value=0,
        max_value=10**9,
        required=False,
    )

    class Meta:
        model = User
        fields = ("username", "email", "is_active", "extra_megabytes")
        help_texts = {"username": "", "is_active": _("A deactivated account cannot sign in. Its work is kept.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance)

    def clean_extra_megabytes(self) -> int:
        return self.cleaned_data["extra_megabytes"] or 0

    def clean(self) -> Any:
        # Locked, so that two administrators cannot step down at the same moment.
        is_last = list(administrators().select_for_update().order_by("pk")) == [self.instance]
        given = self.cleaned_data
        kept = {"role": given.get("role") == SiteRole.ADMINISTRATOR, "is_active": given.get("is_active")}
        for field in kept:
            if is_last and not kept[field]:
                self.add_error(field, _("This is the only administrator. Make somebody else one first."))
        return super().clean()


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    actions = [roles.appoint, roles.dismiss, "make_reset_links"]
    change_list_template = "accounts/admin_list.html"
    change_form_template = "accounts/admin_form.html"
    add_form_template = "admin/change_form.html"
    form, add_form = AccountForm, NewAccountForm
    fieldsets = [(None, {"fields": ("username", "email", "role", "is_active", "storage_used", "extra_megabytes")})]
    readonly_fields = ("storage_used",)
    list_display = ("username", "role_in_words", "active_in_words", "email")
    list_filter = ()

    def get_fieldsets(self, request: HttpRequest, obj: User | None = None) -> Any:
        return self.fieldsets if obj else [(None, {"fields": list(NewAccountForm().fields)})]

    @admin.display(description=_("Role"), ordering="is_staff")
    def role_in_words(self, user: User) -> str:
        return str(role_of(user).label)

    @admin.display(description=_("Active"), ordering="is_active")
    def active_in_words(self, user: User) -> str:
        """Says whether the account is active, since Django's icon reads as "True" or "False" in any language."""
        return str(_("yes") if user.is_active else _("no"))

    @admin.display(description=_("Storage used"))
    def storage_used(self, user: User) -> str:
        return filesizeformat(usage_of(user).used)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[User], search_term: str
    ) -> tuple[QuerySet[User], bool]:
        """Matches in Python, since SQLite ignores the case of Latin letters only."""
        if not (words := searchable(search_term).split()):
            return queryset, False
        rows = queryset.values_list("pk", "username", "email", "first_name", "last_name")
        texts = {pk: searchable(" ".join(names)) for pk, *names in rows}
        return queryset.filter(pk__in=[pk for pk, text in texts.items() if all(word in text for word in words)]), False

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if "role" in form.changed_data:
            roles.set_role(form.instance, form.cleaned_data["role"])

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Forbids deleting an account, since revisions name their authors and projects need their owners."""
        return False

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        """Counts as a reset, just as a link does."""
        response = super().user_change_password(request, id, form_url)
        if response.status_code == HTTPStatus.FOUND:
            password_reset.send(User, user=User.objects.get(pk=id))
        return response

    def get_urls(self) -> list[Any]:
        invite_view = self.admin_site.admin_view(require_POST(self.invite))
        projects_view = self.admin_site.admin_view(require_http_methods(["GET", "HEAD", "POST"])(self.hand_over))
        return [
            path("invite/", invite_view, name="invite-user"),
            path("<int:object_id>/projects/", projects_view, name="hand-over-projects"),
            *super().get_urls(),
        ]

    def hand_over(self, request: HttpRequest, object_id: int) -> HttpResponse:
        """Gives a deactivated owner's project to one of its members. It shows who they are, and nothing of the work."""
        if not self.has_change_permission(request):
            raise PermissionDenied
        owner = get_object_or_404(User, pk=object_id, is_active=False)
        heirs = heirs_of(owner)
        if request.method != "POST":
            return render(request, "accounts/admin_projects.html", {"owner": owner, "heirs": heirs})
        heir = next((one for one in heirs if str(one.pk) == request.POST.get("heir")), None)
        if heir and hand_over(member=heir, owner=owner, author=cast(User, request.user)):
            messages.success(request, _("{name} now owns the project.").format(name=heir.user.username))
        else:
            messages.warning(request, _("That project has changed hands already, or that member has left it."))
        return redirect(request.path)

    def invite(self, request: HttpRequest) -> HttpResponse:
        # This address takes no GET, so reloading the page leads to the list.
        key = FormKey.of(request, reverse("admin:accounts_user_changelist"))
        hint = _("Send it to one person. It works once, within a week, and is not shown again.")
        link = invite(issuer=cast(User, request.user), key=key)
        return _show_links(request, _("Your invitation is ready"), hint, {"": link})

    @admin.action(description=_("Make a link to reset the password"), permissions=["change"])
    def make_reset_links(self, request: HttpRequest, users: QuerySet[User]) -> HttpResponse:
        hint = _("Give each person their own link. It works once, within a day.")
        if names := ", ".join(user.username for user in users if not user.is_active):
            messages.warning(request, _("Deactivated accounts get no link: {names}.").format(names=names))
        if not (paths := {user.username: reset_path(user) for user in users if user.is_active}):
            return redirect(request.get_full_path())
        return _show_links(request, _("Links to reset a password"), hint, paths)


admin.site.unregister(Group)


@admin.register(Group)
class UnlistedGroupAdmin(GroupAdmin):
    """Roles are given on an account's page. Django's pages for groups keep their addresses, but are not offered."""

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return {}


def _show_links(request: HttpRequest, title: object, hint: object, paths: dict[str, str]) -> HttpResponse:
    links = {name: full_url(request, one) for name, one in paths.items()}
    context = {"title": title, "hint": hint, "links": links, "is_local": is_local(request)}
    return render(request, "accounts/admin_links.html", context)
