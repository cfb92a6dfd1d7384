"""Changes a password, and resets a forgotten one by e-mail or by an administrator's link."""

from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_required
from django.contrib.auth.tokens import default_token_generator
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from estimates.accounts.forms import EmailForm, ForgottenPasswordForm
from estimates.accounts.models import User, password_reset
from estimates.accounts.views import ThrottledView


class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "accounts/password.html"
    success_url = reverse_lazy("projects")
    success_message = _("Your password is changed.")


class ForgottenPassword(ThrottledView, SuccessMessageMixin, auth.PasswordResetView):  # type: ignore[type-arg]
    form_class = ForgottenPasswordForm
    template_name = "accounts/forgotten.html"
    subject_template_name = "accounts/mail_subject.html"
    email_template_name = "accounts/mail.html"
    success_url = reverse_lazy("sign-in")
    success_message = _("If an account has that address, a link is on its way. If none comes, ask the administrator.")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.SENDS_MAIL:
            return render(request, self.template_name)
        # Never the request's own host, which its sender chooses.
        self.extra_email_context = {"address": settings.PUBLIC_URL}
        return super().dispatch(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}


class ResetPassword(SuccessMessageMixin, auth.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/reset.html"
    success_url = reverse_lazy("sign-in")
    success_message = _("Your password is changed.")

    def form_valid(self, form: Any) -> HttpResponse:
        if not form.user.is_active:
            return self.form_invalid(form)
        password_reset.send(User, user=form.user)
        return super().form_valid(form)


def reset_path(user: User) -> str:
    """Returns the path of a link that resets the password.

    It works for a day, and only until the user next signs in or changes the password.
    """
    token = default_token_generator.make_token(user)
    return reverse("reset-password", args=[urlsafe_base64_encode(str(user.pk).encode()), token])


@login_required
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def change_email(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = EmailForm(user, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/email.html", {"form": form})
    user.email = form.cleaned_data["email"]
    user.save(update_fields=["email"])
    messages.success(request, _("Your e-mail address is saved."))
    return redirect("projects")
