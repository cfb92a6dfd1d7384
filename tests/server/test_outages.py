"""The page for a database that is away. test_faults.py stops a real one."""

import errno
import sqlite3
import tempfile
from contextlib import closing
from unittest.mock import Mock

import pytest
from django.db import OperationalError, connection
from django.test import Client

from estimates.models import Draft
from tests.pages import text_of, value_of


def away(execute, sql, *rest):
    raise OperationalError("the connection is lost")


@pytest.fixture
def browser_client(owner):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False)
    client.force_login(owner)
    client.token = value_of(client.get("/projects/"), "csrfmiddlewaretoken")
    return client


def test_answers_come_back_as_text_in_a_form(browser_client):
    typed = '"><b>Ядро & Co'
    with connection.execute_wrapper(away):
        page = browser_client.post(
            "/new/design/", {"csrfmiddlewaretoken": browser_client.token, "name": typed, "complexity": ["a", "b"]}
        )

    assert (page.status_code, page["Cache-Control"]) == (503, "private, no-store")
    assert value_of(page, "name") == typed
    assert page.text.count('name="complexity"') == 2
    assert "<b>" not in page.text


def test_a_password_is_not_written_into_the_page(browser_client, password):
    form = {"csrfmiddlewaretoken": browser_client.token, "username": "owner", "password": password}
    with connection.execute_wrapper(away):
        page = browser_client.post("/account/sign-in/", form)

    assert page.status_code == 503
    assert password not in page.text
    assert "reload this page" in text_of(page)


def test_a_form_that_is_not_ours_is_not_offered_again(browser_client):
    with connection.execute_wrapper(away):
        page = browser_client.post("/nowhere/", {"csrfmiddlewaretoken": "x" * 64, "lines": "12345"})

    assert page.status_code == 503
    assert "12345" not in page.text


def test_a_session_that_cannot_be_saved_is_an_outage_too(browser_client, settings):
    def away_at_the_end(execute, sql, *rest):
        return away(execute, sql) if sql.startswith('UPDATE "django_session"') else execute(sql, *rest)

    form = {"csrfmiddlewaretoken": browser_client.token, "lines": "77k", "go": "report"}
    # A visitor's draft renews the session.
    del browser_client.cookies[settings.SESSION_COOKIE_NAME]
    browser_client.post("/new/program/", form)
    with connection.execute_wrapper(away_at_the_end):
        assert browser_client.post("/new/program/", form).status_code == 503
    assert Draft.objects.count() == 2


@pytest.mark.parametrize("fault", [lambda: 1 / 0, lambda: sqlite3.connect(":memory:").execute("SELECT nonsense")])
def test_a_fault_that_waiting_does_not_mend_is_still_a_server_error(browser_client, fault):
    def fail(*_):
        try:
            fault()
        except sqlite3.OperationalError as error:
            raise OperationalError from error

    with connection.execute_wrapper(fail):
        assert browser_client.get("/projects/").status_code == 500


def test_a_full_database_disk_is_named_and_the_answers_are_kept(browser_client):
    def full(execute, sql, *rest):
        if not sql.startswith("INSERT"):
            return execute(sql, *rest)
        with closing(sqlite3.connect(":memory:")) as small:
            try:
                small.executescript("PRAGMA max_page_count = 1; CREATE TABLE no_room (x)")
            except sqlite3.Error as error:
                raise OperationalError from error

    with connection.execute_wrapper(full):
        page = browser_client.post("/new/design/", {"csrfmiddlewaretoken": browser_client.token, "name": "Core"})

    assert "disk is full" in text_of(page)
    assert value_of(page, "name") == "Core"


def test_a_download_with_no_room_for_its_files_says_so(browser_client, estimate, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryDirectory", Mock(side_effect=OSError(errno.ENOSPC, "No space left")))

    page = browser_client.get(estimate.get_absolute_url() + "report.pdf")

    assert (page.status_code, "disk is full" in text_of(page)) == (503, True)
