"""Lists the kinds. The pages and the API reach a kind only through this module."""

from typing import Any

from estimates.kinds.architecture.presentation import ARCHITECTURE
from estimates.kinds.growth.presentation import GROWTH
from estimates.kinds.growth.service.presentation import with_service
from estimates.kinds.presentation import Presentation
from estimates.kinds.program.presentation import PROGRAM
from estimates.kinds.system.presentation import SYSTEM
from estimates.kinds.topology.presentation import TOPOLOGY
from estimates.reports.blocks import Strong, Table, figures_table
from reliability.engine.kinds import for_every_kind
from reliability.engine.results import Result
from reliability.wording.language import gettext as _

PRESENTATIONS: dict[str, Presentation[Any]] = for_every_kind(
    program=PROGRAM,
    system=SYSTEM,
    architecture=ARCHITECTURE,
    topology=TOPOLOGY,
    growth=with_service(GROWTH),
)
STARTS = [start for kind in PRESENTATIONS.values() for start in kind.starts]
EXAMPLE_PROJECTS = {key: make for kind in PRESENTATIONS.values() for key, make in kind.example_projects.items()}


def before_and_after(before: Result, after: Result) -> tuple[Table, Table | None]:
    """Returns a table of two results' figures for one estimate, and perhaps one of the coefficients behind them."""
    kind = PRESENTATIONS[before.kind]
    if kind.edition_effects.tables:
        return kind.edition_effects.tables(before, after)
    pairs = zip(kind.figures(before), kind.figures(after), strict=False)
    rows = [(name, old, Strong(new)) for (name, old), (_name, new) in pairs]
    return figures_table(_("Before and after"), _("Figure"), (_("Before"), _("After")), rows), None
