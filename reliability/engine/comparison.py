"""Sets results side by side. It reads results, not documents, so each may come from its own edition."""

import math
from collections.abc import Sequence

from reliability.engine.cost import add_up
from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.kind import Difference
from reliability.engine.kinds import KINDS
from reliability.engine.results import Figure, Notice, Record, Result, divide

# A comparison of stored results should cost little more than reading them.
MAX_POINTS = 1_000


class Standing(Record):
    """Sets one alternative against the baseline."""

    # The baseline's MTTF over this one's: under 1 is better.
    ratio: Figure
    chance_best: Figure
    differences: tuple[Difference, ...]


class Comparison(Record):
    standings: tuple[Standing, ...]
    warnings: tuple[Notice, ...]


def compare(results: Sequence[Result], max_points: float | None = MAX_POINTS) -> Comparison:
    """Compares results of one kind with the first of them. Chances that would cost more are left out."""
    baseline, kind = results[0], KINDS[results[0].kind]
    warnings = list(kind.comparison_warnings(results))
    editions = {result.edition.id: result.edition.name for result in results}
    # A bundled edition only adds to those before it.
    if len(editions) > 1 and kind.reads_tables and editions.keys() - {one.id for one in bundled_editions()}:
        warnings.append(Notice(code="mixed_editions", params={"editions": list(editions.values())}))
    cost = kind.comparison_cost
    measures = [kind.measures(result) for result in results]
    chances: Sequence[float] = [math.nan] * len(results)
    if len({frozenset(one) for one in measures if one}) > 1:
        warnings.insert(0, Notice(code=kind.mixed_measures))
    elif cost and max_points is not None and add_up(cost(results, max_points), max_points) > max_points:
        warnings.append(Notice(code="chance_best_left_out"))
    else:
        chances = kind.chances_of_best(results)
    standings = (
        Standing(
            ratio=divide(kind.mttf(baseline), kind.mttf(result)),
            chance_best=chance,
            differences=kind.differences(baseline, result),
        )
        if measure == measures[0] or not (measure and measures[0])
        else Standing(ratio=math.nan, chance_best=chance, differences=())
        for result, chance, measure in zip(results, chances, measures, strict=True)
    )
    return Comparison(standings=tuple(standings), warnings=tuple(warnings))
