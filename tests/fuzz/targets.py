"""Each target takes any bytes, and passes only on a result or a refusal that can be given in both languages."""

import gzip
import json
from contextlib import contextmanager
from datetime import date
from functools import cache
from pathlib import Path

from reliability.cli.batch_summary import batch_summary
from reliability.cli.summary import summary
from reliability.engine import limits
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.growth.document import Growth
from reliability.engine.problems import Refusal
from reliability.engine.ranges import as_json as range_as_json
from reliability.engine.ranges import three_points
from reliability.files import batch_files
from reliability.outcomes import as_json, outcome_of, read_checked_edition
from reliability.reading import quantities
from reliability.reading.documents import read_json
from reliability.reading.failure_logs.log import read_log
from reliability.reading.failure_logs.memory import recalled, remembered
from reliability.reading.failure_logs.sheets import read_sheets
from reliability.reading.numbers import COMMA_THROUGHOUT, Quantity
from reliability.reading.past_projects import read_past_projects
from reliability.reading.programs import read_programs
from reliability.reading.quantities import RATE_UNITS, rate_per_hour
from reliability.reading.ranges import read_amount, read_single
from reliability.reading.table_stream import read_grid
from reliability.wording.figures import exact
from reliability.wording.language import LANGUAGES, use_language
from reliability.wording.log_reading import question_text
from reliability.wording.problems import problem_line
from tests.fuzz import samples
from tests.fuzz.edits import Choices, edited_json, edited_workbook

QUANTITIES = (
    *(quantities.LINES, quantities.MIPS, quantities.COUNT, quantities.SERVICE_HOURS, quantities.PROBABILITY),
    *(quantities.hours(limits.AMOUNT), Quantity(limits.FACTOR), Quantity(limits.RATE)),
)


def each_language():
    for language in LANGUAGES:
        with use_language(language):
            yield


def word(problems):
    for _language in each_language():
        assert all(problem_line(problem).encode(errors="replace") for problem in problems)


@contextmanager
def refusing_cleanly():
    try:
        yield
    except Refusal as refusal:
        problems = refusal.problems
    else:
        return
    assert problems
    word(problems)


def numbers(data):
    text = data.decode(errors="replace")
    for quantity in QUANTITIES:
        for mark in (".", ",", COMMA_THROUGHOUT):
            with refusing_cleanly():
                low, likely, high = three_points(range_as_json(read_amount(text, quantity, mark)))
                assert low <= likely <= high
                assert all(quantity.limits.admit(point) and exact(point) for point in (low, likely, high))
    for unit in RATE_UNITS:
        with refusing_cleanly():
            assert limits.RATE.admit(rate_per_hour(read_single(text, Quantity(limits.POSITIVE_AMOUNT)), unit))


def tables(data):
    edition = bundled_edition()
    with refusing_cleanly():
        rows = read_programs(data, "", edition, ",", skip_unknown=True).rows
        outcomes = [batch_files.outcome_of(row, edition, False) for row in rows]
        for _language in each_language():
            batch_summary(outcomes, edition)
            batch_files.write_results(outcomes, edition, "csv")
            json.dumps(json.loads(batch_files.write_results(outcomes, edition, "json")), allow_nan=False)
    with refusing_cleanly():
        word([problem for row in read_past_projects(data, edition, ".")[1] for problem in row.problems])
    with refusing_cleanly():
        read_grid(data.decode(errors="replace"))


def failure_logs(data):
    """Whichever way its questions are answered, a log that is read is one that the engine accepts."""
    with refusing_cleanly():
        sheets = read_sheets(data, ",")
        json.dumps([sheet.as_json() for sheet in sheets], allow_nan=False)
        saved = {}
        # The second reading updates the log that the first one gave.
        for pick in (0, -1):
            choices = recalled(sheets, saved, date.today())
            while asked := (read := read_log(sheets, choices, saved, date.today())).open_questions:
                if read.problems:
                    break
                choices.answers[asked[0].key] = asked[0].options[pick]
            word([*read.problems, *read.notes])
            assert all(question_text(question) for _language in each_language() for question in read.questions)
            assert read.fields or read.problems
            if read.fields:
                saved = json.loads(json.dumps({"kind": "growth", **read.fields, "imported": remembered(read, choices)}))
                assert not _refusal_of(saved), saved


def _refusal_of(log):
    try:
        Growth.read(log, bundled_edition())
    except Refusal as refusal:
        return refusal.problems
    return ()


def editions(data):
    with refusing_cleanly():
        read_checked_edition(data, "Fuzzed")


def workbooks(data):
    tables(edited_workbook(samples.workbook_parts(), Choices(data)))


def json_text(data):
    with refusing_cleanly():
        outcome = outcome_of(read_json(data), bundled_edition())
        for _language in each_language():
            json.dumps(as_json(outcome), allow_nan=False)
        if isinstance(outcome, Refusal):
            raise outcome
        for _language in each_language():
            summary(read_json(data), outcome)


def documents(data):
    choices = Choices(data)
    json_text(json.dumps(edited_json(choices.of(_documents()), choices)).encode())


@cache
def _documents():
    program = {"lines": 1000, "critical_share": 0.5}
    block = {"program": program, "result": as_json(outcome_of(program, bundled_edition())), "mttr": 1}
    return (*samples.DOCUMENTS, {"kind": "system", "blocks": {"a": block}, "structure": "a", "processors": [["a"]]})


def projects(data):
    """Needs a database, and leaves it as it was."""
    from django.db import transaction

    from estimates.accounts.models import User
    from tests.estimates.pages.transfer.projects import import_project

    choices, file = Choices(data), _project_file()
    # The editions' rows are alike, and would draw most of the edits.
    rows = [edition["rows"][1:] for edition in file["editions"]]
    editions = [edition | {"rows": edition["rows"][:1]} for edition in file["editions"]]
    edited = edited_json(file | {"editions": editions, "estimates": [choices.of(file["estimates"])]}, choices)
    for edition, rest in zip(edited["editions"], rows, strict=False) if type(edited.get("editions")) is list else ():
        if isinstance(edition, dict) and isinstance(edition.get("rows"), list):
            edition["rows"] += rest
    with refusing_cleanly(), transaction.atomic():
        import_project(content=json.dumps(edited).encode(), owner=User.objects.create(username="fuzzer"))
        transaction.set_rollback(True)


@cache
def _project_file():
    return json.loads(gzip.decompress((Path(__file__).parents[1] / "releases/0.1.0.project.gz").read_bytes()))


_EDITION = (Path(limits.__file__).parent / "editions/data/coefficients.csv").read_bytes().splitlines(keepends=True)
_EDITS = [bytes([sample, 7, 0, 1]) for sample in range(12)]
# Each target with the inputs that it starts from.
TARGETS = {
    numbers: [text.encode() for text in samples.TYPED],
    tables: [samples.TABLE.encode(encoding) for encoding in ("utf-8", "utf-16", "cp1251")],
    failure_logs: [log.encode() for log in samples.LOGS],
    editions: [b"".join([_EDITION[0], *_EDITION[start::30]]) for start in (1, 9, 20)],
    workbooks: _EDITS,
    json_text: [json.dumps(document).encode() for document in samples.DOCUMENTS],
    documents: _EDITS,
    projects: _EDITS,
}
