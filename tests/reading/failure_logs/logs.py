"""Ways to read a log in a test, and the files that people have brought."""

import io
from datetime import date
from pathlib import Path

from openpyxl import Workbook

from reliability.reading.failure_logs.log import read_log
from reliability.reading.failure_logs.memory import recalled, remembered
from reliability.reading.failure_logs.questions import Choices, Condition
from reliability.reading.failure_logs.sheets import read_sheets

FILES = Path(__file__).parent / "files"
TODAY = date(2026, 12, 31)


def read(source, where=None, saved=None, ticks=None, **answers):
    """Reads a file as the page would, starting from what the `saved` log remembers."""
    sheets = read_sheets(source, ".", list(where or ()))
    choices = recalled(sheets, saved, TODAY) if saved else Choices()
    choices.answers |= answers
    choices.ticks |= ticks or {}
    choices.where = [Condition(column, value) for column, values in (where or {}).items() for value in values]
    return read_log(sheets, choices, saved or {}, TODAY)


def saved_from(source, saved=None, **given):
    """Returns the document that saving a file would leave."""
    log = read(source, saved=saved, **given)
    assert log.fields, (log.problems, log.open_questions)
    phase = {"phase": saved["phase"]} if saved and "phase" in saved else {}
    return {"kind": "growth", **phase, **log.fields, "imported": remembered(log, log.rows.choices)}


def periods(*pairs):
    return [{"end": end, "failures": count} for end, count in pairs]


def counts(fields):
    return [period["failures"] for period in fields["periods"]]


def asked(log):
    assert not log.fields
    return [question.name for question in log.open_questions]


def places(log):
    return [(problem.code, problem.params.get("row"), problem.params.get("column")) for problem in log.problems]


def aside(log):
    """Returns the reason for each row that is set aside, by the row's number."""
    return {log.rows.sheet.rows[place]: reason.value or reason.code for place, reason in log.rows.aside.items()}


def table(header, *rows, separator=","):
    return "\n".join([header, *(separator.join(map(str, row)) for row in rows)]) + "\n"


def workbook(**sheets):
    book, saved = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()
