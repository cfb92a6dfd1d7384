"""A result of any kind as plain text for a terminal."""

import textwrap
from collections.abc import Callable
from typing import Any

from reliability.cli.architecture_summary import architecture_summary
from reliability.cli.growth_summary import growth_summary
from reliability.cli.layout import WIDTH, columns
from reliability.cli.program_summary import program_summary
from reliability.cli.system_summary import system_summary
from reliability.cli.topology_summary import topology_summary
from reliability.engine.evaluation import ComparisonResult
from reliability.engine.kinds import KINDS, for_every_kind
from reliability.engine.problems import excerpt
from reliability.engine.program.result import ProgramResult
from reliability.engine.results import Result
from reliability.wording.figures import estimated_chance, number, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name
from reliability.wording.warnings import warning_message

_SUMMARIES: dict[str, Callable[[Any], list[str]]] = for_every_kind(
    program=program_summary,
    system=system_summary,
    architecture=architecture_summary,
    topology=topology_summary,
    growth=growth_summary,
)


def summary(result: Result) -> str:
    parts = (
        _comparison(result)
        if isinstance(result, ComparisonResult)
        else [*_SUMMARIES[result.kind](result), _warnings(result)]
    )
    edition = _("Coefficient edition: {name}").format(name=f"{excerpt(result.edition.name)} ({result.edition.id[:12]})")
    return "\n\n".join(filter(None, [excerpt(result.name or ""), *parts, edition])) + "\n"


def _comparison(result: ComparisonResult) -> list[str]:
    names = [f"{place}. {excerpt(other.name or '')}".strip() for place, other in enumerate(result.alternatives, 1)]
    rows = [("", _("MTTF"), _("Baseline's MTTF over this"), _("Chance of being best"), _("What differs"))]
    traces = [other.trace for other in result.alternatives if isinstance(other, ProgramResult)]
    for name, other, standing in zip(names, result.alternatives, result.standings, strict=True):
        differs = ", ".join(f"{factor_name(part.name, *traces)} {times(part.factor)}" for part in standing.differences)
        mttf = KINDS[other.kind].mttf(other)
        rows.append((name, number(mttf), times(standing.ratio), estimated_chance(standing.chance_best), differs))
    own_warnings = [_warnings(other, f"{name} ") for name, other in zip(names, result.alternatives, strict=True)]
    return [columns(rows), _warnings(result), *own_warnings]


def _warnings(result: Result, prefix: str = "") -> str:
    return "\n".join(
        textwrap.fill(prefix + warning_message(warning), WIDTH, initial_indent="! ", subsequent_indent="  ")
        for warning in result.warnings
    )
