"""Serves the page behind an invitation link. Opening it changes nothing, since mail scanners open links too."""

from http import HTTPStatus

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from estimates import access
from estimates.access import Action
from estimates.accounts.forms import ThrottledSignUpForm
from estimates.accounts.models import User
from estimates.accounts.views import LANDING
from estimates.models import Role
from estimates.pages.teams import services


@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        return _answer(request, secret)
    except services.InvitationClosed:
        return render(request, "pages/teams/invitation_closed.html", status=HTTPStatus.NOT_FOUND)


def _answer(request: HttpRequest, secret: str) -> HttpResponse:
    token, invited = services.find_invitation(secret)
    user, is_post, form = request.user, request.method == "POST", None
    if isinstance(user, User):
        offered = Action.EDIT if invited and invited.role == Role.EDITOR else Action.VIEW
        if not invited or access.projects(user, offered).filter(pk=invited.project_id).exists():
            messages.info(request, _("You do not need this invitation. It still works for the person it is meant for."))
            return redirect(invited.project if invited else "projects")
        if is_post:
            return _join(request, secret, user)
    elif settings.SIGN_UP != "closed" or not invited:
        form = ThrottledSignUpForm(request, request.POST if is_post else None)
        if form.is_valid():
            return _join(request, secret, form.save(commit=False))
    page = render(request, "pages/teams/invitation.html", {"issuer": token.issuer, "invited": invited, "form": form})
    return form.throttled.mark(page) if form and form.throttled else page


def _join(request: HttpRequest, secret: str, user: User) -> HttpResponse:
    project = services.accept(secret=secret, user=user)
    if not request.user.is_authenticated:
        login(request, user)
    landing = request.session.pop(LANDING, "projects")
    if project:
        messages.success(request, _("You have joined “{name}”.").format(name=project.name))
    return redirect(project or landing)
