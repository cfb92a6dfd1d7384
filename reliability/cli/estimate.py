"""Runs `relicast estimate`, which evaluates documents, or a table of programs, with no database."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from reliability.cli.batch_summary import batch_summary
from reliability.cli.check import Stated, add_check_arguments, check, requirements_in
from reliability.cli.edition import edition_to_compute_with
from reliability.cli.options import REFUSED, add_language, open_table, output_file
from reliability.cli.progress import showing_progress
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.files import batch_files
from reliability.outcomes import as_json, outcomes_of
from reliability.reading.documents import read_json
from reliability.reading.programs import Programs, document_bytes, is_table, read_programs
from reliability.wording.language import decimal_mark, use_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line

HELP = N_("Estimate reliability from a JSON document, a list of them, or a table of programs.")

# What there is to check, or None if anything was refused.
Requirements = list[Stated] | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a JSON, CSV or XLSX file; - reads standard input"))
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))
    output.add_argument("--csv", action="store_true", help=_("print programs' results as CSV, one a row"))
    output.add_argument("--output", metavar="FILE", help=_("write the results to a .csv, .xlsx or .json file"))
    parser.add_argument(
        "--intervals", action="store_true", help=_("add 90% bands and verdicts to a table").replace("%", "%%")
    )
    parser.add_argument("--skip-unknown", action="store_true", help=_("pass over a table's unknown columns"))
    add_check_arguments(parser)
    parser.add_argument("--edition", metavar="FILE", help=_("compute with an exported edition, not the bundled one"))
    add_language(parser)


@dataclass(frozen=True)
class _Output:
    options: argparse.Namespace
    out: TextIO
    err: TextIO

    @property
    def file_type(self) -> str:
        """Returns the type of the output file, or "" for a summary to read."""
        if self.options.output:
            return Path(self.options.output).suffix.lower().lstrip(".")
        return "json" if self.options.json else "csv" if self.options.csv else ""

    @property
    def is_checking(self) -> bool:
        return bool(self.options.check or self.options.strict)

    def check_path(self) -> None:
        if path := self.options.output:
            if self.file_type not in batch_files.FILE_TYPES:
                raise Refusal(Problem("bad_result_type", field="--output"))
            if Path(path).resolve() == Path(self.options.file).resolve():
                raise Refusal(Problem("would_overwrite", field="--output"))

    def write(self, content: bytes) -> None:
        if not self.options.output:
            # A byte-order mark is for Excel, and would only trouble the next program in a pipe.
            self.out.write(content.decode("utf-8-sig").replace("\r\n", "\n"))
            return
        with output_file(self.options.output) as path:
            path.write_bytes(content)

    @contextmanager
    def opened(self) -> Iterator[TextIO]:
        if not self.options.output:
            yield self.out
            return
        with (
            output_file(self.options.output) as path,
            path.open("w", encoding="utf-8", errors="replace", newline="") as file,
        ):
            yield file

    def refuse(self, refusal: Refusal, heading: str = "") -> None:
        self.err.write(heading + "".join(problem_line(problem) + "\n" for problem in refusal.problems))


def run(options: argparse.Namespace) -> int:
    output = _Output(options, sys.stdout, sys.stderr)
    with use_language(options.language):
        try:
            output.check_path()
            edition = edition_to_compute_with(options.edition)
            read = _read(edition, output)
            stated = (
                _programs(read, edition, output) if isinstance(read, Programs) else _documents(read, edition, output)
            )
        except Refusal as refusal:
            if options.json:
                _write_json(as_json(refusal), output.out)
                output.out.write("\n")
            else:
                output.refuse(refusal)
            return REFUSED
        if stated is None:
            return REFUSED
        return check(stated, options.strict, output.err) if output.is_checking else 0


def _read(edition: Edition, output: _Output) -> Programs | bytes:
    """Returns a table's programs, or else the bytes of JSON documents."""
    options = output.options
    with open_table(options.file) as file:
        if output.file_type not in ("csv", "xlsx") and not is_table(file, options.file):
            return document_bytes(file)
        with showing_progress(_("Reading"), output.err) as progress:
            return read_programs(file, options.file, edition, decimal_mark(), options.skip_unknown, progress)


def _documents(content: bytes, edition: Edition, output: _Output) -> Requirements:
    """Writes each result as it comes and keeps none, so a list takes no more memory than its largest document."""
    parsed = read_json(content)
    is_list = isinstance(parsed, list)
    documents = parsed if is_list else [parsed]
    stated: list[Stated] = []
    is_refused = False
    # On a terminal the results themselves show the progress, and a bar would run into them.
    is_watched = output.out.isatty() and not output.options.output
    with (
        output.opened() as out,
        showing_progress(_("Estimating"), StringIO() if is_watched else output.err) as progress,
    ):
        for index, outcome in enumerate(outcomes_of(documents, edition)):
            place = _("Document {number}").format(number=index + 1) if is_list else ""
            heading = place and place + "\n"
            if output.file_type:
                out.write((",\n  " if index else "[\n  ") if is_list else "")
                _write_json(as_json(outcome), out, "  " if is_list else "")
            if isinstance(outcome, Refusal):
                is_refused = True
                if not output.options.json:
                    output.refuse(outcome, heading)
            else:
                stated += requirements_in(place, outcome) if output.is_checking else ()
                if not output.file_type:
                    # The reports are slow to import, and JSON does without them.
                    from reliability.cli.summary import summary

                    out.write(("\n" if index else "") + heading + summary(documents[index], outcome))
            progress(index + 1, len(documents))
        if output.file_type:
            out.write(("\n]\n" if documents else "[]\n") if is_list else "\n")
    return None if is_refused else stated


def _write_json(printed: Any, out: TextIO, margin: str = "") -> None:
    pieces = json.JSONEncoder(indent=2, ensure_ascii=False, allow_nan=False).iterencode(printed)
    while text := "".join(islice(pieces, 100_000)):
        out.write(text.replace("\n", "\n" + margin))


def _programs(programs: Programs, edition: Edition, output: _Output) -> Requirements:
    options, err = output.options, output.err
    outcomes: list[batch_files.Outcome] = []
    with showing_progress(_("Estimating"), err) as progress:
        for row in programs.rows:
            progress(len(outcomes), len(programs.rows))
            outcomes.append(batch_files.outcome_of(row, edition, options.intervals or options.strict))

    if output.file_type:
        with showing_progress(_("Writing"), err) as progress:
            written = batch_files.write_results(outcomes, edition, output.file_type, progress)
        output.write(written)
    else:
        output.write(batch_summary(outcomes, edition).encode())
    err.writelines(problem_line(note) + "\n" for note in programs.notes)
    if programs.ignored:
        err.write(f"{_('Columns passed over:')} {', '.join(map(excerpt, programs.ignored))}\n")
    for row in programs.rows:
        for problem in row.problems:
            err.write(batch_files.row_problem_line(row, problem) + "\n")
    results = [(_("Row {row}").format(row=one.row.number), one.result) for one in outcomes if one.result]
    if len(results) < len(outcomes):
        return None
    return [stated for placed in results for stated in requirements_in(*placed)] if output.is_checking else []
