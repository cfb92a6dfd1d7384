"""Chooses the report on a log, and on a comparison of logs, by their phase."""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.growth.comparison import log_comparison
from estimates.kinds.growth.report import log_report
from estimates.kinds.growth.service.comparison import service_comparison
from estimates.kinds.growth.service.report import service_report
from estimates.kinds.growth.summary import caption
from estimates.reports.blocks import Column, Headline, Report, Section, Table, Text
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import Comparison
from reliability.engine.growth.service.result import ServiceResult
from reliability.engine.results import Notice
from reliability.wording.language import gettext as _
from reliability.wording.service import log_caption
from reliability.wording.warnings import warning_message


def report_by_phase(subject: ReportInput[Any]) -> Report:
    return service_report(subject) if isinstance(subject.result, ServiceResult) else log_report(subject)


def comparison_by_phase(subjects: Sequence[ReportInput[Any]], comparison: Comparison, names: Sequence[Text]) -> Report:
    services = [subject.result for subject in subjects if isinstance(subject.result, ServiceResult)]
    if not services:
        return log_comparison(subjects, comparison, names)
    if len(services) < len(subjects):
        why = warning_message(Notice(code="mixed_phases"))
    elif not all(service.year for service in services):
        why = _("These services cannot be compared yet, since a log is too short for a forecast.")
    else:
        return service_comparison(subjects, comparison, names)
    rows = [
        (name, _("Running service"), log_caption(one.result))
        if isinstance(one.result, ServiceResult)
        else (name, _("Testing"), caption(one.result))
        for name, one in zip(names, subjects, strict=True)
    ]
    table = Table(_("The logs"), [Column(_("Failure log")), Column(_("Phase")), Column(_("Recorded"))], rows)
    return Report.one_page(_("Comparison of logs"), [Headline(why, "")], [Section("overview", _("The logs"), [table])])
