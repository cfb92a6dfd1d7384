"""Builds the reports on module topologies: of one document, and of several side by side."""

from collections.abc import Callable, Sequence

from estimates.kinds.topology.drawings import drawing
from estimates.kinds.topology.formulas import formulas_of
from estimates.reports.axes import axis_around, can_be_drawn
from estimates.reports.blocks import (
    PANELS_CSS,
    Aside,
    Axis,
    Block,
    Callout,
    Chart,
    Column,
    Curve,
    CurveChart,
    Gallery,
    Headline,
    Mark,
    Panel,
    Paragraph,
    Report,
    Section,
    Strong,
    Symbol,
    Table,
    Text,
    Tile,
    Toggle,
    figures_table,
)
from estimates.reports.notation import inline
from estimates.reports.notices import comparison_warnings, result_warnings
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import Comparison
from reliability.engine.topology.formulas import NAMES
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words
from reliability.wording.architecture import count_text
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.topology import topology_name

_P_B, _P_L = Symbol("p_b"), Symbol("p_l")
_DESCRIPTIONS = {
    "series": N_("Each module passes its work to the next."),
    "parallel": N_("Each module has its own input and output."),
    "hierarchical": N_("Each module is called by one above it."),
    "matrix": N_("Each module is linked to every other."),
}


def topology_report(subject: ReportInput[TopologyResult]) -> Report:
    result = subject.result
    tiles = [
        Tile(topology_name(name), words.failure_percent(result, result.topologies[name].failure_probability))
        for name in NAMES
    ]
    sketches = [
        Panel(topology_name(name), [drawing(name, place), Paragraph(_(_DESCRIPTIONS[name]), quiet=True)])
        for place, name in enumerate(NAMES, 1)
    ]
    views = [
        Panel(_("Chance of failure"), [_chart(result, "failure_probability", words.failure_text)]),
        Panel(_("As published"), [_chart(result, "published", words.published_text)]),
    ]
    sections = [
        Section("topologies", _("The four topologies"), [Gallery(sketches), _figures(result), *_explanation(result)]),
        Section("growth", _("As modules are added"), [Toggle("formula", views)]),
        Section("entered", _("What went in"), _inputs(result)),
    ]
    headline = Headline(words.headline(result), premise(), tiles)
    return Report.one_page(subject.name, [headline, *result_warnings(result)], sections, PANELS_CSS)


def premise() -> str:
    return _(
        "As in the paper, faults per line stand for the chance that a module or a link fails, over no stated time. "
        "Use the figures to rank designs, not to predict failures."
    )


def _figures(result: TopologyResult) -> Table:
    rows = [
        (
            topology_name(name),
            (count_text(result.topologies[name].links), Aside(("m = ", inline(links.definition)))),
            Strong(words.failure_text(result, chance.value)),
            (words.published_text(result, published.value), Aside(inline(published.definition))),
        )
        for name, (links, chance, published) in formulas_of(result)[1].items()
    ]
    headings = (_("Number of links"), _("Chance of failure"), _("As published"))
    return figures_table(_("The four topologies"), _("Topology"), headings, rows)


def _explanation(result: TopologyResult) -> list[Block]:
    formula = (_("Chance of failure"), " = ", inline(formulas_of(result)[1][result.best].chance.definition), ". ")
    return [Callout((*formula, words.why_not_published()), "fact", _("Why we do not lead with the published value"))]


def _chart(result: TopologyResult, field: str, text: Callable[[TopologyResult, float], str]) -> Block:
    is_published = field == "published"
    title = _("Published value") if is_published else _("Chance of failure")
    counts = [point.modules for point in result.curve]
    values = {name: [getattr(point.topologies[name], field) for point in result.curve] for name in NAMES}
    rows = [
        (count_text(count), *(text(result, values[name][place]) for name in NAMES))
        for place, count in enumerate(counts)
    ]
    table = figures_table(title, _("Number of modules"), tuple(map(topology_name, NAMES)), rows)
    drawn = {
        # The published values span hundreds of decades, so their axis is logarithmic and has no 0.
        name: [(count, y) for count, y in zip(counts, ys, strict=True) if can_be_drawn(y) and (y or not is_published)]
        for name, ys in values.items()
    }
    if not all(drawn.values()):
        return table
    curves = [
        Curve(
            topology_name(name),
            [count for count, _y in points],
            [y for _count, y in points],
            [f"n = {count}: {text(result, y)}" for count, y in points],
        )
        for name, points in drawn.items()
    ]
    heights = [y for curve in curves for y in curve.y]
    y_axis = axis_around(title, heights, is_share=not is_published, from_zero=not is_published)
    marks = [Mark(f"n = {count_text(result.modules)}", x=result.modules)]
    return Chart(CurveChart(Axis(_("Number of modules"), 0, counts[-1]), y_axis, curves, marks), table)


def _inputs(result: TopologyResult) -> list[Block]:
    rows = [
        ((_("Number of modules"), " ", Symbol("n")), count_text(result.modules)),
        (
            (_("Chance of a fault in a module"), " ", _P_B, Aside(words.p_module_origin(result))),
            number(result.p_module),
        ),
        ((_("Chance of a fault in a link"), " ", _P_L), number(result.p_link)),
    ]
    source = _("Source: the paper “Assessment of reliability of software”, formulas 4 to 7 and table 1.")
    columns = [Column(_("Input")), Column(_("Value"), numeric=True)]
    return [Table(_("What went in"), columns, rows), Paragraph(source, quiet=True)]


def topology_comparison(
    subjects: Sequence[ReportInput[TopologyResult]], comparison: Comparison, names: Sequence[Text]
) -> Report:
    def lowest(subject: ReportInput[TopologyResult]) -> float:
        return subject.result.topologies[subject.result.best].failure_probability

    def table(title: str, field: str, text: Callable[[TopologyResult, float], str]) -> Table:
        rows = [
            (name, *(text(one.result, getattr(one.result.topologies[topology], field)) for topology in NAMES))
            for name, one in zip(names, subjects, strict=True)
        ]
        return figures_table(title, _("Alternative"), tuple(map(topology_name, NAMES)), rows)

    best = min(subjects, key=lowest)
    if len(set(map(lowest, subjects))) == 1:
        sentence = _("At their best, these alternatives have the same chance of failure.")
    else:
        sentence = _("“{name}” has the lowest chance of failure: {chance}, with the {topology} topology.").format(
            name=best.name,
            chance=words.failure_percent(best.result, lowest(best)),
            topology=topology_name(best.result.best).lower(),
        )
    inputs = [
        (name, count_text(one.result.modules), number(one.result.p_module), number(one.result.p_link))
        for name, one in zip(names, subjects, strict=True)
    ]
    headings = (_("Number of modules"), _("Chance of a fault in a module"), _("Chance of a fault in a link"))
    views = [
        Panel(_("Chance of failure"), [table(_("Chance of failure"), "failure_probability", words.failure_text)]),
        Panel(_("As published"), [table(_("As published"), "published", words.published_text)]),
    ]
    sections = [
        Section("overview", _("The alternatives"), [Toggle("formula", views), *_explanation(best.result)]),
        Section("entered", _("What went in"), [figures_table(_("What went in"), _("Alternative"), headings, inputs)]),
    ]
    opening = [Headline(sentence, premise()), *comparison_warnings(subjects, comparison)]
    return Report.one_page(_("Comparison of alternatives"), opening, sections, PANELS_CSS)
