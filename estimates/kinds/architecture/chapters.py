"""Words the document on an architecture, or on several."""

from collections.abc import Sequence

from estimates.kinds.architecture.working import PAPER, inputs_section, printed_working
from estimates.reports.answer import main_figures
from estimates.reports.blocks import Block, Chart, Paragraph, Section, Table
from estimates.reports.print.chapters import (
    PrintChapters,
    Reference,
    baseline_title,
    lowest,
    named_reasons,
    not_for_certification,
    reasons_section,
    shown_overview,
    shown_results,
    with_baseline,
)
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.report_input import ReportInput
from reliability.engine.architecture.result import ArchitectureResult
from reliability.wording import architecture as words
from reliability.wording.language import gettext as _


def architecture_chapters(subjects: Sequence[ReportInput[ArchitectureResult]], page: Page) -> PrintChapters:
    first, is_alone = subjects[0], len(subjects) == 1
    title = _("Calculation of the reliability of the software system “{name}”")
    purpose = _(
        "The purpose of the calculation is to estimate the availability of the modular software system “{name}”, and "
        "to find the components in which its downtime starts."
    )
    if not is_alone:
        title = _("Comparison of modular architectures by reliability")
        purpose = _("The purpose of the calculation is to compare architectures by availability, downtime and cost.")
        purpose = with_baseline(purpose, subjects)
    method = [
        _(
            "Each call uses one component, with probability PU, and that component fails with probability PF. A "
            "failure spreads along a link with probability PL, and every failed component takes time to recover."
        ),
        _(
            "The published MTTF grows as components are added, and the modified reliability falls towards 0, whether "
            "or not the design is better. The long-run figures are therefore worked out as well, from the same "
            "inputs, and the conclusion rests on them."
        ),
    ]
    independence = _("The versions of a component are taken to fail independently, so their benefit is an upper bound.")
    entry = _(
        "Tsarev R. Yu., Shtarik E. N., Shtarik A. V. Toward the problem of estimation of the complex software system "
        "reliability. — Krasnoyarsk: Siberian Federal University, 2015."
    )
    results = _results(page) if is_alone else _compared(page)
    return PrintChapters(
        title=title,
        purpose=purpose,
        inputs=[
            Section("inputs", _("Components and links") if is_alone else baseline_title(first), _inputs(first, page)),
            Section("differences", _("How the other alternatives differ"), page.show_differences("changes")),
            *reasons_section(subjects, _reasons),
        ],
        method=list(map(Paragraph, method)),
        working=[Section("working", _("The calculation"), printed_working(first.result, is_baseline=not is_alone))],
        results=[Section("results", _("Results"), results)],
        findings=[_finding(first.result) if is_alone else _most_available(subjects)],
        limits=[f"{independence} {not_for_certification()}"],
        summary=shown_results(*main_figures(page.headline)) if is_alone else results[:2],
        analysis=_analysis(page),
        references=[Reference(PAPER, entry, _("The model is that of Tsarev and colleagues {source}."))],
        keywords=_("modular architecture, availability, downtime"),
    )


def _inputs(subject: ReportInput[ArchitectureResult], page: Page) -> list[Block]:
    tables = iter(
        [
            Words(
                _("Parameters of the components"), _("The parameters of the components are given in table {number}.")
            ),
            Words(
                _("Probabilities that failures spread"),
                _("The probabilities that a failure spreads between components are given in table {number}."),
            ),
        ]
    )
    graph = Words(_("Graph of the spread of failures"), _("The links between components are shown in figure {number}."))
    stated = (
        shown(one, *next(tables)) if isinstance(one, Table) else [one] for one in inputs_section(subject.result).blocks
    )
    return [*(block for blocks in stated for block in blocks), *page.show("graph", graph)]


def _results(page: Page) -> list[Block]:
    figures = Words(_("Results of the calculation"), _("The results of the calculation are given in table {number}."))
    shares = Words(
        _("Shares of the components in the downtime"),
        _("Figure {number} assigns the downtime to the components in which the failures started."),
    )
    table = Words(_("Downtime by component"), _("The values are given in table {number}."))
    return [*page.show("figures", figures), *page.show_chart("downtime", shares, table)]


def _compared(page: Page) -> list[Block]:
    down = Words(
        _("Share of time down"), _("The share of time that each alternative is down is shown in figure {number}.")
    )
    published = Words(
        _("Values of the published formulas"), _("The published formulas give the values in table {number}.")
    )
    return [*shown_overview(page), *page.show("down", down), *page.show("published", published)]


def _finding(result: ArchitectureResult) -> str:
    if not result.p:
        return words.headline(result)
    available = _("The long-run availability of the system is {share}.")
    return f"{available.format(share=words.long_run_availability(result.long_run))} {words.weakest(result)}".strip()


def _most_available(subjects: Sequence[ReportInput[ArchitectureResult]]) -> str:
    sentence = _("The alternative “{name}” has the highest long-run availability, {value}.")
    return lowest(subjects, sentence, lambda one: (one.unavailability, words.long_run_availability(one.long_run)))


def _analysis(page: Page) -> list[Section]:
    versions = Words(
        _("Effect of a further version"),
        _(
            "The effect of one further version of each component is given in table {number}. Its PF and its cost are "
            "the means of the present versions."
        ),
    )
    simulated = page.show(
        "simulation",
        Words(_("Results of the simulation"), _("The simulation is set against the formulas in table {number}.")),
        Words(_("Counts by component"), _("The counts for each component are given in table {number}.")),
        only=Table,
    )
    timeline = Words(_("Timeline of the simulated run"), _("A part of the simulated run is shown in figure {number}."))
    simulation = [*page.remarks("simulation"), *simulated, *page.show("simulation", timeline, only=Chart)]
    sweep = Words("", _("The effect of one parameter is shown in figure {number}."))
    return [
        Section("versions", _("Further versions"), page.show("versions", versions)),
        Section("simulation", _("Simulation"), simulation),
        Section("sweeps", _("Effect of the parameters"), page.show_all("sweeps", sweep)),
    ]


def _reasons(subject: ReportInput[ArchitectureResult]) -> list[tuple[str, str]]:
    names = {f"components.{place}": one["name"] for place, one in enumerate(subject.document["components"])}
    names |= {"components": _("Components"), "links": _("How failures spread")}
    return named_reasons(subject.document.get("reasons"), names)
