"""Gives what a printed report on topologies says beyond the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estimates.kinds.topology.formulas import formulas_of
from estimates.kinds.topology.report import premise
from estimates.reports.blocks import Callout, Equation, Paragraph, Section, Working
from estimates.reports.print.chapters import (
    PrintChapters,
    Purpose,
    Reference,
    baseline_title,
    named_reasons,
    not_for_certification,
    purpose,
)
from estimates.reports.report_input import ReportInput
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words
from reliability.wording.language import gettext as _


def topology_chapters(subjects: Sequence[ReportInput[TopologyResult]]) -> PrintChapters:
    aim = purpose(
        subjects,
        Purpose(
            _("This section ranks four ways to connect the modules of “{name}” by their chance of failure."),
            _("This report ranks four ways to connect the modules of “{name}” by their chance of failure."),
        ),
        Purpose(
            _("This section compares sets of modules by their chance of failure under each of four topologies."),
            _("This report compares sets of modules by their chance of failure under each of four topologies."),
        ),
    )
    method = _(
        "A topology of n like modules has m links, and fails when any module or link does. The chance of that is "
        "relicast's own formula. The paper's formula for each topology is given beside it, as published."
    )
    source = _("The paper “Assessment of reliability of software”. Our copy names no author or year.")
    entry = _("Assessment of reliability of software: a paper whose copy names no author or year.")
    common = PrintChapters(
        aim,
        [Paragraph(method)],
        _reasons,
        main_figures=_("Chance of failure"),
        limits=[Callout(premise(), "fact", _("A ranking, not a forecast")), not_for_certification()],
        sources=[Paragraph(source, is_citation=True)],
        references=[Reference("topologies", entry, _("The published formulas are those of"))],
        keywords=_("module, topology, chance of failure"),
    )
    symbols = {
        "p_b": _("Chance of a fault in a module").lower(),
        "p_l": _("Chance of a fault in a link").lower(),
        "n": _("Number of modules").lower(),
        "m": _("number of links"),
    }
    working = [Working(list(_equations(subjects[0].result)), symbols)]
    if len(subjects) == 1:
        return replace(common, working=working)
    return replace(common, working_sections=[Section("working", baseline_title(subjects[0]), working)])


def _equations(result: TopologyResult) -> Iterator[Equation]:
    for name, figures in formulas_of(result)[1].items():
        title = words.topology_name(name)
        yield Equation(f"{title}, {_('Chance of failure').lower()}", figures.chance, origin="ours")
        yield Equation(f"{title}, {_('As published').lower()}", figures.published)


def _reasons(subject: ReportInput[TopologyResult]) -> list[tuple[str, str]]:
    names = {
        "modules": _("Number of modules"),
        "p_module": _("Chance of a fault in a module"),
        "p_link": _("Chance of a fault in a link"),
    }
    return named_reasons(subject.document.get("reasons"), names)
