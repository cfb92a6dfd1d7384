"""Times the evidence for ten columns on 100 projects and on 1,000: `python -m benchmarks.evidence`."""

from collections.abc import Callable

import numpy as np

from benchmarks.harness import median_seconds
from reliability.cli.evidence_summary import evidence_paragraphs
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.study import Study
from reliability.reading.observations import observations, read_grouped

COLUMNS, ROUNDS, TARGET = 10, 9, 15


def job(projects: int) -> Callable[[], object]:
    """Returns the timed job, which goes from the table's text to the verdicts in words."""
    rng = np.random.default_rng(0)
    header = ",".join(["lines", "faults", *(f"habit {place}" for place in range(COLUMNS))])
    rows = (
        ",".join(["20000", str(rng.poisson(100)), *rng.choice(["yes", "no"], COLUMNS)]) for _project in range(projects)
    )
    text, edition = "\n".join([header, *rows]), bundled_edition()
    return lambda: evidence_paragraphs(Study(observations(read_grouped(text, edition, ".")[1]), edition, EMPIRICAL))


def main() -> None:
    small, large = median_seconds({"small": job(100), "large": job(1000)}, ROUNDS).values()
    print(f"100 projects: {small * 1000:.0f} ms; 1,000: {large * 1000:.0f} ms; {large / small:.1f}× (target {TARGET})")


if __name__ == "__main__":
    main()
