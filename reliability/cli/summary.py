"""A result as plain text for a terminal."""

import textwrap
from collections.abc import Sequence

from reliability.engine.evaluation import ComparisonResult
from reliability.engine.problems import quoted
from reliability.engine.program.result import ProgramResult
from reliability.engine.results import Result
from reliability.wording import headline
from reliability.wording.answers import describe_answer, describe_source
from reliability.wording.figures import exact, number, probability, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name, method_name
from reliability.wording.warnings import warning_message

_WIDTH = 100


def summary(result: ProgramResult | ComparisonResult) -> str:
    parts = _program(result) if isinstance(result, ProgramResult) else _comparison(result)
    edition = _("Coefficient edition: {name}").format(name=f"{quoted(result.edition.name)} ({result.edition.id[:12]})")
    return "\n\n".join(filter(None, [quoted(result.name or ""), *parts, edition])) + "\n"


def _program(result: ProgramResult) -> list[str]:
    context = [headline.what_counts(), headline.at_what_load(result), headline.outages(result), headline.how_sure()]
    figures = [
        (_("Failure rate λ, per hour"), number(result.rate)),
        (_("Mean time to failure, hours"), number(result.mttf)),
        (_("Faults before testing"), number(result.faults_initial)),
        (_("Faults left after testing"), number(result.faults_remaining)),
        *(
            (f"P({exact(hours)} {_('h')})", probability(value) if hours else "1")
            for hours, value in zip(result.hours, result.survival, strict=True)
        ),
    ]
    factors = [
        (
            factor.symbol,
            number(factor.value, 6),
            _explained(factor_name(factor.name), describe_answer(factor), describe_source(factor)),
        )
        for factor in result.trace
    ]
    methods = [
        (method_name(other.method), f"λ = {number(other.rate)}", f"Q = {number(other.Q)}") for other in result.methods
    ]
    return [
        headline.headline(result),
        textwrap.fill(" ".join(filter(None, context)), _WIDTH),
        _warnings(result),
        _columns(figures),
        method_name(result.method) + "\n" + _columns(factors),
        _("The methods side by side") + "\n" + _columns(methods),
    ]


def _explained(name: str, answer: str, source: str) -> str:
    return f"{name}: {answer} [{source}]" if source else f"{name}: {answer}"


def _comparison(result: ComparisonResult) -> list[str]:
    names = [f"{place}. {quoted(other.name or '')}".strip() for place, other in enumerate(result.alternatives, 1)]
    rows = [("", _("λ, per hour"), _("MTTF, hours"), _("λ against the baseline"), _("What differs"))]
    for name, other, standing in zip(names, result.alternatives, result.standings, strict=True):
        differs = ", ".join(f"{factor_name(part.name)} {times(part.factor)}" for part in standing.differences)
        rows.append((name, number(other.rate), number(other.mttf), times(standing.ratio), differs))
    own_warnings = [_warnings(other, f"{name} ") for name, other in zip(names, result.alternatives, strict=True)]
    return [_columns(rows), _warnings(result), *own_warnings]


def _warnings(result: Result, prefix: str = "") -> str:
    return "\n".join(
        textwrap.fill(prefix + warning_message(warning), _WIDTH, initial_indent="! ", subsequent_indent="  ")
        for warning in result.warnings
    )


def _columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    )
