"""Writes the results for many programs as a file: each row's answers, and then its figures."""

import io
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_briefly, survival
from reliability.engine.program.factors import COMMON_MULTIPLIERS
from reliability.engine.program.methods import METHODS
from reliability.engine.program.result import BriefResult
from reliability.reading.own_columns import TIMES, is_own_column, passes_for_answer
from reliability.reading.program_columns import MAX_TIMES, choices
from reliability.reading.programs import (
    RESULT_COLUMNS,
    YEAR_BANDS,
    YEAR_MEANS,
    ProgramRow,
    cell_of,
    table_columns,
    values_of,
)
from reliability.reading.progress import Progress, no_progress
from reliability.reading.table_writer import Rows, write_csv, write_xlsx
from reliability.wording.figures import exact, typed
from reliability.wording.language import decimal_mark, label
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_json, problem_line
from reliability.wording.terms import method_name
from reliability.wording.verdicts import verdict_word
from reliability.wording.warnings import warning_message

FILE_TYPES = ("xlsx", "csv", "json")

_TEMPLATE_COLUMNS = (
    *("name", "lines", "function_points", "language", "method", "area", *COMMON_MULTIPLIERS, "reused_share"),
    *("testing", "testing.length", "critical_share", "mttr", "requirement.availability"),
    *("service.change", "service.age"),
    *("mips", "cpu_share", "requirement.mttf", "requirement.probability", "requirement.hours"),
)
_FIGURES = (
    "mttf",
    "lambda_critical",
    "lambda_initial",
    "faults_initial",
    "faults_found",
    "faults_remaining",
    "fault_density",
)
# With all the others, no more than a table that is read back may have.
_MAX_OWN_COLUMNS = 200
_PLAN = ("test_hours", "test_days", "labour_days", "expected_cost")

Item = TypeVar("Item", covariant=True)
Cells = dict[str, str | float | None]


class Counted(Protocol[Item]):
    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Item]: ...


@dataclass(frozen=True)
class Outcome:
    row: ProgramRow
    # None where the row has problems, or has not been estimated yet.
    result: BriefResult | None

    @classmethod
    def stored(cls, row: ProgramRow, result: dict[str, Any] | None) -> "Outcome":
        return cls(row, BriefResult.model_validate(result) if result else None)


def outcome_of(row: ProgramRow, edition: Edition, with_intervals: bool) -> Outcome:
    if row.problems:
        return Outcome(row, None)
    return Outcome(row, evaluate_briefly(row.program or Program.read(row.document, edition), edition, with_intervals))


def row_problem_line(row: ProgramRow, problem: Problem) -> str:
    """Words a row's problem with its place: a table's cell, or a document's number in a JSON list."""
    place = "" if "row" in problem.params else _("Document {number}").format(number=row.number) + ", "
    return place + problem_line(problem)


def requirement_words(result: BriefResult) -> str:
    if not (asked := result.requirement):
        return ""
    words = _("met") if asked.met else _("not met")
    return f"{words} ({verdict_word(asked.verdict)})" if asked.verdict else words


def write_results(
    outcomes: Counted[Outcome], edition: Edition, file_type: str, progress: Progress = no_progress
) -> bytes:
    """Writes the outcomes as a file. It goes through them once and keeps none, so they may be read lazily."""
    if file_type == "json":
        # One result a line: indenting would take several times as long.
        file = io.BytesIO()
        file.write(b"[\n")
        for place, one in enumerate(_paced(outcomes, progress)):
            line = json.dumps(_as_json(one), ensure_ascii=False, allow_nan=False)
            file.write((",\n" + line if place else line).encode())
        file.write(b"\n]\n")
        return file.getvalue()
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
    """Writes the usual columns over one example. A workbook also lists every column, and every choice."""
    columns = {column.name: column for column in table_columns(edition)}
    usual = [*_TEMPLATE_COLUMNS, *(name for name in columns if is_own_column(name) and choices(edition, name))]
    example: Cells = {"name": _("Example"), "lines": 120_000, "requirement.mttf": 8}
    example |= {name: label(row) for name in ("area", "team") for row in list(choices(edition, name).values())[-1:]}
    rows: Rows = [
        [label(columns[name]) for name in usual],
        [example.get(name) for name in usual],
    ]
    if file_type == "csv":
        return write_csv(rows, decimal_mark())
    main = [column for column in columns.values() if not column.is_minor]
    listed = [[label(column), label(row), key] for column in main for key, row in choices(edition, column.name).items()]
    listed += [[label(columns["method"]), method_name(method), name] for name, method in METHODS.items()]
    return write_xlsx(
        {
            _("Programs"): rows,
            _("Choices"): [[_("Column"), _("Answer"), _("Key")], *listed],
            _("Columns"): [[_("Column"), _("Key")], *([label(column), column.name] for column in main)],
        }
    )


