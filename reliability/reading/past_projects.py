"""Reads a table of finished projects, one a row, as entries of a document's `history`."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import AGE, PastProject
from reliability.engine.program.factors import COMMON_MULTIPLIERS
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.reading.own_columns import is_own_column, own_column, question_columns
from reliability.reading.program_columns import program_columns
from reliability.reading.programs import at_its_cell, program_from, values_of
from reliability.reading.quantities import COUNT, FAILURES, SERVICE_HOURS, months
from reliability.reading.table_cells import Key, Number, folded
from reliability.reading.table_stream import Source
from reliability.reading.tables import Column, ParsedTable, TableRow, read_table
from reliability.reading.tags import Tags, tag_columns

# Headings are data here and not interface: a file in either language must read in both. The first two are labels.
_OUTCOMES = {
    "faults": ("Faults found", "Найдено ошибок", "defects", "bugs", "ошибки", "ошибок", "дефекты"),
    "faults_before": ("Faults found before release", "Найдено ошибок до выпуска", "bugs before release"),
    "faults_after": ("Faults found after release", "Найдено ошибок после выпуска", "bugs after release", "escaped"),
    "first_month": ("Incidents in the first month", "Инцидентов в первый месяц"),
    "failures": ("Failures in service", "Отказов в эксплуатации", "отказы", "отказов"),
    "outages": ("Outages in service", "Остановок в эксплуатации", "остановки", "остановок", "простои"),
    "hours": ("Hours in service", "Часов эксплуатации", "часы", "часов", "наработка"),
    "age": ("Months in service before that", "Месяцев эксплуатации до этого"),
}
# Read only where the model is scored on the projects.
GROUP = Column("group", "Group", "Группа", aliases=("source", "источник", "company", "компания"))
TIER = Column("tier", "Tier", "Уровень")
_EXCLUSIVE = (
    *(("faults_before", "faults"), ("outages", "failures")),
    *(("first_month", other) for other in ("failures", "outages", "hours", "age")),
)
_SIZE = ("lines", "function_points", "language")
_ANSWERS = (
    "area",
    *COMMON_MULTIPLIERS,
    "reused_share",
    "testing",
    "testing.length",
    "critical_share",
    "service.change",
    "service.age",
    "mips",
    "cpu_share",
)


@dataclass(frozen=True)
class PastRow:
    row: TableRow
    entry: dict[str, Any]
    # None where the row has problems.
    project: PastProject | None
    problems: Sequence[Problem]
    tags: Tags


def past_project_columns(edition: Edition) -> list[Column]:
    own = question_columns(edition, _built_in_headings(edition), with_ranges=False)
    return [*_built_in_columns(edition), *own]


def _built_in_columns(edition: Edition) -> list[Column]:
    answers = {column.name: column for column in program_columns(edition.with_retired_answers, with_ranges=False)}
    quantities = {"hours": SERVICE_HOURS, "age": months(AGE)} | dict.fromkeys(
        ("first_month", "failures", "outages"), FAILURES
    )
    outcomes = (
        Column(name, english, russian, Number(quantities.get(name, COUNT)), aliases=tuple(aliases))
        for name, (english, russian, *aliases) in _OUTCOMES.items()
    )
    return [*(answers[name] for name in ("name", *_SIZE)), *outcomes, *(answers[name] for name in _ANSWERS)]


def is_built_in_heading(heading: str, edition: Edition) -> bool:
    """Returns whether a table of programs or of finished projects already gives this heading a meaning."""
    return folded(heading) in map(folded, _built_in_headings(edition))


def _built_in_headings(edition: Edition) -> Iterator[str]:
    for column in (*program_columns(edition), *_built_in_columns(edition), GROUP, TIER):
        yield from column.headings


def question_of_tags(tags: Iterable[str], edition: Edition) -> dict[str, str]:
    """Returns, by heading, the column of each tag that has since become one of the edition's own questions."""
    asked = Key({one.name: one.headings for one in past_project_columns(edition) if is_own_column(one.name)})
    return {heading: column for heading in tags if (column := asked.find(heading))}


