"""Gives plain names to the model's factors, methods and sources."""

from collections.abc import Iterable

from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.methods import Method
from reliability.engine.program.result import Factor
from reliability.reading.program_headings import HEADINGS
from reliability.wording.language import current_language, label
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# Multipliers go by their columns' headings.
_FACTORS = {
    "area": N_("Application area"),
    "lines": N_("Size"),
    "function_points": N_("Function points"),
    "language": N_("Programming language"),
    "reused_share": N_("Share of reused code"),
    "exposure": N_("Base fault exposure"),
    "load": N_("Workload and input variety"),
    "peak_share": N_("Real speed as a share of peak"),
    "mips": N_("Processor speed"),
    "cpu_share": N_("Share of the processor in use"),
    "expansion": N_("Instructions per line"),
    "rate_per_fault": N_("Failures per hour from one fault"),
    "testing.methods": N_("Testing techniques"),
    "testing.effort": N_("Time spent testing"),
    "testing.testers": N_("Testers"),
    "testing.hours": N_("Test budget"),
    "usual_test_hours": N_("Usual test time"),
    "testing.length": N_("Length of testing"),
    "density_factor": N_("Calibration of faults"),
    "lambda_factor": N_("Calibration of the failure rate"),
    "testing": N_("Test effectiveness"),
    "critical_share": N_("Share of failures that stop the service"),
    "speed": N_("Instructions per second"),
    "instructions": N_("Instructions in the program"),
    "peak_runs": N_("Runs per second at peak speed"),
    "exposure_in_area": N_("Fault exposure"),
    "service": N_("Releases and months in service"),
    "basis": N_("Method or coefficient edition"),
}

_STATUSES = {
    "published": N_("published"),
    "second-hand": N_("second-hand"),
    "measured": N_("measured"),
    "provisional": N_("provisional"),
}

_RATE_UNITS = {
    "hour": N_("per hour"),
    "million-hours": N_("per 10⁶ hours"),
    "fit": N_("FIT (per 10⁹ hours)"),
    "mttf": N_("hours between failures"),
}

_STAGES = {
    "requirements": N_("Requirements"),
    "draft": N_("Draft design"),
    "technical": N_("Technical design"),
    "working": N_("Working design: coding and testing"),
    "deployment": N_("Deployment"),
}

# A source is free text in one language. Those of the bundled edition have translations.
BUNDLED_SOURCES = frozenset(
    {
        N_("27 NASA SEL projects"),
        N_("27 NASA SEL projects; the middle of the band"),
        N_("270 business projects (Huijgens, EBSPM 2017), at 53 lines a function point"),
        N_("Capers Jones's removal efficiency of 85 to 95%, as quoted by others"),
        N_("QSM function point languages table 5.0, median"),
        N_("QSM's median for Java, JavaScript and C++; its table has no Python, Go, PHP, Kotlin or Rust"),
        N_("first-month incidents of 60 business projects (Huijgens, EBSPM 2017)"),
        N_("spread of incidents against test faults in 38 business projects (Huijgens, EBSPM 2017)"),
        N_("Borovikov 2019"),
        N_("Borovikov 2019, table 1"),
        N_("Borovikov 2019, table 2"),
        N_("Borovikov 2020"),
        N_("Borovikov 2020, table 1"),
        N_("Borovikov 2021"),
        N_("Borovikov 2021, table 2"),
        N_("Borovikov 2021, table 3"),
        N_("Borovikov 2021, table 4"),
        N_("Borovikov 2021, table 5"),
        N_("Decree 91 (2007), appendix 2"),
        N_("Decree 91 (2007), appendix 3"),
        N_("Decree 91 (2007), appendix 4"),
        N_("Decree 91 (2007), appendix 5"),
        N_("Decree 91 (2007), appendix 7"),
        N_("Decree 91 (2007), appendix 8"),
        N_("RL-TR-92-52"),
        N_("geometric steps between the published ends, 1 and 8"),
        N_("module topologies paper, table 1"),
        N_("public project data, see docs/methods.md"),
        N_("taken from Borovikov 2021; the 2019 paper gives none"),
        N_("the programmers' scale of Borovikov 2021; Borovikov 2019 names the rows and gives no values"),
    }
)


def factor_name(name: str, *traces: Iterable[Factor]) -> str:
    """Returns a factor's name. An edition's own question takes its title from one of the `traces`."""
    if name.startswith(OWN_FACTOR):
        title = next((one.title for trace in traces for one in trace if one.name == name and one.title), None)
        return label(title) if title else _("{name} (own judgement)").format(name=name.removeprefix(OWN_FACTOR))
    if name in MULTIPLIERS:
        english, russian, *_aliases = HEADINGS[name]
        return russian if current_language() == "ru" else english
    return _(_FACTORS[name])


def rate_unit_name(unit: str) -> str:
    return _(_RATE_UNITS[unit])


def stage_name(stage: str) -> str:
    return _(_STAGES[stage])


def status_name(status: str) -> str:
    return _(_STATUSES.get(status, status))


def source_name(source: str) -> str:
    return _(source) if source in BUNDLED_SOURCES else source


def method_name(method: Method) -> str:
    return _("Method {year}").format(year=method.paper) if method.is_published else _("Empirical method")
