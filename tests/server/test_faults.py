"""Real servers, killed or cut off from their database. Nothing acknowledged is lost, and nothing is half written."""

import copy
import html
import json
import os
import re
import signal
import urllib.error
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from reliability.files.edition_files import write_edition
from tests.helpers import edition_with
from tests.server.faults import CUT_OFF, Administrator, Load, Server, wait_for
from tests.server.sites import Site

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not hasattr(os, "fork"), reason="needs gunicorn and SIGKILL")]


@pytest.fixture
def start(tmp_path, password):
    servers = []

    def start_(database):
        servers.append(Server(Site(tmp_path, **database)))
        return servers[-1].site, servers[-1], Administrator(servers[-1], password)

    yield start_
    for server in servers:
        server.kill()


def killed_at_each_write(server, send, state, whole_server_at):
    """Sends a request again and again, and kills its worker one write later each time, until it gets through.

    Returns the writes that were cut short inside a transaction.
    """
    before, writes = state(), []
    with ThreadPoolExecutor(1) as pool:
        for place in range(1, 50):
            request = pool.submit(send, **{"X-Stall-At": str(place)})
            stalled = wait_for(lambda request=request: server.stalled() or request.done())
            if stalled is True:
                request.result()
                return writes
            write = " ".join(re.match(r'(\w+).*?"(\w+)"', stalled["sql"]).groups())
            if write == whole_server_at:
                server.kill()
                server.start()
            else:
                os.kill(stalled["pid"], signal.SIGKILL)
            assert isinstance(request.exception(), CUT_OFF)
            assert not isinstance(request.exception(), urllib.error.HTTPError)
            if state() != before:
                # Only the session, which is saved after the commit, may be written later.
                assert write == "UPDATE django_session"
                return writes
            if stalled["in_transaction"]:
                writes.append(write)
    raise AssertionError("the request never got through")


def test_a_kill_inside_a_save_or_a_publication_leaves_no_trace(start, database, tmp_path):
    site, server, person = start(database)
    estimate, draft = person.new_estimate(), {"draft": uuid4()}
    typed = draft | {"lines": "77231", "area": "aviation"}
    person.post(f"/estimates/{estimate}/edit/program/", typed, **{"HX-Request": "true"})

    def state():
        # The draft is kept before the save begins, with a new time.
        return site.contents("django_session", "estimates_draft"), site.query("SELECT answers FROM estimates_draft")

    def save(**headers):
        return person.post(f"/estimates/{estimate}/edit/check/", draft | {"go": "report"}, **headers)

    writes = killed_at_each_write(server, save, state, whole_server_at="INSERT estimates_revision")

    assert {"INSERT estimates_revision", "UPDATE estimates_estimate", "INSERT estimates_typedanswers"} <= set(writes)
    assert person.call("GET", f"/estimates/{estimate}")["revision"] == 2
    assert "every 12 hours" in person.page(f"/estimates/{estimate}/")

    (tmp_path / "Ours.csv").write_bytes(write_edition(edition_with("team", "senior", value=0.5), "csv"))
    path = re.search(r"/admin/\S+", site.run("edition", "import", "Ours.csv"))[0] + "publish/"
    form = {"name": "Ours", "note": "Our records", "seen": re.search(r'"seen" value="(\w+)"', person.page(path))[1]}

    def publish(**headers):
        return person.post(path, form, **headers)

    pointer, trail = "UPDATE coefficients_admin_currentedition", "INSERT coefficients_admin_auditentry"
    writes = killed_at_each_write(server, publish, state, whole_server_at=pointer)

    assert writes == ["UPDATE coefficients_admin_edition", trail, pointer, trail]
    assert person.call("GET", "/editions/current")["name"] == "Ours"
    actions = site.query("SELECT action FROM coefficients_admin_auditentry WHERE edition_name = 'Ours' ORDER BY id")
    assert actions == [("imported",), ("published",), ("made-current",)]


def test_a_backup_and_a_kill_under_load_lose_no_acknowledged_save(start, database, tmp_path):
    site, server, person = start(database)
    with Load(person, writers=4).running() as load:
        before_the_backup = copy.deepcopy(load.acknowledged)
        site.run("backup", "live.gz")
        assert load.acknowledged != before_the_backup
        assert not load.failures
        server.kill()
        wait_for(lambda: load.failures["cut off"])
        server.start()
        load.wait_for_saves()

    load.check(site)
    assert set(load.failures) == {"cut off"}
    assert "relicast is running" in site.run("restore", "--replace", "live.gz", status=2)
    if site.url:
        elsewhere = Site(tmp_path / "another machine", **database)
        assert "relicast is running" in elsewhere.run("restore", "--replace", tmp_path / "live.gz", status=2)
    server.kill()
    site.run("restore", "--replace", "live.gz")
    load.check(site, before_the_backup)


def unavailable(request, *arguments, **headers):
    with pytest.raises(urllib.error.HTTPError) as failure:
        request(*arguments, **headers)
    assert (failure.value.code, failure.value.headers["Retry-After"]) == (503, "5")
    return failure.value.read().decode()


def test_service_resumes_by_itself_after_postgresql_restarts_or_crashes(start, cluster, postgresql):
    site, server, person = start(postgresql)
    with Load(person, writers=4).running() as load:
        cluster.stop("fast")
        cluster.start()
        load.wait_for_saves()

        cluster.stop("immediate")
        assert "The database is not answering" in unavailable(person.page, "/projects/")
        assert "База данных не отвечает" in unavailable(person.page, "/admin/", **{"Accept-Language": "ru"})
        assert json.loads(unavailable(person.call, "GET", "/projects"))["errors"][0]["code"] == "unavailable"
        kept = unavailable(person.post, "/new/program/", {"area": "aviation", "lines": "77k", "go": "report"})
        cluster.start()
        load.wait_for_saves()

    load.check(site)
    assert set(load.failures) == {503}
    assert server.process.poll() is None
    fields = {name: html.unescape(value) for name, value in re.findall(r'name="(\w+)" value="(.*?)"', kept)}
    assert "every 12 hours" in person.post("/new/program/", fields).read().decode()
