"""Runs `relicast report`, which writes a document's report as PDF, DOCX or XLSX, with no database."""

import argparse
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from estimates.pages.downloads.job import FORMATS, DownloadJob
from estimates.pages.downloads.options import read_options
from estimates.reports.print.choices import CHAPTERS, TITLE_FIELDS
from estimates.reports.report_input import compared_inputs
from reliability.cli.edition import edition_to_compute_with
from reliability.cli.options import REFUSED, add_language, output_file, read_file
from reliability.engine.evaluation import ComparisonResult
from reliability.engine.problems import Problem, Refusal
from reliability.outcomes import outcome_of
from reliability.reading.documents import read_json
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import use_language
from reliability.wording.problems import problem_line

HELP = N_("Write the report on a JSON document as PDF, DOCX or XLSX.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the document; - reads standard input"))
    parser.add_argument(
        "--output", "-o", required=True, metavar="FILE", help=_("the file to write: .pdf, .docx or .xlsx")
    )
    parser.add_argument("--edition", metavar="FILE", help=_("compute with an exported edition, not the bundled one"))
    parser.add_argument("--style", metavar="NAME", help=_("plain, or gost for a report to GOST 7.32-2017"))
    chapters = _("only these chapters, with commas between: {names}").format(names=", ".join(CHAPTERS))
    parser.add_argument("--chapters", action="append", default=[], metavar="LIST", help=chapters)
    add_language(parser)
    title_page = parser.add_argument_group(_("the title page of --style gost"))
    for name, label in TITLE_FIELDS.items():
        if name == "organisation":
            lines = _("institution or company; repeat it for each line")
            title_page.add_argument(f"--{name}", action="append", default=[], metavar="TEXT", help=lines)
        else:
            title_page.add_argument(f"--{name}", metavar="TEXT", help=_(label).lower())


def run(options: argparse.Namespace) -> int:
    # It loads Django, which the other commands do without.
    from estimates.pages.downloads.process import make

    with use_language(options.language):
        try:
            chosen = read_options(vars(options) | {"organisation": "\n".join(options.organisation)}, options.chapters)
            job = replace(_job(options), **chosen)
            with output_file(options.output) as path:
                path.write_bytes(make(job))
        except Refusal as refusal:
            sys.stderr.write("".join(problem_line(problem) + "\n" for problem in refusal.problems))
            return REFUSED
        print(_("The report is written to {path}.").format(path=options.output))
    return 0


def _job(options: argparse.Namespace) -> DownloadJob:
    extension = Path(options.output).suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        raise Refusal(Problem("report_format", field="--output"))
    edition = edition_to_compute_with(options.edition)
    document: Any = read_json(read_file(options.file))
    if isinstance(document, list):
        raise Refusal(Problem("report_of_list"))
    result, today = outcome_of(document, edition), date.today().isoformat()
    if isinstance(result, Refusal):
        raise result
    if not isinstance(result, ComparisonResult):
        name = result.name or (_("Unnamed") if options.file == "-" else Path(options.file).stem)
        return DownloadJob(
            extension, options.language, [{"name": name, "document": document, "result": result.to_json()}], today
        )
    subjects, standings = compared_inputs(document, result)
    alternatives = [{"name": one.name, "document": one.document, "result": one.result.to_json()} for one in subjects]
    comparison = standings.model_dump(mode="json")
    return DownloadJob(extension, options.language, alternatives, today, result.name or "", comparison=comparison)
