from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.generic.edit import FormMixin

from estimates.accounts import services
from estimates.accounts.forms import SignInForm, SignUpForm, ThrottledForm, ThrottledSignUpForm

# Where whatever ran at sign-in wants the person to land, such as the estimate that they made as a visitor.
LANDING = "landing"


class ThrottledView(FormMixin[Any]):
    def form_invalid(self, form: ThrottledForm) -> HttpResponse:
        response = super().form_invalid(form)
        return form.throttled.mark(response) if form.throttled else response


class SignIn(ThrottledView, auth.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_success_url(self) -> str:
        landing = self.request.session.pop(LANDING, "")
        return self.get_redirect_url() or landing or self.get_default_redirect_url()


class SignUp(SignIn):
    """Signs a new account up. It is Django's sign-in view with another form, so that both end alike."""

    form_class = ThrottledSignUpForm  # type: ignore[assignment]
    template_name = "accounts/sign_up.html"
    redirect_authenticated_user = True

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if settings.SIGN_UP != "open":
            return render(request, "accounts/sign_up_closed.html", status=HTTPStatus.FORBIDDEN)
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: SignUpForm) -> HttpResponse:
        login(self.request, form.save())
        return redirect(self.get_success_url())


def admin_sign_in(request: HttpRequest) -> HttpResponse:
    """Replaces the admin's own sign-in form, which is not throttled."""
    if not request.user.is_authenticated:
        return auth.redirect_to_login(request.GET.get("next") or reverse("admin:index"))
    if not request.user.is_staff:
        raise PermissionDenied
    return redirect("admin:index")


@sensitive_post_parameters()
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    form = SignUpForm(request.POST if request.method == "POST" else None)
    try:
        if not services.setup_is_open(secret):
            raise services.SetupClosed
        if not form.is_valid():
            return render(request, "accounts/setup.html", {"form": form})
        user = form.save(commit=False)
        services.create_first_administrator(secret=secret, user=user)
    except services.SetupClosed:
        return render(request, "accounts/setup_closed.html", status=HTTPStatus.NOT_FOUND)
    login(request, user)
    messages.success(request, _("You are the administrator. Users and coefficients are under your name, top right."))
    return redirect(request.session.pop(LANDING, "projects"))
