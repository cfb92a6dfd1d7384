"""Lays the classical models out as live formulas of their parameters, and adds a log's own rows."""

from collections.abc import Sequence

from estimates.kinds.growth.summary import LogInput
from estimates.kinds.growth.working import log_quantities, model_quantities
from estimates.reports.formulas import derived
from estimates.reports.workbook.ledger import Entries, Entry, add_ledger, reported
from estimates.reports.workbook.sheet import Book, Sheet
from reliability.engine.growth.result import GrowthResult
from reliability.wording import growth as words
from reliability.wording.language import gettext as _


def add_logs(book: Book, subjects: Sequence[LogInput]) -> bool:
    add_ledger(book, subjects, [_entries(subject.result) for subject in subjects])
    if len(subjects) == 1:
        _add_rows(book, subjects[0])
    return True


def _entries(result: GrowthResult) -> Entries:
    log = log_quantities(result)
    titles = (_("Failures"), _("End of observation"), _("Count failures over the next"))
    entries = {_("Inputs"): [Entry(_("Time is counted in"), words.unit_name(result.unit)), *map(Entry, titles, log)]}
    for key in (key for key, fit in result.models.items() if fit.parameters):
        model = model_quantities(result, log, key)
        rows = [Entry(_("Parameter"), parameter, key=name) for name, parameter in model.parameters.items()]
        rows += [Entry(_("Failure rate now"), model.rate, "result"), reported(_("In the report"), model.rate)]
        if model.later and model.so_far:
            rows.append(Entry(_("Failures to expect"), derived("Δm", model.later - model.so_far)))
        entries[words.model_name(key)] = rows
    return entries


def _add_rows(book: Book, subject: LogInput) -> None:
    """Writes the log in plain cells, since a style for each of 100,000 would take many seconds."""
    sheet, unit = Sheet(book, _("Failure log"), [28, 20]), words.unit_name(subject.result.unit)
    if periods := subject.document.get("periods"):
        sheet.head([], [f"{_('End of the period')}, {unit}", _("Failures in it")], skipped=0)
        rows = [[period["end"], period["failures"]] for period in periods]
    else:
        sheet.head([], [f"{_('Time of failure')}, {unit}"], skipped=0)
        rows = [[time] for time in sorted(subject.document.get("failures") or ())]
    for row in rows:
        sheet.cells.append(row)
