from django.contrib.auth import forms
from django.utils.translation import gettext_lazy as _

from estimates.accounts.models import User


class SignUpForm(forms.UserCreationForm[User]):
    class Meta(forms.UserCreationForm.Meta):
        model = User
        help_texts = {"username": _("A login or an e-mail address, with no spaces.")}

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = _("At least 8 characters, and not a common password.")
        self.fields["password2"].help_text = ""


class SignInForm(forms.AuthenticationForm):
    error_messages = {**forms.AuthenticationForm.error_messages, "invalid_login": _("Wrong username or password.")}
