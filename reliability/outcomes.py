"""Evaluates documents to JSON in the language in use, for the command, the API and the Python call."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from reliability.engine.authoring.checks import edition_problems
from reliability.engine.cost import field_of
from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.evaluation import evaluate
from reliability.engine.formats import Json
from reliability.engine.problems import Problem, Refusal, after_problems, excerpt
from reliability.engine.references import copied_programs, recomputed, with_fresh_copies
from reliability.engine.results import Result
from reliability.engine.versions import differences
from reliability.files.edition_files import read_edition
from reliability.reading.progress import Notify, no_notice
from reliability.reading.table_stream import Source
from reliability.wording.problems import problem_json, problem_line
from reliability.wording.warnings import warning_message

Outcome = Result | Refusal


def outcome_of(document: Any, edition: Edition) -> Outcome:
    copies = [field for field, _holder in _ready_results(document)]
    try:
        return _evaluate_with_copies(document, edition) if copies else evaluate(document, edition)
    except Refusal as refusal:
        return refusal
    except (ValueError, TypeError, LookupError, ArithmeticError, AssertionError):
        # A block's result may have been edited by hand in a way that shows only in using and wording it.
        if not copies:
            raise
        return Refusal(*(Problem("not_a_result", field=field) for field in copies))


def outcomes_of(documents: Iterable[Any], edition: Edition) -> Iterator[Outcome]:
    """Evaluates documents one at a time, since a list's results together may be thousands of times its size."""
    listed = 0
    for document in documents:
        with after_problems(listed):
            outcome = outcome_of(document, edition)
        listed += len(outcome.problems) if isinstance(outcome, Refusal) else 0
        yield outcome


def as_json(outcome: Outcome) -> dict[str, Any]:
    if isinstance(outcome, Refusal):
        return {"errors": [problem_json(problem) for problem in outcome.problems]}
    return outcome.to_json(warning_message)


def evaluate_to_json(given: Any, edition: Edition) -> tuple[Any, bool]:
    """Returns a document's result or errors, or a list of those for a list, and whether any was refused."""
    is_list = isinstance(given, list)
    answers = [as_json(outcome) for outcome in outcomes_of(given if is_list else [given], edition)]
    return answers if is_list else answers[0], any("errors" in answer for answer in answers)


def read_checked_edition(source: Source, name: str, notify: Notify = no_notice) -> Edition:
    """Reads an edition file, and puts it through the check that publishing would."""
    edition = read_edition(source, name, notify=notify)
    if problems := edition_problems(edition):
        raise Refusal(*problems)
    return next((bundled for bundled in bundled_editions() if bundled.id == edition.id), edition)


@contextmanager
def as_edition_errors(field: str) -> Iterator[None]:
    """Marks the problems of an edition file as its own, so that they do not pass for the document's."""
    try:
        yield
    except Refusal as refusal:
        problems = (Problem("bad_edition", {"cause": problem_line(one)}, field) for one in refusal.problems)
        raise Refusal(*problems) from None


def _evaluate_with_copies(document: Any, edition: Edition) -> Result:
    """Evaluates a document whose blocks or prior may hold a ready result, which counts only if its program gives it."""
    editions = {one.id: one for one in (*bundled_editions(), edition)}
    if isinstance(listed := field_of(document, "alternatives"), list):
        document = document | {"alternatives": [with_fresh_copies(one, editions.get) for one in listed]}
    document = with_fresh_copies(document, editions.get)
    result = evaluate(document, edition)
    json.dumps(as_json(result), allow_nan=False)
    for field, holder in _ready_results(document):
        if not _is_confirmed(holder["program"], holder["result"], editions, edition):
            raise Refusal(Problem("result_unconfirmed", field=field))
    return result


def _is_confirmed(program: Json, copied: Json, editions: Mapping[str, Edition], in_use: Edition) -> bool:
    """Tells whether a program gives its ready result. The rows in the result stand in for an unknown edition."""
    rows = (row for factor in copied["trace"] for row in factor.get("rows", ()))
    quoted = (Row(**{name: value for name, value in row.items() if name != "count"}) for row in rows)
    own = editions.get(copied["edition"]["id"]) or Edition("", (*in_use.rows, *quoted))
    figures = {field: copied.get(field) for field in ("lambda", "lambda_critical", "faults_initial", "trace")}
    fresh = recomputed(program, own)
    if "service" in copied or (program.get("service") and field_of(fresh, "service")):
        # A system takes the mean rate over these months.
        figures["service"] = {"shape": field_of(copied.get("service"), "shape")}
    return not any(differences(figures, fresh))


def _ready_results(document: Any) -> Iterator[tuple[str, Json]]:
    """Yields the field of each ready result, with its holder, in an unchecked document or a comparison of them."""
    listed = field_of(document, "alternatives")
    parts = (
        [(("alternatives", at), one) for at, one in enumerate(listed)] if isinstance(listed, list) else [((), document)]
    )
    for prefix, part in parts:
        for one in copied_programs(part):
            if one.holder.get("result") is not None:
                yield ".".join(map(excerpt, (*prefix, *one.path, "result"))), one.holder
