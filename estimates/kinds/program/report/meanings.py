"""Says what the letters of a program's formulas mean, in the papers' terms."""

from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.result import Factor, ProgramResult
from reliability.wording.answers import factor_title
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_FACTORS = {
    "area": N_("base fault density, per line of code"),
    "organisation": N_("coefficient for the developer's organisation"),
    "team": N_("coefficient for the programmers' skill"),
    "complexity": N_("coefficient for the program's complexity"),
    "novelty": N_("coefficient for the program's novelty"),
    "tools": N_("coefficient for the development tools"),
    "reuse": N_("coefficient for the use of standard modules"),
    "analytics": N_("coefficient for an analytical system"),
    "input_data": N_("coefficient for the input data"),
    "lines": N_("size of the program in executable lines of code"),
    "function_points": N_("size of the program in function points"),
    "language": N_("lines of code in one function point"),
    "reused_share": N_("share of reused code"),
    "exposure": N_("base fault exposure ratio"),
    "load": N_("coefficient for the workload and the variety of input"),
    "peak_share": N_("ratio of the processor's real speed to its peak"),
    "mips": N_("peak speed of the processor, million instructions a second"),
    "cpu_share": N_("share of the processor in use"),
    "expansion": N_("code expansion ratio, instructions per line"),
    "rate_per_fault": N_("failure rate from one fault, per hour"),
    "testing.methods": N_("metric of the testing techniques"),
    "testing.effort": N_("metric of the time spent testing"),
    "testing.testers": N_("metric of the testers' skill"),
    "testing.hours": N_("length of testing, h"),
    "testing.length": N_("length of testing as a multiple of the usual"),
    "testing": N_("test effectiveness"),
    "density_factor": N_("calibration factor of the fault density"),
    "lambda_factor": N_("calibration factor of the failure rate"),
    "critical_share": N_("share of failures that stop the service"),
}
_OTHERS = {
    "Q_0": N_("test effectiveness of typical testing"),
    "w": N_("weight of a reused line"),
    "t": N_("running time, h"),
    "MTTR": N_("time to repair, h"),
    "σ": N_("spread of the decimal logarithm of the fault density"),
    "c_0": N_("cost of the plan"),
    "c_e": N_("cost of one escaped bug"),
    "c_i": N_("cost of one incident"),
    "c_d": N_("cost of a minute of downtime"),
    "c_m": N_("cost of a month that misses the goal"),
    "H": N_("months looked ahead"),
    "T_½": N_("months in which a release's incidents halve"),
    "r": N_("new code of each month, as a multiple of the size"),
    "a": N_("months for which such releases have gone on"),
    "g": N_("ratio of the mean rate to the calculated one, which follows from the model's error and the ranges"),
    "g_o": N_("the same for outages, with the range of their share"),
    "N_m": N_("mean number of months that miss the goal"),
}


def factor_meaning(factor: Factor) -> str:
    if factor.name.startswith(OWN_FACTOR):
        return _("coefficient for the factor “{name}”").format(name=factor_title(factor))
    return _(_FACTORS[factor.name]) if factor.name in _FACTORS else factor_title(factor)


def meanings(result: ProgramResult) -> dict[str, str]:
    """Returns the meanings of the letters that no formula gives."""
    factors = {result.symbol_of(factor): factor_meaning(factor) for factor in result.trace}
    return {letter: _(meaning) for letter, meaning in _OTHERS.items()} | factors
