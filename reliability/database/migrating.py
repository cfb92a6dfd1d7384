"""Changes the database's tables in one transaction, so that a failure or a crash leaves them as they were."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.apps.registry import Apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from filelock import FileLock

from reliability.database import sequences

# An app's label and a migration's name.
Step = tuple[str, str]

_LOCK = int.from_bytes(b"relicast")


def known() -> set[Step]:
    return set(MigrationLoader(None).graph.nodes)


def applied() -> set[Step]:
    return set(MigrationRecorder(connection).applied_migrations())


def models_after(steps: Collection[Step]) -> Apps:
    """Returns the models as the release that had just these migrations knew them."""
    return MigrationLoader(None).project_state(list(steps)).apps


@contextmanager
def lock() -> Iterator[None]:
    """Makes the processes that may change the tables take turns."""
    if connection.vendor != "postgresql":
        with FileLock(settings.DATA_FOLDER / "migrate.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCK])


@contextmanager
def schema_transaction() -> Iterator[None]:
    # SQLite alters tables only with foreign keys off, and turns them off only outside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def apply(steps: Collection[Step]) -> None:
    executor = MigrationExecutor(connection, _after_each)
    targets = executor.loader.graph.leaf_nodes()
    plan = [(one, back) for one, back in executor.migration_plan(targets) if (one.app_label, one.name) in steps]
    if plan:
        executor.migrate(targets, plan)


def bring_up_to_date() -> None:
    # SQLite alters a table by making it anew, and would then hand out the ids of deleted rows again.
    counters = sequences.last_ids()
    apply(known())
    sequences.advance(counters)
    install()


def install() -> None:
    """Runs Django's migrations.

    With none left, the command's signal still adds permissions and a new bundled edition.
    """
    call_command("migrate", interactive=False, verbosity=0)


def _after_each(action: str, migration: Migration | None = None, fake: bool | None = False) -> None:
    # PostgreSQL will not alter a table while checks of its changed rows are waiting for the commit.
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()
