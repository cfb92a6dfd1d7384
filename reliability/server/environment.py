"""Reads an installation's settings from the environment and its data folder. A wrong one is refused with its remedy."""

import difflib
import os
import secrets
from collections.abc import Sequence
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port
from filelock import FileLock

from reliability.atomic_file import atomic_write
from reliability.wording.language import gettext as _

SETTINGS = ("DATA", "URL", "SECRET_KEY", "DEBUG", "SIGN_UP", "PROXIES", "EMAIL_URL", "EMAIL_FROM", "LOG", "STORAGE_MB")
LOOPBACK = ("127.0.0.1", "::1", "localhost")
_SHORTEST_KEY = 50
_STORAGE_MEGABYTES = 1024
_MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def _setting(name: str) -> str:
    return os.environ.get(f"RELICAST_{name}", "").strip()


def refuse_misspelt_names() -> None:
    """Refuses a misspelt setting, so that RELICAST_SIGNUP=closed does not leave sign-up open.

    Names that resemble none of ours belong to others.
    """
    for variable in os.environ:
        prefix, _mark, name = variable.upper().partition("_")
        if prefix == "RELICAST" and variable.removeprefix("RELICAST_") not in SETTINGS and (meant := _resembled(name)):
            message = _("There is no setting {given}. Did you mean {nearest}?")
            raise ImproperlyConfigured(message.format(given=variable, nearest=meant))


def _resembled(name: str) -> str:
    if name == "DATABASE_URL":
        return name
    alike = difflib.get_close_matches(name, SETTINGS, 1, 0.6)
    alike += [known for known in SETTINGS if known.partition("_")[0] == name.partition("_")[0]]
    return f"RELICAST_{alike[0]}" if alike else ""


def choice(name: str, choices: Sequence[str], default: str = "") -> str:
    """Returns a setting that must be one of `choices`. Unless another is named, the first is the default."""
    chosen = _setting(name).lower() or default or choices[0]
    if chosen not in choices:
        message = _("{name} must be one of: {choices}.")
        raise ImproperlyConfigured(message.format(name=f"RELICAST_{name}", choices=", ".join(choices)))
    return chosen


def storage_megabytes() -> int:
    """Returns each account's allowance of storage, where 0 means no limit."""
    given = _setting("STORAGE_MB") or str(_STORAGE_MEGABYTES)
    if not (given.isdecimal() and len(given) < 10):
        raise ImproperlyConfigured(_("RELICAST_STORAGE_MB must be a whole number of megabytes, or 0 for no limit."))
    return int(given)


def prepare(folder: Path) -> Path:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "static").mkdir(exist_ok=True)
    except OSError as error:
        message = _("The data folder {folder} cannot be used: {cause}. Set RELICAST_DATA to one that you may write to.")
        raise ImproperlyConfigured(message.format(folder=folder, cause=error.strerror)) from None
    return folder


def secret_key(folder: Path) -> str:
    if chosen := _setting("SECRET_KEY"):
        if len(chosen) < _SHORTEST_KEY or len(set(chosen)) < 5:
            message = _("RELICAST_SECRET_KEY needs 50 or more random characters. Make one with: {command}")
            command = 'python3 -c "import secrets; print(secrets.token_urlsafe(50))"'
            raise ImproperlyConfigured(message.format(command=command))
        return chosen
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.read_text().strip():
            with atomic_write(path) as partial:
                partial.write_text(secrets.token_urlsafe(_SHORTEST_KEY))
        return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    lasting = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if url := os.environ.get("DATABASE_URL"):
        try:
            if url.partition("://")[0] in ("postgres", "postgresql") and (parsed := dj_database_url.parse(url))["NAME"]:
                # By the name, a restore sees servers on other machines.
                ours = {"connect_timeout": 5, "application_name": "relicast"}
                return {**parsed, "OPTIONS": {**ours, **parsed.get("OPTIONS", {})}, **lasting}
        except ValueError:
            pass
        # The address may hold a password, so it is not repeated.
        raise _bad_address(_("DATABASE_URL must look like postgresql://user:password@host:5432/name."))
    # Some builds of SQLite would not flush each commit to the disk unless told to.
    pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    # Immediate transactions queue writers from the start; deferred ones fail on meeting another.
    options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "relicast.sqlite3", "OPTIONS": options, **lasting}


