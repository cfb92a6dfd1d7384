"""Builds the report on an architecture."""

from estimates.kinds.architecture.graph import propagation_graph
from estimates.kinds.architecture.studies import RUN_WARNINGS, simulation_section, sweeps_section
from estimates.kinds.architecture.working import first_of, inputs_section, working_section
from estimates.reports.axes import axis_around, can_be_drawn
from estimates.reports.blocks import (
    PANELS_CSS,
    Aside,
    Bar,
    BarChart,
    Block,
    Callout,
    Caution,
    Chart,
    Column,
    Headline,
    Paragraph,
    Report,
    Section,
    Strong,
    Symbol,
    Table,
    Text,
    Tile,
    figures_table,
)
from estimates.reports.report_input import ReportInput
from reliability.engine.architecture.result import ArchitectureResult, FurtherVersion
from reliability.wording import architecture as words
from reliability.wording.architecture import (
    FIGURES,
    call_reliability,
    chance_text,
    long_run_availability,
    published_availability,
    share_text,
    with_unit,
)
from reliability.wording.figures import NBSP, NO_VALUE, number, probability
from reliability.wording.language import gettext as _
from reliability.wording.warnings import warning_message

_MAX_BARS = 12
_MAX_RANKED = 20


def architecture_report(subject: ReportInput[ArchitectureResult]) -> Report:
    result = subject.result
    sections = [Section("figures", _("In the long run, and as published"), _figures(result))]
    if result.D:
        sections.append(Section("downtime", _("Where the downtime starts"), _shares(result)))
    sections.append(Section("graph", _("How failures spread"), [propagation_graph(result)]))
    if result.D:
        sections.append(Section("versions", _("What a further version would buy"), _further_versions(result)))
    if result.simulation:
        sections.append(simulation_section(result, result.simulation))
    if result.sweeps:
        sections.append(sweeps_section(result))
    warnings = [Caution(warning_message(warning)) for warning in result.warnings if warning.code not in RUN_WARNINGS]
    sections += [inputs_section(result), working_section(result)]
    return Report.one_page(subject.name, [_headline(result), *warnings], sections, PANELS_CSS, "architecture.css")


def _headline(result: ArchitectureResult) -> Headline:
    def time_tile(name: str, time: float) -> Tile:
        return Tile(_(FIGURES[name]), number(time, 3), words.unit_name(result.time_unit, time, 3))

    long_run = result.long_run
    tiles = [
        Tile(_(FIGURES["long_run.availability"]), long_run_availability(long_run)),
        time_tile("long_run.uptime", long_run.uptime),
        time_tile("long_run.downtime", long_run.downtime),
        Tile(_("Cost"), number(result.cost)),
    ]
    trust = _("The figures are as good as the numbers entered, and are no evidence for a safety certification.")
    return Headline(words.headline(result), trust, tiles)


def _figures(result: ArchitectureResult) -> list[Block]:
    def row(name: str, symbol: str, remark: str, long_run: str, published: str) -> tuple[Text, ...]:
        heading = (name, " ", Symbol(symbol.replace("Rs", "R_s")), with_unit("", symbol, result.time_unit))
        return heading, Strong(long_run) if long_run else "", published, Aside(remark) if remark else ""

    long_run = result.long_run
    # It underflows with a few hundred components.
    is_lost = result.Rs_modified == 0 and all(one.PU and one.PF < 1 for one in result.components)
    is_lost = is_lost and all(PL < 1 for _origin, _target, PL in result.links)
    modified = probability(0) if is_lost else chance_text(result.Rs_modified)
    rows = [
        row(_("Availability"), "S", "", long_run_availability(long_run), published_availability(result)),
        row(
            _("Time to failure"),
            "MTTF",
            _("The published one sums running times over all the components."),
            number(long_run.uptime),
            number(result.MTTF),
        ),
        row(
            _("Downtime"),
            "TR",
            _("Per failure in the long run; per call as published."),
            number(long_run.downtime),
            number(result.TR),
        ),
        row(_("Reliability"), "Rs", _("The chance that one call works."), "", call_reliability(result)),
        row(_("Modified reliability"), "Rs,mod", _("It takes the links into account."), "", modified),
        row(_("Cost"), "C_s", "", "", number(result.cost)),
    ]
    numeric = [Column(_("Long run"), numeric=True), Column(_("As published"), numeric=True)]
    table = Table(_("In the long run, and as published"), [Column(_("Figure")), *numeric, Column(_("Remark"))], rows)
    return [table, Callout(words.which_to_plan_with(), "fact")]


def _shares(result: ArchitectureResult) -> list[Block]:
    ranked = sorted(result.components, key=lambda component: -component.downtime_share)
    shares = [one.downtime_share if can_be_drawn(one.downtime_share) else 0 for one in ranked[:_MAX_BARS]]
    bars = [Bar(one.name, share, share_text(share), tone="worse") for one, share in zip(ranked, shares, strict=False)]
    headings = (_("Share of downtime"), with_unit(_(FIGURES["long_run.downtime"]), "TR", result.time_unit))
    rows = [(one.name, share_text(one.downtime_share), number(one.outage)) for one in ranked]
    note = _("Downtime is counted against the component where the failure started, with all that it spread to.")
    if len(ranked) > len(bars):
        note += " " + first_of(len(bars), len(ranked))
    return [
        Paragraph(note, quiet=True),
        Chart(
            BarChart(axis_around(_("Share of downtime"), shares, is_share=True, from_zero=True), bars),
            figures_table(_("Where the downtime starts"), _("Component"), headings, rows),
        ),
    ]


def _further_versions(result: ArchitectureResult) -> list[Block]:
    offers = result.further_versions
    useful = [offer for offer in offers if offer.downtime_saved > 0]
    priced = useful if all(offer.cost for offer in useful) else []
    best_value = max(priced, key=lambda offer: offer.saved_per_cost) if len(priced) > 1 else None
    shown = [offer for place, offer in enumerate(offers) if place < _MAX_RANKED or offer is best_value]

    def row(offer: FurtherVersion) -> tuple[Text, ...]:
        is_best = best_value is not None and offer.saved_per_cost > best_value.saved_per_cost * (1 - 1e-9)
        return (
            (offer.component, Aside(_("Best saving for its cost"))) if is_best and not is_tie else offer.component,
            Strong(share_text(offer.downtime_saved)),
            long_run_availability(offer.long_run),
            "+" + NBSP + number(offer.cost) if offer.cost else NO_VALUE,
            share_text(offer.saved_per_cost) if offer.cost else NO_VALUE,
        )

    is_tie = len({f"{offer.saved_per_cost:.9g}" for offer in priced}) == 1
    headings = (_("Downtime saved"), _("Availability becomes"), _("Cost"), _("Saved per unit of cost"))
    note = _(
        "Each row adds one version, with the PF and the cost that the component's present versions have on average."
    )
    if any(offer.downtime_saved < 0 for offer in shown):
        note += " " + _("A second version needs the voter, whose own failures can outweigh the saving.")
    if len(shown) < len(offers):
        note += " " + first_of(len(shown), len(offers))
    return [
        Paragraph(note, quiet=True),
        figures_table(_("What a further version would buy"), _("Component"), headings, list(map(row, shown))),
        Callout(words.independence()),
    ]
