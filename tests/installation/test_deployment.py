import logging
import sys

import pytest
from django.db import OperationalError, connection
from django.test import Client

from reliability import environment
from reliability.logs import WithoutTokens

TOKEN = "kQ3-vZ_81xPw0aLmN4rT7yUb2cDe9FgH"


@pytest.mark.parametrize(
    "text",
    [
        f"/s/{TOKEN}/2/",
        f"/invitation/{TOKEN}/",
        f"/account/setup/{TOKEN}/",
        f"/account/reset/MQ/{TOKEN}/",
        f"/account/sign-in/?next=%2Finvitation%2F{TOKEN}%2F",
        f"Authorization: Bearer {TOKEN}",
    ],
)
def test_a_logged_error_loses_its_token(text):
    try:
        raise ValueError(text)
    except ValueError:
        line = WithoutTokens().format(logging.LogRecord("", logging.ERROR, "", 1, "%s", (text,), sys.exc_info()))

    assert line.count(text.replace(TOKEN, "…")) == 2


@pytest.mark.django_db
def test_a_server_without_its_database_is_healthy_but_not_ready():
    def statuses():
        return [Client(HTTP_HOST="any.name").get(path).status_code for path in ("/health", "/ready")]

    def fail(*arguments):
        raise OperationalError

    assert statuses() == [200, 200]
    with connection.execute_wrapper(fail):
        assert statuses() == [200, 503]


def test_a_mail_address_gives_djangos_settings(monkeypatch):
    monkeypatch.setenv("RELICAST_EMAIL_URL", "smtp+tls://me%40example.org:p%2Fw@mail.example.org")
    monkeypatch.setenv("RELICAST_EMAIL_FROM", "relicast <me@example.org>")

    assert environment.mail("https://relicast.example.org").items() >= {
        ("EMAIL_HOST", "mail.example.org"),
        ("EMAIL_PORT", 587),
        ("EMAIL_HOST_USER", "me@example.org"),
        ("EMAIL_HOST_PASSWORD", "p/w"),
        ("EMAIL_USE_TLS", True),
        ("EMAIL_USE_SSL", False),
    }
