"""An architecture's result as paragraphs of plain text."""

import textwrap
from operator import attrgetter

from reliability.cli.layout import WIDTH, columns
from reliability.engine.architecture.document import LONG_RUN_FIGURES, PUBLISHED_FIGURES
from reliability.engine.architecture.result import ArchitectureResult, Simulation, SweepResult
from reliability.engine.problems import excerpt
from reliability.wording import architecture as words
from reliability.wording.architecture import FIGURES, INPUTS, count_text, figure_text, share_text
from reliability.wording.figures import number
from reliability.wording.language import gettext as _


def architecture_summary(result: ArchitectureResult) -> list[str]:
    figures = [
        (_heading(result, name), figure_text(name, attrgetter(name)(result)))
        for name in (*LONG_RUN_FIGURES, *PUBLISHED_FIGURES, "cost")
    ]
    by_name = {component.name: component for component in result.components}
    ranking: list[tuple[str, ...]] = [
        (_("Component"), "PF", "R", _("Share of downtime"), _("A further version saves"), _("At a cost of"))
    ]
    for offer in result.further_versions:
        component = by_name[offer.component]
        shares = map(share_text, (component.downtime_share, offer.downtime_saved))
        chances = map(words.chance_text, (component.PF, component.R))
        ranking.append((excerpt(component.name), *chances, *shares, number(offer.cost)))
    return [
        words.headline(result),
        columns(figures),
        textwrap.fill(words.which_to_plan_with(), WIDTH),
        columns(ranking),
        textwrap.fill(words.independence(), WIDTH),
        _simulation(result, result.simulation) if result.simulation else "",
        *(_sweep(sweep) for sweep in result.sweeps),
    ]


def _heading(result: ArchitectureResult, name: str) -> str:
    return words.with_unit(_(FIGURES[name]), name, result.time_unit)


def _simulation(result: ArchitectureResult, simulation: Simulation) -> str:
    estimates = [("", _("Simulated"), _("95% interval"), _("By formula"))]
    for name in LONG_RUN_FIGURES:
        field = attrgetter(name.removeprefix("long_run."))
        measured, interval = figure_text(name, field(simulation)), words.interval_text(name, field(simulation.interval))
        estimates.append((_heading(result, name), measured, interval, figure_text(name, field(result.long_run))))
    counts = [
        (_("Component"), _("Calls"), _("Own failures"), _("Spread to it")),
        *(
            (excerpt(one.name), count_text(one.calls), count_text(one.failures), count_text(one.spread))
            for one in simulation.components
        ),
    ]
    return f"{words.run_summary(simulation, result.time_unit)}\n{columns(estimates)}\n\n{columns(counts)}"


def _sweep(sweep: SweepResult) -> str:
    title = f"{words.sweep_title(sweep)}\n{words.sweep_scope(sweep)}"
    points = zip(sweep.values, sweep.figures[sweep.figure], strict=True)
    rows = [(number(value), figure_text(sweep.figure, figure)) for value, figure in points]
    return title + "\n" + columns([(_(INPUTS[sweep.vary]), _(FIGURES[sweep.figure])), *rows])
