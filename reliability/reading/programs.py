"""Reads many programs from a table or a JSON list, and turns a program back into cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from reliability.engine.editions.edition import Edition
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal, after_problems, excerpt
from reliability.engine.program.document import Program
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.ranges import as_json, is_range
from reliability.reading.documents import read_json
from reliability.reading.overlay import overlaid
from reliability.reading.own_columns import MULTIPLIER, own_column, question_columns
from reliability.reading.program_columns import AMOUNTS, program_columns
from reliability.reading.progress import Progress, no_progress
from reliability.reading.ranges import make_range
from reliability.reading.table_cells import Key
from reliability.reading.table_stream import Source, as_file
from reliability.reading.tables import Column, ParsedTable, TableRow, read_table
from reliability.reading.text import as_text, encoding_of
from reliability.reading.workbook_cells import is_workbook

YEAR_BANDS = ("incidents", "outages", "downtime_minutes", "missed", "support_hours")
YEAR_MEANS = (
    "incidents_mean",
    "outages_mean",
    "downtime_mean",
    "missed_mean",
    "support_hours_mean",
    "chance_none_missed",
)
# What a table of results adds to the answers. Reading one back passes these over.
RESULT_COLUMNS = (
    *("lambda", "lambda.low", "lambda.high", "mttf", "mttf.low", "mttf.high", "lambda_critical", "lambda_initial"),
    *("monthly.failures", "monthly.failures.low", "monthly.failures.high", "monthly.outages", "monthly.availability"),
    "monthly.downtime_minutes",
    *(f"year.{total}{end}" for total in YEAR_BANDS for end in ("", ".low", ".high")),
    *(f"year.{mean}" for mean in YEAR_MEANS),
    "faults_found",
    *("faults_initial", "faults_initial.low", "faults_initial.high", "faults_remaining", "faults_remaining.low"),
    *("faults_remaining.high", "fault_density", "test_hours", "test_days", "labour_days", "expected_cost"),
    *("met", "chance", "verdict", "Q_needed", "length_needed", "edition", "warnings", "errors"),
)
_SURVIVAL_COLUMN = re.compile(r"P\([\d.,e+-]+\)", re.IGNORECASE)
_REMARKS = ("row", "id", "no", "n", "#", "№", "№ п/п", "note", "notes", "comment", "comments", "description")
_MORE_REMARKS = ("remark", "remarks", "номер", "примечание", "примечания", "комментарий", "комментарии", "описание")
_PASSED_OVER = (*RESULT_COLUMNS, *_REMARKS, *_MORE_REMARKS)
_NOT_ANSWERS = Key(dict.fromkeys(_PASSED_OVER, ()))
_MAX_PROBLEMS_A_ROW = 100
_START = 100_000
_SPREAD_OVER_COLUMNS = ("testing", "requirement", "service", "reference_product", "factors", "reasons")
# The engine names these from inside their object.
_SIBLINGS = {"testing": ("hours", "length"), "requirement": ("hours", "probability")}


@dataclass(frozen=True)
class ProgramRow:
    # As a spreadsheet would show it, or the place in a JSON list.
    number: int
    # Empty where the row has problems. It then keeps its `texts`, by column.
    document: dict[str, Any]
    problems: Sequence[Problem] = ()
    texts: Mapping[str, str] = field(default_factory=dict)
    # The document as it was checked, which saves reading it again.
    program: Program | None = None

    @property
    def name(self) -> str:
        return str(self.document.get("name") or self.texts.get("name", ""))


@dataclass(frozen=True)
class Programs:
    rows: Sequence[ProgramRow]
    # The headings of the columns that were passed over.
    ignored: Sequence[str] = ()
    notes: Sequence[Problem] = ()


def is_table(source: Source, file_name: str = "") -> bool:
    """Returns whether a file is a table and not JSON. The content decides, unless the name says JSON or CSV."""
    file, ending = as_file(source), PurePath(file_name).suffix.lower()
    if is_workbook(file) or ending in (".csv", ".tsv"):
        return True
    with as_text(file, encoding_of(file)) as text:
        return ending != ".json" and not text.read(_START).lstrip().startswith(("{", "[", "//", "/*"))


def document_bytes(source: Source) -> bytes:
    """Stops just past the size limit of a document, which is enough for its reader to refuse it."""
    (file := as_file(source)).seek(0)
    return file.read(MAX_FILE_BYTES + 1)


def table_columns(edition: Edition) -> list[Column]:
    """Returns the built-in columns, and those of the edition's own questions."""
    built_in = program_columns(edition)
    taken = (*_PASSED_OVER, *(heading for column in built_in for heading in column.headings))
    return [*built_in, *question_columns(edition, taken)]


