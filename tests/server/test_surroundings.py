"""relicast against what it runs on: a terminal, a proxy, a mail server and the environment."""

import os
import re
import signal
import socket
import subprocess
from contextlib import closing
from email import message_from_bytes, policy
from http.client import HTTPConnection

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse

from reliability.server import environment as settings_from
from reliability.server.middleware import behind_proxies
from tests.server.servers import SERVE, SERVE_WITHOUT_FORK, Visitor, environment


@pytest.mark.slow
@pytest.mark.parametrize("prefix", [[], ["nohup"]])
def test_closing_the_terminal_stops_the_server_unless_nohup_started_it(tmp_path, prefix):
    options = {"env": environment(tmp_path), "stdout": subprocess.PIPE, "start_new_session": True}
    # The tests themselves may run under nohup.
    options["preexec_fn"] = lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
    with subprocess.Popen([*prefix, *SERVE, "--port", "0"], cwd=tmp_path, **options) as started:
        try:
            visitor = Visitor(re.search(r"http://\S+", started.stdout.readline().decode())[0])
            visitor.page("/")
            os.killpg(started.pid, signal.SIGHUP)
            if prefix:
                with pytest.raises(subprocess.TimeoutExpired):
                    started.wait(3)
                assert visitor.page("/health") == "OK"
            else:
                assert started.wait(60) == 0
        finally:
            started.terminate()


@pytest.mark.slow
def test_waitress_passes_on_what_the_proxy_says(tmp_path):
    # Only so that the test learns the port: the server prints its public address.
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    variables = environment(tmp_path, RELICAST_URL="https://localhost")
    command = [*SERVE_WITHOUT_FORK, "--port", str(port)]
    with subprocess.Popen(command, cwd=tmp_path, env=variables, stdout=subprocess.PIPE) as started:
        try:
            started.stdout.readline()
            with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
                connection.request("GET", "/", headers={"X-Forwarded-Proto": "http"})
                answer = connection.getresponse()
        finally:
            started.terminate()

    assert (answer.status, answer.headers["Location"]) == (301, "https://localhost/")


@pytest.mark.parametrize(
    ("forwarded", "client"),
    [
        ("192.0.2.7:4711", "192.0.2.7"),
        ("[2001:db8::7]:4711", "2001:db8::7"),
        ("[2001:db8::7]", "2001:db8::7"),
        ("2001:db8::7", "2001:db8::7"),
        ("unknown", "127.0.0.1"),
    ],
)
def test_a_forwarded_address_may_have_a_port(settings, rf, forwarded, client):
    settings.PROXIES = 1
    address_seen = behind_proxies(lambda request: request.META["REMOTE_ADDR"])

    assert address_seen(rf.get("/", headers={"X-Forwarded-For": forwarded})) == client


@pytest.mark.parametrize(
    ("name", "value", "remedy"),
    [
        *(("RELICAST_EMAIL_URL", f"smtp://me:hun{mark}ter2@127.0.0.1", "Percent-encode") for mark in "#/?"),
        ("DATABASE_URL", "postgresql://me:hun#ter2@127.0.0.1/relicast", "Percent-encode"),
        ("RELICAST_EMAIL_URL", "smtp://me:пароль@127.0.0.1", "must be in ASCII"),
        ("RELICAST_URL", "http://build_server:8000", "only letters, digits, hyphens and dots"),
    ],
)
def test_a_setting_that_could_never_work_is_refused_with_its_remedy(monkeypatch, tmp_path, name, value, remedy):
    monkeypatch.setenv(name, value)

    with pytest.raises(ImproperlyConfigured, match=remedy):
        settings_from.database(tmp_path) | settings_from.mail(settings_from.public_url())


@pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")
def test_a_password_is_reset_through_a_real_mail_server(settings, monkeypatch, make_user):
    received = []

    class Mailbox:
        async def handle_DATA(self, server, session, envelope):
            received.append(envelope)
            return "250 OK"

    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"me@example.org", b"hun#te/r?2"))

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    smtp = Controller(
        Mailbox(), "127.0.0.1", port, ready_timeout=60, authenticator=check, auth_required=True, auth_require_tls=False
    )
    monkeypatch.setenv("RELICAST_EMAIL_URL", f"smtp://me%40example.org:hun%23te%2Fr%3F2@127.0.0.1:{port}")
    monkeypatch.setenv("RELICAST_EMAIL_FROM", "Надёжность <relicast@example.org>")
    settings.PUBLIC_URL, settings.SENDS_MAIL = "http://localhost:8000", True
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    for name, value in settings_from.mail(settings.PUBLIC_URL).items():
        setattr(settings, name, value)
    make_user("olga", email="olga@example.org")
    client = Client(headers={"accept-language": "ru"})

    smtp.start()
    try:
        client.post(reverse("forgotten-password"), {"email": "olga@example.org"})
    finally:
        smtp.stop()

    (envelope,) = received
    letter = message_from_bytes(envelope.content, policy=policy.default)
    assert (envelope.rcpt_tos, letter["Subject"]) == (["olga@example.org"], "Ваш пароль в relicast")
    link = re.search(r"http://localhost:8000(/account/reset/\S+)", letter.get_content())[1]
    form = client.get(link, follow=True).request["PATH_INFO"]
    client.post(form, {"new_password1": "birch-lake-77", "new_password2": "birch-lake-77"})
    assert client.login(username="olga", password="birch-lake-77")
