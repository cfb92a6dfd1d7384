"""Reads the language, files and settings that the subcommands share."""

import argparse
import locale
import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from reliability.atomic_file import atomic_write, is_disk_full
from reliability.cli.progress import showing_progress
from reliability.engine.limits import MAX_FILE_BYTES, MAX_TABLE_BYTES
from reliability.engine.problems import Problem, Refusal
from reliability.reading.progress import watching_files
from reliability.wording.language import LANGUAGES, use_language
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line

REFUSED = 2
_MEGABYTE = 2**20


def system_language() -> str:
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    chosen = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    return "ru" if chosen.lower().startswith("ru") else "en"


def add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language", choices=LANGUAGES, default=system_language(), help=_("the language of the output")
    )


def read_file(path: str) -> bytes:
    """Stops just past the size limit, which is enough for a reader to refuse the file. "-" is standard input."""
    if path == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    with file_errors_refused(path), Path(path).open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


@contextmanager
def open_table(path: str) -> Iterator[IO[bytes]]:
    """Opens a table, and shows how much of it has been read. "-" is standard input."""
    with ExitStack() as stack:
        with file_errors_refused(path):
            file: IO[bytes] = sys.stdin.buffer if path == "-" else stack.enter_context(Path(path).open("rb"))
            if path == "-" or not file.seekable():
                # A reader goes back to the start, which a pipe cannot.
                piped, file = file, stack.enter_context(TemporaryFile())
                while file.tell() <= MAX_TABLE_BYTES and (chunk := piped.read(_MEGABYTE)):
                    file.write(chunk)
        progress = stack.enter_context(showing_progress(_("Reading the file, MB"), sys.stderr))
        with watching_files(lambda done, total: progress(done // _MEGABYTE, math.ceil(total / _MEGABYTE))):
            yield file


@contextmanager
def file_errors_refused(path: str, code: str = "unreadable_file") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        causes: dict[type[OSError], str] = {
            FileNotFoundError: _("no such file or folder"),
            IsADirectoryError: _("it is a folder"),
            PermissionError: _("permission denied"),
        }
        cause = _("the disk is full") if is_disk_full(error) else causes.get(type(error), error.strerror)
        raise Refusal(Problem(code, {"path": path, "cause": cause})) from None


@contextmanager
def output_file(path: str) -> Iterator[Path]:
    """Gives a file to fill, which replaces the one at `path` whole or not at all."""
    with file_errors_refused(path, "file_not_written"):
        target = Path(path).resolve()
        if target.exists() and not target.is_file():
            # A pipe or a device cannot be replaced.
            yield target
        else:
            with atomic_write(target, private=False) as partial:
                yield partial


def print_note(note: Problem) -> None:
    print(problem_line(note), file=sys.stderr)


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.settings")
    django.setup()


def open_database() -> None:
    set_up_django()
    from reliability.database.startup import migrate

    migrate()


def run_on_database(act: Callable[[argparse.Namespace], None], options: argparse.Namespace) -> int:
    """Runs a command and returns its exit status.

    A refusal, a wrong setting and a failing database are told without a traceback.
    """
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    with use_language(options.language):
        try:
            act(options)
        except Refusal as refusal:
            print("\n".join(map(problem_line, refusal.problems)), file=sys.stderr)
            return REFUSED
        except BrokenPipeError:
            raise
        except (ImproperlyConfigured, DatabaseError, OSError) as error:
            message = _("relicast cannot start: {cause}\nCheck RELICAST_DATA and DATABASE_URL.")
            print(message.format(cause=str(error).strip()), file=sys.stderr)
            return 1
    return 0
