"""Reads a failure log's file for `relicast growth`, with flags in place of the preview's questions."""

import argparse
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from reliability.cli.layout import printable
from reliability.cli.options import open_table
from reliability.engine.growth.service.document import SERVICE
from reliability.engine.problems import Problem, Refusal, excerpt, unknown
from reliability.reading.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from reliability.reading.failure_logs.amounts import DECIMALS, EACH, GAPS, SINCE_START, THOUSANDS, TOTALS
from reliability.reading.failure_logs.filters import Category
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.log import ReadLog, read_log
from reliability.reading.failure_logs.outages import ALL, NO_OUTAGES, TIMED, UNRECORDED
from reliability.reading.failure_logs.questions import CLOSING, OUTAGE, ROLE, TYPES, Choices, Condition, Question
from reliability.reading.failure_logs.rows import Rows
from reliability.reading.failure_logs.sheets import LogSheet, read_sheets
from reliability.reading.failure_logs.timeline import FIRST_DAY, LAST_DAY, NEWEST_FIRST, OLDEST_FIRST
from reliability.reading.table_cells import folded
from reliability.wording import log_reading as words
from reliability.wording.language import decimal_mark
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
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
    "keep": ("--keep-rows", "N,N", N_("count these rows, although they look like sums or are out of sequence")),
    "lengths": ("--downtime", "COLUMN", N_("the column of each outage's end or length, or none")),
    "lengths-in": ("--downtime-unit", "UNIT", N_("what those lengths are counted in: minutes, hours or seconds")),
}
# And each that is chosen: the flag of an option is its name.
_CHOSEN = {
    "steps": {
        GAPS: N_("each time is that since the row before"),
        SINCE_START: N_("each time is that since testing began"),
    },
    "counts": {EACH: N_("each count is of its own period"), TOTALS: N_("each count is a running total")},
    "order": {
        DAY_FIRST: N_("05/03/2026 is 5 March"),
        MONTH_FIRST: N_("05/03/2026 is 3 May"),
        YEAR_FIRST: N_("26/03/05 is 5 March 2026"),
    },
    "dated": {FIRST_DAY: N_("a period is dated by its first day"), LAST_DAY: N_("a period is dated by its last day")},
    "number": {DECIMALS: N_("1,250 is one and a quarter"), THOUSANDS: N_("1,250 is over a thousand")},
    "rows": {
        OLDEST_FIRST: N_("named periods run from the oldest"),
        NEWEST_FIRST: N_("named periods run from the newest"),
    },
}
# And each that may be repeated.
_REPEATED = {
    "where": ("COLUMN=VALUE", N_("count only such rows; repeat it for more values or columns; != leaves a value out")),
    "role": ("COLUMN=ROLE", N_("give a column one of these roles: {roles}")),
    "closed": ("COLUMN=VALUE", N_("a further status that means a report is closed")),
    "outages": ("WHICH", N_("the rows that were outages: all, timed, none, unrecorded, or COLUMN=VALUE")),
}
READING_FLAGS = {name: spec[0] for name, spec in _TYPED.items()} | {name: f"--{name}" for name in _REPEATED}
_MAX_LISTED = 12


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group(_("reading the file"))
    for name, (flag, metavar, text) in _TYPED.items():
        reading.add_argument(flag, *(["--time"] if name == "time" else []), dest=name, metavar=metavar, help=_(text))
    for name, (metavar, text) in _REPEATED.items():
        explained = _(text).format(roles=", ".join(Role))
        reading.add_argument(f"--{name}", action="append", default=[], metavar=metavar, help=explained)
    reading.add_argument("--service", action="store_true", help=_("the file lists a running service's incidents"))
    later = _("leave out the rows after the end of observation")
    reading.add_argument("--drop-later", dest="later", action="store_const", const="yes", help=later)
    for name, options in _CHOSEN.items():
        either = reading.add_mutually_exclusive_group()
        for option, text in options.items():
            either.add_argument(f"--{option}", dest=name, action="store_const", const=option, help=_(text))


def read_log_file(options: argparse.Namespace) -> dict[str, Any]:
    """Returns the fields of the log's document, and says on standard error how the file was read. Raises Refusal."""
    choices, phase = _choices(options), {"phase": SERVICE} if options.service else {}
    named = [
        *(condition.column for condition in choices.where),
        *(key.removeprefix(ROLE) for key in choices.answers if key.startswith(ROLE)),
        *(choices.answers.get(name, "") for name in ("time", "count", "outages")),
    ]
    with open_table(options.file) as file:
        sheets = read_sheets(file, decimal_mark(), list(filter(None, named)))
    choices.ticks = _in_own_spelling(choices.ticks, sheets)
    read = read_log(sheets, choices, phase, date.today())
    for note in read.notes:
        print(problem_line(replace(note, field=READING_FLAGS.get(note.field, note.field))), file=sys.stderr)
    if problems := list(_obstacles(read, choices)) or list(_idle_flags(read, choices)):
        raise Refusal(*problems)
    assert read.rows
    print("\n".join(map(printable, _account(read, read.rows, choices))) + "\n", file=sys.stderr)
    return phase | read.fields


def _choices(options: argparse.Namespace) -> Choices:
    answers = {name: given for name in (*_TYPED, *_CHOSEN, "later") if (given := getattr(options, name))}
    choices = Choices(answers, where=[_condition(text, "where") for text in options.where])
    answers |= {ROLE + one.column: one.value for one in (_condition(text, "role") for text in options.role)}
    marks = [(CLOSING, _condition(text, "closed")) for text in options.closed]
    for text in options.outages:
        marks += [(OUTAGE, _condition(text, "outages"))] if "=" in text else []
        which = text.partition("=")[0].strip()
        if which.endswith("!") or answers.setdefault("outages", which) != which:
            raise Refusal(Problem("outages_by_one_column", field="outages"))
    for prefix, condition in marks:
        choices.ticks.setdefault(prefix + condition.column, {})[condition.value] = condition.is_wanted
    return choices


