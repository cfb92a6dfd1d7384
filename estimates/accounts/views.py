from http import HTTPStatus

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from estimates.accounts import services
from estimates.accounts.forms import SignInForm, SignUpForm

# Where whatever ran at sign-in wants the person to land, such as the estimate that they made as a visitor.
LANDING = "landing"


class SignIn(auth.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_success_url(self) -> str:
        landing = self.request.session.pop(LANDING, "")
        return self.get_redirect_url() or landing or self.get_default_redirect_url()


class SignUp(SignIn):
    """Django's sign-in view with another form, so that both end alike."""

    form_class = SignUpForm  # type: ignore[assignment]
    template_name = "accounts/sign_up.html"
    redirect_authenticated_user = True

    def get_form(self, form_class: object = None) -> SignUpForm:  # type: ignore[override]
        return SignUpForm(self.request.POST if self.request.method == "POST" else None)

    def form_valid(self, form: SignUpForm) -> HttpResponse:  # type: ignore[override]
        login(self.request, form.save())
        return redirect(self.get_success_url())


class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "accounts/password.html"
    success_url = reverse_lazy("projects")
    success_message = _("Your password is changed.")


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
