"""Shows a project's team: who is in it, and what its owner may do about that."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from estimates import access
from estimates.access import Action
from estimates.models import NAME_LENGTH, Membership, Role
from estimates.pages.teams import services
from estimates.web import SignedInRequest, full_url, is_local
from reliability.server.once import FormKey

_FORM_METHODS = require_http_methods(["GET", "HEAD", "POST"])


class InvitationForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[(Role.EDITOR, _("Editor: changes and shares")), (Role.VIEWER, _("Viewer: only reads"))],
    )
    note = forms.CharField(
        label=_("Who it is for"), help_text=_("Optional. Only you see it."), max_length=NAME_LENGTH, required=False
    )


@login_required
@_FORM_METHODS
def team(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    is_post = request.method == "POST"
    project = access.get_project(request.user, Action.MANAGE if is_post else Action.VIEW, project_id)
    form, link = InvitationForm(request.POST if is_post else None), ""
    if form.is_valid():
        # No redirect: the link is stored nowhere, so only this response can show it.
        key = FormKey.of(request, request.path)
        link = full_url(request, services.invite(issuer=request.user, project=project, key=key, **form.cleaned_data))
        form = InvitationForm()
    members = project.memberships.select_related("user").order_by("user__username")
    context = {
        "project": project,
        "members": sorted(members, key=lambda member: Role.values.index(member.role)),
        "invitations": services.pending(project),
        "form": form,
        "link": link,
        "is_local": is_local(request),
    }
    return render(request, "pages/teams/team.html", context)


@login_required
@require_POST
def withdraw(request: SignedInRequest, project_id: UUID, invitation_id: int) -> HttpResponse:
    project = access.get_project(request.user, Action.MANAGE, project_id)
    if invitation := project.invitations.filter(pk=invitation_id).first():
        services.withdraw(invitation=invitation, author=request.user)
        messages.success(request, _("The invitation is withdrawn."))
    else:
        messages.info(request, _("That invitation has been used or withdrawn already."))
    return redirect("team", project.pk)


@login_required
@require_POST
def change_role(request: SignedInRequest, project_id: UUID, member_id: int) -> HttpResponse:
    member = _member(request, project_id, member_id)
    if (role := request.POST.get("role")) in (Role.EDITOR, Role.VIEWER):
        services.set_role(member=member, role=role, author=request.user)
    return redirect("team", project_id)


@login_required
@require_POST
def remove(request: SignedInRequest, project_id: UUID, member_id: int) -> HttpResponse:
    member = _member(request, project_id, member_id)
    services.remove(member=member, author=request.user)
    done = _("{name} is no longer in the team. Share links that they made work until you revoke them.")
    messages.success(request, done.format(name=member.user.username))
    return redirect("team", project_id)


@login_required
@_FORM_METHODS
def hand_over(request: SignedInRequest, project_id: UUID, member_id: int) -> HttpResponse:
    member = _member(request, project_id, member_id)
    if request.method != "POST":
        return render(request, "pages/teams/hand_over.html", {"member": member, "project": member.project})
    if services.hand_over(member=member, owner=request.user, author=request.user):
        messages.success(request, _("{name} owns the project now. You are an editor.").format(name=member.user))
    else:
        messages.error(request, _("The project cannot go to {name}: that account is closed.").format(name=member.user))
    return redirect("team", project_id)


@login_required
@_FORM_METHODS
def leave(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    project = access.get_project(request.user, Action.VIEW, project_id)
    if access.may(project, Action.MANAGE):
        messages.info(request, _("A project needs its owner. Hand it over before you leave."))
        return redirect("team", project.pk)
    if request.method != "POST":
        return render(request, "pages/teams/leave.html", {"project": project})
    services.remove(member=get_object_or_404(project.memberships, user=request.user), author=request.user)
    messages.success(request, _("You have left “{name}”.").format(name=project.name))
    return redirect("projects")


def _member(request: SignedInRequest, project_id: UUID, member_id: int) -> Membership:
    project = access.get_project(request.user, Action.MANAGE, project_id)
    return get_object_or_404(project.memberships.exclude(role=Role.OWNER).select_related("user"), pk=member_id)
