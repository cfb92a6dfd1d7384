"""The process that makes downloads: what it knows, how long it is kept, and what it leaves behind."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

from estimates.pages.downloads import process, renderer
from tests.estimates.reports.samples import TOPOLOGY, order_of, text_of
from tests.server.faults import wait_for

JOB = order_of("xlsx", [TOPOLOGY])


@pytest.fixture(autouse=True)
def fresh():
    process.retire()
    yield
    process.retire()


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc")
def test_one_process_makes_file_after_file_without_the_database_or_the_secret_key(monkeypatch, settings, db):
    secrets = {
        "RELICAST_SECRET_KEY": "k" * 60,
        "PGPASSWORD": "hunter2",
        "DATABASE_URL": "postgresql://me@127.0.0.1/own",
    }
    for name, value in secrets.items():
        monkeypatch.setenv(name, value)

    first, child = process.make(replace(JOB, project="First")), process._renderer
    second = process.make(replace(JOB, project="Second"))

    assert process._renderer is child
    assert ["First" in text_of(one) for one in (first, second)] == [True, False]
    about = Path("/proc", str(child.process.pid))
    environment = (about / "environ").read_text()
    assert f"RELICAST_DATA={child.folder}\0" in environment
    assert not any(value in environment for value in (*secrets.values(), settings.SECRET_KEY))
    files = [str(one.readlink()) for one in (about / "fd").iterdir()]
    assert [one for one in files if not one.startswith(("pipe:", str(child.folder)))] == []


@pytest.mark.slow
def test_a_large_job_gives_its_memory_back(monkeypatch):
    process.make(JOB)
    child = process._renderer
    monkeypatch.setattr(renderer, "_LARGE_JOB_BYTES", 10)

    assert process.make(JOB).startswith(b"PK")
    assert child.process.poll() is not None
    assert not child.folder.exists()


@pytest.mark.slow
def test_a_process_that_is_killed_or_too_slow_leaves_no_folder_and_is_replaced():
    process.make(JOB)
    killed = process._renderer
    killed.process.kill()
    killed.process.wait()

    assert process.make(JOB).startswith(b"PK")
    stopped = process._renderer
    with pytest.raises(process.TooSlowError):
        process.make(replace(JOB, format="pdf"), timeout=0.01)
    assert stopped.process.poll() is not None
    assert not killed.folder.exists()
    assert not stopped.folder.exists()


@pytest.mark.slow
def test_it_ends_and_removes_its_folder_when_its_worker_is_gone():
    process.make(JOB)
    child = process._renderer

    child.process.stdin.close()

    wait_for(lambda: child.process.poll() == 0)
    assert not child.folder.exists()
