"""States the topologies' formulas, for the report, the documents and the workbook."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from estimates.reports.formulas import Expression, Quantity
from reliability.engine.topology.formulas import NAMES
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words


class Inputs(NamedTuple):
    n: Quantity
    p_b: Quantity
    p_l: Quantity


class Figures(NamedTuple):
    links: Quantity
    chance: Quantity
    published: Quantity


# Each topology's number of links, and the paper's formula.
_FORMULAS: dict[str, Callable[[Quantity, Quantity, Quantity], tuple[Expression, Expression]]] = {
    "series": lambda n, p_b, p_l: (n + 1, (p_b + p_l) ** n + p_l),
    "parallel": lambda n, p_b, p_l: (2 * n, (p_b + 2 * p_l) ** n),
    "hierarchical": lambda n, p_b, p_l: (n, (p_b + p_l) ** n),
    "matrix": lambda n, p_b, p_l: (n * (n - 1), (p_b + p_l * (n - 1)) ** n),
}


def formulas_of(result: TopologyResult) -> tuple[Inputs, dict[str, Figures]]:
    n, p_b, p_l = inputs = Inputs(
        Quantity("n", result.modules, write=str), Quantity("p_b", result.p_module), Quantity("p_l", result.p_link)
    )
    figures = {}
    for name in NAMES:
        layout, (links, published) = result.topologies[name], _FORMULAS[name](*inputs)
        m = Quantity("m", layout.links, links, str)
        chance = 1 - (1 - p_b) ** n * (1 - p_l) ** m
        figures[name] = Figures(
            m,
            Quantity("q", layout.failure_probability, chance, partial(words.failure_text, result)),
            Quantity("q", layout.published, published, partial(words.published_text, result)),
        )
    return inputs, figures
