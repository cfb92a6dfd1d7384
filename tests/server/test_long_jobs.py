"""A real server with one worker, while a long job runs in it. Each job lasts until the test lets it end."""

import json
import os
import signal
import subprocess
import sys
import urllib.error
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.server.faults import wait_for
from tests.server.servers import environment, server
from tests.server.sites import Site

pytestmark = pytest.mark.slow

HELD = """
import os, pathlib, time
from reliability import outcomes
from reliability.cli import serve

def held(given, *more, evaluate=outcomes.evaluate_to_json):
    pathlib.Path("begun").touch()
    while given["name"] == "long" and not os.path.exists("released"):
        time.sleep(0.05)
    return evaluate(given | {{"name": str(os.getpid())}}, *more)

outcomes.evaluate_to_json = held
serve.REQUESTS_A_WORKER = {requests}
import reliability.__main__
"""
TOKENS = """
from reliability.cli.options import set_up_django
set_up_django()
from estimates.accounts.models import User
from estimates.api.models import PersonalToken
from estimates.accounts.tokens import digest
for name in ("busy", "other"):
    user = User.objects.create_user(name)
    for secret in (f"{name}{number}" for number in range(30)):
        PersonalToken.objects.create(user=user, name=secret, digest=digest(secret))
"""
# It stands in for the child's work, and says which process it is.
STALLED = """
import os, sys, time
if "downloads.child" in " ".join(sys.orig_argv):
    import django
    def stalled():
        open("{folder}/child", "w").write(str(os.getpid()))
        while not os.path.exists("{folder}/released"):
            time.sleep(0.05)
        raise SystemExit(1)
    django.setup = stalled
"""


def one_worker(folder, requests=2000):
    return server(folder, [sys.executable, "-c", HELD.format(requests=requests), "serve", "--workers", "1"])


def worker_for(visitor, name, **headers):
    """Returns the id of the process that answered, or the status of a refusal."""
    try:
        return json.load(visitor.open("/api/v1/evaluate", json.dumps({"name": name, "lines": 5}).encode(), **headers))[
            "name"
        ]
    except urllib.error.HTTPError as refusal:
        return refusal.code


def test_a_new_worker_answers_while_the_old_one_finishes_a_long_job(tmp_path):
    with one_worker(tmp_path, requests=4) as (visitor, _), ThreadPoolExecutor(1) as pool:
        long_job = pool.submit(worker_for, visitor, "long")
        try:
            wait_for((tmp_path / "begun").exists)
            workers = set()
            while len(workers) < 3:
                assert visitor.open("/health").status == 200
                workers.add(worker_for(visitor, "short"))
            assert not long_job.done()
        finally:
            (tmp_path / "released").touch()

        assert long_job.result() in workers


def test_thirty_long_calls_of_one_account_leave_room_for_everybody_else(tmp_path):
    with one_worker(tmp_path) as (visitor, _), ThreadPoolExecutor(30) as pool:
        Site(tmp_path).python("-c", TOKENS)
        calls = [pool.submit(worker_for, visitor, "long", Authorization=f"Bearer busy{number}") for number in range(30)]
        try:
            wait_for(lambda: sum(call.done() for call in calls) == 22)
            worker = worker_for(visitor, "short", Authorization="Bearer other0")
            assert visitor.open("/health").status == visitor.open("/example/").status == 200
        finally:
            (tmp_path / "released").touch()

        answers = [call.result() for call in calls]
        assert (answers.count(worker), answers.count(429)) == (8, 22)


@pytest.mark.parametrize("is_child_killed_too", [False, True])
def test_a_killed_download_leaves_no_folder(tmp_path, is_child_killed_too):
    scratch, child = tmp_path / "scratch", tmp_path / "child"
    scratch.mkdir()
    (tmp_path / "sitecustomize.py").write_text(STALLED.format(folder=tmp_path))
    (tmp_path / "program.json").write_text('{"lines": 5}')
    settings = environment(tmp_path, TMPDIR=str(scratch), PYTHONPATH=str(tmp_path))
    command = [sys.executable, "-m", "reliability", "report", "program.json", "--output", "report.pdf"]

    with subprocess.Popen(command, cwd=tmp_path, env=settings) as maker:
        wait_for(lambda: child.exists() and child.read_text())
        with server(tmp_path, TMPDIR=str(scratch)):
            # A start leaves alone what is still in use.
            assert len(list(scratch.glob("relicast-*"))) == 1
        maker.kill()
    if is_child_killed_too:
        os.kill(int(child.read_text()), signal.SIGKILL)
        with server(tmp_path, TMPDIR=str(scratch)):
            pass
    Path(tmp_path, "released").touch()

    wait_for(lambda: not list(scratch.glob("relicast-*")))
