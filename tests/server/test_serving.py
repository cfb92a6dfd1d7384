import gzip
import re
import socket
import subprocess
import sys
import urllib.error
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from tests.server.servers import ROOT, SERVE, SERVE_WITHOUT_FORK, Visitor, environment, server

KEY = "correct-horse-battery-staple-" * 2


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


@pytest.mark.slow
def test_waitress_serves_where_gunicorn_cannot(tmp_path):
    with server(tmp_path, SERVE_WITHOUT_FORK) as (visitor, _):
        assert visitor.open("/").headers["Server"] == "waitress"


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("host", "settings", "status"),
    [
        ("127.0.0.1", {}, 200),
        ("127.0.0.1", {"RELICAST_URL": "http://localhost:8000"}, 200),
        ("127.0.0.1", {"RELICAST_URL": "http://intranet"}, 403),
        ("127.0.0.1", {"RELICAST_PROXIES": "1"}, 403),
        ("0.0.0.0", {"RELICAST_SIGN_UP": ""}, 403),
        ("0.0.0.0", {"RELICAST_URL": "http://intranet", "RELICAST_SIGN_UP": "open"}, 200),
    ],
)
def test_sign_up_needs_an_invitation_once_other_machines_are_served(tmp_path, host, settings, status):
    # Whatever it is told, this server listens on loopback.
    start = (
        "from reliability.cli import serve; listen = serve._listen; "
        "serve._listen = lambda host, port: listen('127.0.0.1', PORT); import reliability.__main__"
    )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-c", start.replace("PORT", str(port)), "serve", "--host", host]
    with subprocess.Popen(command, env=environment(tmp_path, **settings), stdout=subprocess.PIPE) as running:
        try:
            running.stdout.readline()
            with closing(HTTPConnection("127.0.0.1", port)) as connection:
                connection.request("GET", "/account/sign-up/")
                assert connection.getresponse().status == status
        finally:
            running.terminate()


def test_a_busy_port_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "another port" in refusal(tmp_path, "--port", str(busy.getsockname()[1]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"DATABASE_URL": "nonsense"}, "DATABASE_URL must look like"),
        ({"DATABASE_URL": "postgresql://me:hunter2@127.0.0.1"}, "DATABASE_URL must look like"),
        ({"RELICAST_URL": "relicast.example.org"}, "RELICAST_URL must look like"),
        ({"RELICAST_URL": "https://relicast.example.org:port"}, "RELICAST_URL must look like"),
        ({"RELICAST_SIGN_UP": "no"}, "RELICAST_SIGN_UP must be one of: open, invitation, closed"),
        ({"RELICAST_SIGNUP": "closed"}, "Did you mean RELICAST_SIGN_UP?"),
        ({"RELICAST_STORAGE_MB": "2 GB"}, "whole number of megabytes"),
        ({"RELICAST_DEBUG": "yes"}, "RELICAST_DEBUG must be one of: 0, 1"),
        ({"RELICAST_SECRET_KEY": "hunter2"}, "50 or more random characters"),
        ({"RELICAST_URL": "https://relicast.example.org", "RELICAST_PROXIES": "0"}, "must be one of: 1, 2"),
        ({"RELICAST_EMAIL_URL": "me:hunter2@127.0.0.1"}, "RELICAST_EMAIL_URL must look like"),
        ({"RELICAST_EMAIL_URL": "smtp://127.0.0.1"}, "set RELICAST_EMAIL_FROM"),
        ({"RELICAST_EMAIL_URL": "smtp://127.0.0.1", "RELICAST_EMAIL_FROM": "a@example.org"}, "set RELICAST_URL"),
        ({"RELICAST_DATA": __file__}, "Set RELICAST_DATA to one that you may write to"),
    ],
)
def test_a_wrong_setting_stops_the_start_with_its_remedy(tmp_path, settings, remedy):
    printed = refusal(tmp_path, "--port", "0", **settings)

    assert remedy in printed
    assert "hunter2" not in printed


@pytest.mark.slow
@pytest.mark.parametrize(("url", "is_clean"), [("https://relicast.example.org", True), ("http://intranet", False)])
def test_the_deployment_check_is_clean_behind_tls(tmp_path, url, is_clean):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, env=environment(tmp_path, RELICAST_URL=url), capture_output=True)

    assert (checked.returncode == 0) == is_clean, checked.stderr


@pytest.mark.slow
def test_two_instances_started_together_serve_one_user_by_turns(tmp_path, postgresql, password):
    def start(name):
        (tmp_path / name).mkdir()
        return running.enter_context(server(tmp_path / name, RELICAST_SECRET_KEY=KEY, **postgresql))[0].address

    with ExitStack() as running, ThreadPoolExecutor() as pool:
        one, other = pool.map(start, "ab")
        visitor = Visitor(one)
        visitor.submit(one + "new/program/", area="aviation", lines="77k", go="team")
        report = visitor.submit(other + "account/sign-up/", username="olga", password1=password, password2=password)
        links = re.search(r'href="/(projects/[\w-]+/links/\?e=[\w-]+)"', report)[1]
        shared = re.search(r'value="[^"]+/(s/[\w-]+/)"', visitor.submit(one + links))[1]

        assert "every 12 hours" in report
        assert "every 12 hours" in Visitor(other).page(shared)


@pytest.mark.slow
def test_the_log_holds_no_token(tmp_path, password):
    with (tmp_path / "log").open("w") as log, server(tmp_path, log=log, RELICAST_LOG="requests") as (visitor, setup):
        visitor.submit(setup[0], username="root", password1=password, password2=password)
        report = visitor.submit("/new/program/", lines="77k", go="report")
        links = re.search(r'href="(/projects/[\w-]+/links/\?e=[\w-]+)"', report)[1]
        token = re.search(r'value="[^"]+/s/([\w-]+)/"', visitor.submit(links))[1]
        visitor.page(f"/s/{token}/")

    logged = (tmp_path / "log").read_text()
    assert "GET /s/…/ 200" in logged
    assert [secret for secret in (token, setup[0].split("/")[-2], password) if secret in logged] == []