def _condition(text: str, flag: str) -> Condition:
    column, equals, value = text.partition("=")
    if not equals or not column.strip("! "):
        raise Refusal(Problem("not_a_condition", {"given": excerpt(text)}, flag))
    return Condition(column.removesuffix("!").strip(), value.strip(), not column.endswith("!"))


def _in_own_spelling(ticks: dict[str, dict[str, bool]], sheets: Sequence[LogSheet]) -> dict[str, dict[str, bool]]:
    """Returns the marks under their columns' names as the file spells them."""
    names = [prefix + one.name for sheet in sheets for one in sheet.columns for prefix in (OUTAGE, CLOSING)]
    return {next((name for name in names if folded(name) == folded(key)), key): own for key, own in ticks.items()}


def _obstacles(read: ReadLog, choices: Choices) -> Iterator[Problem]:
    """Yields the problems, and whatever the page would ask, each with the flags that settle it."""
    yield from read.problems
    # The question of types is put below, with their list.
    wrong = {TYPES, *(problem.field for problem in read.problems)}
    yield from (_as_problem(question) for question in read.open_questions if question.name not in wrong)
    if not choices.where and (mixed := [category for category in read.categories if category.is_mixed]):
        for category in mixed:
            likely = [value for value in category.counts if value in category.ticked] or list(category.counts)
            flag = shlex.quote(f"{category.column.name}={likely[0]}")
            values = _values(category, list(category.counts))
            yield Problem("mixed_types", {"name": category.column.name, "values": values, "flag": f"--where {flag}"})
    codes = {problem.code for problem in read.problems}
    if "row_after_end" in codes:
        yield Problem("see_flags", {"flags": "--until, --observed, --drop-later"})
    for name, marks in read.marks.items():
        for value in choices.ticks.get(name, ()):
            # A value may be absent from a quiet month's file, but one that is nearly there is mistyped.
            if (
                not marks.matching([value])
                and (near := unknown("value_not_found", value, marks.counts)).params["nearest"]
            ):
                yield replace(near, field="outages" if name.startswith(OUTAGE) else "closed")


def _idle_flags(read: ReadLog, choices: Choices) -> Iterator[Problem]:
    applied = {*read.settings, *(question.name for question in read.questions)}
    checked = ("sheet", "start", "until", "observed", "unit", "outages", "lengths")
    idle = [name for name in checked if name in choices.answers.keys() - applied]
    idle += ["closed" for name in choices.ticks.keys() - read.marks.keys() if name.startswith(CLOSING)]
    yield from (Problem("not_for_this_log", field=name) for name in idle)


def _flag_for(question: Question, option: str) -> str:
    if question.name in _CHOSEN:
        return f"--{option}"
    is_column = question.name == "outages" and option not in (ALL, TIMED, NO_OUTAGES, UNRECORDED)
    return f"{READING_FLAGS[question.name]} {shlex.quote(f'{option}=VALUE' if is_column else option)}"


def _as_problem(question: Question) -> Problem:
    helps = _CHOSEN.get(question.name, {})
    flags = [_flag_for(question, one) + (f" ({_(helps[one])})" if helps else "") for one in question.options]
    return Problem("open_question", {"question": words.question_text(question), "flags": "; ".join(flags)})


def _listed(items: Sequence[str], size: int) -> str:
    return ", ".join(items[:_MAX_LISTED]) + ("…" if size > _MAX_LISTED else "")


def _values(category: Category, values: Sequence[str]) -> str:
    return _listed([f"{words.value_label(one)} {category.counts[one]}" for one in values[:_MAX_LISTED]], len(values))


def _account(read: ReadLog, rows: Rows, choices: Choices) -> Iterator[str]:
    """Yields what became of the columns and rows, and whatever was taken as evident, with the flag that denies it."""
    roles = {column.name: rows.layout.role(column) for column in rows.sheet.columns}
    used = (f"{name} ({role})" for name, role in roles.items() if role != Role.NONE)
    yield _("Columns read: {names}.").format(names=", ".join(used))
    if others := [name for name, role in roles.items() if role == Role.NONE]:
        yield f"{_('Columns passed over:')} {_listed(others, len(others))}"
    for question in read.questions:
        if question.name in _CHOSEN and question.name not in choices.answers:
            other = _flag_for(question, next(option for option in question.options if option != question.answer))
            answer = words.option_label(question, question.answer).lower()
            taken = _("Taken as: {answer}. If not, add {flag}.").format(answer=answer, flag=other)
            yield f"{words.question_text(question)} {taken}"
    yield words.rows_text(rows)
    for reason, places in rows.aside_by_reason().items():
        listed = _listed([words.row_text(rows, place) for place in places[:_MAX_LISTED]], len(places))
        yield f"  {words.reason_text(reason)}: {len(places)}. {listed}"
    if "until" in read.settings and "until" not in choices.answers:
        yield _("Observation is taken to end with the file's last date. If it went on, add --until DATE.")
    log = read.fields
    days = [(_("Dates"), f"{log['start']} – {log['until']}")] if "start" in log else []
    yield "; ".join(f"{label}: {value}" for label, value in (*words.log_facts(log), *days)) + "."
