import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta
from html import unescape
from unittest.mock import Mock
from urllib.parse import unquote, urljoin

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from estimates.accounts.turns import TURNS
from estimates.models import Estimate, Membership, Role, Share
from estimates.pages.downloads import process
from estimates.pages.downloads.job import DownloadJob
from estimates.pages.downloads.render import make_here
from estimates.pages.downloads.renderer import Outcome
from estimates.pages.sharing.services import create_share, revoke_share
from reliability.server import LONG_JOB_THREADS
from tests.estimates.reports.samples import text_of


@pytest.fixture
def orders(monkeypatch):
    """Files are made in this process, which is quicker, and their orders are kept."""
    kept = []
    monkeypatch.setattr(process, "make", lambda order, *_limits: kept.append(order) or make_here(order))
    return kept


@pytest.fixture
def pair(make_estimate):
    history = [{"program": {"name": "Secret project", "lines": 9000}, "faults": 30}]
    return [make_estimate("First", history=history), make_estimate("Second", team="senior")]


@pytest.fixture
def share(project, pair, owner):
    return create_share(project=project, estimates=pair, author=owner)


def menu_of(client, page):
    links = re.findall(r'href="(report\.[^"]+)"', client.get(page).text)
    return [urljoin(page, unescape(link)) for link in links]


def test_a_real_process_makes_the_file(owner_client, estimate):
    response = owner_client.get(f"{estimate.get_absolute_url()}report.pdf?language=ru")
    assert response["Content-Type"] == "application/pdf"
    assert response["Cache-Control"] == "private, no-store"
    assert response["Content-Disposition"] == f'attachment; filename="Autopilot - {estimate.name}.pdf"'
    assert "Сохранённый результат № 1 от" in text_of(response.content)


def test_every_report_page_offers_each_format_in_both_languages(owner_client, project, pair, share, orders):
    second = pair[1].get_absolute_url()
    pages = {
        second: ["Second"],
        second + "results/1/": ["Second"],
        f"/projects/{project.pk}/compare/?e={pair[0].pk}&e={pair[1].pk}&baseline={pair[1].pk}": ["Second", "First"],
        share.get_absolute_url(): ["First", "Second"],
        share.get_absolute_url() + "2/": ["Second"],
        "/example/1/": ["По плану"],
    }
    for page, names in pages.items():
        links = menu_of(owner_client, page)
        assert [re.search(r"\.(\w+)\?.*(gost|summary)", link).groups() for link in links[3:6]] == [
            ("pdf", "gost"),
            ("docx", "gost"),
            ("pdf", "summary"),
        ]
        del links[3:6]
        offered = [re.search(r"\.(\w+)\?.*language=(\w+)", link).groups() for link in links]
        assert offered == [(one, language) for language in ("en", "ru") for one in ("pdf", "docx", "xlsx")]
        assert "Заключение" in text_of(owner_client.get(links[-1]).content)
        assert [one["name"] for one in orders[-1].alternatives] == names


def test_an_earlier_result_downloads_as_it_was_saved(owner_client, estimate, orders):
    first = estimate.revision
    later = estimate.revisions.get()
    later.pk, later.number, later.document, later._state.adding = None, 2, {"lines": 5}, True
    later.save()
    Estimate.objects.filter(pk=estimate.pk).update(current=later)
    owner_client.get(estimate.get_absolute_url() + "results/1/report.xlsx")
    assert (orders[0].revision, orders[0].alternatives[0]["document"]) == (1, first.document)
    assert owner_client.get(estimate.get_absolute_url() + "results/3/report.xlsx").status_code == 404


def test_viewers_may_download_and_outsiders_may_not(client, client_of, make_user, project, pair, orders):
    viewer = make_user("viewer")
    Membership.objects.create(project=project, user=viewer, role=Role.VIEWER)
    clients = [client_of(viewer), client_of(make_user("outsider")), client]
    for page in (
        pair[0].get_absolute_url(),
        pair[0].get_absolute_url() + "results/1/",
        f"/projects/{project.pk}/compare/",
    ):
        assert [one.get(page + "report.xlsx").status_code for one in clients] == [200, 404, 302]


def test_a_visitor_downloads_their_own_draft(client, db, orders):
    assert client.get("/new/report/report.docx").status_code == 302
    client.post("/new/program/", {"lines": "43210"})
    assert "43,210" in text_of(client.get(menu_of(client, "/new/report/")[1]).content)


def test_a_share_link_gives_its_snapshot_and_nothing_else(client, pair, share, orders):
    Estimate.objects.filter(pk=pair[0].pk).update(name="Renamed")
    text = text_of(client.get(share.get_absolute_url() + "1/report.docx").content)
    assert "First" in text
    assert not re.search(f"Secret project|Renamed|{share.token}", repr(orders) + text)
    for place in (0, 3):
        assert client.get(f"{share.get_absolute_url()}{place}/report.pdf").status_code == 404


