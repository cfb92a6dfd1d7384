"""The results for many programs as a file: each row's answers, and then its figures."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from reliability.engine.edition import Edition
from reliability.engine.problems import Problem
from reliability.engine.program.brief import BriefResult
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_briefly, survival
from reliability.reading.program_columns import MOST_TIMES, choices, program_columns
from reliability.reading.programs import RESULT_COLUMNS, ProgramRow, cell_of, values_of
from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_writer import Rows, write_csv, write_xlsx
from reliability.wording.figures import typed
from reliability.wording.language import decimal_mark, label
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_json, problem_line
from reliability.wording.verdicts import verdict_word
from reliability.wording.warnings import warning_message

FILE_TYPES = ("xlsx", "csv", "json")

_TEMPLATE_COLUMNS = (
    *("name", "lines", "area", "organisation", "team", "complexity", "novelty", "tools", "reuse", "testing"),
    *("mips", "cpu_share", "requirement.mttf", "requirement.probability", "requirement.hours"),
)
_FIGURES = ("mttf", "lambda_critical", "lambda_initial", "faults_initial", "faults_remaining", "fault_density")
_PLAN = ("test_hours", "test_days", "labour_days")

Item = TypeVar("Item")
Cells = dict[str, str | float | None]


@dataclass(frozen=True)
class Outcome:
    row: ProgramRow
    # None where the row has problems, or has not been estimated yet.
    result: BriefResult | None


def outcome_of(row: ProgramRow, edition: Edition, with_intervals: bool) -> Outcome:
    if row.problems:
        return Outcome(row, None)
    return Outcome(row, evaluate_briefly(row.program or Program.read(row.document, edition), edition, with_intervals))


def row_problem_line(row: ProgramRow, problem: Problem) -> str:
    """A problem of a table's cell says where it is. One of a JSON document does not."""
    place = "" if "row" in problem.params else _("Document {number}").format(number=row.number) + ", "
    return place + problem_line(problem)


def requirement_words(result: BriefResult) -> str:
    if not (asked := result.requirement):
        return ""
    words = _("met") if asked.met else _("not met")
    return f"{words} ({verdict_word(asked.verdict)})" if asked.verdict else words


def write_results(
    outcomes: Sequence[Outcome], edition: Edition, file_type: str, progress: Progress = no_progress
) -> bytes:
    if file_type == "json":
        # One result a line: indenting would take several times as long.
        lines = (json.dumps(_as_json(one), ensure_ascii=False, allow_nan=False) for one in _paced(outcomes, progress))
        return ("[\n" + ",\n".join(lines) + "\n]\n").encode()
    if file_type == "csv":
        cells = _table(outcomes, edition, lambda done, total: progress(done // 2, total))
        return write_csv(_paced(cells, lambda done, total: progress((total + done) // 2, total)), decimal_mark())
    rows = _table(outcomes, edition, lambda done, total: progress(0, total))
    # Past 15 digits, a number would have to be stored as text.
    rounded = (
        [float(f"{cell:.15g}") if isinstance(cell, float) else cell for cell in row]
        for row in _paced(rows, lambda done, total: progress(0, total))
    )
    return write_xlsx({_("Results"): rounded}, progress=progress)


def write_template(edition: Edition, file_type: str) -> bytes:
    """The usual columns over one example. A workbook also lists every column, and every choice."""
    columns = {column.name: column for column in program_columns(edition)}
    example: Cells = {"name": _("Example"), "lines": 120_000, "requirement.mttf": 8}
    example |= {name: label(row) for name in ("area", "team") for row in list(choices(edition, name).values())[-1:]}
    rows: Rows = [
        [label(columns[name]) for name in _TEMPLATE_COLUMNS],
        [example.get(name) for name in _TEMPLATE_COLUMNS],
    ]
    if file_type == "csv":
        return write_csv(rows, decimal_mark())
    main = [column for column in columns.values() if not column.is_minor]
    listed = [[label(column), label(row), key] for column in main for key, row in choices(edition, column.name).items()]
    return write_xlsx(
        {
            _("Programs"): rows,
            _("Choices"): [[_("Column"), _("Answer"), _("Key")], *listed],
            _("Columns"): [[_("Column"), _("Key")], *([label(column), column.name] for column in main)],
        }
    )


def _paced(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    for done, item in enumerate(items):
        progress(done, len(items))
        yield item


def _as_json(outcome: Outcome) -> dict[str, Any]:
    if outcome.result:
        return {"row": outcome.row.number, **outcome.result.to_json(warning_message)}
    errors = [
        problem_json(problem) | ({"column": problem.params["column"]} if "column" in problem.params else {})
        for problem in outcome.row.problems
    ]
    return {"row": outcome.row.number, "errors": errors}


def _table(outcomes: Sequence[Outcome], edition: Edition, progress: Progress) -> list[list[str | float | None]]:
    """Only the columns that some row fills. It reads back as the same programs."""
    asked = dict.fromkeys(hours for one in outcomes if one.result for hours in one.result.hours)
    times = {f"P({hours:.12g})": hours for hours in sorted(list(asked)[:MOST_TIMES])}
    answers = dict.fromkeys(column.name for column in program_columns(edition))
    rows = [_answers(one.row, answers) | _figures(one, times) for one in _paced(outcomes, progress)]
    filled = {name for row in rows for name, cell in row.items() if cell is not None and cell != ""}
    split = RESULT_COLUMNS.index("lambda_critical")
    order = ["row", *answers, *RESULT_COLUMNS[:split], *times, *RESULT_COLUMNS[split:]]
    names = [name for name in order if name in filled]
    return [list(names), *([row.get(name) for name in names] for row in rows)]


def _answers(row: ProgramRow, columns: dict[str, None]) -> Cells:
    given = {
        name: value if isinstance(value, int | float) else cell_of(value, typed)
        for name, value in values_of(row.document).items()
        if name in columns
    }
    return {"row": row.number, **row.texts, **given}


def _figures(outcome: Outcome, times: dict[str, float]) -> Cells:
    if not (result := outcome.result):
        return {"errors": " ".join(map(problem_line, outcome.row.problems))}
    cells: Cells = {"lambda": result.rate, **{name: getattr(result, name) for name in (*_FIGURES, *_PLAN)}}
    cells |= {name: survival(result.rate, hours) for name, hours in times.items()}
    if band := result.interval:
        bands = {"lambda": band.rate, "mttf": band.mttf}
        bands |= {"faults_initial": band.faults_initial, "faults_remaining": band.faults_remaining}
        for name, (low, _middle, high) in bands.items():
            cells |= {f"{name}.low": low, f"{name}.high": high}
    if asked := result.requirement:
        met = "true" if asked.met else "false"
        cells |= {"met": met, "chance": asked.chance, "verdict": asked.verdict, "Q_needed": asked.Q_needed}
    cells["edition"] = f"{result.edition.name} ({result.edition.id[:12]})"
    cells["warnings"] = " ".join(map(warning_message, result.warnings))
    return {name: cell for name, cell in cells.items() if not isinstance(cell, float) or math.isfinite(cell)}
