"""Joins a diagram with its blocks' figures."""

from collections.abc import Mapping

import numpy as np

from reliability.engine.program.result import ProgramResult
from reliability.engine.system.diagram import Diagram, repaired
from reliability.engine.system.gates import Array
from reliability.engine.system.result import BlockResult

# A program's answers can multiply to anything, and the integrals need rates whose ratios are finite.
_MIN_RATE, _MAX_RATE = 1e-100, 1e100


def bounded(rates: Array) -> Array:
    return np.clip(rates, _MIN_RATE, _MAX_RATE)


class Model:
    def __init__(self, diagram: Diagram, blocks: Mapping[str, BlockResult]) -> None:
        ordered = [blocks[name] for name in diagram.blocks]
        self.diagram = diagram
        self.rates = bounded(np.array([block.rate for block in ordered]))
        is_repaired = all(block.mttr is not None for block in ordered)
        self.repair_hours: Array | None = np.array([block.mttr for block in ordered], float) if is_repaired else None
        self.programs: dict[int, ProgramResult] = {
            number: block.program for number, block in enumerate(ordered) if block.program
        }

    def availability(self) -> tuple[float, float] | tuple[None, None]:
        """Returns the long-run availability and unavailability."""
        if self.repair_hours is None:
            return None, None
        up, down = self.diagram.chances(*repaired(self.rates[:, None], self.repair_hours[:, None]))
        return float(up[0]), float(down[0])
