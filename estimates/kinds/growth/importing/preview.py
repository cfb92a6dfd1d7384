"""Lays out the preview: what stands in the way, the questions, and what was read and left out."""

from bisect import bisect_left
from typing import Any

from estimates.kinds.growth.importing.uploads import Upload
from estimates.kinds.growth.sheets import unit_choices
from reliability.engine.problems import Problem
from reliability.reading.failure_logs import updates
from reliability.reading.failure_logs.log import ReadLog, failures_in
from reliability.reading.failure_logs.questions import Question
from reliability.reading.table_cells import cell_text
from reliability.wording.figures import exact, typed
from reliability.wording.growth import unit_name
from reliability.wording.log_reading import change_text, log_facts, option_label, question_text, value_label
from reliability.wording.problems import problem_line, problem_message
from reliability.wording.table_problems import place_in_table

_MAX_PROBLEMS = 20
_MAX_BUTTONS = 4
# This many of the first rows are shown, and as many of the last.
_ROWS_SHOWN = 3
# Their remedy is not in the cell.
_UNMENDABLE = ("row_after_end", "split_cell", "stray_cell")


def preview(upload: Upload) -> dict[str, Any]:
    read, answers, log = upload.read, upload.answers, upload.log
    in_rows = [problem for problem in read.problems if problem.field not in read.settings or place_in_table(problem)]
    questions = [one for one in read.questions if len(one.options) > 1]
    unit = answers.get("unit") or read.settings.get("unit")
    observed = read.settings.get("observed")
    return {
        "upload": upload,
        "problems": [_problem(problem, read) for problem in in_rows[:_MAX_PROBLEMS]],
        "unlisted": max(len(in_rows) - _MAX_PROBLEMS, 0),
        "errors": {problem.field: problem_message(problem) for problem in read.problems if not place_in_table(problem)},
        "asked": [_question(one) for one in questions if not one.evident],
        "evident": [_question(one) for one in questions if one.evident],
        "is_overruled": "skip" in answers or any(one.evident not in ("", one.answer) for one in questions),
        "categories": [
            {
                "column": category.column,
                "values": [
                    {
                        "value": value,
                        "label": value_label(value),
                        "count": exact(count),
                        "is_ticked": value in category.ticked,
                        "is_new": updates.is_new_value(upload.imported, category.column, value),
                    }
                    for value, count in category.counts.items()
                ],
            }
            for category in read.categories
        ],
        "dates": {
            name: answers.get(name, str(read.settings[name])) for name in ("start", "until") if name in read.settings
        },
        "unit": unit if "unit" in read.settings else "",
        "units": unit_choices() | ({unit: unit_name(unit)} if unit else {}),
        "last_time": "" if observed is None else typed(observed),
        "has_later": "later" in answers or any(problem.code == "row_after_end" for problem in read.problems),
        "facts": log_facts(log) if log else [],
        "notes": [problem_line(note) for note in read.notes],
        "passed_over": read.passed_over,
        "sample": _sample(read),
        **(_against_saved(upload) if log else {}),
    }


def _against_saved(upload: Upload) -> dict[str, Any]:
    change = updates.change_between(upload.saved, upload.log)
    return {
        "is_same_log": change.is_same_log,
        "change": change_text(change, upload.saved, upload.log) if failures_in(upload.saved) else "",
        "missing": upload.could_keep_missing and updates.change_between(upload.saved, upload.read.fields).missing,
    }


def _question(question: Question) -> dict[str, Any]:
    return {
        "name": f"answer.{question.key}",
        "id": f"answer-{question.name}",
        "text": question_text(question),
        "answer": question.answer,
        "options": [(option, option_label(question, option)) for option in question.options],
        "is_long": len(question.options) > _MAX_BUTTONS,
    }


def _problem(problem: Problem, read: ReadLog) -> dict[str, str]:
    shown = {"place": place_in_table(problem), "message": problem_message(problem)}
    if read.sheet and shown["place"] and problem.code not in _UNMENDABLE:
        place = bisect_left(read.sheet.rows, problem.params["row"])
        for column in read.sheet.columns:
            if column.name == problem.field:
                shown["input"] = f"cell.{column.index}.{place}"
    return shown


def _sample(read: ReadLog) -> dict[str, Any]:
    """Returns the first and the last of the rows that count, with None for those between."""
    if not (read.sheet and read.columns and read.places):
        return {}
    places: list[int | None] = list(read.places)
    if len(places) > 2 * _ROWS_SHOWN + 1:
        places[_ROWS_SHOWN:-_ROWS_SHOWN] = [None]
    rows = [
        None if place is None else (str(read.sheet.rows[place]), [cell_text(one.cells[place]) for one in read.columns])
        for place in places
    ]
    return {"headings": [column.name for column in read.columns], "rows": rows}
