"""Runs the `relicast` command. Only the subcommands that need Django load it."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

# NumPy reads this as it loads. Its own threads would only spin over matrices as small as ours.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from reliability import __version__
from reliability.cli import administrator, backup, edition, estimate, growth, report, restore, schema, serve, validate
from reliability.cli.options import system_language
from reliability.wording.language import gettext as _
from reliability.wording.language import use_language


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a redirected stream in a code page that has no λ.
            stream.reconfigure(encoding="utf-8", errors="replace")
    with use_language(system_language()):
        options = _parser().parse_args(arguments)
        try:
            status: int = options.run(options)
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader, such as `head`, has seen enough. Python must not flush to it again on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relicast", description=_("Predict how reliable a program will be before any of it is written.")
    )
    parser.add_argument("--version", action="version", version=f"relicast {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    modules = {
        "serve": serve,
        "estimate": estimate,
        "growth": growth,
        "report": report,
        "edition": edition,
        "validate": validate,
        "schema": schema,
        "backup": backup,
        "restore": restore,
        "administrator": administrator,
    }
    for name, command in modules.items():
        subparser = commands.add_parser(name, help=_(command.HELP), description=_(command.HELP))
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser
