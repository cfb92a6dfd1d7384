"""Sets results side by side. It reads results, not documents, so each may come from its own edition."""

from collections.abc import Sequence

from reliability.engine.program.contrast import Difference, differences
from reliability.engine.program.result import ProgramResult
from reliability.engine.results import Figure, Notice, Record, divide


class Standing(Record):
    """One alternative against the baseline."""

    # The baseline's MTTF over this one's: under 1 is better.
    ratio: Figure
    differences: tuple[Difference, ...]


class Comparison(Record):
    standings: tuple[Standing, ...]
    warnings: tuple[Notice, ...]


def compare(results: Sequence[ProgramResult]) -> Comparison:
    """The first result is the baseline."""
    baseline = results[0]
    warnings = []
    if len(methods := sorted({result.method for result in results})) > 1:
        warnings.append(Notice(code="mixed_methods", params={"methods": methods}))
    if len(editions := {result.edition.id: result.edition.name for result in results}) > 1:
        warnings.append(Notice(code="mixed_editions", params={"editions": list(editions.values())}))
    standings = (
        Standing(ratio=divide(baseline.mttf, result.mttf), differences=differences(baseline, result))
        for result in results
    )
    return Comparison(standings=tuple(standings), warnings=tuple(warnings))
