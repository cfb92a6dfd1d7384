"""Lays the savings of a delay and the classical models out as live formulas, and adds a log's own rows."""

from collections.abc import Iterator, Sequence

from estimates.kinds.growth.summary import LogInput
from estimates.kinds.growth.working import log_quantities, model_quantities
from estimates.reports.formulas import Quantity, derived
from estimates.reports.workbook.ledger import Entries, Entry, add_ledger, reported
from estimates.reports.workbook.sheet import Book, Sheet
from reliability.wording import growth as words
from reliability.wording.language import gettext as _
from reliability.wording.ship import delay_text


def add_logs(book: Book, subjects: Sequence[LogInput]) -> bool:
    add_ledger(book, subjects, [_entries(subject) for subject in subjects])
    if len(subjects) == 1:
        _add_rows(book, subjects[0])
    return True


def _entries(subject: LogInput) -> Entries:
    result = subject.result
    log = log_quantities(result)
    titles = (_("Failures"), _("End of observation"), _("Count failures over the next"))
    entries = {_("Inputs"): [Entry(_("Time is counted in"), words.unit_name(result.unit)), *map(Entry, titles, log)]}
    if delays := list(_delays(subject)):
        entries[_("What waiting would bring")] = delays
    for key in (key for key, fit in result.models.items() if fit.parameters):
        model = model_quantities(result, log, key)
        rows = [Entry(_("Parameter"), parameter, key=name) for name, parameter in model.parameters.items()]
        rows += [Entry(_("Failure rate now"), model.rate, "result"), reported(_("In the report"), model.rate)]
        if model.later and model.so_far:
            rows.append(Entry(_("Failures to expect"), derived("Δm", model.later - model.so_far)))
        entries[words.model_name(key)] = rows
    return entries


def _delays(subject: LogInput) -> Iterator[Entry]:
    """Yields the two costs, and each delay's saving as a formula of them."""
    result, ship = subject.result, subject.result.ship
    if not ship or ship.best_delay is None:
        return
    delay_cost, fault_cost = (Quantity("", subject.document[name]) for name in ("delay_cost", "fault_cost"))
    is_serious = bool(result.bugs and result.bugs.serious_only)
    yield Entry(_("Cost of delay"), delay_cost)
    yield Entry(_("Extra cost of a bug that customers find"), fault_cost)
    for one in ship.delays:
        name = delay_text(one, result.unit)
        length, caught = Quantity("", one.delay), Quantity("", (one.serious or 0) if is_serious else one.found)
        saving = Quantity("", one.net or 0, caught * fault_cost - length * delay_cost)
        yield Entry(f"{_('Delay')}, {words.unit_name(result.unit)}", length, "figure", f"delay {name}")
        yield Entry(_("Serious bugs caught") if is_serious else _("Bugs caught"), caught, "figure", f"caught {name}")
        yield Entry(_("Net saving"), saving, "result", f"saving {name}")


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
