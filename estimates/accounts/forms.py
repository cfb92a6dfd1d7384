from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext_lazy as _

from estimates.accounts import throttle
from estimates.accounts.models import User
from estimates.accounts.turns import Throttled

DEACTIVATED = _("This account is deactivated. Ask the administrator to activate it again.")
_EMAIL_HINT = _("Optional. It is used only to reset a forgotten password.")


class ThrottledForm(forms.BaseForm):
    """Shows a throttle's refusal in the form, so that what was typed stays."""

    throttled: Throttled | None = None

    def spend(self, allowance: throttle.Allowance, who: str) -> None:
        try:
            allowance.spend(who)
        except Throttled as throttled:
            self.throttled = throttled
            raise forms.ValidationError(throttled.message) from None


class SignUpForm(auth.UserCreationForm[User]):
    class Meta(auth.UserCreationForm.Meta):
        model = User
        fields = ("username", "email")
        help_texts = {"username": _("A login or an e-mail address, with no spaces."), "email": _EMAIL_HINT}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = _("At least 8 characters, and not a common password.")
        self.fields["password2"].help_text = ""
        if not settings.SENDS_MAIL:
            self.fields.pop("email", None)


class ThrottledSignUpForm(ThrottledForm, SignUpForm):
    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.client = throttle.client_of(request)

    def clean(self) -> Any:
        # Failed tries count too, since each tells whether a name is taken.
        self.spend(throttle.SIGN_UPS, self.client)
        return super().clean()


class SignInForm(ThrottledForm, auth.AuthenticationForm):
    error_messages = {**auth.AuthenticationForm.error_messages, "invalid_login": _("Wrong username or password.")}

    def clean(self) -> dict[str, Any]:
        assert self.request is not None
        client, name = throttle.client_of(self.request), User.normalize_username(self.cleaned_data.get("username", ""))
        # Guesses count against the password that they were aimed at, so a new one starts afresh.
        password_hash = User.objects.filter(username=name).values_list("password", flat=True).first()
        tries = {throttle.PASSWORDS_FOR_A_NAME: f"{client} {name} {password_hash}", throttle.PASSWORDS: client}
        for allowance, who in tries.items():
            self.spend(allowance, who)
        cleaned = super().clean()
        if self.get_user():
            for allowance, who in tries.items():
                allowance.refund(who)
        return cleaned

    def get_invalid_login_error(self) -> forms.ValidationError:
        """Tells somebody who knows a deactivated account's password that it is not the password which is wrong."""
        name, password = self.cleaned_data["username"], self.cleaned_data["password"]
        user = User.objects.filter(username=User.normalize_username(name), is_active=False).first()
        if user and user.check_password(password):
            return forms.ValidationError(DEACTIVATED)
        return super().get_invalid_login_error()


class ForgottenPasswordForm(ThrottledForm, auth.PasswordResetForm):
    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.client = throttle.client_of(request)

    def clean(self) -> None:
        if email := self.cleaned_data.get("email"):
            self.spend(throttle.MAIL, self.client)
            self.spend(throttle.MAIL_TO_ONE_PERSON, email.casefold())


class EmailForm(forms.Form):
    """Changes the e-mail address. It asks for the password, because whoever sets the address can reset that."""

    email = forms.EmailField(label=_("E-mail address"), help_text=_EMAIL_HINT, required=False, max_length=254)
    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def __init__(self, user: User, data: QueryDict | None) -> None:
        super().__init__(data, initial={"email": user.email})
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))
