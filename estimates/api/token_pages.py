"""Serves the account's page of personal tokens."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from estimates.api import tokens
from estimates.api.models import TOKEN_NAME_LENGTH
from estimates.web import SignedInRequest, full_url
from reliability.server.once import FormKey


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), help_text=_("Where you will use it, such as “Nightly build”."), max_length=TOKEN_NAME_LENGTH
    )


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def token_list(request: SignedInRequest) -> HttpResponse:
    """Lists and issues tokens.

    A new secret goes into this response and nowhere else: a redirect would have to keep it in the session.
    """
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        try:
            key = FormKey.of(request, request.path)
            secret, form = tokens.issue_token(user=request.user, name=form.cleaned_data["name"], key=key), TokenForm()
        except tokens.NameTaken:
            form.add_error("name", _("You have a token of this name. Revoke it, or choose another name."))
        except tokens.TooManyTokens:
            form.add_error(None, _("The limit on tokens is {limit}. Revoke one first.").format(limit=tokens.MAX_TOKENS))
    context = {
        "form": form,
        "secret": secret,
        "tokens": tokens.tokens_of(request.user),
        "projects_url": full_url(request, reverse("api:list-projects")),
    }
    return render(request, "api/tokens.html", context)


@login_required
@require_POST
def revoke(request: SignedInRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(tokens.tokens_of(request.user), pk=token_id)
    token.delete()
    messages.success(request, _("The token “{name}” is revoked.").format(name=token.name))
    return redirect("api-tokens")
