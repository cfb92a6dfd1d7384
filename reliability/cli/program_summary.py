"""A program's result as paragraphs of plain text."""

import textwrap

from reliability.cli.layout import WIDTH, columns
from reliability.engine.program.result import ProgramResult
from reliability.wording import headline
from reliability.wording.answers import describe_answer, describe_source
from reliability.wording.figures import exact, number, probability
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name, method_name


def program_summary(result: ProgramResult) -> list[str]:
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
        textwrap.fill(" ".join(filter(None, context)), WIDTH),
        columns(figures),
        method_name(result.method) + "\n" + columns(factors),
        _("The methods side by side") + "\n" + columns(methods),
    ]


def _explained(name: str, answer: str, source: str) -> str:
    return f"{name}: {answer} [{source}]" if source else f"{name}: {answer}"
