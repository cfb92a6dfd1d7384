"""The real server in its own process, on a new data folder."""

import gzip
import http.cookiejar
import os
import re
import socket
import subprocess
import sys
import urllib.parse
import urllib.request
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests import postgres
from tests.requirements import missing

ROOT = Path(__file__).parents[2]
SERVE = [sys.executable, "-m", "reliability", "serve"]
# Windows has no fork, and there relicast runs waitress.
SERVE_WITHOUT_FORK = [sys.executable, "-c", "import os; del os.fork; import reliability.__main__", "serve"]


def environment(folder, **extra):
    kept = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")}
    return {**kept, "RELICAST_DATA": str(folder / "data"), "LC_ALL": "C.UTF-8", **extra}


class Visitor:
    def __init__(self, address):
        self.address = address
        cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), cookies)

    def open(self, path, data=None, **headers):
        request = urllib.request.Request(urllib.parse.urljoin(self.address, path), data, headers)
        return self.opener.open(request, timeout=60)

    def page(self, path, **headers):
        return self.open(path, **headers).read().decode()

    def submit(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.page(path))[1]
        return (
            self.open(path, urllib.parse.urlencode({"csrfmiddlewaretoken": token, **fields}).encode()).read().decode()
        )


@contextmanager
def server(folder, command=SERVE, **extra):
    arguments = [*command, "--port", "0"]
    with subprocess.Popen(arguments, cwd=folder, env=environment(folder, **extra), stdout=subprocess.PIPE) as process:
        try:
            printed = os.read(process.stdout.fileno(), 10_000).decode()
            address, *setup = re.findall(r"http://\S+", printed)
            assert address.startswith("http://127.0.0.1:")
            yield Visitor(address), setup
        finally:
            process.terminate()


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    if request.param == "sqlite":
        yield {}
        return
    if not postgres.binaries():
        missing("needs PostgreSQL's initdb")
    with postgres.temporary_server() as url:
        yield {"DATABASE_URL": url}


def test_a_first_start_sets_everything_up_and_a_restart_keeps_it(tmp_path, database, password):
    with server(tmp_path, **database) as (visitor, setup):
        visitor.submit(setup[0], username="root", password1=password, password2=password)
        assert "every 12 hours" in visitor.submit("/new/program/", area="aviation", lines="77k", go="report")

    with server(tmp_path, **database) as (restarted, setup):
        visitor.address = restarted.address
        assert setup == []
        assert "Aviation" in visitor.page("/projects/")
        with pytest.raises(urllib.error.HTTPError) as missing_page:
            visitor.page("/nowhere/")
        assert "There is no such page" in missing_page.value.read().decode()
    assert (tmp_path / "data/relicast.sqlite3").exists() == (not database)


def test_waitress_serves_where_gunicorn_cannot(tmp_path):
    with server(tmp_path, SERVE_WITHOUT_FORK) as (visitor, _):
        assert visitor.open("/").headers["Server"] == "waitress"


def test_the_wheel_holds_everything_and_its_pages_are_light(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")

    with server(tmp_path, PYTHONPATH=str(tmp_path / "site")) as (visitor, _):
        assert list((tmp_path / "site/reliability/__pycache__").glob("settings*")) or sys.dont_write_bytecode
        assert "Реже всех отказывает" in visitor.page("/example/", **{"Accept-Language": "ru"})

        compressed = {"Accept-Encoding": "gzip"}
        page = visitor.open("/new/design/", **compressed).read()
        assets = set(re.findall(r'"(/static/[^"]+)"', gzip.decompress(page).decode()))
        assert len(page) + sum(len(visitor.open(path, **compressed).read()) for path in assets) < 100_000

        plotly = visitor.open(re.search(r'data-plotly="([^"]+)"', visitor.page("/example/"))[1], **compressed)
        assert "immutable" in plotly.headers["Cache-Control"]
        assert plotly.headers["Content-Encoding"] == "gzip"


def refusal(folder, *arguments, **extra):
    finished = subprocess.run(
        [*SERVE, *arguments], env=environment(folder, **extra), capture_output=True, text=True, timeout=60
    )
    assert finished.returncode == 1
    assert "Traceback" not in finished.stderr
    return finished.stderr


def test_a_busy_port_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "another port" in refusal(tmp_path, "--port", str(busy.getsockname()[1]))


@pytest.mark.parametrize("setting", ["DATABASE_URL", "RELICAST_URL"])
def test_a_wrong_setting_stops_the_start_with_its_remedy(tmp_path, setting):
    assert f"{setting} must look like" in refusal(tmp_path, "--port", "0", **{setting: "nonsense"})
