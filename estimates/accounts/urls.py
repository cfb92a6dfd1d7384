from django.contrib.auth.views import LogoutView
from django.urls import path

from estimates.accounts import passwords, views

urlpatterns = [
    path("sign-up/", views.SignUp.as_view(), name="sign-up"),
    path("sign-in/", views.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", passwords.ChangePassword.as_view(), name="change-password"),
    path("email/", passwords.change_email, name="change-email"),
    path("forgotten/", passwords.ForgottenPassword.as_view(), name="forgotten-password"),
    path("reset/<slug:uidb64>/<slug:token>/", passwords.ResetPassword.as_view(), name="reset-password"),
    path("setup/<slug:secret>/", views.setup, name="setup"),
]
