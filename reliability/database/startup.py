"""Brings the database up to date, one starting server at a time."""

from contextlib import nullcontext

from django.core.exceptions import ImproperlyConfigured

from reliability import __version__
from reliability.database import migrating
from reliability.database.backups.sqlite_copy import safety_copy
from reliability.wording.language import gettext as _


def migrate() -> None:
    with migrating.lock():
        applied = supported_migrations()
        if applied == migrating.known():
            # With no long transaction, which on SQLite would hold up a running server.
            migrating.install()
            return
        with safety_copy("upgrade") if applied else nullcontext(), migrating.schema_transaction():
            migrating.bring_up_to_date()


def supported_migrations() -> set[migrating.Step]:
    """Returns the database's migrations, and refuses a newer release's, whose tables this one would damage."""
    applied = migrating.applied()
    if unknown := applied - migrating.known():
        message = _(
            "The database was upgraded by a release newer than {version} (it has the migration {migration}). "
            "Install that release again, or go back to an earlier backup with: relicast restore --replace FILE"
        )
        raise ImproperlyConfigured(message.format(version=__version__, migration=".".join(min(unknown))))
    return applied
