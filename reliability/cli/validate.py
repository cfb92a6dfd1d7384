"""Runs `relicast validate`, which scores the model on a table of sizes, fault counts and first-month incidents."""

import argparse
import json
import math
import sys
from collections.abc import Callable, Sequence
from typing import Any

from reliability.cli.edition import edition_to_compute_with
from reliability.cli.evidence_summary import evidence_json, evidence_paragraphs
from reliability.cli.layout import columns
from reliability.cli.options import REFUSED, add_language, open_table, print_note
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.first_month import LARGE, MonthScore
from reliability.engine.program.methods import DEFAULT_METHOD, METHODS, Method, method_of
from reliability.engine.program.study import Study
from reliability.engine.program.track_record import Prediction, Trial, root_mean_square, scores, track_record
from reliability.reading.observations import names_in, observations, read_grouped
from reliability.reading.past_projects import PastRow
from reliability.wording.accuracy import fault_headings, fault_rows, month_headings, month_rows
from reliability.wording.figures import number
from reliability.wording.language import decimal_mark, use_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line
from reliability.wording.terms import method_name

HELP = N_("Score the model on a table of finished projects, and weigh the evidence in its other columns.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a CSV or XLSX file; - reads standard input"))
    parser.add_argument("--method", choices=METHODS, default=DEFAULT_METHOD.name, help=_("the method to score"))
    parser.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))
    parser.add_argument("--skip-bad-rows", action="store_true", help=_("name bad rows and score the rest"))
    parser.add_argument("--edition", metavar="FILE", help=_("compute with an exported edition, not the bundled one"))
    add_language(parser)


def run(options: argparse.Namespace) -> int:
    with use_language(options.language):
        try:
            edition = edition_to_compute_with(options.edition)
            rows = _good_rows(options.file, edition, options.skip_bad_rows)
        except Refusal as refusal:
            print("\n".join(map(problem_line, refusal.problems)), file=sys.stderr)
            return REFUSED
        method = METHODS[options.method]
        result, study = _validate(rows, edition, method), Study(observations(rows), edition, method)
        if options.json:
            print(json.dumps(result | evidence_json(study), indent=2, ensure_ascii=False, allow_nan=False))
        else:
            print("\n\n".join([_summary(result), *evidence_paragraphs(study)]))
    return 0


def _good_rows(path: str, edition: Edition, skip_bad: bool) -> list[PastRow]:
    with open_table(path) as file:
        table, rows = read_grouped(file, edition, decimal_mark())
    if not table.columns.keys() & {"faults", "faults_before", "first_month"}:
        raise Refusal(Problem("no_fault_counts"))
    problems = [problem for row in rows for problem in row.problems]
    good = [row for row in rows if row.project and (row.project.faults is not None or "first_month" in row.row.values)]
    if problems and not skip_bad:
        raise Refusal(*problems)
    if not good:
        raise Refusal(*problems, Problem("no_fault_counts"))
    for note in (*table.notes, *problems):
        print_note(note)
    if table.ignored:
        print(
            _("Columns passed over: {columns}").format(columns=", ".join(map(excerpt, table.ignored))), file=sys.stderr
        )
    return good


def _validate(rows: Sequence[PastRow], edition: Edition, method: Method) -> dict[str, Any]:
    """Scores the model.

    Each project is calibrated on the others of its own group, as an organisation would be on its own.
    """
    trials: dict[int, Trial] = {}
    months: dict[int, Prediction] = {}
    for members in _grouped(rows, "group").values():
        record = track_record([row.project for row in members if row.project], edition, method)
        trials |= {members[trial.place].row.number: trial for trial in record.faults}
        served = ((members[trial.place].row, trial.by_tables) for trial in record.failures)
        months |= {row.number: guess for row, guess in served if "first_month" in row.values}

    result: dict[str, Any] = {"edition": {"id": edition.id, "name": edition.name}, "method": method.name}
    if trials:
        result |= _fault_scores([row for row in rows if row.row.number in trials], trials)
    if months:
        result["first_month"] = _month_scores([row for row in rows if row.row.number in months], months)
    return result


def _fault_scores(rows: Sequence[PastRow], trials: dict[int, Trial]) -> dict[str, Any]:
    def scored(members: Sequence[PastRow]) -> dict[str, Any]:
        by_tables, calibrated = scores([trials[row.row.number] for row in members])
        return {"projects": len(members), "tables": by_tables.to_json(), "calibrated": calibrated.to_json()}

    result = {
        "all": scored(rows),
        "tiers": _scored_by("tier", rows, scored),
        "groups": _scored_by("group", rows, scored),
    }
    errors = [[trials[row.row.number].by_tables.error for row in group] for group in _grouped(rows, "group").values()]
    return result | ({"rms_log_error_refitted": _refitted(errors)} if len(errors) > 1 else {})


def _refitted(groups: Sequence[Sequence[float]]) -> float:
    """Returns the error for a newcomer, predicting each group with the density that fits all the others best."""
    total, count = math.fsum(map(math.fsum, groups)), sum(map(len, groups))
    shifts = ((total - math.fsum(errors)) / (count - len(errors)) for errors in groups)
    return root_mean_square([error - shift for errors, shift in zip(groups, shifts, strict=True) for error in errors])


def _month_scores(rows: Sequence[PastRow], months: dict[int, Prediction]) -> dict[str, Any]:
    def scored(members: Sequence[PastRow]) -> dict[str, Any]:
        return vars(MonthScore.of([months[row.row.number] for row in members]))

    large = [row for row in rows if months[row.row.number].predicted >= LARGE]
    return {"all": scored(rows), "large": scored(large) if large else None, "groups": _scored_by("group", rows, scored)}


def _scored_by(column: str, rows: Sequence[PastRow], scored: Callable[[Sequence[PastRow]], Any]) -> dict[str, Any]:
    groups = _grouped(rows, column)
    return {name: scored(members) for name, members in groups.items()} if any(groups) else {}


def _grouped(rows: Sequence[PastRow], column: str) -> dict[str, list[PastRow]]:
    groups: dict[str, list[PastRow]] = {}
    for row, name in zip(rows, names_in(rows, column), strict=True):
        groups.setdefault(name, []).append(row)
    return groups


def _summary(result: dict[str, Any]) -> str:
    parts = [method_name(method_of(result))]
    if "all" in result:
        titles = {"tables": _("By the tables"), "calibrated": _("Calibrated on the other projects of the same group")}
        parts += [
            f"{title}\n{columns([('', *fault_headings()), *fault_rows(result, key)])}" for key, title in titles.items()
        ]
    if "rms_log_error_refitted" in result:
        refitted = _("With the density fitted to the other groups, each group in turn, the RMS error is {error}.")
        parts.append(refitted.format(error=number(result["rms_log_error_refitted"], 2)))
    if months := result.get("first_month"):
        parts.append(f"{_('Incidents in the first month')}\n{columns([('', *month_headings()), *month_rows(months)])}")
    return "\n\n".join(parts)