def entry_from(values: dict[str, Any]) -> dict[str, Any]:
    """Sorts flat fields into a program's answers and its outcome. A refusal names the flat fields."""
    given = {name: value for name, value in values.items() if value not in (None, "")}
    problems = [
        Problem("excludes_field", {"other": other}, one) for one, other in _EXCLUSIVE if {one, other} <= given.keys()
    ]
    if "faults_after" in given and not given.keys() & {"faults", "faults_before"}:
        problems.append(Problem("needs_field", {"other": "faults_before"}, "faults_after"))
    if given.get("faults_after", 0) > given.get("faults", math.inf):
        problems.append(Problem("more_than_found", field="faults_after"))
    if "outages" in given and "hours" not in given:
        problems.append(Problem("needs_field", {"other": "hours"}, "outages"))
    if problems:
        raise Refusal(*problems)

    outcome: dict[str, Any] = {name: given[name] for name in ("faults", "failures", "hours", "age") if name in given}
    if "faults_before" in given:
        outcome["faults"] = given["faults_before"] + given.get("faults_after", 0)
    if "faults_after" in given:
        outcome["escaped"] = given["faults_after"]
    if "first_month" in given:
        outcome |= {"failures": given["first_month"], "hours": HOURS_PER_MONTH}
    if "outages" in given:
        outcome |= {"failures": given["outages"], "counts": "outages"}
    return {"program": program_from({name: value for name, value in given.items() if name not in _OUTCOMES}), **outcome}


def faults_field_of(values: Mapping[str, Any]) -> str:
    """Returns the field in which the faults were typed, which an entry cannot tell."""
    return next((name for name in ("faults_before", "faults") if values.get(name) is not None), "")


def fields_of(entry: dict[str, Any], faults_field: str = "") -> dict[str, Any]:
    """Returns the flat fields that `entry_from` turns into this entry, with the faults where they were typed."""
    fields = values_of(entry["program"]) | {name: entry[name] for name in _OUTCOMES if entry.get(name) is not None}
    if entry.get("escaped") is not None:
        fields["faults_after"] = entry["escaped"]
    if faults_field == "faults_before" or (not faults_field and "faults_after" in fields):
        fields["faults_before"] = fields.pop("faults") - fields.get("faults_after", 0)
    if entry.get("counts") == "outages" and "failures" in fields:
        fields["outages"] = fields.pop("failures")
    elif fields.get("hours") == HOURS_PER_MONTH and "age" not in fields:
        fields["first_month"] = fields.pop("failures")
        del fields["hours"]
    return fields


def read_past_projects(
    source: Source,
    edition: Edition,
    decimal_mark: str,
    extra: Sequence[Column] = (),
    max_rows: int = limits.MAX_HISTORY,
) -> tuple[ParsedTable, list[PastRow]]:
    """Reads finished projects. `extra` columns stay out of the entries, and others give tags or are passed over."""
    columns = past_project_columns(edition)
    table = read_table(
        source,
        [*columns, *extra],
        decimal_mark=decimal_mark,
        ignore_unknown=True,
        keep_further=True,
        max_rows=max_rows,
        column_for=lambda heading: own_column(heading, edition, with_ranges=False),
    )
    names = [*(column.name for column in columns), *filter(is_own_column, table.columns)]
    rows, further = [], tag_columns(table)
    for place, row in enumerate(table.rows):
        tags = {table.further[column]: cells[place] for column, cells in further.items() if cells[place]}
        entry: dict[str, Any] = {"program": {"name": row.values["name"]} if "name" in row.values else {}}
        try:
            entry = entry_from({name: row.values.get(name) for name in names})
            project = None if row.problems else PastProject.read(entry, edition)
            rows.append(PastRow(row, entry, project, row.problems, tags))
        except Refusal as refusal:
            located = [at_its_cell(problem, row, table, under="program.") for problem in refusal.problems]
            rows.append(PastRow(row, entry, None, row.problems or located, tags))
    passed_over = {place: heading for place, heading in table.further.items() if place not in further}
    if "language" in table.columns and "function_points" not in table.columns:
        passed_over |= dict([table.columns["language"]])
    return replace(table, further=passed_over), rows
