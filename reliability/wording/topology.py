"""Words the terms and opening sentences of module topologies."""

import math

from reliability.engine.topology.result import TopologyResult
from reliability.wording.architecture import chance_text, count_text
from reliability.wording.figures import NBSP, chance, exact, number, percent, probability
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext, pgettext

BAND_POINTS = {"low": N_("the low end"), "middle": N_("the middle"), "high": N_("the high end")}


def topology_name(name: str) -> str:
    return {
        "series": pgettext("topology", "Series"),
        "parallel": pgettext("topology", "Parallel"),
        "hierarchical": pgettext("topology", "Hierarchical"),
        "matrix": pgettext("topology", "Matrix"),
    }[name]


def failure_text(result: TopologyResult, value: float) -> str:
    """Writes a chance of failure. It shows as 1 only where a failure is certain, and not by rounding."""
    return probability(value) if value == 1 and 1 not in (result.p_module, result.p_link) else chance_text(value)


def failure_percent(result: TopologyResult, value: float) -> str:
    is_certain = value == 1 and 1 in (result.p_module, result.p_link)
    return percent(value) if value < 1e-4 or is_certain else chance(value)


def published_text(result: TopologyResult, value: float) -> str:
    """Writes the paper's value, which as a power of thousands can leave the range of a float at either end."""
    if not math.isfinite(value):
        return ">" + NBSP + number(1e308)
    return probability(value) if value < 1e-300 and result.p_module else number(value)


def module_count(result: TopologyResult) -> str:
    return ngettext("{count} module", "{count} modules", result.modules).format(count=count_text(result.modules))


def headline(result: TopologyResult) -> str:
    modules = module_count(result)
    best = failure_percent(result, result.topologies[result.best].failure_probability)
    if not result.p_link or result.p_module == 1:
        return _("{modules}: the chance of failure is {chance}, whatever the topology.").format(
            modules=modules, chance=best
        )
    return _("{modules}: the {topology} topology has the lowest chance of failure, {chance}.").format(
        modules=modules, topology=topology_name(result.best).lower(), chance=best
    )


def why_not_published() -> str:
    return _(
        "The published values fall as modules are added, and the matrix one later passes 1, so they are not the chance "
        "that the program fails. Ours follows the paper's own premise: a fault in any module or link fails the program."
    )


def p_module_origin(result: TopologyResult) -> str:
    if band := result.size_band:
        return _("Size band for {lines} lines: {point} of {low} to {high} faults per 1,000 lines").format(
            lines=exact(band.lines), point=_(BAND_POINTS[band.point]), low=exact(band.low), high=exact(band.high)
        )
    return {
        "paper": _("The paper's value"),
        "given": _("Entered directly"),
        "estimate": _("An estimate's fault density before testing"),
    }[result.p_module_origin]
