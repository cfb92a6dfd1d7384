"""Throttles, expiry and the content security policy."""

import itertools
import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from estimates.accounts import throttle
from estimates.accounts.models import Tally
from estimates.accounts.turns import Throttled
from estimates.models import Draft
from estimates.pages import housekeeping
from tests.pages import text_of, value_of

pytestmark = pytest.mark.django_db


def sign_in(name, password, address="127.0.0.1", **headers):
    return Client(REMOTE_ADDR=address).post(reverse("sign-in"), {"username": name, "password": password}, **headers)


def test_guessing_stops_for_that_name_and_address_alone(owner, make_user, password):
    make_user("other")
    for number in range(10):
        assert sign_in("Owner" if number % 2 else "owner", "guess").status_code == 200

    refused = sign_in("owner", password)

    assert refused.status_code == 429
    assert "Try again in 15 minutes" in text_of(refused)
    assert value_of(refused, "username") == "owner"
    assert 880 < int(refused["Retry-After"]) <= 900
    assert sign_in("other", password).status_code == sign_in("owner", password, "127.0.0.2").status_code == 302
    Tally.objects.update(expires_at=timezone.now())
    assert sign_in("owner", password).status_code == 302


def test_right_passwords_are_never_throttled(owner, password):
    assert {sign_in("owner", password).status_code for _ in range(12)} == {302}


def test_trying_many_names_stops_too():
    statuses = [sign_in(f"name{number}", "guess").status_code for number in range(101)]

    assert statuses == [200] * 100 + [429]


def test_the_admin_has_no_second_door(client, make_user, password):
    make_user("root", is_staff=True, is_superuser=True)
    response = client.post("/admin/login/?next=/admin/", {"username": "root", "password": password})

    assert response.url == reverse("sign-in") + "?next=/admin/"
    assert "_auth_user_id" not in client.session


def test_sign_ups_are_throttled(password):
    def sign_up(name):
        return Client().post(reverse("sign-up"), {"username": name, "password1": password, "password2": password})

    assert [sign_up(f"name{number}").status_code for number in range(61)] == [302] * 60 + [429]


@pytest.mark.parametrize(("proxies", "is_throttled"), [(0, True), (1, False)])
def test_only_a_trusted_proxy_can_name_the_client(proxies, is_throttled, settings):
    settings.PROXIES = proxies
    for number in range(11):
        response = sign_in("owner", "guess", headers={"x-forwarded-for": f"127.0.1.1, 127.0.2.{number}"})

    assert (response.status_code == 429) == is_throttled


def test_an_ipv6_client_is_its_whole_network(rf):
    def client(address):
        return throttle.client_of(rf.get("/", REMOTE_ADDR=address))

    assert client("2001:db8::1") == client("2001:db8::ffff") != client("2001:db8:0:1::1")
    assert client("::ffff:127.0.0.2") == "127.0.0.2"


@pytest.mark.django_db(transaction=True)
def test_requests_sent_together_do_not_slip_under_the_limit():
    def is_let_in(_number):
        try:
            throttle.PASSWORDS_FOR_A_NAME.spend("somebody")
        except Throttled:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(is_let_in, range(24))) == 10


def test_a_visitor_waits_once_their_computing_time_is_spent(client, owner_client, monkeypatch):
    step = reverse("wizard", args=["program"])
    client.post(step, {"lines": "77k"})
    throttle.COMPUTING_SECONDS.spend("127.0.0.1", 30)
    monkeypatch.setattr(throttle.METER, "_REPORT_AFTER_SECONDS", 0)

    assert [client.get(reverse("visitor-report")).status_code for _ in range(2)] == [200, 429]
    assert client.post(reverse("live-panel", args=["program"])).status_code == 429
    assert client.get("/example/").status_code == 429
    assert owner_client.get("/example/").status_code == client.get("/example/").status_code == 200
    assert (
        owner_client.get(step).status_code == Client(REMOTE_ADDR="127.0.0.2").get(step, follow=True).status_code == 200
    )

    later = time.monotonic() + 61
    monkeypatch.setattr(throttle.time, "monotonic", lambda: later)
    assert value_of(client.get(step), "lines") == "77k"


def test_waiting_is_not_charged_as_computing(client, db, monkeypatch):
    minutes = itertools.count(step=60)
    monkeypatch.setattr(throttle.time, "monotonic", lambda: next(minutes))
    for _request in range(3):
        client.get(reverse("wizard", args=["program"]))

    assert sum(Tally.objects.values_list("amount", flat=True)) < 30


def test_abandoned_visitors_drafts_expire_by_themselves(owner_client, monkeypatch):
    step = reverse("wizard", args=["program"])
    Client().post(step, {"lines": "1k"})
    Session.objects.exclude(pk=owner_client.session.session_key).update(expire_date=timezone.now())
    owner_client.post(step, {"lines": "2k"})
    Draft.objects.update(changed_at=timezone.now() - timedelta(days=15))
    Client().post(step, {"lines": "3k"})

    monkeypatch.setattr(housekeeping, "_EVERY_SECONDS", 0)
    Client().get("/")

    assert sorted(draft.answers["lines"] for draft in Draft.objects.all()) == ["2k", "3k"]
    assert Session.objects.count() == 2


@pytest.mark.parametrize("path", ["/", "/example/", "/new/program/", "/no-such-page/"])
def test_pages_forbid_inline_and_evaluated_script(path, client):
    assert "script-src 'self'" in client.get(path)["Content-Security-Policy"].split("; ")


def test_no_template_needs_inline_script():
    inline = re.compile(r"""<script(?![^>]*(src=|application/json))|\son[a-z]+=["']|javascript:|hx-on""")
    templates = list((Path(__file__).parents[2] / "templates").rglob("*.html"))

    assert len(templates) > 100
    assert [path.name for path in templates if inline.search(path.read_text(encoding="utf-8"))] == []
