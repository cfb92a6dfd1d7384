"""Lists each kind's reports. They import no models, forms or addresses, so the command builds them too."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from estimates.kinds.architecture.comparison import architecture_comparison
from estimates.kinds.architecture.report import architecture_report
from estimates.kinds.growth.phases import comparison_by_phase, report_by_phase
from estimates.kinds.program.report.comparison import comparison_report
from estimates.kinds.program.report.single import program_report
from estimates.kinds.system.report.comparison import system_comparison
from estimates.kinds.system.report.single import system_report
from estimates.kinds.topology.report import topology_comparison, topology_report
from estimates.reports.blocks import Link, Report, Text
from estimates.reports.report_input import ReportInput
from reliability.engine.comparison import Comparison
from reliability.engine.kind import ResultType
from reliability.engine.kinds import for_every_kind


@dataclass(frozen=True)
class Reports(Generic[ResultType]):
    single: Callable[[ReportInput[ResultType]], Report]
    # Also takes each alternative's name, as a link to its own report.
    comparison: Callable[[Sequence[ReportInput[ResultType]], Comparison, Sequence[Text]], Report]


REPORTS: dict[str, Reports[Any]] = for_every_kind(
    program=Reports(program_report, comparison_report),
    system=Reports(system_report, system_comparison),
    architecture=Reports(architecture_report, architecture_comparison),
    topology=Reports(topology_report, topology_comparison),
    growth=Reports(report_by_phase, comparison_by_phase),
)


def report_on(subject: ReportInput[Any]) -> Report:
    return REPORTS[subject.result.kind].single(subject)


def comparison_of(subjects: Sequence[ReportInput[Any]], comparison: Comparison, urls: Sequence[str]) -> Report:
    """Builds a comparison's report. `urls` lead to each alternative's own."""
    names = [Link(one.name, url) for one, url in zip(subjects, urls, strict=True)]
    return REPORTS[subjects[0].result.kind].comparison(subjects, comparison, names)
