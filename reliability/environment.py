"""Reads an installation's settings from the environment and its data folder."""

import os
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from reliability.wording.language import gettext as _


def secret_key(folder: Path) -> str:
    if chosen := os.environ.get("RELICAST_SECRET_KEY"):
        return chosen
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.read_text().strip():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    lasting = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if url := os.environ.get("DATABASE_URL"):
        try:
            if url.partition("://")[0] in ("postgres", "postgresql"):
                return {**dj_database_url.parse(url), **lasting}
        except ValueError:
            pass
        # The address may hold a password, so it is not repeated.
        raise ImproperlyConfigured(_("DATABASE_URL must look like postgresql://user:password@host:5432/name."))
    # Immediate transactions queue writers from the start; deferred ones fail on meeting another.
    options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "relicast.sqlite3", "OPTIONS": options, **lasting}


def public_url() -> str:
    """The address that people type, or "" where relicast serves its own machine only."""
    url = os.environ.get("RELICAST_URL", "").strip().rstrip("/")
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.path):
        raise ImproperlyConfigured(_("RELICAST_URL must look like https://relicast.example.org, with no path."))
    return url
