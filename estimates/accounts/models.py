from typing import ClassVar

from django.conf import settings
from django.contrib.auth.models import AbstractUser, UserManager
from django.db import models


class AnyCaseUserManager(UserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return super().get_by_natural_key(User.normalize_username(username or ""))


class User(AbstractUser):
    objects: ClassVar[AnyCaseUserManager] = AnyCaseUserManager()

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Phones capitalise the first letter, so case must not matter."""
        return super().normalize_username(username).lower()


class Token(models.Model):
    """A one-time link. Only its hash is stored."""

    class Purpose(models.TextChoices):
        SETUP = "setup"

    digest = models.CharField(max_length=64, unique=True)
    purpose = models.CharField(max_length=20, choices=Purpose)
    issuer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.purpose
