"""Computes the paper's formulas for four topologies, and the chance that some module or link fails."""

import math

from reliability.engine.topology.result import Layout

NAMES = ("series", "parallel", "hierarchical", "matrix")


def layouts(n: int, p_module: float, p_link: float) -> dict[str, Layout]:
    published_and_links = {
        "series": (_power(p_module + p_link, n) + p_link, n + 1),
        "parallel": (_power(p_module + 2 * p_link, n), 2 * n),
        "hierarchical": (_power(p_module + p_link, n), n),
        "matrix": (_power(p_module + p_link * (n - 1), n), n * (n - 1)),
    }
    return {
        name: Layout(
            published=published,
            links=links,
            failure_probability=0.0 - math.expm1(_log_all_sound(p_module, n) + _log_all_sound(p_link, links)),
        )
        for name, (published, links) in published_and_links.items()
    }


def _power(base: float, exponent: int) -> float:
    try:
        return base**exponent
    except OverflowError:
        return math.inf


def _log_all_sound(chance: float, count: int) -> float:
    """Returns ln (1 − chance)^count, which keeps a tiny chance's digits. 0⁰ is 1."""
    if not count:
        return 0.0
    return count * math.log1p(-chance) if chance < 1 else -math.inf
