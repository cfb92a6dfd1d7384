"""Lays topologies' formulas out live."""

from collections.abc import Sequence

from estimates.kinds.topology.formulas import formulas_of
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.ledger import Entries, Entry, add_ledger, reported
from estimates.reports.workbook.sheet import Book
from reliability.engine.topology.result import TopologyResult
from reliability.wording.language import gettext as _
from reliability.wording.topology import topology_name


def add_topologies(book: Book, subjects: Sequence[ReportInput[TopologyResult]]) -> bool:
    add_ledger(book, subjects, [_entries(subject.result) for subject in subjects])
    return True


def _entries(result: TopologyResult) -> Entries:
    inputs, figures = formulas_of(result)
    titles = (_("Number of modules"), _("Chance of a fault in a module"), _("Chance of a fault in a link"))
    return {_("Inputs"): list(map(Entry, titles, inputs))} | {
        topology_name(name): [
            Entry(_("Number of links"), links),
            Entry(_("Chance of failure"), chance, "result"),
            reported(_("In the report"), chance),
            Entry(_("As published"), published),
        ]
        for name, (links, chance, published) in figures.items()
    }
