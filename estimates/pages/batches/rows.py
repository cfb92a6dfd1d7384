"""Words a staged table's rows for its page: their answers, figures and problems."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from estimates.models import NAME_LENGTH
from estimates.pages.batches.services import outcomes_in, rows_in
from reliability.engine.editions.edition import Edition
from reliability.files.batch_files import Outcome, answer_words, requirement_words, row_problem_line
from reliability.models import StagedPart
from reliability.reading.own_columns import is_own_column
from reliability.reading.programs import ProgramRow, table_columns, values_of
from reliability.reading.tables import Column
from reliability.wording.figures import between, exact, number, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.warnings import warning_message


def good_rows(part: StagedPart, edition: Edition) -> list[dict[str, Any]]:
    return [
        {
            "number": str(outcome.row.number),
            "name": name_of(outcome.row),
            "answers": list(worded_answers(outcome.row.document, edition).items()),
            **_figures(outcome),
        }
        for outcome in outcomes_in(part)
    ]


def problem_lines(part: StagedPart) -> list[str]:
    return [row_problem_line(row, problem) for row in rows_in(part) for problem in row.problems]


def name_of(row: ProgramRow) -> str:
    return row.name.strip()[:NAME_LENGTH] or _("Row {number}").format(number=row.number)


def worded_answers(document: Mapping[str, Any], edition: Edition) -> dict[str, str]:
    """Words a program's answers, by their labels. Those that have no column are only summed up."""
    columns, worded = _columns(edition), {}
    for name, value in values_of(document).items():
        if name == "history":
            names = "; ".join(str(past["program"].get("name") or "") for past in value).strip("; ")
            worded[_("Finished projects")] = exact(len(value)) + (f" ({names})" if names else "")
        elif name in ("size_parts", "size_like"):
            parts = value if isinstance(value, list) else [value]
            sizes = (f"{part.get('name', '')} {answer_words('lines', part['lines'], edition)}" for part in parts)
            worded[_("How the size was worked out")] = "; ".join(sizes)
        elif name in columns and name not in ("name", "kind"):
            worded[label(columns[name])] = answer_words(name, value, edition)
        elif is_own_column(name):
            worded[name] = answer_words(name, value, edition)
    return worded


@lru_cache(maxsize=4)
def _columns(edition: Edition) -> dict[str, Column]:
    return {column.name: column for column in table_columns(edition)}


def _figures(outcome: Outcome) -> dict[str, Any]:
    if not (result := outcome.result):
        return {}
    band = result.interval
    return {
        "figures": [
            (_("λ, per hour"), number(result.rate, 3), between(band.rate) if band else ""),
            (_("Time to failure"), short_duration(result.mttf), between(band.mttf, short_duration) if band else ""),
            (_("Faults left"), number(result.faults_remaining, 3), between(band.faults_remaining) if band else ""),
        ],
        "requirement": requirement_words(result),
        "is_met": result.requirement and result.requirement.met,
        "warnings": [warning_message(warning) for warning in result.warnings],
    }
