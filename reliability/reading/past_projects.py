"""A table of finished projects, one a row, as entries of a document's `history`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from reliability.engine import limits
from reliability.engine.edition import Edition
from reliability.engine.problems import Problem, Refusal, quoted
from reliability.engine.program.document import PastProject
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import COUNT, LINES, MIPS, SERVICE_HOURS
from reliability.reading.table_cells import Key, KeyOrNumber, Number, Text
from reliability.reading.tables import Column, Table, TableRow, read_table

OUTCOME_FIELDS = ("faults", "failures", "hours")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class PastRow:
    row: TableRow
    entry: dict[str, Any]
    # None where the row has problems.
    project: PastProject | None
    problems: Sequence[Problem]


def past_project_columns(edition: Edition) -> list[Column]:
    """Headings are data here and not interface: a file in either language must read in both."""

    def keys(table: str) -> Key:
        rows = edition.with_retired_answers.table(table).values()
        return Key({row.key: (row.label_en, row.label_ru) for row in rows}, decree_letters=table == "novelty")

    def factor(table: str, span: limits.Limits = limits.FACTOR) -> KeyOrNumber:
        return KeyOrNumber(keys(table), Number(Quantity(span)))

    sizes = ("size_lines", "size", "loc", "sloc", "объём", "строки", "строк")
    return [
        Column("name", "Name", "Название", Text(_LONGEST_NAME), aliases=("project", "program", "проект", "программа")),
        Column("lines", "Lines of code", "Строк кода", Number(LINES), required=True, aliases=sizes),
        Column(
            "faults",
            "Faults found",
            "Найдено ошибок",
            Number(COUNT),
            aliases=("defects", "bugs", "ошибки", "ошибок", "дефекты"),
        ),
        Column(
            "failures", "Failures in service", "Отказов в эксплуатации", Number(COUNT), aliases=("отказы", "отказов")
        ),
        Column(
            "hours",
            "Hours in service",
            "Часов эксплуатации",
            Number(SERVICE_HOURS),
            aliases=("часы", "часов", "наработка"),
        ),
        Column("area", "Application area", "Область применения", keys("area.density"), aliases=("область",)),
        Column(
            "organisation",
            "Organisation",
            "Организация",
            factor("organisation", limits.ORGANISATION),
            aliases=("organization",),
        ),
        Column("team", "Team experience", "Квалификация команды", factor("team"), aliases=("команда",)),
        Column("complexity", "Complexity", "Сложность", Number(Quantity(limits.FACTOR))),
        Column("novelty", "Novelty", "Новизна", factor("novelty")),
        Column("tools", "Development tools", "Средства разработки", factor("tools")),
        Column("reuse", "Ready-made modules", "Стандартные модули", factor("reuse")),
        Column(
            "testing",
            "Test effectiveness",
            "Эффективность тестирования",
            Number(Quantity(limits.TEST_EFFECTIVENESS)),
            aliases=("Q",),
        ),
        Column("mips", "Processor speed", "Быстродействие процессора", Number(MIPS)),
        Column(
            "cpu_share",
            "Share of the processor in use",
            "Загрузка процессора",
            Number(Quantity(limits.CPU_SHARE, is_share=True)),
        ),
    ]


def entry_from(values: dict[str, Any]) -> dict[str, Any]:
    """Sorts flat fields into a program's answers and its outcome."""
    given = {name: value for name, value in values.items() if value not in (None, "")}
    program = {name: value for name, value in given.items() if name not in OUTCOME_FIELDS}
    return {"program": program, **{name: given[name] for name in OUTCOME_FIELDS if name in given}}


def read_past_projects(
    source: bytes | str,
    edition: Edition,
    decimal_mark: str,
    extra: Sequence[Column] = (),
    max_rows: int = limits.MAX_HISTORY,
) -> tuple[Table, list[PastRow]]:
    """`extra` columns are read too, but stay out of the entries. Any other column is passed over."""
    columns = past_project_columns(edition)
    table = read_table(source, [*columns, *extra], decimal_mark=decimal_mark, ignore_unknown=True, max_rows=max_rows)
    rows = []
    for row in table.rows:
        entry = entry_from({column.name: row.values.get(column.name) for column in columns})
        try:
            rows.append(PastRow(row, entry, None if row.problems else PastProject.read(entry, edition), row.problems))
        except Refusal as refusal:
            located = [_located(problem, row, table) for problem in refusal.problems]
            rows.append(PastRow(row, entry, None, located))
    return table, rows


def _located(problem: Problem, row: TableRow, table: Table) -> Problem:
    """At its cell, and naming any other column as the file does."""
    if (other := problem.params.get("other", "")) in table.columns:
        problem = replace(problem, params={"other": quoted(table.columns[other][1])})
    return table.locate(problem, row, problem.field.removeprefix("program."))
