"""Builds the tables as the backup's release had them, fills them, and migrates forward: all in one transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DatabaseError, DataError, IntegrityError, connection
from django.db.models import Model

from reliability.database import migrating, sequences, server_lock
from reliability.database.backups import file
from reliability.database.backups.access import Kept, read_access
from reliability.database.backups.sqlite_copy import safety_copy
from reliability.database.backups.tables import insert_rows, stored_fields, stored_models, table_of
from reliability.engine.problems import Problem, Refusal

# A server that nobody has used yet has rows in these. What people do to editions shows in the audit trail.
_FILLED_BY_STARTING = frozenset(
    {
        "accounts_tally",
        "accounts_token",
        "auth_group",
        "auth_group_permissions",
        "auth_permission",
        "coefficients_admin_currentedition",
        "coefficients_admin_edition",
        "coefficients_admin_row",
        "django_content_type",
        "django_migrations",
        "django_session",
    }
)
_PEOPLES_ROWS = {"coefficients_admin_auditentry": "WHERE via <> 'release'"}


def restore(backup: file.Reader, *, replace: bool = False) -> Kept | None:
    """Restores a backup, and returns what was kept of the same installation's database if one was replaced."""
    steps = set(backup.header.migrations)
    if steps - migrating.known():
        backup.check_the_rest()
        raise file.newer(backup.header.release)
    if not steps:
        raise file.damaged()
    with server_lock.server_stopped(), migrating.lock(), _ruin_explained():
        tables = _our_tables()
        holds_data = any(map(_holds_data, tables))
        if holds_data and not replace:
            raise Refusal(Problem("database_holds_data", {"database": str(connection.settings_dict["NAME"])}))
        access = read_access() if holds_data else None
        with safety_copy("restore") if holds_data else nullcontext(), migrating.schema_transaction():
            _drop(tables)
            migrating.apply(steps)
            _fill(stored_models(migrating.models_after(steps)), backup)
            migrating.bring_up_to_date()
            kept = access.carry_over() if access else None
            _analyse()
    return kept


@contextmanager
def _ruin_explained() -> Iterator[None]:
    """Turns the error of a ruined SQLite file into advice, since such a file cannot be changed in a transaction."""
    try:
        yield
    except DatabaseError as error:
        if getattr(error.__cause__, "sqlite_errorcode", None) not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise
        raise Refusal(Problem("database_ruined", {"database": str(connection.settings_dict["NAME"])})) from None


def _our_tables() -> list[str]:
    """Lists relicast's tables of any release, by their app's prefix. Others in the same database are left alone."""
    named = {"django_migrations", *(model._meta.db_table for model in stored_models(apps).values())}
    prefixes = tuple(f"{app}_" for app, _name in migrating.applied())
    return [table for table in connection.introspection.table_names() if table in named or table.startswith(prefixes)]


def _holds_data(table: str) -> bool:
    if table in _FILLED_BY_STARTING:
        return False
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} {_PEOPLES_ROWS.get(table, '')} LIMIT 1")
        return cursor.fetchone() is not None


def _drop(tables: list[str]) -> None:
    names = [connection.ops.quote_name(table) for table in tables]
    with connection.cursor() as cursor:
        # PostgreSQL drops tables that refer to one another only together, and SQLite only one by one.
        for some in [", ".join(names)] if names and connection.vendor == "postgresql" else names:
            cursor.execute(f"DROP TABLE {some}")


def _fill(models: dict[str, type[Model]], backup: file.Reader) -> None:
    with connection.cursor() as cursor:
        # A migration may have added rows, which the backup has too.
        for model in models.values():
            cursor.execute(f"DELETE FROM {table_of(model)}")
    waiting, last_ids, place = dict(models), {}, ""
    try:
        for table, batches in backup.tables():
            if table.model not in waiting or sorted(table.fields) != sorted(stored_fields(waiting[table.model])):
                raise file.damaged()
            model, place = waiting.pop(table.model), table.model
            last_ids[model._meta.db_table] = table.last_id or 0
            for rows in batches:
                insert_rows(model, table.fields, rows)
        if waiting:
            raise file.damaged()
        place = "FOREIGN KEY"
        connection.check_constraints()
    except Refusal:
        raise
    except (DataError, IntegrityError, ValidationError, ValueError, TypeError, OverflowError) as error:
        # Damage shows for certain only in the checksum, at the end.
        backup.check_the_rest()
        cause = " ".join(str(error).split())[:300]
        raise Refusal(Problem("backup_does_not_fit", {"table": place, "cause": cause})) from None
    sequences.advance(last_ids)


def _analyse() -> None:
    """Gathers PostgreSQL's statistics, so that it does not plan its first queries for empty tables."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, _our_tables()))}")
