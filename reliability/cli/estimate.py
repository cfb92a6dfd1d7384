"""`relicast estimate`: evaluates documents, or a table of programs, with no database."""

import argparse
import gc
import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

from reliability.cli.batch_summary import batch_summary
from reliability.cli.check import check
from reliability.cli.edition import edition_to_compute_with
from reliability.cli.options import REFUSED, add_language, file_refusal, read_file
from reliability.cli.progress import showing_progress
from reliability.cli.summary import summary
from reliability.engine.edition import Edition
from reliability.engine.problems import Problem, Refusal, quoted
from reliability.engine.results import Result
from reliability.outcomes import Outcome, as_json, outcome_of
from reliability.reading.documents import read_json
from reliability.reading.programs import is_table, read_programs
from reliability.wording import batch_files
from reliability.wording.language import decimal_mark, use_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line

HELP = N_("Estimate reliability from a JSON document, a list of them, or a table of programs.")

# Each result after its place in the file, or None for what was refused.
Placed = Sequence[tuple[str, Result | None]]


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
    parser.add_argument("--check", action="store_true", help=_("exit with 1 if a requirement is not met"))
    parser.add_argument(
        "--strict", action="store_true", help=_("as --check, and each document must be likely to meet a requirement")
    )
    parser.add_argument("--edition", metavar="FILE", help=_("compute with an exported edition, not the bundled one"))
    add_language(parser)


@dataclass(frozen=True)
class _Output:
    options: argparse.Namespace
    out: TextIO
    err: TextIO

    @property
    def file_type(self) -> str:
        """Empty for a summary to read."""
        if self.options.output:
            return Path(self.options.output).suffix.lower().lstrip(".")
        return "json" if self.options.json else "csv" if self.options.csv else ""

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
        try:
            Path(self.options.output).write_bytes(content)
        except OSError as error:
            raise file_refusal(self.options.output, error) from None

    def write_json(self, printed: Any) -> None:
        self.write((json.dumps(printed, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode())

    def refuse(self, refusal: Refusal, heading: str = "") -> None:
        self.err.write(heading + "".join(problem_line(problem) + "\n" for problem in refusal.problems))


def run(options: argparse.Namespace, out: TextIO | None = None, err: TextIO | None = None) -> int:
    output = _Output(options, out or sys.stdout, err or sys.stderr)
    with use_language(options.language):
        try:
            output.check_path()
            edition, content = edition_to_compute_with(options.edition), read_file(options.file)
            as_table = output.file_type in ("csv", "xlsx") or is_table(content, options.file)
            placed = (_programs if as_table else _documents)(content, edition, output)
        except Refusal as refusal:
            if options.json:
                output.write_json(as_json(refusal))
            else:
                output.refuse(refusal)
            return REFUSED
        results = [(place, result) for place, result in placed if result]
        if len(results) < len(placed):
            return REFUSED
        return check(results, options.strict, output.err) if options.check or options.strict else 0


def _documents(content: bytes, edition: Edition, output: _Output) -> Placed:
    parsed = read_json(content)
    is_list = isinstance(parsed, list)
    documents = parsed if is_list else [parsed]
    outcomes: list[Outcome] = []
    with showing_progress(_("Estimating"), output.err) as progress:
        for document in documents:
            progress(len(outcomes), len(documents))
            outcomes.append(outcome_of(document, edition))
    places = [_("Document {number}").format(number=number + 1) if is_list else "" for number in range(len(outcomes))]

    if output.file_type:
        printed = [as_json(outcome) for outcome in outcomes]
        output.write_json(printed if is_list else printed[0])
    for index, (place, outcome) in enumerate(zip(places, outcomes, strict=True)):
        heading = place and place + "\n"
        if isinstance(outcome, Refusal):
            if not output.options.json:
                output.refuse(outcome, heading)
        elif not output.file_type:
            output.out.write(("\n" if index else "") + heading + summary(outcome))
    return [(place, None if isinstance(one, Refusal) else one) for place, one in zip(places, outcomes, strict=True)]


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Every row is kept to the end, so the collector would walk them all again and again, and free nothing."""
    usual = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_rare_collections()
def _programs(content: bytes, edition: Edition, output: _Output) -> Placed:
    options, err = output.options, output.err
    with showing_progress(_("Reading"), err) as progress:
        programs = read_programs(content, options.file, edition, decimal_mark(), options.skip_unknown, progress)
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
    if programs.ignored:
        err.write(f"{_('Columns passed over:')} {', '.join(map(quoted, programs.ignored))}\n")
    for row in programs.rows:
        for problem in row.problems:
            err.write(batch_files.row_problem_line(row, problem) + "\n")
    return [(_("Row {row}").format(row=one.row.number), one.result) for one in outcomes]
