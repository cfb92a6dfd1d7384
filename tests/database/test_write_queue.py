"""On SQLite, writers get the lock in the order that they came."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from django.conf import settings
from django.db import OperationalError, connection, transaction

from estimates.models import Project
from reliability.database.write_queue import queue_writers

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif("sqlite" not in settings.DATABASES["default"]["ENGINE"], reason="PostgreSQL has its own queue"),
]

_STAND_IN_LINE = (
    "import fcntl, sys; fcntl.flock(line := open(sys.argv[1], 'a'), fcntl.LOCK_EX); print(flush=True); input()"
)


def in_request(view):
    try:
        return queue_writers(lambda request: view())(None)
    finally:
        connection.close()


def in_transaction(name):
    with transaction.atomic():
        Project.objects.create(name=name)


def alone(name):
    Project.objects.create(name=name)


def wait_until_in_line(count):
    """Linux lists a file's lock once for its holder, and once for each who waits."""
    line = settings.DATA_FOLDER / "writers.lock"
    line.touch()
    for _try in range(3000):
        if Path("/proc/locks").read_text().count(f":{line.stat().st_ino} ") == count:
            return
        time.sleep(0.01)
    pytest.fail("The writer does not stand in line")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_writers_that_wait_for_a_transaction_go_in_the_order_that_they_came():
    names = [str(place) for place in range(8)]
    with ThreadPoolExecutor(len(names)) as pool, transaction.atomic():
        for place, name in enumerate(names):
            pool.submit(in_request, partial((in_transaction, alone)[place % 2], name))
            wait_until_in_line(place + 1)

    with connection.cursor() as cursor:
        assert [name for (name,) in cursor.execute("SELECT name FROM estimates_project ORDER BY rowid")] == names


@pytest.mark.parametrize("write", [in_transaction, alone])
def test_a_writer_waits_behind_another_process_and_a_reader_does_not(write):
    command = [sys.executable, "-c", _STAND_IN_LINE, settings.DATA_FOLDER / "writers.lock"]
    with ThreadPoolExecutor(2) as pool, subprocess.Popen(command, stdin=-1, stdout=-1) as other:
        other.stdout.readline()
        writer = pool.submit(in_request, lambda: write("Later"))
        with pytest.raises(TimeoutError):
            writer.result(0.3)
        assert pool.submit(in_request, Project.objects.count).result() == 0
        other.communicate(b"\n")

    assert Project.objects.get().name == "Later"


def test_a_writer_whose_time_ran_out_in_the_line_gives_up(monkeypatch):
    connection.ensure_connection()
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", -1)

    with pytest.raises(OperationalError):
        in_request(lambda: alone("Too late"))
    assert not Project.objects.exists()
