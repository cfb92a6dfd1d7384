"""Stores accounts, one-time links and the counts of throttles."""

from typing import ClassVar

from django.conf import settings
from django.contrib.auth.models import AbstractUser, UserManager
from django.db import models
from django.dispatch import Signal
from django.utils import timezone

# Sent with the `user` whose password was replaced without the old one being given.
password_reset = Signal()


class AnyCaseUserManager(UserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return super().get_by_natural_key(User.normalize_username(username or ""))


class User(AbstractUser):
    # By this a restore tells which of two passwords is the later.
    password_changed_at = models.DateTimeField(null=True, editable=False)
    # An administrator's addition to the installation's allowance of storage.
    extra_megabytes = models.PositiveIntegerField(default=0)

    objects: ClassVar[AnyCaseUserManager] = AnyCaseUserManager()

    def set_password(self, raw_password: str | None) -> None:
        super().set_password(raw_password)
        self.password_changed_at = timezone.now()

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Returns the name in lower case, since phones capitalise the first letter."""
        # A form passes None for a name that it has refused.
        return username and super().normalize_username(username).lower()


class Token(models.Model):
    """Holds a one-time link, of which only the hash is stored."""

    class Purpose(models.TextChoices):
        SETUP = "setup"
        # To a project, or from an administrator to the installation.
        INVITATION = "invitation"

    digest = models.CharField(max_length=64, unique=True)
    purpose = models.CharField(max_length=20, choices=Purpose)
    issuer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.purpose


class Tally(models.Model):
    """Counts how much of a throttled thing somebody has done lately.

    It is in the database so that all workers share it.
    """

    # A hash, so that no address or mistyped password is kept.
    key = models.CharField(max_length=64, primary_key=True)
    amount = models.FloatField()
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
