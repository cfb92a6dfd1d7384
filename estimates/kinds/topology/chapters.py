"""Words the document on topologies."""

from collections.abc import Iterator, Sequence

from estimates.kinds.topology.formulas import formulas_of
from estimates.reports.blocks import Block, Chart, Equation, Paragraph, Section, Table, Working
from estimates.reports.print.chapters import (
    PrintChapters,
    Reference,
    baseline_title,
    lowest,
    named_reasons,
    not_for_certification,
    reasons_section,
    shown_inputs,
    with_baseline,
    worked_for_baseline,
)
from estimates.reports.print.exhibits import Page, Words
from estimates.reports.report_input import ReportInput
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_PAPER = "topologies"
# Each topology's sentences for relicast's formula and for the paper's.
_FORMULAS = {
    "series": (
        N_("For the series topology, the probability of failure is"),
        N_("The published formula for the series topology gives"),
    ),
    "parallel": (
        N_("For the parallel topology, the probability of failure is"),
        N_("The published formula for the parallel topology gives"),
    ),
    "hierarchical": (
        N_("For the hierarchical topology, the probability of failure is"),
        N_("The published formula for the hierarchical topology gives"),
    ),
    "matrix": (
        N_("For the matrix topology, the probability of failure is"),
        N_("The published formula for the matrix topology gives"),
    ),
}
_FIRST_IN_PAPER = 4


def topology_chapters(subjects: Sequence[ReportInput[TopologyResult]], page: Page) -> PrintChapters:
    first, is_alone = subjects[0], len(subjects) == 1
    purpose = _(
        "The purpose of the calculation is to compare four ways of connecting the modules of the program “{name}” by "
        "the probability of its failure."
    )
    title = _("Comparison of the module topologies of the program “{name}”")
    if not is_alone:
        purpose = _("The purpose of the calculation is to compare several sets of modules under four topologies.")
        purpose, title = with_baseline(purpose, subjects), _("Comparison of sets of modules by reliability")
    method = [
        _(
            "A program of n like modules has m links, whose number depends on the topology. It fails when any module "
            "or link does."
        ),
        _(
            "The published formulas give values that fall as modules are added, and for the matrix topology later "
            "exceed 1. They are therefore not the probability that the program fails, and are given for reference. "
            "The conclusion rests on a formula that follows from the paper's own premise."
        ),
    ]
    premise = _(
        "As in the paper, the faults per line stand for the probability that a module or a link fails, over no stated "
        "time. The results therefore rank designs, and do not predict failures."
    )
    symbols = {
        "p_b": _("probability of a fault in a module"),
        "p_l": _("probability of a fault in a link"),
        "n": _("number of modules"),
        "m": _("number of links"),
    }
    results = _results(page) if is_alone else _compared(page)
    entry = _("Assessment of reliability of software: a paper whose copy names no author or year.")
    return PrintChapters(
        title=title,
        purpose=purpose,
        inputs=[Section("inputs", _("Values adopted"), shown_inputs(page)), *reasons_section(subjects, _reasons)],
        method=[*map(Paragraph, method[:1]), *page.show("topologies", _sketches()), *map(Paragraph, method[1:])],
        working=[Section("working", baseline_title(first), _working(subjects, symbols))],
        results=[Section("results", _("Results"), results)],
        findings=[_finding(first.result) if is_alone else _least_likely_to_fail(subjects)],
        limits=[f"{premise} {not_for_certification()}"],
        summary=[*results[:2], Paragraph(premise)],
        analysis=[Section("published", _("As published"), page.show("growth", None, _published_curves(), only=Chart))],
        references=[
            Reference(_PAPER, entry, _("The topologies and the published formulas are from the paper {source}."))
        ],
        keywords=_("module, topology, chance of failure"),
    )


def _sketches() -> Words:
    return Words(_("Topologies of modules"), _("The four topologies are shown in figure {number}."))


def _published_curves() -> Words:
    return Words(
        _("Published values against the number of modules"),
        _("The values of the published formulas are plotted against the number of modules in figure {number}."),
    )


def _results(page: Page) -> list[Block]:
    table = Words(
        _("Probability of failure for each topology"),
        _("The results of the calculation are given in table {number}."),
    )
    curves = Words(
        _("Probability of failure against the number of modules"),
        _("The probability of failure is plotted against the number of modules in figure {number}."),
    )
    return [*page.show("topologies", table, only=Table), *page.show("growth", curves, only=Chart)]


def _compared(page: Page) -> list[Block]:
    return page.show(
        "overview",
        Words(_("Probability of failure for each topology"), _("The alternatives are compared in table {number}.")),
        Words(_("Values of the published formulas"), _("The published formulas give the values in table {number}.")),
    )


def _finding(result: TopologyResult) -> str:
    chance = words.failure_percent(result, result.topologies[result.best].failure_probability)
    if not result.p_link or 1 in (result.p_module, result.p_link):
        return _("The probability of failure does not depend on the topology, and is {chance}.").format(chance=chance)
    return {
        "series": _("The series topology has the lowest probability of failure, {chance}."),
        "parallel": _("The parallel topology has the lowest probability of failure, {chance}."),
        "hierarchical": _("The hierarchical topology has the lowest probability of failure, {chance}."),
        "matrix": _("The matrix topology has the lowest probability of failure, {chance}."),
    }[result.best].format(chance=chance)


def _least_likely_to_fail(subjects: Sequence[ReportInput[TopologyResult]]) -> str:
    def at_best(result: TopologyResult) -> tuple[float, str]:
        chance = result.topologies[result.best].failure_probability
        return chance, words.failure_percent(result, chance)

    sentence = _("With the best topology for each, the alternative “{name}” is the least likely to fail, at {value}.")
    return lowest(subjects, sentence, at_best)


def _working(subjects: Sequence[ReportInput[TopologyResult]], symbols: dict[str, str]) -> list[Block]:
    return [*worked_for_baseline(subjects), Working(list(_equations(subjects[0].result)), symbols, _PAPER)]


def _equations(result: TopologyResult) -> Iterator[Equation]:
    formulas = formulas_of(result)[1]
    for name, figures in formulas.items():
        yield Equation(words.topology_name(name), figures.chance, origin="ours", sentence=_(_FORMULAS[name][0]))
    for place, (name, figures) in enumerate(formulas.items(), _FIRST_IN_PAPER):
        yield Equation(words.topology_name(name), figures.published, number=place, sentence=_(_FORMULAS[name][1]))


def _reasons(subject: ReportInput[TopologyResult]) -> list[tuple[str, str]]:
    names = {
        "modules": _("Number of modules"),
        "p_module": _("Chance of a fault in a module"),
        "p_link": _("Chance of a fault in a link"),
    }
    return named_reasons(subject.document.get("reasons"), names)
