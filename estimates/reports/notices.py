"""Turns warnings into blocks, for any kind of report."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from estimates.reports.blocks import Block, Caution
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import Comparison
from reliability.engine.results import Notice, Result
from reliability.wording.language import gettext as _
from reliability.wording.warnings import warning_message


def result_warnings(result: Result) -> list[Block]:
    return [Caution(warning_message(warning)) for warning in result.warnings]


def comparison_warnings(subjects: Sequence[ReportInput[Any]], comparison: Comparison) -> list[Block]:
    return [*map(Caution, map(warning_message, comparison.warnings)), *map(Caution, named_warnings(subjects))]


def cautions_in(blocks: Iterable[Block]) -> list[Caution]:
    return [block for block in blocks if isinstance(block, Caution)]


def named_warnings(
    subjects: Sequence[ReportInput[Any]],
    is_wanted: Callable[[Notice], bool] = lambda warning: True,
    worded: Callable[[Notice, Any], str] = lambda warning, result: warning_message(warning),
) -> list[str]:
    """Words each of the alternatives' warnings once, unless as "", and says whose it is unless all have it."""
    owners_of: dict[str, list[ReportInput[Any]]] = {}
    for subject in subjects:
        wanted = filter(is_wanted, subject.result.warnings)
        for message in filter(None, dict.fromkeys(worded(warning, subject.result) for warning in wanted)):
            owners_of.setdefault(message, []).append(subject)
    return [
        message if len(owners) == len(subjects) else f"{quoted_names(owners, len(subjects))}: {message}"
        for message, owners in owners_of.items()
    ]


def quoted_names(subjects: Sequence[ReportInput[Any]], limit: int = 3) -> str:
    names = [_("“{name}”").format(name=subject.name) for subject in subjects[:limit]]
    return ", ".join(names) + "…" * (len(subjects) > limit)
