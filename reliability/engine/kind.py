"""Declares what the engine needs to know about a kind of document."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from reliability.engine.editions.edition import Edition
from reliability.engine.results import Figure, Notice, Record, Result
from reliability.engine.schema import Document

DocumentType = TypeVar("DocumentType", bound=Document)
ResultType = TypeVar("ResultType", bound=Result)


class Difference(Record):
    name: str
    # What this difference multiplies the baseline's λ by. An alternative's factors multiply to its ratio.
    factor: Figure
    # Its part of ln(ratio): negative where it works against the others, and null where they cancel.
    share: Figure


@dataclass(frozen=True)
class Kind(Generic[DocumentType, ResultType]):
    document: type[DocumentType]
    result: type[ResultType]
    evaluate: Callable[[DocumentType, Edition], ResultType]
    # The result of a document with a `phase`, where it is another than the usual one.
    phase_results: Mapping[str, type[ResultType]] = field(default_factory=dict)
    reads_tables: bool = True
    # Points beyond those for the size of an unchecked document: see cost.py. It is also given the limit on them, and
    # whether the document is one of a comparison's.
    cost: Callable[[dict[str, Any], float, bool], Iterable[float]] = lambda document, limit, is_compared: ()
    # For a kind that measures a failure rate: the one per hour that a system's block may take, if this result has any.
    measured_rate: Callable[[ResultType], float | None] | None = None
    # The mean hours that each of those failures lasts, if this result has measured them.
    measured_repair_time: Callable[[ResultType], float | None] = lambda result: None

    # For comparisons, which see results alone. NaN stands for what a kind does not define.
    mttf: Callable[[ResultType], float] = lambda result: math.nan
    # What its rates count. Results that count different things are not ranked. One that names nothing fits any.
    measures: Callable[[ResultType], set[str]] = lambda result: set()
    # The warning on such a comparison.
    mixed_measures: str = "mixed_measures"
    differences: Callable[[ResultType, ResultType], tuple[Difference, ...]] = lambda baseline, other: ()
    chances_of_best: Callable[[Sequence[ResultType]], Sequence[float]] = lambda results: [math.nan] * len(results)
    # Points for `chances_of_best`, given the limit on them. None where it costs no more than reading the results.
    comparison_cost: Callable[[Sequence[ResultType], float], Iterable[float]] | None = None
    # The programs that a checked document holds inside it, each of which keeps its whole result.
    programs_in: Callable[[DocumentType], int] = lambda document: 0
    comparison_warnings: Callable[[Sequence[ResultType]], Sequence[Notice]] = lambda results: ()

    @property
    def results(self) -> list[type[ResultType]]:
        return [self.result, *self.phase_results.values()]

    def result_type(self, stored: Mapping[str, Any]) -> type[ResultType]:
        return self.phase_results.get(str(stored.get("phase")), self.result)
