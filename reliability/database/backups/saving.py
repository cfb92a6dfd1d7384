"""Writes the database as it is at one moment, and holds up none of the server's writes."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from django.db import connection, transaction
from django.utils import timezone

from reliability import __version__
from reliability.database import migrating, sequences
from reliability.database.backups import file
from reliability.database.backups.tables import read_rows, stored_fields, stored_models, table_of
from reliability.database.startup import supported_migrations
from reliability.engine.problems import Problem, Refusal

# Whoever reads a session's key is signed in with it, and a restore would undo signing out.
# Rechecks are made again when they are needed. The others matter only to a page that is still open.
# An earlier release's database has held uploads.
LEFT_OUT = frozenset(
    {
        "sessions.session",
        "estimates.recheck",
        *(f"reliability.{name}" for name in ("submission", "stagedimport", "stagedpart", "heldupload")),
    }
)


def back_up(stream: IO[bytes]) -> int:
    """Returns the number of rows. It migrates nothing, so a new release can back up an old one's database."""
    name = connection.settings_dict["NAME"]
    nothing_there = Refusal(Problem("nothing_to_back_up", {"database": str(name)}))
    if connection.vendor == "sqlite" and not Path(name).exists():
        raise nothing_there
    with ExitStack() as until_written:
        with migrating.lock():
            if not (steps := supported_migrations()):
                raise nothing_there
            models = stored_models(migrating.models_after(steps))
            until_written.enter_context(_snapshot([table_of(model) for model in models.values()]))
            last_ids = sequences.last_ids()
        header = file.Header(
            relicast_backup=file.FORMAT, release=__version__, made_at=timezone.now(), migrations=sorted(steps)
        )
        tables = (
            (
                file.TableHeader(
                    model=label, fields=list(stored_fields(model)), last_id=last_ids.get(model._meta.db_table)
                ),
                () if label in LEFT_OUT else read_rows(model),
            )
            for label, model in models.items()
        )
        return file.write(stream, header, tables)


@contextmanager
def _snapshot(tables: list[str]) -> Iterator[None]:
    """Opens a transaction that shows the database as of its first query."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                # Only a migration waits for this. A table that it rewrote would look empty from here.
                cursor.execute(f"LOCK TABLE {', '.join(tables)} IN ACCESS SHARE MODE")
                yield
            return
        # `atomic` would take the write lock.
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.rollback()
