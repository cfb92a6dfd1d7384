"""Runs `relicast backup`, which writes the whole database to one file."""

import argparse
import sys
from pathlib import Path

from reliability.atomic_file import atomic_write
from reliability.cli.options import add_language, file_errors_refused, run_on_database, set_up_django
from reliability.engine.problems import Problem, Refusal
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

HELP = N_("Write the whole database to a file. The server may keep running.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the file to write; - is standard output"))
    add_language(parser)


def run(options: argparse.Namespace) -> int:
    return run_on_database(_back_up, options)


def _back_up(options: argparse.Namespace) -> None:
    set_up_django()
    from reliability.database.backups.saving import back_up

    if options.file == "-":
        if sys.stdout.isatty():
            raise Refusal(Problem("backup_to_terminal"))
        back_up(sys.stdout.buffer)
        return
    with file_errors_refused(options.file, "backup_not_written"):
        path = Path(options.file).resolve()
        if path.exists() and not _may_be_replaced(path):
            raise Refusal(Problem("not_ours_to_replace", {"path": options.file}))
        with atomic_write(path) as partial, partial.open("wb") as stream:
            rows = back_up(stream)
    print(_("The backup is written to {path}. Records: {count}.").format(path=options.file, count=exact(rows)))


def _may_be_replaced(path: Path) -> bool:
    """Tells whether a backup may be written over this file.

    A slip of the hand must not write over the database itself.
    """
    from reliability.database.backups.file import Reader

    if not path.is_file():
        return False
    try:
        with path.open("rb") as stream:
            Reader(stream)
    except Refusal as refusal:
        return refusal.problems[0].code not in ("not_a_backup", "database_not_backup")
    return True
