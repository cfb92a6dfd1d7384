"""Module topologies as paragraphs of plain text."""

import textwrap

from reliability.cli.layout import WIDTH, columns
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words
from reliability.wording.architecture import count_text
from reliability.wording.figures import number
from reliability.wording.language import gettext as _


def topology_summary(result: TopologyResult) -> list[str]:
    rows = [
        (
            words.topology_name(name),
            count_text(layout.links),
            words.failure_text(result, layout.failure_probability),
            words.published_text(result, layout.published),
        )
        for name, layout in result.topologies.items()
    ]
    inputs = [
        (_("Chance of a fault in a module"), number(result.p_module), words.p_module_origin(result)),
        (_("Chance of a fault in a link"), number(result.p_link), ""),
    ]
    return [
        words.headline(result),
        columns([(_("Topology"), _("Number of links"), _("Chance of failure"), _("As published")), *rows]),
        columns(inputs),
        textwrap.fill(words.why_not_published(), WIDTH),
    ]
