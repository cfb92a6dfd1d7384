"""Lays out the preview: every column with its role, every row that is set aside, and what will be counted."""

from bisect import bisect_left
from collections import defaultdict
from typing import Any

from estimates.kinds.growth.importing.bars import bars_of
from estimates.kinds.growth.importing.controls import Controls
from estimates.kinds.growth.importing.uploads import Upload
from estimates.kinds.growth.sheets import unit_choices
from reliability.engine.problems import Problem
from reliability.reading.failure_logs.days import failures_in
from reliability.reading.failure_logs.filters import Category
from reliability.reading.failure_logs.headings import Meaning
from reliability.reading.failure_logs.layout import OF_OUTAGES, Role
from reliability.reading.failure_logs.questions import CLOSING, OF_ROLES, OUTAGE, ROLE, TYPES, Question
from reliability.reading.failure_logs.rows import OVERRULABLE, Rows
from reliability.reading.failure_logs.sheets import Holds, LogColumn
from reliability.reading.failure_logs.updates import is_same_log
from reliability.reading.table_cells import column_letters, folded
from reliability.wording import log_reading as words
from reliability.wording.figures import exact, typed
from reliability.wording.growth import unit_name
from reliability.wording.problems import problem_line, problem_message

_MAX_ROWS_TO_MEND = 30
_MAX_ROWS_LISTED = 1000
_FEW_ROWS = 5
_MAX_BUTTONS = 4
# In a wider file, the columns with unknown headings are folded away.
_FEW_COLUMNS = 14
# Their remedy is not in the cell.
_UNMENDABLE = ("row_after_end", "split_cell")
# These stay in view when the file seems to answer them.
_ALWAYS_SHOWN = ("missing", "lengths")


