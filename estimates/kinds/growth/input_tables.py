"""Tabulates the inputs of a log of either phase, or those of a baseline and how the other logs differ from it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from estimates.reports.blocks import Block, Column, Section, Table
from estimates.reports.report_input import ReportInput
from reliability.wording.figures import NO_VALUE
from reliability.wording.language import gettext as _

# It gives a document's inputs by their labels. One that was not given is an empty string.
WordedInputs = Callable[[dict[str, Any], Any], Mapping[str, str]]

_ENTRIES = ("failures", "periods", "outages")


def entered_table(subject: ReportInput[Any], worded: WordedInputs, title: str) -> Table:
    rows = [(label, value) for label, value in worded(subject.document, subject.result).items() if value]
    return Table(title, [Column(_("Input")), Column(_("Value"))], rows)


def entered_section(subject: ReportInput[Any], worded: WordedInputs, title: str) -> Section:
    return Section("entered", title, [entered_table(subject, worded, title)])


def compared_inputs_sections(subjects: Sequence[ReportInput[Any]], worded: WordedInputs) -> list[Section]:
    baseline, tables = subjects[0], list[Block]()
    before = worded(baseline.document, baseline.result)
    for one in subjects[1:]:
        after = worded(one.document, one.result)
        rows = [
            (label, before[label] or NO_VALUE, value or NO_VALUE)
            for label, value in after.items()
            if value != before[label]
        ]
        # Two logs may have the same totals.
        if any(one.document.get(field) != baseline.document.get(field) for field in _ENTRIES):
            rows.append((_("Entries of the log"), _("its own"), _("not the same")))
        columns = [Column(_("Input")), Column(baseline.name), Column(one.name)]
        tables += [Table(one.name, columns, rows, is_compact=True)] if rows else []
    return [
        entered_section(baseline, worded, _("Inputs of the baseline")),
        Section("changes", _("What differs"), tables),
    ]
