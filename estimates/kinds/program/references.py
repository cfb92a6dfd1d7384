"""The sources behind programs' estimates, described in full."""

from collections.abc import Sequence

from estimates.reports.print.chapters import Reference
from reliability.engine.program.result import ProgramResult
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_ENTRIES = {
    "2021": N_(
        "Borovikov S. M., Kaziuchyts V. O., Khoroshko V. V., Dick S. S., Klinov K. I. Assessment of expected "
        "reliability of applied software for computer-based information systems // Informatics. — 2021. — Vol. 18, "
        "no. 1. — P. 84–95."
    ),
    "2020": N_(
        "Borovikov S. M., Dick S. S., Le Van Tam, Klinov K. I. Reliability forecasting model planned to develop "
        "applied computer programs. — 2020."
    ),
    "2019": N_(
        "Borovikov S. M., Le Van Tam, Dick S. S. Possible approach to estimation of reliability of applied "
        "software for Big Data technology (in Russian) // Big Data and Advanced Analytics. — Minsk, 2019. — "
        "Part 2. — P. 77–83."
    ),
}
_DECREE = N_(
    "On approving the consolidated labour norms for software development: Decree 91 of the Ministry of Labour and "
    "Social Protection of the Republic of Belarus, 27 June 2007 (in Russian)."
)
# English sources are described in English in either language.
_ROME = (
    "Software reliability, measurement and testing. Guidebook for software reliability measurement and testing: "
    "RL-TR-92-52, vol. II. — Rome Laboratory, 1992."
)
_EBSPM = "Huijgens H. EBSPM Research Repository: data set. — 2017."


def paper(method: str, use: str = "") -> Reference:
    use = use or _("The method of {year} is set out in").format(year=method)
    return Reference(method, _(_ENTRIES[method]), use)


def program_references(results: Sequence[ProgramResult]) -> list[Reference]:
    """The estimates' own methods come first, and then those that they are compared with."""
    methods = [*(result.method for result in results), *(one.method for result in results for one in result.methods)]
    found = [paper(year) for year in dict.fromkeys(method.paper for method in methods)]
    sources = " ".join({row.source for result in results for factor in result.trace for row in factor.rows})
    others = {
        "Decree 91": (_(_DECREE), _("Some coefficients are quoted at second hand from the decree")),
        "RL-TR-92-52": (_ROME, _("Some coefficients are quoted at second hand from the report")),
        "EBSPM": (_EBSPM, _("The empirical method's constants are measured on the data in")),
    }
    return [*found, *(Reference(key, entry, use) for key, (entry, use) in others.items() if key in sources)]
