"""Sets results side by side. It reads results, not documents, so each may come from its own edition."""

from collections.abc import Sequence

from reliability.engine.kind import Difference
from reliability.engine.kinds import KINDS
from reliability.engine.results import Figure, Notice, Record, Result, divide


class Standing(Record):
    """One alternative against the baseline."""

    # The baseline's MTTF over this one's: under 1 is better.
    ratio: Figure
    chance_best: Figure
    differences: tuple[Difference, ...]


class Comparison(Record):
    standings: tuple[Standing, ...]
    warnings: tuple[Notice, ...]


def compare(results: Sequence[Result]) -> Comparison:
    """The results are of one kind, and the first is the baseline."""
    baseline, kind = results[0], KINDS[results[0].kind]
    warnings = list(kind.comparison_warnings(results))
    if len(editions := {result.edition.id: result.edition.name for result in results}) > 1 and kind.reads_tables:
        warnings.append(Notice(code="mixed_editions", params={"editions": list(editions.values())}))
    standings = (
        Standing(
            ratio=divide(kind.mttf(baseline), kind.mttf(result)),
            chance_best=chance,
            differences=kind.differences(baseline, result),
        )
        for result, chance in zip(results, kind.chances_of_best(results), strict=True)
    )
    return Comparison(standings=tuple(standings), warnings=tuple(warnings))