def read_programs(
    source: Source,
    file_name: str,
    edition: Edition,
    decimal_mark: str,
    skip_unknown: bool = False,
    progress: Progress = no_progress,
    keep_programs: bool = True,
) -> Programs:
    """Reads a file's programs. A bad cell or field is a problem of its row, and only a file with none is refused.

    The checked programs take more memory than all the rest, so a caller that only stores the rows goes without them.
    """
    if not is_table(source, file_name):
        return Programs(_listed(read_json(document_bytes(source)), edition, progress, keep_programs))
    table = read_table(
        source,
        table_columns(edition),
        column_for=lambda heading: own_column(heading, edition),
        decimal_mark=decimal_mark,
        pass_over=lambda heading: skip_unknown or _NOT_ANSWERS.find(heading) or _SURVIVAL_COLUMN.fullmatch(heading),
        # Reading the cells is the first half of the work, and checking the programs the second.
        progress=lambda done, total: progress(done // 2, total),
    )
    rows: list[ProgramRow] = []
    for row in table.rows:
        progress((len(table.rows) + len(rows)) // 2, len(table.rows))
        rows.append(_program_row(row, table, edition, keep_programs))
    return Programs(rows, table.ignored, table.notes)


def program_from(values: Mapping[str, Any]) -> dict[str, Any]:
    """Turns a row's values, by column, into a document."""
    document: dict[str, Any] = {}
    for name, value in _with_ranges({name: value for name, value in values.items() if value is not None}).items():
        outer, _dot, inner = name.partition(".")
        if not inner:
            document[name] = value
        elif outer in values:
            raise Refusal(Problem("excludes_field", {"other": outer}, name))
        else:
            document.setdefault(outer, {})[inner] = value
    return document


def values_of(document: Mapping[str, Any]) -> dict[str, Any]:
    """Returns a document's values by column. Fields that have none, such as `history`, keep their own names."""
    values: dict[str, Any] = {}
    for name, value in document.items():
        if name in _SPREAD_OVER_COLUMNS and isinstance(value, dict) and not is_range(value):
            values |= {f"{name}.{inner}": part for inner, part in value.items()}
        else:
            values[name] = value
    return {name: value for name, value in values.items() if value is not None}


def updated_program(stored: Mapping[str, Any], row: Mapping[str, Any], edition: Edition) -> dict[str, Any]:
    """Returns a stored program with a row's answers in place of its own, and all the others kept. Raises Refusal."""

    def checked(values: dict[str, Any]) -> dict[str, Any]:
        Program.read(document := program_from(values), edition)
        return document

    given = {name: value for name, value in values_of(row).items() if name not in ("name", "kind", "format")}
    return overlaid(values_of(stored), given, checked)


def cell_of(value: Any, write: Callable[[float], str], word: Callable[[str], str] = str) -> str:
    """Returns a value as the text of one cell. `write` writes its numbers, and `word` its keys."""
    if is_range(value):
        return " .. ".join(write(value[point]) for point in ("low", "value", "high"))
    if isinstance(value, dict):
        return "; ".join(f"{word(key)}: {write(count)}" for key, count in value.items())
    if isinstance(value, list):
        return "; ".join(cell_of(item, write, word) for item in value) or "[]"
    return word(value) if isinstance(value, str) else write(value)


def at_its_cell(problem: Problem, row: TableRow, table: ParsedTable, under: str = "") -> Problem:
    """Places a document's problem at the cell that it came from, and names any other column as the file does."""
    name = problem.field.removeprefix(under)
    if name == "lines" and name not in table.columns:
        name = "function_points"
    outer = name.partition(".")[0]
    if other := problem.params.get("other"):
        other = f"{outer}.{other}" if other in _SIBLINGS.get(outer, ()) else other
        heading = excerpt(table.columns[other][1]) if other in table.columns else other
        problem = replace(problem, params={**problem.params, "other": heading})
    related = (column for column in row.values if column.partition(".")[0] == outer)
    return table.locate(problem, row, name if name in table.columns else next(related, name))


def _with_ranges(values: Mapping[str, Any]) -> Mapping[str, Any]:
    """Joins the likes of `lines.low` and `lines.high` to `lines`."""
    joined = dict(values)
    ends = (column for column in values if column.endswith((".low", ".high")) and not column.startswith("reasons."))
    for name in dict.fromkeys(column.rpartition(".")[0] for column in ends if column.rpartition(".")[0] != "factors"):
        low, likely, high = joined.pop(f"{name}.low", None), joined.get(name), joined.pop(f"{name}.high", None)
        if low is None or high is None:
            given, missing = ("high", "low") if low is None else ("low", "high")
            raise Refusal(Problem("needs_field", {"other": f"{name}.{missing}"}, f"{name}.{given}"))
        if not isinstance(likely, float | None):
            raise Refusal(Problem("ends_need_number", field=f"{name}.low"))
        try:
            joined[name] = as_json(
                make_range(low, likely, high, MULTIPLIER if name.startswith(OWN_FACTOR) else AMOUNTS[name])
            )
        except Refusal as refusal:
            raise Refusal(*(replace(problem, field=f"{name}.low") for problem in refusal.problems)) from None
    if "testing" in joined and (metrics := [name for name in joined if name.startswith("testing.")]):
        raise Refusal(Problem("excludes_field", {"other": "testing"}, metrics[0]))
    return joined


def _program_row(row: TableRow, table: ParsedTable, edition: Edition, keep_program: bool) -> ProgramRow:
    problems = sorted(row.problems, key=lambda problem: table.columns.get(problem.field, (-1,))[0])
    if not problems:
        try:
            document = program_from(row.values)
            program = Program.read(document, edition)
            return ProgramRow(row.number, document, program=program if keep_program else None)
        except Refusal as refusal:
            problems = [at_its_cell(problem, row, table) for problem in refusal.problems]
    return ProgramRow(row.number, {}, problems, {name: text for name, text in row.texts.items() if text})


def _listed(parsed: Any, edition: Edition, progress: Progress, keep_programs: bool) -> list[ProgramRow]:
    documents = parsed if isinstance(parsed, list) else [parsed]
    if not documents:
        raise Refusal(Problem("empty_file"))
    rows: list[ProgramRow] = []
    listed = 0
    for number, document in enumerate(documents, 1):
        progress(len(rows), len(documents))
        try:
            if not isinstance(document, dict):
                raise Refusal(Problem("wrong_type", {"expected": ["object"]}))
            if document.get("kind") not in (None, "program"):
                raise Refusal(Problem("programs_only", field="kind"))
            with after_problems(listed):
                program = Program.read(document, edition)
            rows.append(ProgramRow(number, document, program=program if keep_programs else None))
        except Refusal as refusal:
            name = document.get("name") if isinstance(document, dict) else None
            rows.append(
                ProgramRow(number, {}, refusal.problems[:_MAX_PROBLEMS_A_ROW], {"name": excerpt(name)} if name else {})
            )
            listed += len(refusal.problems)
    return rows