class Preview:
    def __init__(self, upload: Upload) -> None:
        self.upload, self.read, self.answers = upload, upload.read, upload.choices.answers
        self.controls = Controls(vars(upload.choices))

    def context(self, upload_id: str) -> dict[str, Any]:
        read = self.read
        real = (one for one in read.questions if len(one.options) > 1 or (one.name == TYPES and not one.evident))
        questions = [one for one in real if one.name not in OF_ROLES]
        asked = [one for one in questions if not one.evident or one.name in _ALWAYS_SHOWN]
        unplaced = [one for one in read.problems if "row" not in one.params and one.field not in read.settings]
        context = {
            "problems": list(map(problem_message, unplaced)),
            "asked": list(map(self._question, asked)),
            "evident": [self._question(one) for one in questions if one not in asked],
            "is_overruled": "skip" in self.answers
            or any(one.answer != one.evident for one in questions if one not in asked),
            "categories": [self._ticks(one.column.name, one) for one in read.categories],
            "outage_marks": [self._ticks(name, one) for name, one in read.marks.items() if name.startswith(OUTAGE)],
            "closing_marks": [self._ticks(name, one) for name, one in read.marks.items() if name.startswith(CLOSING)],
            "notes": list(map(problem_line, read.notes)),
            "is_ready": bool(read.fields),
            **self._settings(),
            **self._outcome(),
        }
        if rows := read.rows:
            context |= self._columns(rows) | self._rows_to_mend(rows) | self._rows_aside(rows)
        return context | {"shown": self.controls.signed(upload_id)}

    def _outcome(self) -> dict[str, Any]:
        saved, log = self.upload.saved, {} if self.read.problems else self.read.provisional
        if not log:
            return {}
        is_settled = all(one.name in OF_ROLES for one in self.read.open_questions)
        return {
            "facts": words.log_facts(log),
            "chart": bars_of(log),
            "is_same_log": is_settled and is_same_log(saved, log),
            "change": words.change_text(self.read.change, saved, log) if is_settled and failures_in(saved) else "",
        }

    def _question(self, question: Question) -> dict[str, Any]:
        return {
            "name": self.controls.answer(question.key, question.answer),
            "id": f"answer-{question.name}",
            "text": words.question_text(question),
            "answer": question.answer,
            "options": [(option, words.option_label(question, option)) for option in question.options],
            "is_long": len(question.options) > _MAX_BUTTONS,
        }

    def _settings(self) -> dict[str, Any]:
        defaults, problems = self.read.settings, self.read.problems
        errors = {one.field: problem_message(one) for one in problems if "row" not in one.params}
        inputs = {}
        for name in (*defaults, "skip", "later"):
            shown = self.answers.get(name, str(defaults[name]) if name in ("start", "until", "unit") else "")
            inputs[name] = {"name": self.controls.answer(name, shown), "value": shown, "error": errors.get(name, "")}
        unit = inputs.get("unit", {}).get("value")
        return {
            "inputs": inputs,
            "units": unit_choices() | ({unit: unit_name(unit)} if unit else {}),
            "last_time": typed(defaults["observed"]) if defaults.get("observed") else "",
            "has_later": "later" in self.answers or any(one.code == "row_after_end" for one in problems),
        }

    def _ticks(self, name: str, category: Category) -> dict[str, Any]:
        imported, listed = self.upload.saved.get("imported") or {}, category.listed
        seen = {folded(value) for prefix in ("ticked:", "unticked:") for value in imported.get(prefix + name, ())}
        is_minor = category.role in (Role.LABELS, Role.FILTER) or len(listed) < 2
        is_idle = is_minor and not category.counts.keys() - category.ticked and name not in self.read.marks
        return {
            "name": self.controls.tick(name, listed, category.ticked),
            "id": f"{name.partition(':')[0] if name in self.read.marks else 'tick'}-{category.column.index}",
            "column": category.column.name,
            "is_folded": is_idle,
            "unlisted": len(category.counts) - len(listed),
            "values": [
                {
                    "value": value,
                    "label": words.value_label(value),
                    "count": exact(category.counts[value]),
                    "is_ticked": value in category.ticked,
                    "is_new": bool(seen) and folded(value) not in seen,
                }
                for value in listed
            ],
        }

    def _columns(self, rows: Rows) -> dict[str, Any]:
        layout, columns = rows.layout, rows.sheet.columns
        if not layout.problems:
            self.controls.proposed = {ROLE + column.name: layout.role(column) for column in layout.doubtful}
        is_wide = len(columns) > _FEW_COLUMNS
        groups: dict[str, list[LogColumn]] = defaultdict(list)
        for column in columns:
            is_idle = column.holds == Holds.TEXT or (column.holds == Holds.NOTHING and column not in layout.roles)
            is_known = column.meaning not in (Meaning.NONE, Meaning.TEXT, Meaning.OTHER_DATE)
            is_main = not is_wide or (not is_idle and (is_known or column in layout.doubtful))
            groups["main" if is_main else column.holds if is_idle else "further"].append(column)
        return {
            "columns": [self._column(one, rows) for one in groups["main"]],
            "further_columns": [self._column(one, rows) for one in groups["further"]],
            "has_further_role": any(layout.role(one) != Role.NONE for one in groups["further"]),
            "text_columns": [one.name for one in groups[Holds.TEXT]],
            "empty_columns": [one.name for one in groups[Holds.NOTHING]],
            "folded_columns": len(columns) - len(groups["main"]),
            "roles": [(one.value, words.role_label(one)) for one in Role if layout.is_service or one not in OF_OUTAGES],
            "needs_confirming": bool(self.controls.proposed),
        }

    def _column(self, column: LogColumn, rows: Rows) -> dict[str, Any]:
        role = rows.layout.role(column)
        return {
            "id": f"role-{column.index}",
            "letters": column_letters(column.index),
            "heading": column.heading,
            "sample": [text.replace("\n", " ") for text in column.sample],
            "role": role.value,
            "name": "" if column.holds == Holds.TEXT else self.controls.answer(ROLE + column.name, role),
            "is_doubtful": column in rows.layout.doubtful,
        }

    def _rows_to_mend(self, rows: Rows) -> dict[str, Any]:
        """Lists the rows that are wrong or doubtful. One that is mended stays, so that no input moves under a key."""
        problems: dict[int, list[Problem]] = defaultdict(list)
        for problem in (problem for problem in self.read.problems if "row" in problem.params):
            problems[bisect_left(rows.sheet.rows, problem.params["row"])].append(problem)
        chosen = self.upload.choices.left_out
        doubted = [place for place, reason in rows.aside.items() if reason.code in ("sum", "not_next")]
        by_hand = [place for place in sorted(rows.skipped | rows.kept) if rows.identities[place] in chosen]
        places = {*list(problems)[:_MAX_ROWS_TO_MEND], *doubted[:_MAX_ROWS_TO_MEND], *by_hand[:_MAX_ROWS_LISTED]}
        places |= {place for place, _column in rows.mended}
        return {
            "rows_to_mend": [self._row(rows, place, problems.get(place, [])) for place in sorted(places)],
            "has_bad_rows": bool(problems),
            "unlisted_rows": len(problems.keys() - places),
        }

    def _row(self, rows: Rows, place: int, problems: list[Problem]) -> dict[str, Any]:
        reason = rows.aside.get(place)
        names = {problem.field for problem in problems if problem.code not in _UNMENDABLE}
        is_stray = reason and reason.code == "not_next"
        label = rows.layout.column(Role.DATE, Role.PERIOD) if is_stray else None
        cells = []
        for column in rows.sheet.kept_columns:
            if column.name in names or column is label or (place, column) in rows.mended:
                value = rows.mended.get((place, column), "")
                name = self.controls.answer(rows.mending_key(place, column), value)
                cells.append(
                    {"id": f"cell-{place}-{column.index}", "name": name, "value": value, "column": column.name}
                )
        is_left_out = bool(reason and reason.code in OVERRULABLE)
        messages = [problem_message(problem) for problem in problems]
        return {
            "id": f"row-{place}",
            "label": words.row_text(rows, place),
            "message": " ".join(messages) or (words.reason_text(reason) + "." if reason else ""),
            "is_bad": bool(problems),
            "cells": cells,
            "name": self.controls.row(rows.identities[place], is_left_out),
            "is_left_out": is_left_out,
        }

    def _rows_aside(self, rows: Rows) -> dict[str, Any]:
        groups = [
            {
                "reason": words.reason_text(reason),
                "count": exact(len(places)),
                "rows": [words.row_text(rows, place) for place in places[:_MAX_ROWS_LISTED]],
                "is_cut": len(places) > _MAX_ROWS_LISTED,
                "is_open": len(places) <= _FEW_ROWS,
            }
            for reason, places in rows.aside_by_reason().items()
        ]
        return {"aside": groups, "account": words.rows_text(rows) if self.read.provisional else ""}
