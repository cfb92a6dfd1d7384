"""Reads a failure log's file for `relicast growth`, with flags in place of the preview's questions."""

import argparse
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from reliability.cli.layout import printable
from reliability.cli.options import read_file
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.dates import DAY_FIRST, MONTH_FIRST
from reliability.reading.failure_logs.columns import LogSheet, read_sheets
from reliability.reading.failure_logs.dated import FIRST_DAY, LAST_DAY
from reliability.reading.failure_logs.log import EACH, GAPS, SINCE_START, TOTALS, ReadLog, read_log
from reliability.reading.failure_logs.questions import Question
from reliability.reading.table_cells import cell_text, folded
from reliability.wording.language import decimal_mark
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.log_reading import log_facts, option_label, question_text, value_label
from reliability.wording.problems import problem_line

# Each answer to the reader that is typed: its flag, what follows the flag, and its help.
_TYPED = {
    "sheet": ("--sheet", "NAME", N_("the workbook's sheet that holds the log")),
    "time": ("--date", "COLUMN", N_("the column of dates or times, by its heading")),
    "count": ("--count", "COLUMN", N_("the column that counts failures; none if each row is one failure")),
    "start": ("--start", "DATE", N_("the first day of observation; by default that of the first failure")),
    "until": ("--until", "DATE", N_("the last day of observation; by default the file's last date")),
    "observed": ("--observed", "TIME", N_("the end of observation, for a log without dates")),
    "unit": ("--unit", "UNIT", N_("what time is counted in, for a log without dates")),
    "skip": ("--skip-rows", "N,N", N_("leave out these rows")),
}
# And each that is chosen: the flag of an option is its name.
_CHOSEN = {
    "steps": (GAPS, SINCE_START),
    "counts": (EACH, TOTALS),
    "order": (DAY_FIRST, MONTH_FIRST),
    "dated": (FIRST_DAY, LAST_DAY),
}
READING_FLAGS = {name: spec[0] for name, spec in _TYPED.items()} | {"where": "--where"}
_MAX_LISTED = 12


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group(_("reading the file"))
    for name, (flag, metavar, text) in _TYPED.items():
        reading.add_argument(flag, *(["--time"] if name == "time" else []), dest=name, metavar=metavar, help=_(text))
    reading.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help=_("count only such rows; repeat it for more values or columns; != leaves a value out"),
    )
    reading.add_argument(
        "--drop-later",
        dest="later",
        action="store_const",
        const="yes",
        help=_("leave out the rows after the end of observation"),
    )
    for name, options in _CHOSEN.items():
        either = reading.add_mutually_exclusive_group()
        for option in options:
            either.add_argument(f"--{option}", dest=name, action="store_const", const=option, help=_option_help(option))


def _option_help(option: str) -> str:
    return {
        GAPS: _("each time is that since the row before"),
        SINCE_START: _("each time is that since testing began"),
        EACH: _("each count is of its own period"),
        TOTALS: _("each count is a running total"),
        DAY_FIRST: _("05/03/2026 is 5 March"),
        MONTH_FIRST: _("05/03/2026 is 3 May"),
        FIRST_DAY: _("a period is dated by its first day"),
        LAST_DAY: _("a period is dated by its last day"),
    }[option]


def read_log_file(options: argparse.Namespace) -> dict[str, Any]:
    """Says on standard error how the file was read."""
    answers = {name: given for name in (*_TYPED, *_CHOSEN, "later") if (given := getattr(options, name))}
    conditions = list(map(_condition, options.where))
    named = (*(column for column, _is, _value in conditions), *filter(None, (options.time, options.count)))
    sheets = read_sheets(read_file(options.file), decimal_mark(), named)
    read = read_log(sheets, answers, _where(conditions, sheets))
    for note in read.notes:
        print(problem_line(replace(note, field=READING_FLAGS.get(note.field, note.field))), file=sys.stderr)
    if not read.fields:
        wrong = {problem.field for problem in read.problems}
        asked = (_as_problem(one) for one in read.questions if not one.answer and one.name not in wrong)
        is_late = any(problem.code == "row_after_end" for problem in read.problems)
        remedy = Problem("see_flags", {"flags": "--until, --observed, --drop-later"})
        raise Refusal(*read.problems, *asked, *([remedy] if is_late else []))
    applied = {*read.settings, *(question.name for question in read.questions)}
    if idle := [name for name in ("sheet", "start", "until", "observed", "unit") if name in answers.keys() - applied]:
        raise Refusal(*(Problem("not_for_this_log", field=name) for name in idle))
    print("\n".join(map(printable, _account(read, answers))) + "\n", file=sys.stderr)
    return read.fields


def _condition(text: str) -> tuple[str, bool, str]:
    """The column, whether a row must have the value or must not, and the value."""
    column, equals, value = text.partition("=")
    if not equals or not column.strip("! "):
        raise Refusal(Problem("not_a_condition", {"given": excerpt(text)}, "where"))
    return column.removesuffix("!").strip(), not column.endswith("!"), value.strip()


def _where(conditions: Sequence[tuple[str, bool, str]], sheets: Sequence[LogSheet]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for name, _is, value in (one for one in conditions if one[1]):
        where.setdefault(name, []).append(value)
    for name, _is, value in (one for one in conditions if not one[1]):
        columns = (column for sheet in sheets for column in sheet.columns if folded(column.name) == folded(name))
        values = where.get(name) or {cell_text(cell) for column in columns for cell in column.cells}
        where[name] = [other for other in values if folded(other) != folded(value)]
    return where


def _flag_for(question: Question, option: str) -> str:
    return f"{READING_FLAGS[question.name]} {shlex.quote(option)}" if question.name in _TYPED else f"--{option}"


def _as_problem(question: Question) -> Problem:
    flags = [_flag_for(question, option) for option in question.options]
    if question.name in _CHOSEN:
        flags = [f"{flag} ({_option_help(option)})" for flag, option in zip(flags, question.options, strict=True)]
    return Problem("open_question", {"question": question_text(question), "flags": "; ".join(flags)})


def _account(read: ReadLog, answers: dict[str, str]) -> Iterator[str]:
    """What was read, and whatever was taken as evident, with the flag that says otherwise."""
    yield _("Columns read: {names}.").format(names=", ".join(column.name for column in read.columns))
    if read.passed_over:
        yield f"{_('Columns passed over:')} {excerpt(', '.join(read.passed_over))}"
    for question in read.questions:
        if question.name in _CHOSEN and question.name not in answers:
            other = _flag_for(question, next(option for option in question.options if option != question.answer))
            taken = _("Taken as: {answer}. If not, add {flag}.")
            yield f"{question_text(question)} " + taken.format(
                answer=option_label(question, question.answer).lower(), flag=other
            )
    filtered = [category for category in read.categories if len(category.ticked) < len(category.counts)]
    for category in filtered or read.categories:
        values = [
            f"{excerpt(value_label(value))} {count}"
            for value, count in category.counts.items()
            if value in category.ticked
        ]
        listed = ", ".join(values[:_MAX_LISTED]) + ("…" if len(values) > _MAX_LISTED else "")
        yield f"{category.column}: {listed}"
    if read.categories and not filtered:
        yield _("Every row is counted as a failure. To count only some, add --where COLUMN=VALUE.")
    if "until" in read.settings and "until" not in answers:
        yield _("Observation is taken to end with the file's last date. If it went on, add --until DATE.")
    yield "; ".join(f"{label}: {value}" for label, value in log_facts(read.fields)) + "."
