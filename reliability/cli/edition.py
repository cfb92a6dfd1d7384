"""Runs `relicast edition`, which exports an edition to a file, and imports a file as a draft."""

import argparse
import getpass
import os
import sys
from pathlib import Path

from reliability.cli.layout import printable
from reliability.cli.options import add_language, open_database, open_table, output_file, print_note, run_on_database
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.authoring.warnings import edition_warnings
from reliability.engine.editions.bundled import bundled_edition, bundled_editions
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, unknown
from reliability.files.edition_files import FILE_TYPES, read_edition, write_edition
from reliability.outcomes import as_edition_errors, read_checked_edition
from reliability.paths import data_folder
from reliability.wording.edition_changes import word_change
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line

HELP = N_("Export or import an edition of the coefficient tables.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    about = _("Write the current edition to a file. With no database, that is the bundled one.")
    export = actions.add_parser("export", help=about, description=about)
    export.add_argument("file", metavar="FILE", help=_("a .csv or .xlsx file; - writes CSV to standard output"))
    export.add_argument("--edition", metavar="NAME", help=_("another stored edition, by its name or id"))
    export.set_defaults(act=_export)

    about = _("Make a draft from a file, and show how it differs from the current edition.")
    load = actions.add_parser("import", help=about, description=about)
    load.add_argument("file", metavar="FILE", help=_("a CSV or XLSX file; - reads standard input"))
    load.add_argument("--name", default="", help=_("the draft's name (the file's)"))
    load.add_argument("--reason", default="", help=_("why, for the audit trail"))
    load.set_defaults(act=_import)
    for action in (export, load):
        add_language(action)


def run(options: argparse.Namespace) -> int:
    return run_on_database(options.act, options)


def edition_to_compute_with(path: str | None) -> Edition:
    """Reads the edition that `--edition FILE` names."""
    if path is None:
        return bundled_edition()
    with as_edition_errors("--edition"), open_table(path) as file:
        return read_checked_edition(file, _name_of(path), print_note)


def _export(options: argparse.Namespace) -> None:
    file_type = "csv" if options.file == "-" else Path(options.file).suffix.lower().lstrip(".")
    if file_type not in FILE_TYPES:
        raise Refusal(Problem("bad_file_type"))
    edition = _chosen_edition(options.edition)
    content = write_edition(edition, file_type)
    if options.file == "-":
        sys.stdout.buffer.write(content)
        return
    with output_file(options.file) as path:
        path.write_bytes(content)
    print(
        _("“{name}” ({id}) is written to {path}.").format(
            name=printable(edition.name), id=edition.id[:12], path=options.file
        )
    )


def _chosen_edition(name: str | None) -> Edition:
    if not os.environ.get("DATABASE_URL") and not (data_folder() / "relicast.sqlite3").exists():
        for bundled in reversed(bundled_editions()):
            if not name or name == bundled.name or bundled.id.startswith(name):
                return bundled
        raise Refusal(unknown("unknown_key", name or "", (bundled.name for bundled in bundled_editions())))
    open_database()
    from coefficients_admin.selectors import current_edition, find_edition

    return find_edition(name).content() if name else current_edition()


def _import(options: argparse.Namespace) -> None:
    with open_table(options.file) as file:
        open_database()
        from coefficients_admin import services
        from coefficients_admin.selectors import current_edition

        current = current_edition()
        edition = read_edition(file, options.name.strip() or _name_of(options.file), current, print_note)
    reason = " · ".join(filter(None, [Path(options.file).name, options.reason]))
    by = services.Actor(_account_name(), services.Via.COMMAND)
    draft, changes = services.import_draft(content=edition, by=by, reason=reason)

    print(
        _("The draft “{name}” is made. Publish it at {path}").format(
            name=printable(draft.name), path=draft.get_absolute_url()
        )
    )
    sections = {
        _("Differences from “{name}”:").format(name=current.name): [str(word_change(change)) for change in changes]
        or [_("None: the two are the same, cell for cell.")],
        _("Must be put right before publishing") + ":": [problem_line(one) for one in edition_problems(edition)],
        _("Worth a second look") + ":": [problem_line(one) for one in edition_warnings(edition, current)],
    }
    for heading, lines in sections.items():
        if lines:
            print("\n" + "\n  ".join(map(printable, [heading, *lines])))


def _name_of(path: str) -> str:
    return _("Imported edition") if path == "-" else Path(path).stem


def _account_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container may run under a number that has no name.
        return "?"