@pytest.mark.parametrize("end", ["revoked", "expired", "deleted"])
def test_a_dead_link_gives_nothing(client, pair, share, orders, end):
    if end == "revoked":
        revoke_share(share=share, author=share.created_by)
    elif end == "expired":
        Share.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    else:
        Estimate.objects.filter(pk=pair[1].pk).update(deleted_at=timezone.now())
    for file in ("report.pdf", "1/report.xlsx"):
        assert client.get(share.get_absolute_url() + file).status_code == 410
    assert orders == []


def test_a_name_cannot_break_the_header(owner_client, make_estimate, orders):
    estimate = make_estimate('../Счёт "1"\r\nSet-Cookie: a=b\u202e')
    header = owner_client.get(estimate.get_absolute_url() + "report.xlsx")["Content-Disposition"]
    assert unquote(header) == "attachment; filename*=utf-8''Autopilot - .. Счёт 1 Set-Cookie a=b.xlsx"
    header = owner_client.get(make_estimate("я" * 200).get_absolute_url() + "report.pdf")["Content-Disposition"]
    assert len(unquote(header).encode()) < 255


def as_a_visitor(job):
    with TURNS.request("127.0.0.1"):
        return process.make_in_turn(job, None)


@contextmanager
def in_the_queue(jobs, monkeypatch):
    """The first is being made and the others wait, until the block ends. Gives what was begun, and the futures."""
    release, begun = threading.Event(), []
    monkeypatch.setattr(process, "make", lambda job, *_limits: begun.append(job) or (release.wait(60) and b"file"))
    with ThreadPoolExecutor(len(jobs)) as pool:
        pending = [pool.submit(as_a_visitor, job) for job in jobs]
        try:
            while not any(one.done() for one in pending) and (
                sum(job.is_download for job in list(TURNS.jobs.values())) < len(jobs) or not begun
            ):
                release.wait(0.01)
            yield begun, pending
        finally:
            release.set()


def test_a_worker_runs_one_download_lets_some_wait_and_has_the_next_ask_again(client, db, monkeypatch):
    jobs = [DownloadJob("pdf", "en", [], "2026-01-01", str(place)) for place in range(LONG_JOB_THREADS)]
    with in_the_queue(jobs, monkeypatch) as (begun, pending):
        response = client.get("/example/report.pdf")
        assert len(begun) == 1
    assert (response.status_code, response["Retry-After"], response["Refresh"]) == (429, "5", "5")
    assert [one.result() for one in pending] == [b"file"] * len(jobs)
    assert client.get("/example/report.pdf").status_code == 200


def test_those_who_wait_for_the_same_file_share_it(monkeypatch):
    with in_the_queue([DownloadJob("pdf", "en", [], "2026-01-01")] * LONG_JOB_THREADS, monkeypatch) as (begun, pending):
        pass
    assert [one.result() for one in pending] == [b"file"] * LONG_JOB_THREADS
    assert len(begun) == 1


@pytest.fixture
def slow_files(monkeypatch):
    """Each takes 4 seconds of the processor, and a minute of waiting for it, by clocks that are moved by hand."""
    made, monotonic = [], time.monotonic
    slow = Mock(make=lambda job, timeout: made.append(job) or Outcome(b"file", 4))
    monkeypatch.setattr(process, "_renderer", slow)
    monkeypatch.setattr(time, "monotonic", lambda: monotonic() + 60 * len(made))
    return made


def answer(visitor, lines):
    """As the wizard's autosave does."""
    return visitor.post(reverse("wizard", args=["program"]), {"lines": lines}, headers={"HX-Request": "true"})


def test_a_class_behind_one_address_gets_a_shared_file_and_its_own_reports(share, slow_files):
    for place in range(30):
        visitor = Client()
        assert visitor.get(share.get_absolute_url() + "report.pdf").status_code == 200
        assert answer(visitor, 1000 + place).status_code == 204
        assert visitor.get(reverse("visitor-report") + "report.pdf").status_code == 200
    assert len(slow_files) == 1 + 30


@pytest.mark.slow
def test_endless_downloads_are_stopped_and_autosave_goes_on(client, owner_client, estimate, slow_files):
    statuses = []
    for place in range(80):
        assert answer(client, 1000 + place).status_code == 204
        statuses.append(client.get(reverse("visitor-report") + "report.pdf").status_code)

    # 300 seconds at 4 each, less the views' own time. The file that passes the allowance is still given.
    assert 60 <= len(slow_files) <= 76
    assert statuses == [200] * len(slow_files) + [429] * (80 - len(slow_files))
    assert owner_client.get(estimate.get_absolute_url() + "report.pdf").status_code == 200
    assert Client(REMOTE_ADDR="127.0.0.2").get("/example/report.pdf").status_code == 200


def test_a_download_that_takes_too_long_is_stopped(client, db, monkeypatch):
    monkeypatch.setattr(process, "TIMEOUT_SECONDS", 0.01)
    response = client.get("/example/report.pdf")
    assert response.status_code == 503
    assert "It took too long" in response.text
