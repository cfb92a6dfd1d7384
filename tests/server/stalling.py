"""`relicast` with a place to be killed at: a request with `X-Stall-At: N` stops for good after its Nth write.

It leaves its process id in the file `stalled`, with the statement and whether the driver is in a transaction.
"""

import json
import os
import sys
import threading
import time
from pathlib import Path

from django.core.signals import request_started
from django.db.backends.signals import connection_created

from reliability import settings
from reliability.cli import main
from reliability.server import static_files

_request = threading.local()


def _count_down(environ, **_):
    _request.writes_left = int(environ.get("HTTP_X_STALL_AT", 0))


def _watch(connection, **_):
    if _stall not in connection.execute_wrappers:
        # First, since the wrapper that a request has added is taken off the end.
        connection.execute_wrappers.insert(0, _stall)


def _stall(execute, sql, params, many, context):
    result = execute(sql, params, many, context)
    if getattr(_request, "writes_left", 0) and sql.startswith(("INSERT", "UPDATE", "DELETE")):
        _request.writes_left -= 1
        if not _request.writes_left:
            driver = context["connection"].connection
            is_open = bool(driver.pgconn.transaction_status if hasattr(driver, "pgconn") else driver.in_transaction)
            Path("stalling").write_text(json.dumps({"pid": os.getpid(), "sql": sql, "in_transaction": is_open}))
            Path("stalling").replace("stalled")
            time.sleep(300)
    return result


if __name__ == "__main__":
    # Packing static files and hashing passwords would take most of the tests' time.
    static_files.collect_if_changed = lambda: None
    settings.STORAGES = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    request_started.connect(_count_down)
    connection_created.connect(_watch)
    sys.exit(main())
