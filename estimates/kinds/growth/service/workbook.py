"""Adds running services to the workbook."""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.growth.service.report import ServiceInput
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.sheet import Book, Sheet
from estimates.reports.year.workbook import add_year
from reliability.engine.growth.service.result import ServiceResult
from reliability.engine.year.costs import Bill
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _


def add_services(book: Book, subjects: Sequence[ReportInput[Any]]) -> bool:
    """Adds each service's months, and the log of a single one. It returns whether every alternative got its sheet."""
    is_alone, added = len(subjects) == 1, 0
    for place, subject in enumerate(subjects, 1):
        if isinstance(result := subject.result, ServiceResult) and result.year:
            add_year(book, result.year, Bill.of(result.year, result.cost), subject.name, None if is_alone else place)
            added += 1
    if is_alone:
        _add_rows(book, subjects[0])
    return is_alone or added == len(subjects)


def _add_rows(book: Book, subject: ServiceInput) -> None:
    """Writes the log in plain cells, since a style for each of 100,000 would take many seconds."""
    document, unit = subject.document, unit_name(subject.result.unit)
    tables: dict[str, tuple[list[str], list[list[float | None]]]] = {}
    if periods := document.get("periods"):
        headings = [f"{_('End of the period')}, {unit}", _("Incidents")]
        tables[_("Incidents")] = headings, [[period["end"], period["failures"]] for period in periods]
    else:
        times = sorted(document.get("failures") or ())
        tables[_("Incidents")] = [f"{_('Time of the incident')}, {unit}"], [[time] for time in times]
    if outages := document.get("outages"):
        rows = [[outage["at"], outage.get("minutes")] for outage in outages]
        tables[_("Outages")] = [f"{_('Began')}, {unit}", _("Minutes")], rows
    for title, (headings, rows) in tables.items():
        sheet = Sheet(book, title, [28, 20])
        sheet.head([], headings, skipped=0)
        for row in rows:
            sheet.cells.append(row)