def _paced(items: Counted[Item], progress: Progress) -> Iterator[Item]:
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


def _table(outcomes: Counted[Outcome], edition: Edition, progress: Progress) -> list[list[str | float | None]]:
    """Lays out the columns that some row fills, as a table that reads back as the same programs."""
    answers = dict.fromkeys(column.name for column in table_columns(edition))
    fixed = ["row", *answers, *RESULT_COLUMNS]
    own: dict[str, None] = {}
    asked: dict[float, None] = {}
    rates, rows, filled = [], [], set[str]()
    for one in _paced(outcomes, progress):
        asked |= dict.fromkeys(one.result.hours if one.result else ())
        rates.append(one.result.rate if one.result else None)
        cells = _answers(one.row, answers, edition) | _figures(one)
        cells = {name: cell for name, cell in cells.items() if cell is not None and cell != ""}
        own |= dict.fromkeys(name for name in cells if is_own_column(name) and name not in answers)
        if len(own) > _MAX_OWN_COLUMNS:
            raise Refusal(Problem("too_many_own_columns", {"limit": _MAX_OWN_COLUMNS}))
        filled |= cells.keys()
        # Own factors are met as the rows go by, so a row keeps them at its end.
        rows.append([cells.get(name) for name in (*fixed, *own)])

    times = {f"P({hours:.12g})": hours for hours in sorted(list(asked)[:MAX_TIMES])}
    order, places = ["row", *answers, *own, *RESULT_COLUMNS], {name: at for at, name in enumerate((*fixed, *own))}
    kept = [places[name] for name in order if name in filled]
    split = len(filled.intersection(order[: order.index("lambda_critical")]))
    names: list[str | float | None] = [name for name in order if name in filled]
    for row, rate in zip(rows, rates, strict=True):
        progress(len(rows), len(rows))
        row[:] = [row[place] if place < len(row) else None for place in kept]
        row[split:split] = [None if rate is None else survival(rate, hours) for hours in times.values()]
    return [[*names[:split], *times, *names[split:]], *rows]


def _answers(row: ProgramRow, columns: dict[str, None], edition: Edition) -> Cells:
    given = {
        name: answer_cell(name, value, edition)
        for name, value in values_of(row.document).items()
        if name in columns or is_own_column(name)
    }
    return {"row": row.number, **row.texts, **given}


def answer_cell(column: str, value: Any, edition: Edition) -> str | float:
    """Returns a cell that reads back as the same answer."""
    if passes_for_answer(column, value, edition):
        return TIMES + typed(value)
    return value if isinstance(value, int | float) else cell_of(value, typed)


def answer_words(column: str, value: Any, edition: Edition) -> str:
    """Words an answer as it was read, so that a number that was taken the wrong way shows."""
    rows = choices(edition.with_retired_answers, column)
    return cell_of(
        value, str if column == "method" else exact, lambda key: label(rows[key]) if key in rows else excerpt(key)
    )


def _figures(outcome: Outcome) -> Cells:
    if not (result := outcome.result):
        return {"errors": " ".join(map(problem_line, outcome.row.problems))}
    cells: Cells = {"lambda": result.rate, **{name: getattr(result, name) for name in (*_FIGURES, *_PLAN)}}
    if result.monthly:
        cells |= {f"monthly.{name}": figure for name, figure in vars(result.monthly).items()}
    bands: dict[str, Sequence[float]] = {}
    if year := result.year:
        bands = {f"year.{name}": total for name in YEAR_BANDS if (total := getattr(year, name))}
        cells |= {name: total[1] for name, total in bands.items()}
        cells |= {f"year.{name}": getattr(year, name) for name in YEAR_MEANS}
    if band := result.interval:
        bands |= {"lambda": band.rate, "mttf": band.mttf}
        bands |= {"faults_initial": band.faults_initial, "faults_remaining": band.faults_remaining}
        bands |= {"monthly.failures": band.monthly_failures} if band.monthly_failures else {}
    for name, (low, _middle, high) in bands.items():
        cells |= {f"{name}.low": low, f"{name}.high": high}
    if asked := result.requirement:
        met = "true" if asked.met else "false"
        cells |= {"met": met, "chance": asked.chance, "verdict": asked.verdict, "Q_needed": asked.Q_needed}
        cells["length_needed"] = asked.length_needed
    cells["edition"] = f"{result.edition.name} ({result.edition.id[:12]})"
    cells["warnings"] = " ".join(map(warning_message, result.warnings))
    return {name: cell for name, cell in cells.items() if not isinstance(cell, float) or math.isfinite(cell)}
