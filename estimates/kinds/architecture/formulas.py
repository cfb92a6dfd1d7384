"""States an architecture's formulas, for the report, the documents and the workbook."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from estimates.reports.formulas import Expression, Quantity, Sum, Vector, letter, total
from reliability.engine.architecture.result import ArchitectureResult
from reliability.wording.architecture import figure_text

_Column = TypeVar("_Column")

INPUTS = ("PU", "PF", "TU", "TA", "TC", "TE")


def expand(times: _Column, add: Callable[[int, _Column, str, _Column], _Column]) -> _Column:
    """Follows a failure between levels, within a level, and between levels again: (I + X)(T + W(I + X)T).

    `add(step, base, matrix, column)` gives base + matrix · column.
    """
    within = add(1, times, "W", add(0, times, "X", times))
    return add(2, within, "X", within)


class Formulas:
    """Holds the components' figures as vectors, and the system's as quantities under the result's own names."""

    def __init__(self, result: ArchitectureResult) -> None:
        def vector(symbol: str, field: str, *letters: str) -> Vector:
            return Vector(symbol, [getattr(one, field) for one in result.components], letters=letters)

        def figure(name: str, symbol: str, value: float, formula: Expression) -> Quantity:
            self.figures[name] = Quantity(symbol, value, formula, partial(figure_text, name))
            return self.figures[name]

        self.inputs = {name: vector(name, name) for name in INPUTS}
        self.figures: dict[str, Quantity] = {}
        PU, PF, TU, *recovery = self.inputs.values()
        self.R_mul = Vector("R_mul", [1 if one.F is None else one.R_mul or 0 for one in result.components])
        # These two hold for each component.
        self.recovery = letter("T", total(recovery if result.repair else recovery[:1]))
        # It is 1 − (1 − PF) · R_mul, in the form that keeps a small chance's digits.
        self.failing = letter("F", PF + (1 - PF) * (1 - self.R_mul))
        self.F = vector("F", "failure_chance") if result.counts_voters else PF
        self.outage = vector("expand(T, W, X)", "outage", "T", "W", "X")
        # The result does not keep these.
        self.running = Vector("expand(TU, W′, X′)", letters=("TU", "W′", "X′"))

        TR = figure("TR", "TR", result.TR, Sum(PU * PF * self.outage))
        MTTF = figure("MTTF", "MTTF", result.MTTF, Sum(PU * (1 - PF) * self.running))
        figure("availability", "S", result.availability, MTTF / (MTTF + TR))
        figure("Rs", "R_s", result.Rs, Sum(PU * (1 - PF)))
        D = figure("D", "D", result.D, Sum(PU * self.F * self.outage)) if result.counts_voters else TR
        p, U = figure("p", "p", result.p, Sum(PU * self.F)), figure("U", "U", result.U, Sum(PU * TU))
        figure("long_run.uptime", "T_о", result.long_run.uptime, U / p)
        figure("long_run.downtime", "T_в", result.long_run.downtime, D / p)
        figure("long_run.availability", "K_г", result.long_run.availability, U / (U + D))
