"""Who runs, waits and is turned away in a worker. Each job lasts until the test lets it end."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from django.urls import reverse

from estimates.accounts import turns
from estimates.accounts.turns import TURNS, Busy
from tests.server.faults import wait_for


class Crowd:
    def __init__(self, pool):
        self.pool, self.released, self.begun, self.jobs = pool, threading.Event(), [], []

    def start(self, person, count=1, download=False, patience=0):
        """Starts jobs one by one, each when the one before has its place or has been turned away."""

        def job():
            with TURNS.request(person, patience), TURNS.download() if download else nullcontext():
                self.begun.append(person)
                self.released.wait(60)

        def placed():
            held = [one for one in list(TURNS.jobs.values()) if one.is_download or not download]
            return len(held) + sum(one.done() for one in self.jobs) == len(self.jobs) and self.begun

        for _job in range(count):
            self.jobs.append(self.pool.submit(job))
            wait_for(placed)

    def finish(self):
        """Returns the places of the jobs that were turned away."""
        self.released.set()
        return [place for place, job in enumerate(self.jobs) if isinstance(job.exception(), Busy)]


@pytest.fixture
def crowd():
    with ThreadPoolExecutor(20) as pool:
        yield (crowd := Crowd(pool))
        crowd.finish()
    assert TURNS.jobs == {}


def test_a_burst_of_short_requests_only_waits(crowd):
    crowd.start("script", 12, patience=60)
    assert len(crowd.begun) == 2
    assert (crowd.finish(), len(crowd.begun)) == ([], 12)


def test_a_download_takes_the_place_of_the_last_of_whoever_has_most_and_goes_next(crowd):
    crowd.start("greedy", 8, download=True)
    crowd.start("modest", download=True)
    wait_for(crowd.jobs[7].done)

    assert crowd.finish() == [7]
    assert crowd.begun == ["greedy", "modest", *["greedy"] * 6]


def test_an_account_has_one_share_for_its_sessions_and_others_have_theirs(crowd, owner, client_of, make_user):
    projects = reverse("projects")
    crowd.start(str(owner.pk), 8)

    page, form = client_of(owner).get(projects), client_of(owner).post(reverse("import-project"))
    assert (page.status_code, page["Retry-After"], page["Refresh"]) == (429, "5", "5")
    assert (form.status_code, form.get("Refresh")) == (429, None)
    assert client_of(make_user("other")).get(projects).status_code == 200
    assert crowd.finish() == []
    assert client_of(owner).get(projects).status_code == 200


def test_pages_open_while_the_same_accounts_downloads_wait(crowd, owner, owner_client):
    crowd.start(str(owner.pk), 8, download=True)
    assert owner_client.get(reverse("projects")).status_code == 200
    assert crowd.finish() == []


def test_visitors_of_one_address_have_one_share(crowd, client, db):
    crowd.start("127.0.0.1", 8)
    call = {"path": "/api/v1/evaluate", "data": {"lines": 5}, "content_type": "application/json"}

    assert client.post(**call).json()["errors"][0]["code"] == "throttled"
    assert client.post(**call, REMOTE_ADDR="127.0.0.2").status_code == 200


def test_nobody_waits_for_ever(crowd, monkeypatch):
    monkeypatch.setattr(turns, "MAX_WAIT_SECONDS", 0)
    crowd.start("stuck", 3)
    wait_for(crowd.jobs[2].done)
    assert crowd.finish() == [2]
