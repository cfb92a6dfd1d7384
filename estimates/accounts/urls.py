from django.contrib.auth.views import LogoutView
from django.urls import path

from estimates.accounts import views

urlpatterns = [
    path("sign-up/", views.SignUp.as_view(), name="sign-up"),
    path("sign-in/", views.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", views.ChangePassword.as_view(), name="change-password"),
    path("setup/<slug:secret>/", views.setup, name="setup"),
]
