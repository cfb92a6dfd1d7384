"""The sentences that open a report, on a page or in a terminal."""

from reliability.engine.program.calculation import INSTRUCTIONS_PER_MIPS
from reliability.engine.program.evaluation import survival
from reliability.engine.program.result import ProgramResult
from reliability.wording.figures import chance, duration, number, percent
from reliability.wording.language import gettext as _

SHIFT_HOURS = 8


def headline(result: ProgramResult) -> str:
    """Where λ is extrapolated, the fault counts lead: they do not depend on the processor."""
    if result.warns("speed_extrapolated"):
        return _("Expected faults: about {initial} before testing, and {remaining} left after it.").format(
            initial=number(result.faults_initial, 2), remaining=number(result.faults_remaining, 2)
        )
    return _("About one failure every {time} of running; {chance} chance of an 8-hour shift without one.").format(
        time=duration(result.mttf), chance=chance(survival(result.rate, SHIFT_HOURS))
    )


def what_counts() -> str:
    return _(
        "A failure is any hidden fault showing itself, such as a wrong result or an error message, not only an outage."
    )


def at_what_load(result: ProgramResult) -> str:
    if result.method == "2019":
        return _("The rate is at the load of the reference product that method 2019 takes its constant from.")
    mips = number(result.factors["speed"].value / INSTRUCTIONS_PER_MIPS, 3)
    if result.factors["mips"].origin == "assumed":
        return _("The rate is at the tables' reference load of {mips} million instructions a second.").format(mips=mips)
    return _("The rate is at the load that was entered: {mips} million instructions a second.").format(mips=mips)


def outages(result: ProgramResult) -> str:
    if not result.lambda_critical:
        return ""
    return _("If {share} of failures stop the service, that is about one outage every {time}.").format(
        share=percent(result.factors["critical_share"].value, 3), time=duration(1 / result.lambda_critical)
    )


def how_sure() -> str:
    return _("This is an early estimate: the real rate may be several times higher or lower.")
