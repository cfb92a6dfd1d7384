"""Copies an SQLite database before an upgrade or a restore, as a way back."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.conf import settings
from django.db import connection
from django.utils import timezone

from reliability.atomic_file import atomic_write
from reliability.wording.language import gettext as _


@contextmanager
def safety_copy(before: str) -> Iterator[None]:
    """Copies the database around a change that is all or nothing.

    A failed one needs no copy, and each new try would add another.
    """
    if connection.vendor != "sqlite":
        yield
        return
    path = settings.DATA_FOLDER / "copies" / f"{timezone.now():%Y-%m-%d-%H%M%S-%f}-before-{before}.sqlite3"
    path.parent.mkdir(mode=0o700, exist_ok=True)
    connection.ensure_connection()
    with atomic_write(path) as partial, connection.wrap_database_errors, closing(sqlite3.connect(partial)) as copy:
        # Unlike a copy of the file, this has the commits that are still in the write-ahead log.
        connection.connection.backup(copy)
    try:
        yield
    except Exception:
        path.unlink()
        raise
    print(_("The database as it was before is kept in {path}").format(path=path), file=sys.stderr, flush=True)
