"""On SQLite, writers get the lock in the order that they came."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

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


def test_writers_that_wait_for_a_transaction_go_in_the_order_that_they_came():
    names = [str(place) for place in range(8)]
    with ThreadPoolExecutor(len(names)) as pool, transaction.atomic():
        for place, name in enumerate(names):
            write, has_begun = (in_transaction, alone)[place % 2], threading.Event()
            pool.submit(in_request, lambda w=write, n=name, e=has_begun: (connection.cursor(), e.set(), w(n)))
            has_begun.wait()
            # Lets it reach the line.
            time.sleep(0.13)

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
