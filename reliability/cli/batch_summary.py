"""Writes many programs' results as one table for a terminal."""

from collections.abc import Sequence

from reliability.cli.layout import columns, edition_line, paragraph
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import excerpt
from reliability.engine.program.result import BriefResult
from reliability.engine.results import Notice
from reliability.files.batch_files import Outcome, requirement_words
from reliability.wording.figures import between, number
from reliability.wording.language import gettext as _
from reliability.wording.warnings import warning_message

_MAX_NAME_LENGTH = 40


def batch_summary(outcomes: Sequence[Outcome], edition: Edition) -> str:
    """Returns the table. A row's warnings refer to notes under it: one for each sort, worded for its first row."""
    notes: dict[str, tuple[int, int, Notice]] = {}
    rows = []
    for outcome in outcomes:
        if result := outcome.result:
            marks = [
                notes.setdefault(one.code, (len(notes) + 1, outcome.row.number, one))[0] for one in result.warnings
            ]
            rows.append([str(outcome.row.number), *_cells(result), " ".join(f"!{mark}" for mark in marks)])
    if not rows:
        return ""
    headings = [_("Row"), _("Name"), _("Incidents a month"), _("λ, per hour"), _("90% band"), _("MTTF, hours")]
    headings += [_("Faults before testing"), _("Faults left"), _("Requirement"), ""]
    filled = [place for place in range(len(headings)) if any(row[place] for row in rows)]
    worded = (
        paragraph(_("As in row {row}: {warning}").format(row=row, warning=warning_message(warning)), f"!{mark} ")
        for mark, row, warning in notes.values()
    )
    parts = [
        columns([[row[place] for place in filled] for row in (headings, *rows)]),
        "\n".join(worded),
        edition_line(edition.name, edition.id),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _cells(result: BriefResult) -> list[str]:
    name = excerpt(result.name or "")
    return [
        name if len(name) <= _MAX_NAME_LENGTH else name[: _MAX_NAME_LENGTH - 1] + "…",
        number(result.monthly.failures) if result.method.forecasts_service and result.monthly else "",
        number(result.rate),
        between(result.interval.rate) if result.interval else "",
        number(result.mttf),
        number(result.faults_initial),
        number(result.faults_remaining),
        requirement_words(result),
    ]
