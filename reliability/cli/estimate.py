"""`relicast estimate`: evaluates documents with no database."""

import argparse
import json
import sys
from typing import Any, TextIO

from reliability.cli.edition import edition_to_compute_with
from reliability.cli.options import REFUSED, add_language, read_file
from reliability.cli.summary import summary
from reliability.engine.edition import Edition
from reliability.engine.evaluation import evaluate
from reliability.engine.problems import Refusal
from reliability.engine.results import Result
from reliability.reading.documents import read_json
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import use_language
from reliability.wording.problems import problem_json, problem_line
from reliability.wording.warnings import warning_message

HELP = N_("Estimate reliability from a JSON document, or from a list of them.")

Outcome = Result | Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("the document; - reads standard input"))
    parser.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))
    parser.add_argument("--edition", metavar="FILE", help=_("compute with an exported edition, not the bundled one"))
    add_language(parser)


def run(options: argparse.Namespace, out: TextIO | None = None, err: TextIO | None = None) -> int:
    out, err = out or sys.stdout, err or sys.stderr
    with use_language(options.language):
        is_list = False
        try:
            edition = edition_to_compute_with(options.edition)
            parsed = read_json(read_file(options.file))
            is_list = isinstance(parsed, list)
            outcomes = [_outcome(document, edition) for document in (parsed if is_list else [parsed])]
        except Refusal as refusal:
            outcomes = [refusal]

        if options.json:
            printed = [_as_json(outcome) for outcome in outcomes]
            out.write(
                json.dumps(printed if is_list else printed[0], indent=2, ensure_ascii=False, allow_nan=False) + "\n"
            )
        else:
            for place, outcome in enumerate(outcomes, 1):
                heading = _("Document {number}").format(number=place) + "\n" if is_list else ""
                if isinstance(outcome, Refusal):
                    err.write(heading + "".join(problem_line(problem) + "\n" for problem in outcome.problems))
                else:
                    out.write(("\n" if place > 1 else "") + heading + summary(outcome))
    return REFUSED if any(isinstance(outcome, Refusal) for outcome in outcomes) else 0


def _outcome(document: Any, edition: Edition) -> Outcome:
    try:
        return evaluate(document, edition)
    except Refusal as refusal:
        return refusal


def _as_json(outcome: Outcome) -> dict[str, Any]:
    if isinstance(outcome, Refusal):
        return {"errors": [problem_json(problem) for problem in outcome.problems]}
    return outcome.to_json(warning_message)
