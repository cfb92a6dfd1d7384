"""Keeps a restore and a running server apart: the server's caches and open pages would outlive their records."""

import hashlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection

from reliability.engine.problems import Problem, Refusal

if sys.platform != "win32":
    import fcntl

_OTHER_CONNECTIONS = """
    SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'relicast' AND pid <> pg_backend_pid()
"""
# A connection stays listed for a moment after it is closed.
_CLOSING_SECONDS = 2


def hold_server_lock() -> None:
    """Marks the database as being served.

    The file stays open, in forked workers too, until the last of them ends, however that happens.
    """
    descriptor = os.open(_marker(), os.O_RDWR | os.O_CREAT, 0o600)
    if sys.platform != "win32":
        fcntl.flock(descriptor, fcntl.LOCK_SH)


@contextmanager
def server_stopped() -> Iterator[None]:
    running = Refusal(Problem("server_is_running"))
    with ExitStack() as held:
        if sys.platform == "win32":
            # Windows does not delete a file that is open.
            try:
                _marker().unlink(missing_ok=True)
            except PermissionError:
                raise running from None
        else:
            try:
                fcntl.flock(held.enter_context(_marker().open("a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise running from None
        if _is_served_from_elsewhere():
            raise running
        yield


def _marker() -> Path:
    """Returns the lock's file.

    Each database has its own, so that PostgreSQL can be filled while the same folder still serves SQLite.
    """
    address = [str(connection.settings_dict[part]) for part in ("HOST", "PORT", "NAME")]
    name = "sqlite" if connection.vendor == "sqlite" else hashlib.sha256(repr(address).encode()).hexdigest()[:12]
    return Path(settings.DATA_FOLDER, f"serving-{name}.lock")


def _is_served_from_elsewhere() -> bool:
    if connection.vendor != "postgresql":
        return False
    deadline = time.monotonic() + _CLOSING_SECONDS
    with connection.cursor() as cursor:
        while time.monotonic() < deadline:
            cursor.execute(_OTHER_CONNECTIONS)
            if not cursor.fetchone():
                return False
            time.sleep(0.1)
    return True