def public_url() -> str:
    """Returns the address that people type, or "" where relicast serves its own machine only."""
    url = _setting("URL").rstrip("/")
    parts = _address(url, ("http", "https"))
    if url and (not parts or parts.username):
        raise ImproperlyConfigured(_("RELICAST_URL must look like https://relicast.example.org, with no path."))
    if not parts:
        return ""
    # Browsers send a name in any other alphabet as punycode.
    host = _punycode(parts.netloc.lower())
    if not split_domain_port(host)[0]:
        # Django would answer 400 to every request for such a name.
        raise ImproperlyConfigured(_("The host name in RELICAST_URL may hold only letters, digits, hyphens and dots."))
    return f"{parts.scheme}://{host}"


def allowed_hosts(url: str) -> list[str]:
    public = [split_domain_port(urlsplit(url).netloc)[0]] if url else []
    return ["localhost", "127.0.0.1", "[::1]", *public]


def sign_up(url: str, proxies: int) -> str:
    """Returns who may make an account. By default that is anyone only while no other machine is served."""
    is_served = proxies or (url and urlsplit(url).hostname not in LOOPBACK)
    return choice("SIGN_UP", ("open", "invitation", "closed"), "invitation" if is_served else "open")


def proxies(url: str) -> int:
    """Returns the number of proxies. relicast does not speak TLS itself, so an https address means at least one."""
    return int(choice("PROXIES", [str(count) for count in range(url.startswith("https://"), 6)]))


def mail(url: str) -> dict[str, Any]:
    """Returns django's settings for sending mail, or none."""
    if not (given := _setting("EMAIL_URL")):
        return {}
    if not (server := _address(given.rstrip("/"), list(_MAIL_PORTS))):
        raise _bad_address(
            _("RELICAST_EMAIL_URL must look like smtp+tls://user:password@host:587, or start with smtp:// or smtps://.")
        )
    user, password = unquote(server.username or ""), unquote(server.password or "")
    if not (user + password).isascii():
        # smtplib sends nothing else, and would fail only when somebody asks for mail.
        raise ImproperlyConfigured(
            _("The user and password in RELICAST_EMAIL_URL must be in ASCII: Latin letters, digits and punctuation.")
        )
    if "@" not in parseaddr(_setting("EMAIL_FROM"))[1]:
        raise ImproperlyConfigured(_("To send mail, set RELICAST_EMAIL_FROM to the sender's e-mail address."))
    if not url:
        raise ImproperlyConfigured(_("To send mail, set RELICAST_URL: the links in it need an address."))
    return {
        "EMAIL_HOST": server.hostname,
        "EMAIL_PORT": server.port or _MAIL_PORTS[server.scheme],
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": password,
        "EMAIL_USE_TLS": server.scheme == "smtp+tls",
        "EMAIL_USE_SSL": server.scheme == "smtps",
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": _setting("EMAIL_FROM"),
    }


def _bad_address(form: str) -> ImproperlyConfigured:
    encoding = _("Percent-encode special characters in the password: # as %23, / as %2F, ? as %3F and @ as %40.")
    return ImproperlyConfigured(f"{form} {encoding}")


def _address(url: str, schemes: Sequence[str]) -> SplitResult | None:
    """Reads a server's address, with nothing after the port."""
    try:
        parts = urlsplit(url)
        is_server = parts.hostname and " " not in _punycode(parts.hostname) and parts.port != 0
    except ValueError:
        return None
    return (
        parts if is_server and parts.scheme in schemes and not (parts.path or parts.query or parts.fragment) else None
    )


def _punycode(host_and_port: str) -> str:
    host, colon, port = host_and_port.partition(":")
    return host.encode("idna").decode() + colon + port
