"""Runs `relicast restore`, which puts a backup in the database."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, TYPE_CHECKING

from reliability.cli.layout import printable
from reliability.cli.options import add_language, file_errors_refused, run_on_database, set_up_django
from reliability.wording.figures import exact
from reliability.wording.language import current_language, use_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

if TYPE_CHECKING:
    from reliability.database.backups.access import Kept

HELP = N_("Restore a backup, whole or not at all. Stop the server first.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a file from “relicast backup”; - is standard input"))
    parser.add_argument("--replace", action="store_true", help=_("discard what the database holds now"))
    add_language(parser)


def run(options: argparse.Namespace) -> int:
    status = run_on_database(_restore, options)
    if status:
        with use_language(options.language):
            print(_("Nothing was restored."), file=sys.stderr)
    return status


def _restore(options: argparse.Namespace) -> None:
    set_up_django()
    from reliability.database.backups.file import Reader
    from reliability.database.backups.restoring import restore

    with _opened(options.file) as stream:
        backup = Reader(stream)
        kept = restore(backup, replace=options.replace)
    message = _("The backup of {moment} UTC is restored. Records: {count}. Everyone will need to sign in again.")
    print(message.format(moment=f"{backup.header.made_at:%Y-%m-%d %H:%M}", count=exact(backup.rows)))
    print("\n".join(_about_access(kept)))


def _about_access(kept: "Kept | None") -> Iterator[str]:
    from django.utils import translation

    if not kept:
        yield _(
            "There was no readable database of this installation to compare with, so any links, tokens, accounts and "
            "passwords that were withdrawn since the backup work again."
        )
        return
    message = _(
        "Links and tokens that stay revoked: {revocations}. Accounts that keep a later password, address, deactivation "
        "or lower role: {accounts}."
    )
    yield message.format(revocations=exact(kept.revocations), accounts=exact(kept.accounts))
    if kept.returning_members:
        yield _("These members have their earlier roles again. Ask the projects' owners to check them:")
    with translation.override(current_language()):
        for member in kept.returning_members:
            yield printable(f"  {member.project.name}: {member.user.username} ({member.get_role_display()})")


def _opened(path: str) -> IO[bytes]:
    with file_errors_refused(path):
        return sys.stdin.buffer if path == "-" else Path(path).open("rb")
