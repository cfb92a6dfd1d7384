"""Makes SQLite's writers wait in the order that they came, across threads and worker processes.

SQLite keeps no queue: each writer sleeps and tries again, ever less often, so whoever has waited longest is the least
likely to get in. Here writers line up on a file's lock, and only the first in line asks SQLite.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import OperationalError, connection, transaction
from django.http import HttpRequest, HttpResponse

from reliability.server.middleware import Handler

if sys.platform == "win32":
    import threading

    # There the server is one process.
    _LINE = threading.Lock()

    @contextmanager
    def _first_in_line() -> Iterator[None]:
        with _LINE:
            yield

else:
    import fcntl

    @contextmanager
    def _first_in_line() -> Iterator[None]:
        # Each writer opens the file anew, so the kernel queues threads and processes alike.
        with (settings.DATA_FOLDER / "writers.lock").open("a") as line:
            fcntl.flock(line, fcntl.LOCK_EX)
            yield


def queue_writers(get_response: Handler) -> Handler:
    """Queues every write of a request, Django's own included. PostgreSQL queues its writers itself."""
    if connection.vendor != "sqlite":
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        with connection.execute_wrapper(_in_turn):
            return get_response(request)

    return middleware


def _in_turn(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
    """Queues a statement that takes SQLite's lock: the BEGIN of a transaction, or a write outside one."""
    if sql.startswith(("SELECT", "PRAGMA")) or not transaction.get_autocommit():
        return execute(sql, *arguments)
    deadline = time.monotonic() + connection.settings_dict["OPTIONS"]["timeout"]
    with _first_in_line():
        # Or behind a lock that never opens, each writer would add its whole timeout to the wait of the next.
        if time.monotonic() > deadline:
            raise OperationalError("database is locked")
        return execute(sql, *arguments)
