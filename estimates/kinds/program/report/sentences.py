"""Holds the sentences with which a document brings in each formula of a program's calculation."""

from reliability.engine.program.methods import Method
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_SENTENCES = {
    "lines": N_("The size of the program in executable lines of code is given by"),
    "reuse": N_("The coefficient for reused code is given by"),
    "speed": N_("The processor's speed that is available to the program, in instructions a second, is"),
    "instructions": N_("The number of instructions in the program is given by"),
    "peak_runs": N_("The peak rate of execution, in runs of the program a second, is"),
    "exposure_in_area": N_("The fault exposure ratio is given by"),
    "A": N_("The base fault density is given by"),
    "D": N_("The metric of the development environment is given by"),
    "S": N_("The metric of the program's characteristics is the product"),
    "density": N_("The fault density before testing is given by"),
    "faults": N_("The number of faults in the program before testing is given by"),
    "initial": N_("The initial failure rate is given by"),
    "usual_test_hours": N_("The usual length of testing is given by"),
    "Q": N_("The test effectiveness is given by"),
    "rate": N_("The failure rate in service is given by"),
    "left": N_("The number of faults that remain after testing is"),
    "mttf": N_("The mean time to failure is"),
    "survival": N_("At a constant failure rate, the probability of no failure is"),
    "outages": N_("The rate of the failures that stop the service is"),
    "month": N_("The number of incidents in the first month is"),
    "month_outages": N_("The number of outages in the first month is"),
    "availability": N_("The long-run availability coefficient is given by"),
    "releases": N_("The contribution of a steady flow of releases is given by"),
    "shape": N_("The ratio of all the months' incidents to those of the first is given by"),
    "year_incidents": N_("The mean number of incidents over the forecast is"),
    "year_outages": N_("The mean number of outages over the forecast is"),
    "year_downtime": N_("The mean downtime over the forecast, in minutes, is"),
    "mean_left": N_("The mean number of faults that escape testing is given by"),
    "total": N_("The expected cost in all is the sum"),
}
_OF_INCIDENTS = {
    "initial": N_("Without testing, the incident rate in the first month would be"),
    "rate": N_("After testing, the incident rate in the first month is"),
}


def sentence_for(step: str, method: Method) -> str:
    """Returns a step's sentence, or nothing for a step that no document prints."""
    return _((_SENTENCES | _OF_INCIDENTS if method.counts_incidents else _SENTENCES).get(step, ""))
