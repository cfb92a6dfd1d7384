"""Describes in full the sources behind programs' estimates."""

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


def paper(year: str, use: str = "", is_for_analysis: bool = False) -> Reference:
    use = use or _("The model follows the method of {year} {source}.").replace("{year}", year)
    return Reference(year, _(_ENTRIES[year]), use, is_for_analysis)


def program_references(results: Sequence[ProgramResult]) -> list[Reference]:
    """Returns the estimates' own papers, the sources of their coefficients, and the other methods' papers."""
    own = dict.fromkeys(result.method.paper for result in results)
    sources = " ".join({row.source for result in results for factor in result.trace for row in factor.rows})
    data = {
        "Decree 91": (_(_DECREE), _("Some coefficients rest on the decree's norms of labour {source}.")),
        "RL-TR-92-52": (_ROME, _("Some coefficients come from Rome Laboratory's guidebook {source}.")),
        "EBSPM": (_EBSPM, _("The constants of the empirical method were measured on public data {source}.")),
    }
    compared = _("The appendix also gives the result of the method of {year} {source}.")
    others = dict.fromkeys(one.method.paper for one in results[0].methods) if len(results) == 1 else {}
    return [
        *map(paper, own),
        *(Reference(key, entry, use) for key, (entry, use) in data.items() if key in sources),
        *(paper(year, compared.replace("{year}", year), is_for_analysis=True) for year in others if year not in own),
    ]
