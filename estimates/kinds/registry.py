"""Lists the kinds. The pages and the API reach a kind only through this module."""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.architecture.presentation import ARCHITECTURE
from estimates.kinds.growth.presentation import GROWTH
from estimates.kinds.presentation import Presentation
from estimates.kinds.program.presentation import PROGRAM
from estimates.kinds.system.presentation import SYSTEM
from estimates.kinds.topology.presentation import TOPOLOGY
from estimates.reports.blocks import Link, Report, Strong, Table, figures_table
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import Comparison
from reliability.engine.kinds import for_every_kind
from reliability.engine.results import Result
from reliability.wording.language import gettext as _

PRESENTATIONS: dict[str, Presentation[Any]] = for_every_kind(
    program=PROGRAM,
    system=SYSTEM,
    architecture=ARCHITECTURE,
    topology=TOPOLOGY,
    growth=GROWTH,
)
EXAMPLE_PROJECTS = {key: make for kind in PRESENTATIONS.values() for key, make in kind.example_projects.items()}


def report_on(subject: ReportInput[Any]) -> Report:
    return PRESENTATIONS[subject.result.kind].report(subject)


def comparison_of(subjects: Sequence[ReportInput[Any]], comparison: Comparison, urls: Sequence[str]) -> Report:
    """Builds a comparison's report. `urls` lead to each alternative's own."""
    names = [Link(one.name, url) for one, url in zip(subjects, urls, strict=True)]
    return PRESENTATIONS[subjects[0].result.kind].comparison(subjects, comparison, names)


def before_and_after(before: Result, after: Result) -> tuple[Table, Table | None]:
    """Returns a table of two results' figures for one estimate, and perhaps one of the coefficients behind them."""
    kind = PRESENTATIONS[before.kind]
    if kind.edition_effects.tables:
        return kind.edition_effects.tables(before, after)
    pairs = zip(kind.figures(before), kind.figures(after), strict=False)
    rows = [(name, old, Strong(new)) for (name, old), (_name, new) in pairs]
    return figures_table(_("Before and after"), _("Figure"), (_("Before"), _("After")), rows), None
