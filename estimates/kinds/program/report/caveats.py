"""Says what a reader must know before relying on a report, and where its numbers come from."""

from collections.abc import Sequence

from estimates.reports.blocks import Block, Callout, Paragraph, Section
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.result import Factor, ProgramResult
from reliability.engine.results import Notice
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.warnings import warning_message

PAPERS = {
    "2021": N_(
        "Borovikov, Kaziuchyts, Khoroshko, Dick, Klinov. Informatics, 2021, vol. 18, no. 1, pp. 84–95: method 2021."
    ),
    "2020": N_(
        "Borovikov, Dick, Le Van Tam, Klinov. Reliability forecasting model planned to develop applied computer "
        "programs, 2020: method 2020."
    ),
    "2019": N_("Borovikov, Le, Dick. Big Data and Advanced Analytics, Minsk, 2019, part 2, pp. 77–83: method 2019."),
}
# The warnings that matter more than any method's usual caveat, the gravest first.
_SEVERE = (
    *("outdated", "unchecked"),
    *("import_differs", "density_impossible", "speed_extrapolated", "q_typed"),
    *("answers_passed_over", "beyond_evidence", "rate_borrowed"),
)


def can_be_drawn(result: ProgramResult) -> bool:
    return all(1e-100 < rate < 1e100 for rate in (result.rate, *result.interval.rate))


def by_severity(result: ProgramResult) -> list[Notice]:
    return sorted(result.warnings, key=lambda one: _SEVERE.index(one.code) if is_severe(one) else len(_SEVERE))


def is_severe(warning: Notice) -> bool:
    return warning.code in _SEVERE


def is_about_a_change(warning: Notice, result: ProgramResult) -> bool:
    """Tells whether a warning is about the testing that a goal would need, and not about the plan as it stands."""
    return warning.code == "beyond_evidence" and result.testing_seen >= result.Q


def plain_warning(warning: Notice, result: ProgramResult) -> str:
    if warning.code == "provisional_coefficient" and warning.params.get("factors") == ["language"]:
        assumed = _("The size assumes {lines} lines of code a function point.")
        return assumed.format(lines=number(result.factors["language"].value))
    return warning_message(warning)


def own_judgement(factor: Factor) -> str:
    """Returns the words that stand for the source of a team's own factor that no table gives."""
    is_own = factor.name.startswith(OWN_FACTOR) and factor.origin == "expert"
    return _("The team's own judgement, not data") if is_own else ""


def usual_caveat(result: ProgramResult) -> str:
    if result.year:
        return _("Only the first month is checked against data, on 60 business projects. The later ones are assumed.")
    if result.method.has_rate_error:
        return _(
            "Some projects do far worse than the typical one. Together, the 60 behind this method had three times "
            "the incidents predicted."
        )
    return _("Only the count of bugs is checked against data. The failure rate may be further off than its band shows.")


def limits_section(results: Sequence[ProgramResult]) -> Section:
    blocks: list[Block] = []
    if any(not result.method.is_published for result in results):
        blocks += _empirical_limits()
    if any(result.year for result in results):
        shape = _(
            "The law by which a release's incidents die away was fitted to the fixes of four open-source systems, "
            "whose releases vary widely. For your system it is an assumption, and so is the spread of outages' lengths."
        )
        blocks.append(Callout(shape, "fact", _("The shape of the months is assumed")))
    if any(result.method.uses_processor for result in results):
        size = _(
            "A larger program has more faults, but runs each line less often, and the two cancel out. "
            "Size still moves the number of faults, the test time and the labour."
        )
        speed = _(
            "λ is proportional to the instructions run each second, and the tables were measured at 10 MIPS. "
            "We know of no check of that scale on today's processors, so trust the ratios between alternatives more "
            "than the rate itself."
        )
        blocks.append(Callout(size, "fact", _("Size does not change the failure rate")))
        blocks.append(Callout(speed, "fact", _("The rate depends on the processor's load")))
    methods = _(
        "With the papers' constants, method 2020 gives a rate about 7 times lower than method 2021, and 50 times "
        "lower at the same Q. Say which one you quote, and never average them."
    )
    if any(other.method.uses_reference_product for result in results for other in result.methods):
        methods += " " + _("Method 2019 takes its constant from one product, and can be hundreds of times lower.")
    safety = _("This is a planning estimate from average coefficients. It is no evidence for a safety certification.")
    if any(result.method.is_published for result in results):
        blocks.append(Callout(methods, "fact", _("The methods disagree")))
    blocks.append(Callout(safety, "fact", _("Not for certification")))
    return Section("limits", _("Before you rely on it"), blocks)


def _empirical_limits() -> list[Block]:
    tail = _(
        "Typical figures are medians, with a long tail above. Together, the 60 business projects had 530 incidents "
        "in their first month, against 167 predicted. Give the band's upper end as much weight as the middle."
    )
    data = _(
        "The constants were measured on the same projects that check them. Those with first-month data come from two "
        "companies, which differ twofold, and most are small. Only business systems have such data."
    )
    month = _(
        "λ counts reported incidents per calendar hour in the first month of service, and a settled system fails less "
        "often. The papers' λ counts every showing of a fault, so the two cannot be ranked against each other."
    )
    return [
        Callout(tail, "fact", _("Typical is not average")),
        Callout(data, "fact", _("The data is narrow")),
        Callout(month, "fact", _("λ is about the first month")),
    ]


def sources_section(results: Sequence[ProgramResult]) -> Section:
    methods = {other.method for result in results for other in result.methods}
    statuses = {row.status for result in results for factor in result.trace for row in factor.rows}
    lines: list[str] = []
    papers = [
        Paragraph(_(paper), quiet=True)
        for year, paper in PAPERS.items()
        if any(method.paper == year for method in methods)
    ]
    if not all(method.is_published for method in methods):
        lines.append(
            _(
                "The empirical method is relicast's own: formula (1) of the 2021 paper, with constants measured on "
                "business projects (Huijgens, EBSPM 2017) and on NASA SEL projects."
            )
        )
    if "second-hand" in statuses:
        lines.append(
            _(
                "Second-hand values come from others' transcriptions, not from the originals. In the bundled tables "
                "those are Decree 91 of the Belarusian Ministry of Labour and Social Protection (2007) and Rome "
                "Laboratory's report RL-TR-92-52 (1992)."
            )
        )
    if "provisional" in statuses:
        lines.append(_("A provisional value stands in for one that no paper gives."))
    editions = dict.fromkeys(f"{result.edition.name} ({result.edition.id[:12]})" for result in results)
    lines.append(_("Coefficient edition: {name}").format(name=", ".join(editions)))
    return Section("sources", _("Sources"), [*papers, *(Paragraph(line, quiet=True) for line in lines)])
